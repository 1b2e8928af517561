from hansho.headquarters.staffing.callups import calling, causes, chasing, command, heads_up
from hansho.headquarters.turn import Turn


def review(turn: Turn) -> None:
    call_ups = turn.state.staffing.call_ups
    if turn.plan.postures or call_ups.causes:
        causes.review(turn)
        heads_up.review(turn)
    if call := call_ups.running:
        calling.redirect(turn, call)
        chasing.review(turn, call)
        command.review(turn, call)
