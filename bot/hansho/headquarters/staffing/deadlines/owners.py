"""Whose a deadline is, and who may act on it."""

from collections.abc import Iterator

from hansho.headquarters.staffing.callups.command import by_availability, first_available
from hansho.headquarters.staffing.deadlines.ledger import WHOLE, RunningDeadline
from hansho.headquarters.step import Step
from hansho.headquarters.tasks.asking import can_reach
from hansho.observations.staff import Person

_MOST_OF_A_DEPARTMENT = 3


def to_ask(step: Step, deadline: RunningDeadline) -> list[Person]:
    """Who is asked now: the deadline's owner, each missing station's leader and, once late, the commander."""
    ranks, on_duty = step.config.hierarchy, step.config.staff.duty_officers
    stations = filter(None, deadline.missing)
    queues = [(ranks.station_chain(each) or ranks.staff_of(each), 1) for each in stations]
    if deadline.owner not in step.plan.chains:
        queues.append((ranks.owners(deadline.owner), _MOST_OF_A_DEPARTMENT))
    elif deadline.terms.units == (WHOLE,):
        queues.append((ranks.owners(deadline.owner), 1))
    if step.now >= deadline.due:
        queues += [(ranks.commanders, 1), (on_duty, len(on_duty))]
    return [person for people, wanted in queues for person in _within_reach(step, people, wanted)]


def _within_reach(step: Step, people: list[Person], wanted: int) -> Iterator[Person]:
    """The first of these people, until enough can be reached. If none can, the duty officers join them."""
    reached = 0
    for person in by_availability(step, people):
        yield person
        reached += can_reach(step, person)
        if reached == wanted:
            return
    yield from () if reached else step.config.staff.duty_officers


def is_owner(step: Step, deadline: RunningDeadline, unit: str, person: Person) -> bool:
    """Whether it is this person's to confirm. A station's staff confirm for their own station only."""
    ranks, asking = step.config.hierarchy, step.state.tasks.find("deadline", str(deadline.id))
    if unit != WHOLE and (own := ranks.station_of(person)):
        return own == unit
    was_asked = person.id in (asking.people if asking else deadline.told)
    return was_asked or person in ranks.owners(deadline.owner)


def commands(step: Step, unit: str, person_id: str) -> bool:
    """Whether this person commands the headquarters or that station now, or ranks above whoever does."""
    ranks = step.config.hierarchy
    for chain in (ranks.commanders, ranks.station_chain(unit)):
        commander = first_available(step, chain)
        if commander and any(each.id == person_id for each in chain[: chain.index(commander) + 1]):
            return True
    return not ranks.commanders and step.config.is_officer(person_id)
