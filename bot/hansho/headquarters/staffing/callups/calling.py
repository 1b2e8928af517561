"""Starting, widening and ending a call-up."""

from collections.abc import Iterable
from datetime import timedelta

from hansho.criteria import Fact, Posture
from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups import command, shifts, showing, surroundings, tsunami
from hansho.headquarters.staffing.callups.events import CalledUp, CarriedOn, StoodDown
from hansho.headquarters.staffing.callups.ledger import CallUp, Summons
from hansho.headquarters.step import Refusal, Step
from hansho.observations.staff import Person

LONGEST_NOTE = 300
DOUBLE_PRESS = timedelta(minutes=2)
_FORGOTTEN_AFTER = timedelta(hours=6)


def call_by_hand(step: Step, by: Actor, posture: str | None = None, note: str = "") -> bool:
    """Calls a posture, or the roll of everyone. Returns False if they have just been called."""
    require(step.config, by, "call_up")
    if posture is not None and posture not in (each.name for each in step.plan.postures):
        raise Refusal("callup.refusal.no_such_posture")
    close_if_forgotten(step)
    note, running = note[:LONGEST_NOTE], step.state.staffing.call_ups.running
    if posture is not None:
        return call_in(step, step.plan.posture(posture), by=by, note=note)
    is_repeat = running is not None and not _is_double_press(step, running, note)
    return call_in(step, None, by=by, note=note, everyone=True, anew=is_repeat)


def _is_double_press(step: Step, call: CallUp, note: str) -> bool:
    """Whether the last call has only just gone out and is still being answered, and nothing new is said."""
    is_recent = step.now - (call.last_called or call.started) < DOUBLE_PRESS
    return is_recent and note in ("", call.note) and any(not each.answer for each in call.members.values())


def call_in(
    step: Step,
    posture: Posture | None,
    *,
    by: Actor | None = None,
    note: str = "",
    facts: tuple[Fact, ...] = (),
    everyone: bool = False,
    anew: bool = False,
    is_new_shock: bool = False,
) -> bool:
    """Starts a call-up or widens the running one. In a new round its people are all called again."""
    running = step.state.staffing.call_ups.running
    called = {key for key, each in running.members.items() if each.called_at} if running else set()
    people = [each for each in _wanted(step, None if everyone else posture) if each.id not in called]
    covers, standby = (running.covers, running.standby) if running else ((), posture is not None)
    anew = anew or is_new_shock
    if posture and posture.name not in covers:
        covers = tuple(each.name for each in step.plan.postures[: posture.rank])
        # A further stage for the same people changes what they must do, so they answer it afresh.
        anew = anew or bool(running and running.standby) or (posture.calls.adds_nobody and not people)
        # Nobody who has been told to come in is sent back to standing by.
        standby = standby and posture.standby
    elif running and not (people or anew):
        return False
    replaced = running if anew else None
    if running:
        showing.refresh_all(step, running)
    if replaced:
        people += [each for each in step.config.staff.people if each.id in replaced.members]
    rank = tsunami.rank_in_force(step)
    is_inland = bool(running and running.tsunami) or (rank > 0 and (anew or not running))
    event = step.emit(
        CalledUp(
            call_up=running.id if running and not anew else step.state.seq + 1,
            posture=covers[-1] if covers else None,
            covers=covers,
            by=by,
            note=note,
            facts=facts,
            tsunami=is_inland,
            called=_summonses(step, people, is_inland),
            replaces=replaced.id if replaced else None,
            is_new_shock=is_new_shock,
            situation=() if facts else surroundings.happening(step),
            everyone=everyone or bool(running and running.everyone),
            standby=standby,
            tsunami_rank=rank,
        )
    )
    _announce(step, event)
    return True


def call_joiners(step: Step, call: CallUp) -> None:
    """Calls those who have come onto the roster, or into the posture, since the call went out."""
    is_for_all = call.everyone or call.posture is None
    if _is_forgotten(step, call) or not (
        is_for_all or any(p.name == call.posture for p in step.plan.postures)
    ):
        return
    others = (each for each in step.config.staff.people if each.id not in call.members)
    if people := [each for each in others if is_for_all or step.plan.calls(call.posture or "", each)]:
        called = _summonses(step, people, call.tsunami)
        event = CalledUp(call_up=call.id, posture=call.posture, called=called, is_late_joining=True)
        showing.note(step, call, step.emit(event))
        showing.refresh_card(step, call)


def _summonses(step: Step, people: Iterable[Person], is_inland: bool) -> tuple[Summons, ...]:
    return tuple(
        Summons(
            person=Actor.of(each),
            department=each.department,
            station=step.plan.reports_at(each, tsunami=is_inland),
        )
        for each in step.config.hierarchy.in_order_of_rank({each.id: each for each in people}.values())
    )


def _wanted(step: Step, posture: Posture | None) -> Iterable[Person]:
    staff = step.config.staff
    people = [each for each in staff.people if posture is None or step.plan.calls(posture.name, each)]
    # A call-up must not be empty just because the roster and the plan name departments differently.
    return people or staff.duty_officers or staff.people


def _announce(step: Step, event: CalledUp) -> None:
    call = step.state.staffing.call_ups[event.call_up]
    command.reconcile(step, call)
    showing.post_card(step, call)
    if not event.is_start:
        # This is a new message, since editing the card would make no sound.
        widened = Message("call_up_widened", str(event.seq), priority=Priority.ALERT, news=event)
        step.show_widely(widened, "staffing", "urgent")


def require_running(step: Step, call_up: int | None) -> CallUp:
    running = step.state.staffing.call_ups.running
    if running is None or call_up not in (None, running.id):
        raise Refusal("callup.refusal.none_running" if call_up is None else "callup.refusal.over")
    return running


def stand_down(step: Step, by: Actor, call_up: int | None = None) -> None:
    call = require_running(step, call_up)
    is_their_own = call.by is not None and call.by.id == by.id and not call.posture
    require(step.config, by, "stand_down", {"author": is_their_own})
    event = step.emit(StoodDown(call_up=call.id, posture=call.posture, by=by, is_passed_on=True))
    showing.refresh_all(step, call)
    step.tell(event, "staffing")
    to_tell = (key for key, member in call.members.items() if member.answer != "unable" and key != by.id)
    showing.send(step, "stood_down", str(call.id), to_tell)


def carry_on(step: Step, by: Actor, call_up: int) -> None:
    call = require_running(step, call_up)
    require(step.config, by, "command")
    if call.doubt:
        showing.note(step, call, step.emit(CarriedOn(call_up=call.id, by=by)))
        showing.refresh_question(step, call)


def _is_forgotten(step: Step, call: CallUp) -> bool:
    staffing = step.state.staffing
    is_idle = not staffing.call_ups.causes and step.now - call.active_at >= _FORGOTTEN_AFTER
    is_in_shifts = call.rota is not None and shifts.are_worked(step, call, call.rota)
    return is_idle and not is_in_shifts and not staffing.deadlines.is_counting_down(step.now)


def close_if_forgotten(step: Step) -> None:
    """Ends a call-up that nobody stood down, so that the next one calls its people again."""
    if (call := step.state.staffing.call_ups.running) and _is_forgotten(step, call):
        showing.note(step, call, step.emit(StoodDown(call_up=call.id, posture=call.posture, by=None)))
        showing.refresh_card(step, call)
        showing.refresh_question(step, call)
