"""Telephone numbers and safety details. These cards go to one chief at a time, never to a channel."""

from dataclasses import replace

from hansho.headquarters.messages import Message
from hansho.headquarters.permissions import require
from hansho.headquarters.staffing.callups import passing_on, summoning
from hansho.headquarters.staffing.callups.ledger import CallUp, Member
from hansho.headquarters.step import Refusal
from hansho.headquarters.tasks.task import Task
from hansho.observations.staff import Person
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.cards import Card, RenderContext
from hansho.slack.handlers import Handlers, Reply
from hansho.slack.interaction import Interaction
from hansho.slack.staffing.callups.answers import running
from hansho.slack.staffing.callups.cards import call_of
from hansho.slack.staffing.callups.parts import running_call
from hansho.slack.tasks.prompts import is_overtaken
from hansho.slack.tasks.shared_prompts import shared_prompt

handlers = Handlers()

_A_PAGE = 20

_LISTS = ("all", "silent", "unreachable", "safety")


def listed(context: RenderContext, call: CallUp, viewer: str, which: str) -> tuple[str, list[Person]]:
    """Which list it turns out to be, and those on it whom the viewer may see."""
    roster, ranks = context.config.staff.by_id, context.config.hierarchy
    if which == "safety":
        told = [key for key, each in call.members.items() if any(dict(each.safety).values())]
        ids = sorted(told, key=lambda key: not call.members[key].safety.needs_help)
    elif which == "all":
        ids = [key for key, each in call.members.items() if each.answer is None]
    else:
        entries = summoning.to_telephone(context.step, call).get(viewer, [])
        ids = [each.person.id for each in entries]
        which = "unreachable" if all(each.is_unreachable for each in entries) else "silent"
    return which, [roster[key] for key in ids if key in roster and ranks.may_see(viewer, roster[key])]


def _line(context: RenderContext, member: Member, person: Person) -> str:
    words, safety = context.words, member.safety
    details = [
        words(f"callup.own.{safety.own}") if safety.own else "",
        words(f"callup.family.{safety.family}") if safety.family else "",
        safety.note,
    ]
    contact = _contact(context, person, "🆘 " if safety.needs_help else "")
    return blocks.join([contact, words.join(filter(None, details))])


def _contact(context: RenderContext, person: Person, sign: str = "") -> str:
    who = blocks.labelled(f"{sign}{person.name}", f"{person.department} {person.post}".strip() or " ")
    return blocks.join([who, f"📞 {person.phone or context.words('callup.list.no_phone')}"])


def _nobody_left(context: RenderContext) -> Card:
    return replace(Card.saying(f"✅ {context.words('callup.list.all_answered')}"), is_history=True)


def page_of(context: RenderContext, call: CallUp, viewer: str, which: str, page: int) -> Card:
    words, (which, people) = context.words, listed(context, call, viewer, which)
    if not people and which != "safety":
        silent = (each.called_at for each in call.members.values() if each.answer is None)
        if any(summoning.has_lapsed(context.step, called_at) for called_at in filter(None, silent)):
            return replace(Card.saying(words("tasks.over")), is_history=True)
        return _nobody_left(context)
    form = {"unreachable": "unreachable", "safety": "safety"}.get(which, "silent")
    lead = words(f"callup.list.{form}", count=len(people))
    first, last = page * _A_PAGE, min((page + 1) * _A_PAGE, len(people))
    body: list[Block] = [blocks.row(blocks.bold(lead))]
    for person in people[first:last]:
        record = context.button("callup.button.record", "callup_telephone", call.id, person.id)
        body.append(blocks.row(_line(context, call.members[person.id], person), record))
    if last < len(people):
        more = context.button("callup.button.next", "callup_list", call.id, which, page + 1)
        body.append(
            blocks.row(words("callup.list.page", first=first + 1, last=last, count=len(people)), more)
        )
    return Card(f"📞 {lead}" if which != "safety" else lead, body)


@handlers.card("silent")
@handlers.card("unreachable")
def to_telephone(context: RenderContext, message: Message) -> Card | None:
    call, viewer = call_of(context, message), message.to.partition(":")[2]
    if call is None or call.ended:
        return _nobody_left(context)
    card = page_of(context, call, viewer, "silent", 0)
    is_late = is_overtaken(context, message, "call_list", f"{call.id}.{viewer}")
    return replace(card, is_history=card.is_history or is_late)


@handlers.task("call_list")
def own_list(context: RenderContext, task: Task, person: Person) -> list[Block]:
    """A list can be long, so here it is behind a button."""
    show = context.button(
        "callup.button.silent", "callup_list", running_call(context).id, "silent", 0, style="primary"
    )
    return [blocks.row(blocks.bold(f"📞 {task.title}"), show)]


@shared_prompt(handlers, "pass_on")
def pass_on(context: RenderContext, tasks: list[Task]) -> list[Block]:
    step, words = context.step, context.words
    if (news := passing_on.current(step)) is None:
        return []
    lists = passing_on.lists(step, news)
    people = [person for task in tasks for person, _ in lists[task.ref]]
    lead = words("callup.news.pass_on", what=news.what, count=len(people))
    body = blocks.sections(blocks.bold(f"📞 {lead}"), news.message)
    for person in people[:_A_PAGE]:
        station = passing_on.new_station(step, news, person)
        lines = [_contact(context, person), words("callup.inland", station=station) if station else ""]
        told = context.button("callup.news.told", "callup_heard", news.id, person.id)
        body.append(blocks.row(blocks.join(lines), told))
    more = len(people) - _A_PAGE
    return [*body, blocks.context(words("callup.news.more", count=more))] if more > 0 else body


@handlers.task("call_news")
def own_news(context: RenderContext, task: Task, person: Person) -> list[Block]:
    seen = context.button("callup.news.seen", "callup_heard", task.ref.partition(".")[0], person.id)
    return [blocks.row(blocks.bold(task.title), seen)]


@handlers.action("callup_heard")
async def heard(interaction: Interaction) -> None:
    await interaction.decide(passing_on.record_heard, interaction.number(0), interaction.part(1))


@handlers.card("safety")
def needs_help(context: RenderContext, message: Message) -> Card | None:
    # A call for help outlasts the round in which it was made.
    call, person_id = context.state.staffing.call_ups.running, message.ref.split(".")[1]
    person = context.config.staff.by_id.get(person_id)
    if call is None or person is None or person_id not in call.members:
        return None
    member = call.members[person_id]
    form = "callup.list.needs_help" if member.safety.needs_help else "callup.list.helped"
    lead = context.words(form, person=member.person)
    return Card(lead, blocks.sections(lead, _line(context, member, person)))


@handlers.action("callup_list")
async def pressed(interaction: Interaction) -> Reply:
    context = await interaction.context()
    call = running(context, interaction)
    if interaction.part(1) not in _LISTS:
        raise Refusal("refusal.bad_request")
    require(context.config, interaction.actor, "list_contacts")
    return page_of(context, call, interaction.actor.id, interaction.part(1), interaction.number(2))
