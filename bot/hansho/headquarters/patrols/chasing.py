"""Who is asked to send a patrol, to report from it, and to find it when it falls silent."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import partial

from hansho.criteria.plan import PatrolRule
from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.patrols.events import PatrolSilent
from hansho.headquarters.patrols.ledger import Patrol, PatrolTerms
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.people import department_chain
from hansho.headquarters.step import Step
from hansho.headquarters.tasks.asking import can_reach
from hansho.headquarters.tasks.task import Round, Task, every, officers_in_turn, once, slowing
from hansho.observations.staff import Person

_MOST_REMINDERS = 3
_GROUPS_BEFORE_THE_OFFICERS = 2
_task = partial(Task, kind="patrols", prompt=Message("patrols"))


def danger(step: Step, patrol: PatrolRule | PatrolTerms) -> int:
    """The highest level that is met or ordered where it goes, if that is one to withdraw at. Otherwise 0."""
    issued, found = step.state.orders.issued_levels(), step.assessment.targets
    targets = [name for name in patrol.targets if name in found] or list(found)
    level = max((max(found[name].level or 0, issued.get(name, 0)) for name in targets), default=0)
    return level if level >= patrol.withdraw_at else 0


def wanted(step: Step) -> Iterator[PatrolRule]:
    """The patrols to ask for. Nobody is asked to send one into a danger that it would withdraw from."""
    ledger = step.state.patrols
    dealt_with = {*ledger.settled, *(each.terms.name for each in ledger.out.values())}
    for rule in step.plan.patrols:
        truth = step.assessment.others[rule.name].truth
        # Data that goes missing does not end the request.
        stands = truth is None and step.state.tasks.find("patrols", f"send/{rule.name}")
        if (truth or stands) and rule.name not in dealt_with and not danger(step, rule):
            yield rule


def report_due(step: Step, patrol: Patrol) -> datetime:
    pause = patrol.terms.report_every
    if patrol.warnings or patrol.danger or patrol.word == "withdrawing":
        pause = min(pause, step.config.policy.chase)
    return min(patrol.heard + pause, patrol.warned or patrol.heard + pause)


def tasks(step: Step) -> Iterator[Task]:
    for patrol in step.state.patrols.out.values():
        yield from _tasks_of(step, patrol)
    for rule in wanted(step):
        department = department_chain(step.config, step.state, rule.owner)
        yield _task(
            ref=f"send/{rule.name}",
            title=step.words("patrols.task.send", name=rule.name),
            priority=Priority.NEWS,
            chain=[*department[:_GROUPS_BEFORE_THE_OFFICERS], *officers_in_turn(step.config)],
            schedule=every(step.config.policy.chase, most_reminders=1),
        )


def _on_roster(step: Step, actors: Iterable[Actor]) -> list[Person]:
    return [step.config.staff.by_id[each.id] for each in actors if each.id in step.config.staff.by_id]


def _tasks_of(step: Step, patrol: Patrol) -> Iterator[Task]:
    terms, words, policy = patrol.terms, step.words, step.config.policy
    members, sender = _on_roster(step, terms.members), _on_roster(step, [terms.sent_by])
    patience = timedelta(minutes=policy.urgent_silence_minutes if patrol.warned else policy.silence_minutes)
    due = report_due(step, patrol)
    is_due, warning = step.is_due(due), (f"withdraw/{patrol.warnings}",) if patrol.warned else ()
    key = "patrols.task.withdraw" if warning else "patrols.task.report" if is_due else "patrols.task.out"
    yield _task(
        ref=f"out/{patrol.id}",
        title=words(key, name=terms.name),
        background=words("telephone.say.patrol", level=patrol.danger or terms.withdraw_at) if warning else "",
        priority=Priority.DECISION if warning else Priority.NEWS,
        # Whoever sent a patrol that Slack cannot reach keeps in touch with it by radio or telephone.
        chain=[members if any(can_reach(step, each) for each in members) else [*members, *sender]],
        schedule=every(patience, _MOST_REMINDERS) if is_due else once,
        due=due,
        news=warning or ((f"report/{patrol.reports}",) if is_due else ()),
    )
    # It is asked, and then chased once, before anyone else is troubled.
    if step.is_due(due + 2 * patience):
        ranks = step.config.hierarchy
        chiefs = [chief for each in members for chief in ranks.chiefs_of(each)]
        chiefs += filter(ranks.is_chief, ranks.department(terms.owner))
        duty, officers = officers_in_turn(step.config)
        groups = ([*chiefs, *sender, *duty], officers, step.config.deciders[:1])
        yield _task(
            ref=f"silent/{patrol.id}",
            title=words("patrols.task.silent", name=terms.name, people=terms.people(words)),
            priority=Priority.ALERT,
            rings=True,
            chain=[[each for each in group if each not in members] for group in groups],
            schedule=slowing(policy.chase),
            news=warning,
            on_round=partial(_tell_channel, step, patrol),
        )


def _tell_channel(step: Step, patrol: Patrol, asked: Round) -> None:
    if asked.cause == "first":
        terms, minutes = patrol.terms, (step.now - patrol.heard) // timedelta(minutes=1)
        silent = PatrolSilent(
            patrol=patrol.id, name=terms.name, people=terms.people(step.words), minutes=minutes
        )
        step.tell(step.emit(silent), "staffing", "urgent")
