"""Sending a patrol, taking its reports, and warning it when danger grows."""

from collections.abc import Sequence
from datetime import timedelta

from hansho.criteria.plan import PatrolRule
from hansho.headquarters.messages import Priority
from hansho.headquarters.patrols import chasing, events
from hansho.headquarters.patrols.ledger import PatrolTerms, PatrolWord
from hansho.headquarters.permissions import Tie, require
from hansho.headquarters.staff import Actor
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks import asking

# A river that hovers at a mark must not bring a request each time that it crosses.
_CALM_FOR = timedelta(hours=1)


def _ties(step: Step, by: Actor, owner: str) -> dict[Tie, bool]:
    asked = (person for task in chasing.tasks(step) for person in asking.owners(step, task))
    return {"asked": any(each.id == by.id for each in (*step.config.hierarchy.department(owner), *asked))}


def rule_to_send(step: Step, by: Actor, name: str) -> PatrolRule:
    """Refuses unless the plan has this patrol, and this person may send it."""
    if (rule := next((each for each in step.plan.patrols if each.name == name), None)) is None:
        raise Refusal("patrols.refusal.unknown")
    require(step.config, by, "send_patrol", _ties(step, by, rule.owner))
    return rule


def send(step: Step, by: Actor, name: str, member_ids: Sequence[str], others: str, shown_danger: int) -> None:
    """`shown_danger` is what the form warned of. Nobody is sent into more than that."""
    rule, staff = rule_to_send(step, by, name), step.config.staff.by_id
    if not (member_ids or others) or not staff.keys() >= set(member_ids):
        raise Refusal("patrols.refusal.nobody")
    away = (member for each in step.state.patrols.out.values() for member in each.terms.members)
    if busy := [member.name for member in away if member.id in member_ids]:
        raise Refusal("patrols.refusal.already_out", names=step.words.join(busy))
    if (danger := chasing.danger(step, rule)) > shown_danger:
        raise Refusal("patrols.refusal.danger", level=danger)
    terms = PatrolTerms(
        **{
            key: getattr(rule, key)
            for key in ("name", "owner", "places", "targets", "report_every", "withdraw_at")
        },
        members=tuple(Actor.of(staff[each]) for each in dict.fromkeys(member_ids)),
        others=others,
        sent_by=by,
    )
    step.tell(step.emit(events.PatrolSent(terms=terms, danger=danger)), "staffing")
    _redraw(step)


def decline(step: Step, by: Actor, name: str, reason: str) -> None:
    if rule_to_send(step, by, name) not in chasing.wanted(step):
        raise Refusal("tasks.over")
    if not reason.strip():
        raise Refusal("refusal.no_reason")
    step.tell(step.emit(events.PatrolDeclined(name=name, reason=reason.strip(), by=by)), "staffing")
    _redraw(step)


def report(step: Step, by: Actor, patrol_id: int, word: PatrolWord) -> None:
    """Someone at headquarters may record what came by radio."""
    if (patrol := step.state.patrols.out.get(patrol_id)) is None:
        raise Refusal("patrols.refusal.back")
    terms = patrol.terms
    is_theirs = by.id in (each.id for each in (*terms.members, terms.sent_by))
    require(step.config, by, "report_patrol", _ties(step, by, terms.owner) | {"themselves": is_theirs})
    if patrol.warned and word == "fine":
        raise Refusal("patrols.refusal.withdraw")
    found, was_silent = (
        step.assessment.others.get(terms.name),
        step.state.tasks.find("patrols", f"silent/{patrol.id}"),
    )
    reported = events.PatrolReported(
        patrol=patrol.id,
        name=terms.name,
        people=terms.people(step.words),
        word=word,
        by=by,
        is_called_for=bool(found and found.truth),
    )
    step.tell(step.emit(reported), "staffing", "routine" if word == "fine" and not was_silent else "notable")
    _redraw(step)


def reconcile(step: Step) -> None:
    ledger = step.state.patrols
    for patrol in ledger.out.values():
        terms = patrol.terms
        if (danger := chasing.danger(step, terms)) != patrol.danger:
            changed = events.PatrolDangerChanged(
                patrol=patrol.id,
                name=terms.name,
                people=terms.people(step.words),
                danger=danger,
                has_grown=danger > patrol.danger,
            )
            if (changed := step.emit(changed)).has_grown:
                step.tell(changed, "staffing", "urgent")
            _redraw(step)
    for name, since in list(ledger.settled.items()):
        is_calm = name not in step.assessment.others or step.assessment.others[name].truth is False
        if step.is_due(since + (_CALM_FOR if is_calm else timedelta(hours=step.config.policy.decline_hours))):
            step.emit(events.PatrolRearmed(name=name))


def _redraw(step: Step) -> None:
    for ref in step.state.tasks.open.get("patrols", ()):
        asking.refresh(step, "patrols", ref, Priority.CALL)
