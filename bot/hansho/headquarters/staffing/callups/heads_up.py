"""An early word to staff when a region's intensity is out, minutes before the town's own."""

from typing import Literal

from hansho.criteria import Fact, describe
from hansho.headquarters.events import Event
from hansho.headquarters.messages import CHANNEL, Message, Priority, to_person
from hansho.headquarters.staffing.callups.ledger import HeadsUp
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.language import Words

_MOST_KEPT = 20


class HeadsUpGiven(Event):
    kind = "heads_up"
    posture: str
    fact: Fact

    def apply(self, state: State) -> None:
        given = state.staffing.call_ups.heads_ups
        given[self.fact.event] = HeadsUp(posture=self.posture, fact=self.fact)
        if len(given) > _MOST_KEPT:
            del given[next(iter(given))]

    def summary(self, words: Words) -> str:
        return words("callup.log.heads_up", posture=self.posture, why=describe(self.fact, words, self.time))


class HeadsUpSettled(Event):
    kind = "heads_up_settled"
    quake: str
    outcome: Literal["called", "not_met"]

    def apply(self, state: State) -> None:
        state.staffing.call_ups.heads_ups[self.quake].outcome = self.outcome

    def summary(self, words: Words) -> str:
        return words(f"callup.heads_up.{self.outcome}")


def reconcile(step: Step) -> None:
    call_ups = step.state.staffing.call_ups
    for quake_id, given in call_ups.heads_ups.items():
        if given.outcome is None and (outcome := _outcome(step, quake_id, given)):
            step.emit(HeadsUpSettled(quake=quake_id, outcome=outcome))
            _show(step, quake_id, only_update=True)
    if not step.state.situation.bulletins.quakes:
        return
    for posture in reversed(step.assessment.postures.values()):
        for fact in () if call_ups.covers(posture.name) else posture.heads_up():
            if fact.event not in call_ups.heads_ups:
                step.emit(HeadsUpGiven(posture=posture.name, fact=fact))
                _show(step, fact.event, only_update=False)


def _outcome(step: Step, quake_id: str, given: HeadsUp) -> Literal["called", "not_met"] | None:
    if step.state.staffing.call_ups.covers(given.posture):
        return "called"
    quake = step.state.situation.bulletins.quakes.get(quake_id)
    return "not_met" if quake and (quake.intensities or quake.cancelled or not quake.regions) else None


def _show(step: Step, quake_id: str, only_update: bool) -> None:
    people = (*step.config.hierarchy.commanders, *step.config.staff.duty_officers)
    for to in (CHANNEL, *(to_person(person.id) for person in people)):
        step.show(Message("heads_up", quake_id, to, Priority.ALERT, only_update=only_update))
