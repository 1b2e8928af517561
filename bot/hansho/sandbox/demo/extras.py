"""The sample staff get on with the routine work, so that the visitor is left with the decisions."""

from datetime import timedelta

from hansho.headquarters.orders import delivery
from hansho.headquarters.orders.shelters import set_shelters
from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Turn

# Quicker than the checklist is chased.
_A_ROUTE_TAKES = timedelta(seconds=25)
_ALL_ROUTES_TAKE = timedelta(minutes=8)


def open_shelters(turn: Turn) -> None:
    set_shelters(turn, _officer(turn), [shelter.name for shelter in turn.charter.shelters], "open")


def work(turn: Turn) -> None:
    for order in turn.state.orders.issued.values():
        for number in order.undone:
            if turn.now - order.time >= min((number + 1) * _A_ROUTE_TAKES, _ALL_ROUTES_TAKE):
                delivery.mark_sent(turn, _officer(turn), order.id, number)


def _officer(turn: Turn) -> Actor:
    return Actor.of(turn.charter.staff.duty_officers[0])
