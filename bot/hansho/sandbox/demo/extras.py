"""The sample staff get on with the routine work, so that the visitor is left with the decisions."""

from datetime import timedelta

from hansho.headquarters.orders import delivery
from hansho.headquarters.orders.shelters import set_shelters
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import answering
from hansho.headquarters.staffing.deadlines import confirming
from hansho.headquarters.staffing.duty import receiving
from hansho.headquarters.turn import Turn

# Each is quicker than the reminder that would otherwise come.
_A_ROUTE_TAKES = timedelta(seconds=25)
_ALL_ROUTES_TAKE = timedelta(minutes=8)
_ALL_ANSWERS_TAKE = timedelta(minutes=8)
_ALL_JOURNEYS_TAKE = timedelta(minutes=20)
_OF_THE_TIME_ALLOWED = 0.6


def open_shelters(turn: Turn) -> None:
    set_shelters(turn, _officer(turn), [shelter.name for shelter in turn.charter.shelters], "open")


def work(turn: Turn) -> None:
    _send_by_each_route(turn)
    _answer_the_call(turn)
    _meet_deadlines(turn)
    _take_receipts(turn)


def _send_by_each_route(turn: Turn) -> None:
    for order in turn.state.orders.issued.values():
        for number in order.undone:
            if turn.now - order.time >= min((number + 1) * _A_ROUTE_TAKES, _ALL_ROUTES_TAKE):
                delivery.mark_sent(turn, _officer(turn), order.id, number)


def _answer_the_call(turn: Turn) -> None:
    """One by one, so that the tally is seen to move. The last on the roster cannot come."""
    if (call := turn.state.staffing.call_ups.running) is None:
        return
    for place, member in enumerate(list(call.members.values()), 1):
        share, waited = place / len(call.members), turn.now - (member.called_at or turn.now)
        if member.answer is None and waited >= share * _ALL_ANSWERS_TAKE:
            is_last = member.person.id == turn.charter.staff.people[-1].id
            answering.answer(turn, member.person, call.id, "unable" if is_last else "coming", minutes=30)
        elif member.answer == "coming" and waited >= _ALL_ANSWERS_TAKE + share * _ALL_JOURNEYS_TAKE:
            answering.answer(turn, member.person, call.id, "here")


def _meet_deadlines(turn: Turn) -> None:
    for deadline in turn.state.staffing.deadlines.open():
        units, allowed = deadline.terms.units, (deadline.due - deadline.opened) * _OF_THE_TIME_ALLOWED
        for place, unit in enumerate(units, 1):
            if unit in deadline.missing and turn.now >= deadline.opened + allowed * place / len(units):
                confirming.confirm(turn, _officer(turn), deadline.id, unit)


def _take_receipts(turn: Turn) -> None:
    for receipt in list(turn.state.staffing.duty.receipts.values()):
        if receipt.heads and receipt.head is None:
            receiving.acknowledge(turn, _officer(turn), receipt.id, telephoned=receipt.heads[0].id)


def _officer(turn: Turn) -> Actor:
    return Actor.of(turn.charter.staff.duty_officers[0])
