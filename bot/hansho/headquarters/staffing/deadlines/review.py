from hansho.headquarters.staffing.deadlines import alerts, milestones, setting, steps, upward
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    for part in (setting, milestones, upward, alerts, steps):
        part.review(turn)
