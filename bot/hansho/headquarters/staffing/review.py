"""Staffing's share of each step."""

from hansho.headquarters.staffing.callups import review as call_ups
from hansho.headquarters.staffing.deadlines import review as deadlines
from hansho.headquarters.staffing.duty import receiving
from hansho.headquarters.staffing.reports import aid, damage
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    turn.run_apart(part.review for part in (call_ups, deadlines, receiving, damage, aid))
