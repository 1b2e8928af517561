from hansho.headquarters.messages import STATUS_CARD
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    if turn.events:
        turn.show(STATUS_CARD)
