from hansho.headquarters.staffing.callups import review as call_ups
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    call_ups.review(turn)
