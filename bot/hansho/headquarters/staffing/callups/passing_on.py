"""News of a call-up for those whom a DM does not reach. The bot rings them, or else somebody must."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.permissions import Tie, require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import summoning, tsunami
from hansho.headquarters.staffing.callups.events import Answered, NewsHeard
from hansho.headquarters.staffing.callups.ledger import CallUp
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks import asking, ringing
from hansho.headquarters.tasks.task import KeyAnswer, Task, every, once
from hansho.observations.staff import Person

# By then whoever set out has arrived, and found the others gone.
_STAND_DOWN_IS_NEWS_FOR = timedelta(hours=4)
_MOST_REMINDERS = 3


class News(NamedTuple):
    call: CallUp
    id: int
    time: datetime
    what: str
    """Its name, such as 大津波警報."""
    message: str
    is_urgent: bool


def current(step: Step) -> News | None:
    recent, words = step.state.staffing.call_ups.recent, step.words
    if not recent or (news := recent[-1].news) is None:
        return None
    call, warning = recent[-1], tsunami.warning_in_force(step)
    if call.ended and not step.is_due(call.ended + _STAND_DOWN_IS_NEWS_FOR):
        what = words("callup.news.stand_down")
        message = words("callup.news.stood_down", name=call.posture or words("callup.roll_call"))
    elif not call.ended and warning and warning.grade:
        what, message = warning.grade, words("callup.tsunami", grade=warning.grade) + words("callup.flee")
    else:
        return None
    return News(call, news.id, news.time, what, message, is_urgent=warning is not None)


def _untold(step: Step, news: News) -> Iterator[Person]:
    """Those who may be on the road, and whom Slack does not reach or who have answered only by telephone."""
    call, roster = news.call, step.config.staff.by_id
    author = call.ended_by.id if call.ended_by else None
    for key, member in call.members.items():
        is_concerned = member.last_word in (None, "coming") and member.heard != news.id and key != author
        person = roster.get(key) if is_concerned else None
        if person and (member.by_telephone or summoning.out_of_reach_since(step, call, person)):
            yield person


def new_station(step: Step, news: News, person: Person) -> str:
    return "" if news.call.ended else tsunami.sent_inland(step, news.call, person)


def _patience(step: Step) -> timedelta:
    return timedelta(minutes=step.config.policy.silence_minutes)


def call_tasks(step: Step) -> Iterator[Task]:
    """One task for all who are to hear the same words."""
    if ringing.policy(step) is None or (news := current(step)) is None:
        return
    words, by_station = step.words, dict[str, list[Person]]()
    for person in _untold(step, news):
        by_station.setdefault(new_station(step, news, person), []).append(person)
    for station, people in by_station.items():
        yield Task(
            kind="call_news",
            ref=f"{news.id}.{station}",
            title=news.message + (words("callup.inland", station=station) if station else ""),
            # There may be hundreds, so they wait behind those who must decide, broadcast or be woken.
            priority=Priority.NEWS if news.is_urgent else Priority.CALL,
            chain=[people],
            schedule=every(_patience(step), _MOST_REMINDERS) if news.is_urgent else once,
            has_stand_ins=False,
            asks_the_absent=True,
            by_key=KeyAnswer(
                words("telephone.say.key"), words("callup.news.seen"), partial(_keyed, step, news)
            ),
            by_voice=True,
        )


def _keyed(step: Step, news: News, person: Person) -> None:
    record_heard(step, Actor.of(person), news.id, person.id)


def _list_ref(step: Step, news: News, person: Person) -> str:
    """Those who have the same chiefs are on one list."""
    return ".".join([str(news.id), *(chief.id for chief in step.config.hierarchy.chiefs_of(person))])


def lists(step: Step, news: News) -> dict[str, list[tuple[Person, datetime]]]:
    """By the ref of their task: those whom somebody must ring, and since when."""
    found: dict[str, list[tuple[Person, datetime]]] = {}
    for person in _untold(step, news):
        since = max(news.time, summoning.out_of_reach_since(step, news.call, person) or news.time)
        ref = f"{news.id}.{new_station(step, news, person)}"
        if missed := ringing.left_to_people(step, "call_news", ref, person, since):
            found.setdefault(_list_ref(step, news, person), []).append((person, missed))
    return found


def list_tasks(step: Step) -> Iterator[Task]:
    if (news := current(step)) is None:
        return
    staff = step.config.staff
    for ref, entries in lists(step, news).items():
        chiefs = [key for each, _ in entries for key in summoning.responsible_for(step, news.call, each)]
        yield Task(
            kind="pass_on",
            ref=ref,
            title=step.words("callup.news.pass_on", what=news.what, count=len(entries)),
            priority=Priority.ALERT if news.is_urgent else Priority.NEWS,
            chain=[[staff.by_id[key] for key in dict.fromkeys(chiefs)], staff.duty_officers],
            schedule=every(_patience(step), _MOST_REMINDERS)
            if news.is_urgent
            else every(step.config.policy.chase, most_reminders=1),
            # Calls miss people one by one, so those of one minute are one piece of news.
            news=tuple(sorted({f"{since.timestamp() // 60:.0f}" for _, since in entries})),
            prompt=Message("pass_on"),
            rings=news.is_urgent,
        )


def record_heard(step: Step, by: Actor, news_id: int, person_id: str) -> None:
    """Records that the news has reached a person, on their own word or that of whoever rang them."""
    news, person = current(step), step.config.staff.by_id.get(person_id)
    if news is None or news.id != news_id:
        if by.id == person_id:
            return
        raise Refusal("tasks.over")
    if person is None or person_id not in news.call.members:
        raise Refusal("callup.refusal.no_such_person")
    listed = step.state.tasks.find("pass_on", _list_ref(step, news, person))
    is_asked = listed is not None and by.id in listed.people
    is_chief = step.config.hierarchy.may_see(by.id, person)
    ties: dict[Tie, bool] = {"themselves": by.id == person_id, "their_chief": is_chief, "asked": is_asked}
    require(step.config, by, "pass_on_news", ties)
    if news.call.members[person_id].heard != news.id:
        step.emit(
            NewsHeard(call_up=news.call.id, news=news.id, what=news.what, person=Actor.of(person), by=by)
        )


def reconcile(step: Step) -> None:
    """Keeps the lists that are out up to date, as people come onto them and leave them."""
    if not step.state.tasks.open.get("pass_on") or (news := current(step)) is None:
        return
    heard = (each.person.id for each in step.events if isinstance(each, NewsHeard | Answered))
    for person in filter(None, map(step.config.staff.by_id.get, [*heard, *summoning.just_missed(step)])):
        asking.refresh(step, "pass_on", _list_ref(step, news, person))
