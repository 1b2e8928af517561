"""Putting on record which plan is in force, and what is wrong with the site's files."""

from collections.abc import Sequence

from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message, Priority, to_person
from hansho.headquarters.state import State
from hansho.headquarters.step import Step
from hansho.language import Words
from hansho.observations.staff import Person

_MOST_LINES = 20


class PlanLoaded(Event):
    kind = "plan_loaded"
    plan: str
    version: str
    dropped: tuple[str, ...] = ()
    """Targets under an order that this version no longer has."""

    def apply(self, state: State) -> None:
        state.watch.started = state.watch.started or self.time
        state.watch.plan_version = self.version

    def summary(self, words: Words) -> str:
        dropped = words("watch.plan_dropped", targets=words.join(self.dropped)) if self.dropped else ""
        return f"{words('watch.plan_loaded', plan=self.plan, version=self.version)}\n{dropped}".strip()


class ProblemsFound(Event):
    kind = "site_problems"
    problems: tuple[str, ...]
    # It ages out, because a roster's problems may quote its cells.
    ages_out = True

    def apply(self, state: State) -> None:
        state.watch.problems = self.problems

    def summary(self, words: Words) -> str:
        if not self.problems:
            return words("watch.problems_gone")
        lines = words.at_most([f"・{each}" for each in self.problems], _MOST_LINES)
        return "\n".join([words("watch.problems"), *lines])


class Undelivered(Event):
    kind = "undelivered"
    what: str
    cause: str

    def summary(self, words: Words) -> str:
        return words("watch.undelivered", what=self.what, cause=self.cause)


def reconcile(step: Step) -> None:
    watch, plan = step.state.watch, step.plan
    is_first = not watch.plan_version
    if watch.plan_version != plan.version:
        dropped = tuple(target for target in step.state.orders.issued_levels() if target not in plan.targets)
        loaded = step.emit(PlanLoaded(plan=plan.id, version=plan.version, dropped=dropped))
        if not is_first:
            step.tell(loaded, "system", "urgent" if dropped else "routine")
    if watch.problems != step.config.problems and not step.state.drill:
        # A post that was filled and no longer is may be a typo, or a roster that was only half saved.
        gaps = () if is_first else step.config.staffing_gaps
        grave = (*step.config.refused_files.values(), *gaps, step.config.cut_off_by)
        new = tuple(line for line in grave if line and line not in watch.problems)
        found = step.emit(ProblemsFound(problems=step.config.problems))
        if new:
            tell_administrators(step, found.model_copy(update={"problems": new}))
        step.tell(found, "system", "routine" if step.config.deciders else "urgent")


def report_undelivered(step: Step, what: str, cause: str) -> None:
    """Tells the administrators by DM, since the channel may be the thing that is broken."""
    tell_administrators(step, step.emit(Undelivered(what=what, cause=cause)))


def tell_administrators(step: Step, event: Event, others: Sequence[Person] = ()) -> None:
    for person in (*(step.config.staff.administrators or step.config.deciders[:1]), *others):
        step.show(Message("undelivered", str(event.seq), to_person(person.id), Priority.ALERT, news=event))
