"""Warning before a deadline, and chasing after it."""

from datetime import datetime, timedelta

from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.staffing.deadlines import owners
from hansho.headquarters.staffing.deadlines.events import DeadlineAlerted
from hansho.headquarters.staffing.deadlines.ledger import WHOLE, Deadline
from hansho.headquarters.turn import Turn

_MOST_CHASES = 3


def review(turn: Turn) -> None:
    for deadline in turn.state.staffing.deadlines.latest.values():
        while not deadline.dropped and deadline.missing and (moment := _next_alert(turn, deadline)):
            if not turn.is_due(moment):
                break
            alert(turn, deadline)


def _next_alert(turn: Turn, deadline: Deadline) -> datetime | None:
    if deadline.alerts_overdue:
        # Nobody stops asking after a unit that may still be in the tsunami zone.
        is_a_life = bool(deadline.terms.then) and deadline.stands
        return (
            deadline.alerted_at + turn.charter.policy.chase
            if is_a_life or deadline.alerts_overdue < _MOST_CHASES
            else None
        )
    warnings = (deadline.due - timedelta(minutes=each) for each in deadline.terms.warn_minutes)
    return min([deadline.due, *(each for each in warnings if each > deadline.alerted_at)])


def alert(turn: Turn, deadline: Deadline) -> None:
    refresh(turn, deadline)
    told = owners.to_tell(turn, deadline)
    turn.emit(
        DeadlineAlerted(name=deadline.name, due=deadline.due, missing=tuple(deadline.missing), told=told)
    )
    priority = Priority.NEWS if deadline.terms.units == (WHOLE,) else Priority.ALERT
    _show(turn, deadline, Priority.DECISION if deadline.terms.then else priority, only_update=False)


def refresh(turn: Turn, deadline: Deadline) -> None:
    if deadline.card:
        _show(turn, deadline, Priority.NEWS, only_update=True)


def _show(turn: Turn, deadline: Deadline, priority: Priority, only_update: bool) -> None:
    ref = f"{deadline.id}.{deadline.card}.{deadline.name}"
    card = Message("deadline", ref, priority=priority, only_update=only_update)
    turn.show_widely(card, "staffing", "urgent" if deadline.terms.then else "notable")
    for person_id in deadline.told:
        # Slack allows few edits, and those to the channel's card matter most.
        turn.show(
            Message(
                "deadline",
                ref,
                to_person(person_id),
                Priority.CALL if only_update else priority,
                only_update=only_update,
            )
        )
