"""The plan's contact rules: when one is met, whoever must tell is asked to, and ticks it off."""

import re
from collections.abc import Iterator

from hansho.criteria import ClauseResult
from hansho.criteria.conditions.water import WaterFact
from hansho.criteria.plan import ContactRule
from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.duty.ledger import Telling
from hansho.headquarters.staffing.people import department_chain
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks.task import Task, every, officers_in_turn
from hansho.language import Words
from hansho.observations.staff import Person

_MOST_REMINDERS = 2


class GroundsChanged(Event):
    kind = "telling_grounds"
    rule: str
    grounds: tuple[str, ...]

    def apply(self, state: State) -> None:
        duty = state.staffing.duty
        duty.grounds[self.rule] = self.grounds
        if not self.grounds:
            del duty.grounds[self.rule]
            duty.tellings.pop(self.rule, None)

    def summary(self, words: Words) -> str:
        return words("duty.tellings.met" if self.grounds else "duty.tellings.passed", what=self.rule)


class TellingCalledFor(Event):
    kind = "telling"
    rule: str
    who: tuple[str, ...]
    reasons: tuple[str, ...]

    def apply(self, state: State) -> None:
        state.staffing.duty.tellings[self.rule] = Telling(id=self.seq, reasons=self.reasons)

    def summary(self, words: Words) -> str:
        who, why = words.join(self.who), words.join(self.reasons)
        return words("duty.tellings.called_for", who=who, what=self.rule, why=why)


class TellingDone(Event):
    kind = "telling_done"
    rule: str
    who: tuple[str, ...]
    by: Actor

    def apply(self, state: State) -> None:
        del state.staffing.duty.tellings[self.rule]
        state.tasks.answered[self.by.id] = self.time

    def summary(self, words: Words) -> str:
        return words("duty.tellings.done", who=words.join(self.who), what=self.rule, by=self.by)


def reconcile(step: Step) -> None:
    known = step.state.staffing.duty.grounds
    rules = {rule.name: rule for rule in step.plan.tellings if rule.has_trigger}
    for name in [each for each in known if each not in rules]:
        step.emit(GroundsChanged(rule=name, grounds=()))
    for rule in rules.values():
        _follow(step, rule, known.get(rule.name, ()))


def _follow(step: Step, rule: ContactRule, known: tuple[str, ...]) -> None:
    """Each ground is told once, under the hours in which it arose."""
    grounds, reasons = [], list[str]()
    for clause in step.assessment.others[rule.name].clauses:
        if clause.id in known and _lasts(step, rule, clause):
            grounds.append(clause.id)
        elif clause.truth:
            grounds.append(clause.id)
            reasons += step.described(clause.facts())
    call = step.state.staffing.call_ups.running
    if call and call.posture in rule.postures:
        grounds.append(f"posture|{call.posture}")
        reasons += [] if grounds[-1] in known else [step.words("duty.tellings.posture", name=call.posture)]
    if tuple(grounds) != known:
        step.emit(GroundsChanged(rule=rule.name, grounds=tuple(grounds)))
    if reasons and rule.applies(step.plan.office_hours.is_open(step.now)):
        event = step.emit(
            TellingCalledFor(rule=rule.name, who=rule.who, reasons=tuple(dict.fromkeys(reasons)))
        )
        for person in listeners(step, rule):
            step.show(Message("news", str(event.seq), to_person(person.id), Priority.NEWS, news=event))


def _lasts(step: Step, rule: ContactRule, clause: ClauseResult) -> bool:
    """Missing data does not end a telling that is still owed, nor does a gauge that hovers at its mark."""
    if clause.truth or (clause.truth is None and rule.name in step.state.staffing.duty.tellings):
        return True
    levels = (fact for fact in clause.facts() if isinstance(fact, WaterFact))
    return any(fact.wanted in step.state.watch.marks.get(fact.subject, ()) for fact in levels)


def listeners(step: Step, rule: ContactRule) -> list[Person]:
    """Those on the roster who are to be told, less whoever is asked first to tell them."""
    staff = step.config.staff
    named, tellers = staff.holding(rule.who), next(filter(None, _tellers(step, rule)), [])
    return [p for p in staff.people if (p in named or rule.staff.includes(p)) and p not in tellers]


def _tellers(step: Step, rule: ContactRule) -> list[list[Person]]:
    """`by` names a chain, or posts and departments. The duty officers come next, or first if it is nobody."""
    config = step.config
    if rule.by in step.plan.chains:
        named = [[person] for person in config.hierarchy.owners(rule.by)]
    else:
        named = department_chain(config, step.state, re.sub("または|又は", "・", rule.by))
    return [*named, *officers_in_turn(config)]


def untold(step: Step) -> dict[str, tuple[ContactRule, Telling]]:
    """The tellings that have yet to be ticked off, by the ref of their task."""
    tellings = step.state.staffing.duty.tellings
    rules = (rule for rule in step.plan.tellings if rule.has_trigger and rule.name in tellings)
    return {str(tellings[rule.name].id): (rule, tellings[rule.name]) for rule in rules}


def tasks(step: Step) -> Iterator[Task]:
    for ref, (rule, telling) in untold(step).items():
        who, why = step.words.join(rule.who), step.words.join(telling.reasons)
        yield Task(
            kind="telling",
            ref=ref,
            title=step.words("duty.tellings.task", who=who, why=why),
            priority=Priority.ALERT,
            chain=_tellers(step, rule),
            schedule=every(step.config.policy.chase, _MOST_REMINDERS),
        )


def tick(step: Step, by: Actor, telling_id: int) -> None:
    if (found := untold(step).get(str(telling_id))) is None:
        raise Refusal("tasks.over")
    asking = step.state.tasks.find("telling", str(telling_id))
    require(step.config, by, "tick_telling", {"asked": asking is not None and by.id in asking.people})
    step.emit(TellingDone(rule=found[0].name, who=found[0].who, by=by))
