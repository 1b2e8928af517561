"""Shifts: teams are drawn from those who have come in, rest one at a time, and are called back."""

from collections import Counter
from itertools import chain

from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.staffing.callups import showing
from hansho.headquarters.staffing.callups.ledger import CallUp, Member, Rota
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.language import Words


class ShiftsDrawn(Event):
    kind = "shifts_drawn"
    call_up: int
    rota: Rota
    teams: dict[str, int]
    """By person. Those who come in later are added by a further event."""

    def apply(self, state: State) -> None:
        call = state.staffing.call_ups[self.call_up]
        call.rota, call.active_at = self.rota, self.time
        for person_id, team in self.teams.items():
            call.members[person_id].team = team

    def summary(self, words: Words) -> str:
        return words("callup.shifts.drawn", name=self.rota.name, count=len(self.teams))


class ShiftChanged(Event):
    kind = "shift_changed"
    call_up: int
    rota: Rota
    recalled: tuple[str, ...]
    """Those whose rest is over. They answer afresh, as they did when first called."""

    def apply(self, state: State) -> None:
        call = state.staffing.call_ups[self.call_up]
        call.rota = self.rota
        for member in map(call.members.__getitem__, self.recalled):
            member.called_at, member.recall, member.reminded = self.time, self.seq, False
            member.answer = member.earlier = member.expected_at = member.taken_by = None

    def summary(self, words: Words) -> str:
        names = {"name": self.rota.name, "team": self.rota.resting(), "count": len(self.recalled)}
        return words("callup.shifts.changed", **names)


def are_worked(step: Step, call: CallUp, rota: Rota) -> bool:
    """False once every team has had its turn and nobody has answered, as when no one stood them down."""
    return step.now - call.active_at <= rota.rest * rota.teams


def reconcile(step: Step, call: CallUp) -> None:
    if (rota := call.rota or _due(step, call)) is None:
        return
    if teams := _draw(step, call, rota):
        is_first = call.rota is None
        event = step.emit(ShiftsDrawn(call_up=call.id, rota=rota, teams=teams))
        _show(step, call, rota, only_update=not is_first)
        showing.send(step, "shift", f"{call.id}.{event.seq}", teams)
    if call.rota and step.is_due(rota.changes_at) and are_worked(step, call, rota):
        _change(step, call, rota)


def _due(step: Step, call: CallUp) -> Rota | None:
    """The shifts of a deadline that has come, or that its owner has ticked off early."""
    for rule in step.plan.deadlines:
        deadline = step.state.staffing.deadlines.latest.get(rule.name)
        if not (rule.shifts and deadline) or deadline.dropped or deadline.id < call.all_hands_since:
            continue
        if deadline.confirmed or step.is_due(deadline.due):
            return Rota(name=rule.name, teams=rule.shifts.teams, rest=rule.shifts.rest, began=step.now)
    return None


def _draw(step: Step, call: CallUp, rota: Rota) -> dict[str, int]:
    """Deals out those who are in and have no team, by rank, so that no workplace is left without leaders."""
    roster = step.config.staff.by_id
    present = (key for key, each in call.members.items() if each.last_word == "here" and not each.team)
    if not (people := [roster[key] for key in present if key in roster]):
        return {}
    sizes = Counter(chain.from_iterable(map(_counted_in, call.members.values())))
    teams = {}
    for person in step.config.hierarchy.in_order_of_rank(people):
        place = _workplace(call.members[person.id])
        # On a tie the team that rests last is taken, so the most senior stay on at first.
        choices = (
            (sizes[place, n], sizes[None, n], -rota.next_rest(n).timestamp(), n)
            for n in range(1, rota.teams + 1)
        )
        team = teams[person.id] = min(choices)[-1]
        sizes.update([(place, team), (None, team)])
    return teams


def _workplace(member: Member) -> str:
    return member.station or member.department


def _counted_in(member: Member) -> list[tuple[str | None, int]]:
    """A person counts in their workplace's part of their team, and in the whole team."""
    return [(_workplace(member), member.team), (None, member.team)]


def _change(step: Step, call: CallUp, earlier: Rota) -> None:
    # After an outage the change happens once, and the next team still gets its whole rest.
    turn = earlier.turn + 1
    is_late = step.now - earlier.changes_at > step.config.policy.chase
    began = step.now - earlier.rest * turn if is_late else earlier.began
    rota = earlier.model_copy(update={"turn": turn, "began": began})
    able = {key: each.team for key, each in call.members.items() if each.last_word != "unable"}
    recalled = tuple(key for key, team in able.items() if team == earlier.resting())
    event = step.emit(ShiftChanged(call_up=call.id, rota=rota, recalled=recalled))
    _show(step, call, rota, only_update=False)
    showing.refresh_card(step, call)
    showing.send(
        step, "shift", f"{call.id}.{event.seq}", (k for k, team in able.items() if team == rota.resting())
    )


def _show(step: Step, call: CallUp, rota: Rota, only_update: bool) -> None:
    card = Message("shifts", f"{call.id}.{rota.turn}", priority=Priority.NEWS, only_update=only_update)
    step.show_widely(card, "staffing", "notable")
