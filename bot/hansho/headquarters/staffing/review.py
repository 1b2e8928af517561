"""Staffing's share of each step."""

from hansho.headquarters.staffing.callups import review as call_ups
from hansho.headquarters.staffing.deadlines import review as deadlines
from hansho.headquarters.staffing.duty import receiving
from hansho.headquarters.staffing.reports import aid, damage
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    for part in (call_ups, deadlines, receiving, damage, aid):
        try:
            part.review(turn)
        except Exception as fault:
            # A bug in the tally must not stop the countdown to a withdrawal.
            turn.faults.append(fault)
