"""The messages about a drill itself, which are sent even when it is not running."""

from hansho.headquarters.drills.events import DrillPaused
from hansho.headquarters.events import Event
from hansho.headquarters.messages import CHANNEL, STATUS_CARD, Message, to_channel, to_person
from hansho.headquarters.orders import showing as proposals
from hansho.headquarters.staffing.callups import showing as call_ups
from hansho.headquarters.turn import Turn

CARD, NOTICE = "drill", "drill_notice"


def card(turn: Turn) -> None:
    turn.show(Message(CARD, str(turn.state.drills.number)))


def notice(turn: Turn, event: Event) -> None:
    """In every channel that the drill may have spoken in; and to the controller, if it stopped unasked."""
    card(turn)
    addresses = [CHANNEL, *(to_channel(route.channel) for route in turn.charter.policy.routes)]
    if isinstance(event, DrillPaused) and event.by is None:
        addresses.append(to_person(turn.state.drills.current().controller.id))
    for address in addresses:
        turn.show(Message(NOTICE, str(event.seq), address, news=event))


def again(turn: Turn) -> None:
    """What was unsent when a real event broke in was dropped. These are the cards that need a person."""
    turn.show(STATUS_CARD)
    for proposal in turn.state.orders.open_proposals():
        proposals.show(turn, proposal)
    if call := turn.state.staffing.call_ups.running:
        call_ups.post_card(turn, call)
