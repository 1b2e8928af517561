"""Playing a drill's script up to the drill's present."""

from hansho.headquarters.drills import showing
from hansho.headquarters.drills.control import stamped
from hansho.headquarters.drills.events import DrillPaused, DrillPlayed
from hansho.headquarters.turn import Turn
from hansho.headquarters.watch.intake import observe


def review(turn: Turn) -> None:
    """It comes before the other rules, so that none of them finds a gauge overdue that is about to report."""
    if (drill := turn.state.drills.running) is None:
        return
    script = drill.script
    while turn.is_due(time := script.next_after(drill.played)):
        cue = script.at(time, turn.state.situation)
        played = turn.emit(DrillPlayed(until=time, say=cue.say, is_last=script.start < time == script.end))
        if played.permanent:
            turn.tell(played, "system")
        observe(turn, stamped(cue.observations))
    if turn.is_due(drill.forgotten_at):
        showing.notice(turn, turn.emit(DrillPaused(cause="forgotten")))
