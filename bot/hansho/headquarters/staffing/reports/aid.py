"""Mutual aid: proposed with its sums, and decided by whoever commands."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from hansho.criteria import Aid
from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority
from hansho.headquarters.permissions import require
from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups.command import by_availability
from hansho.headquarters.staffing.reports.ledger import AidCase, AidLine, AidProposal
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.headquarters.tasks import asking
from hansho.headquarters.tasks.task import Round, Task, every
from hansho.language import Words

_MOST_KEPT = 20


def sum_line(line: AidLine, words: Words) -> str:
    if line.count is None:
        return words("damage.aid.unknown_sum", label=line.label, working=line.working)
    return words("damage.aid.sum", label=line.label, count=f"{line.count:,}", working=line.working)


def _sums(case: AidCase, words: Words) -> str:
    return words.join(sum_line(line, words) for line in case.lines)


class AidProposed(Event):
    """A new proposal, or new sums for the one that is open."""

    kind = "aid_proposed"
    case: AidCase

    def apply(self, state: State) -> None:
        reports = state.staffing.reports
        if proposal := reports.open_aid:
            proposal.cases = dict(list(proposal.cases.items())[-_MOST_KEPT:]) | {self.seq: self.case}
        else:
            proposal = AidProposal(id=self.seq, cases={self.seq: self.case})
            reports.aid = [*reports.aid[-_MOST_KEPT:], proposal]

    def summary(self, words: Words) -> str:
        return words(
            "damage.log.aid_proposed", why=words.join(self.case.reasons), sums=_sums(self.case, words)
        )


class AidAsked(Event):
    kind = "aid_asked"
    person: Actor

    def apply(self, state: State) -> None:
        state.staffing.reports.aid[-1].asked.append(self.person)

    def summary(self, words: Words) -> str:
        return words("damage.log.aid_asked", person=self.person)


class AidDecided(Event):
    kind = "aid_decided"
    case: AidCase
    requested: bool
    by: Actor

    def apply(self, state: State) -> None:
        proposal = state.staffing.reports.aid[-1]
        proposal.outcome = "requested" if self.requested else "declined"
        proposal.decided, proposal.decided_by, proposal.decided_at = self.case, self.by, self.time
        state.tasks.answered[self.by.id] = self.time

    def summary(self, words: Words) -> str:
        form = "damage.log.aid_requested" if self.requested else "damage.log.aid_declined"
        return words(form, by=self.by, sums=_sums(self.case, words))


class AidPassed(Event):
    kind = "aid_passed"

    def apply(self, state: State) -> None:
        proposal = state.staffing.reports.aid[-1]
        proposal.stands, proposal.outcome = False, proposal.outcome or "lapsed"

    def summary(self, words: Words) -> str:
        return words("damage.aid.lapsed")


def reconcile(step: Step) -> None:
    reports, called_for = step.state.staffing.reports, step.assessment.aid
    last = reports.aid[-1] if reports.aid and reports.aid[-1].stands else None
    if called_for is None:
        if last:
            step.emit(AidPassed())
            _show(step, last, only_update=True)
        return
    case = _case(step, called_for)
    if last is None or _is_news(case, last):
        step.emit(AidProposed(case=case))
        _show(step, reports.aid[-1], only_update=False)


def _is_news(case: AidCase, last: AidProposal) -> bool:
    if last.outcome is None:
        return (case.clauses, case.lines) != (last.case.clauses, last.case.lines)
    has_new_grounds = last.outcome == "declined" and not set(case.clauses) <= set(last.case.clauses)
    return has_new_grounds or case.exceeds(last.case)


def _case(step: Step, aid: Aid) -> AidCase:
    facts = dict.fromkeys(fact for clause in aid.clauses for fact in clause.facts())
    return AidCase(
        clauses=tuple(clause.id for clause in aid.clauses),
        reasons=step.described(facts),
        lines=tuple(AidLine(label=s.unit.label, working=s.working, count=s.count) for s in aid.sums.values()),
    )


def tasks(step: Step) -> Iterator[Task]:
    if proposal := step.state.staffing.reports.open_aid:
        chain = list(by_availability(step, step.config.hierarchy.commanders))
        asked = {person.id for person in proposal.asked}
        name = step.plan.aid.name if step.plan.aid else step.words("damage.aid.name")
        yield Task(
            kind="aid",
            ref=str(proposal.id),
            title=step.words("damage.aid.task", name=name),
            priority=Priority.DECISION,
            chain=[[person] for person in chain],
            schedule=every(timedelta(minutes=step.config.policy.silence_minutes)),
            card=Message("aid", str(proposal.id)),
            already_told=[person for person in chain if person.id in asked],
            on_round=partial(_record, step, proposal),
        )


def _record(step: Step, proposal: AidProposal, asked: Round) -> None:
    known = {person.id for person in proposal.asked}
    for person in asked.newcomers:
        if person.id not in known:
            step.emit(AidAsked(person=Actor.of(person)))
            _show(step, proposal, only_update=True)


def decide_aid(step: Step, by: Actor, version: int, requested: bool) -> None:
    proposal = step.state.staffing.reports.open_aid
    if proposal is None or version not in proposal.cases:
        raise Refusal("refusal.closed")
    chain = [person.id for person in step.config.hierarchy.commanders]
    lowest = max((chain.index(each.id) for each in proposal.asked if each.id in chain), default=0)
    # Someone outside the chain is asked only when nobody in it can be reached.
    in_turn = by.id in (*chain[: lowest + 1], *(each.id for each in proposal.asked))
    action = "decide_aid" if chain or in_turn else "command"
    require(step.config, by, action, {"in_turn": in_turn}, whose=step.words.join(proposal.asked))
    event = step.emit(AidDecided(case=proposal.cases[version], requested=requested, by=by))
    _show(step, proposal, only_update=True)
    step.tell(event, "reports", "urgent" if requested else "routine")


def _show(step: Step, proposal: AidProposal, only_update: bool) -> None:
    ref = str(proposal.id)
    step.show_widely(
        Message("aid", ref, priority=Priority.DECISION, only_update=only_update), "reports", "urgent"
    )
    asking.refresh(step, "aid", ref, Priority.NEWS)
