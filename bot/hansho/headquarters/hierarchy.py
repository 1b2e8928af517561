"""Who answers for whom. The roster's `chief` role decides; failing that, posts do."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache

from hansho.criteria import Plan
from hansho.headquarters.staff import Staff
from hansho.names import normal
from hansho.observations.staff import Person

# Endings of posts, most senior first. The longest that fits counts, so a 副署長 is not taken for a 署長.
_HEADS = ("局長", "部長", "署長", "課長", "室長", "所長", "分署長", "事務長", "館長")
_RANKS = (
    *("教育長", "局長", "部長", "署長", "次長", "副署長", "課長", "室長", "所長", "分署長", "事務長", "館長"),
    *("副課長", "主幹", "補佐", "係長", "主査", "主任"),
)


@lru_cache(maxsize=1024)
def _ending(post: str) -> str:
    return max((each for each in _RANKS if normal(post).endswith(each)), key=len, default="")


def _belongs(job: Person, name: str) -> bool:
    return name in normal(job.department) or name in (normal(job.post), normal(job.station))


class Hierarchy:
    def __init__(self, staff: Staff, plan: Plan) -> None:
        self._staff, self._plan = staff, plan
        self.commanders = staff.chain(plan.commanders)
        self._places = {person.id: place for place, person in enumerate(self.commanders)}
        self._on_duty = {person.id for person in staff.with_role("duty")}
        marked = staff.with_role("chief")
        self._departments: dict[str, list[Person]] = {}
        self._owners: dict[str, list[Person]] = {}
        self._chiefs: dict[str, list[Person]] = {}
        self._chiefs_by_person: dict[str, list[Person]] = {}
        for person in (each for each in staff.people if each.slack_id or each.mail):
            led = (
                job
                for job in person.jobs
                if ("chief" in job.roles if marked else _ending(job.post) in _HEADS)
            )
            for unit in {normal(unit) for job in led for unit in (job.department, job.station)} - {""}:
                self._chiefs.setdefault(unit, []).append(person)

    def _with_a_job(self, fits: Callable[[Person], object]) -> list[Person]:
        return self.in_order_of_rank(p for p in self._staff.people if any(map(fits, p.jobs)))

    def in_order_of_rank(self, people: Iterable[Person]) -> list[Person]:
        """Sorts people: the chain of command, the duty officers, then by post and by place on the roster."""

        def rank(person: Person) -> tuple[int, bool, int]:
            endings = filter(None, (_ending(job.post) for job in person.jobs))
            place = self._places.get(person.id, len(self._places))
            return place, person.id not in self._on_duty, min(map(_RANKS.index, endings), default=len(_RANKS))

        return sorted(people, key=rank)

    def chiefs_of(self, person: Person) -> list[Person]:
        """The chiefs of a person's department or of the one above it, or else of their station."""
        if person.id not in self._chiefs_by_person:
            chiefs = {each.id: each for job in person.jobs for each in self._find_chiefs(person, job)}
            self._chiefs_by_person[person.id] = list(chiefs.values())
        return self._chiefs_by_person[person.id]

    def _find_chiefs(self, person: Person, job: Person) -> list[Person]:
        department = normal(job.department)
        units = (*(department[:length] for length in range(len(department), 0, -1)), normal(job.station))
        for unit in units:
            if chiefs := [chief for chief in self._chiefs.get(unit, ()) if chief.id != person.id]:
                return chiefs
        return []

    def is_commander(self, person_id: str) -> bool:
        return person_id in self._places

    def may_see(self, viewer_id: str, person: Person) -> bool:
        """Whether the viewer may see a person's number and safety. With no chief, the duty officer may."""
        chiefs = self.chiefs_of(person) or self._staff.duty_officers
        return self.is_commander(viewer_id) or any(chief.id == viewer_id for chief in chiefs)

    def station_of(self, person: Person) -> str | None:
        """Which of the plan's stations they belong to."""
        names = [station.name for station in self._plan.stations]
        units = (
            normal(unit)
            for job in person.jobs
            for unit in (job.station, job.department, job.assigned_station)
        )
        return next((name for unit in units for name in names if unit.startswith(name)), None)

    def staff_of(self, station: str) -> list[Person]:
        """A station's people, by rank."""
        return self._stations.get(station, [])

    def station_chain(self, station: str) -> list[Person]:
        """A station's people who are in one of the plan's chains of deputies, highest first."""
        return self._station_chains.get(station, [])

    @cached_property
    def _stations(self) -> dict[str | None, list[Person]]:
        return self._by_station(self.in_order_of_rank(self._staff.people))

    @cached_property
    def _station_chains(self) -> dict[str | None, list[Person]]:
        return self._by_station(
            self._staff.chain(post for chain in self._plan.chains.values() for post in chain)
        )

    @cached_property
    def seats(self) -> dict[str, list[Person]]:
        """Each chain but the commanders', by name. One whose head is a station's is split by station."""
        seats: dict[str, list[Person]] = {}
        for name, posts in self._plan.chains.items():
            people = self._staff.chain(posts)
            if people and people != self.commanders:
                split = self._by_station(people) if self.station_of(people[0]) else {None: people}
                seats |= {f"{station or ''} {name}".strip(): chain for station, chain in split.items()}
        return seats

    def _by_station(self, people: Iterable[Person]) -> dict[str | None, list[Person]]:
        stations: dict[str | None, list[Person]] = {}
        for person in people:
            stations.setdefault(self.station_of(person), []).append(person)
        return stations

    def department(self, owner: str) -> list[Person]:
        """The people of the departments that a plan names together, such as 総務課・町民生活課, by rank."""
        if owner not in self._departments:
            names = [each for each in map(normal, (owner, *re.split("[・、,，/／]", owner))) if each]
            people = self._with_a_job(lambda job: any(_belongs(job, name) for name in names))
            # A roster may stop at the 部, or leave it out, where the plan names a group within it.
            self._departments[owner] = people or self._with_a_job(
                lambda job: job.department and normal(job.department) in normal(owner)
            )
        return self._departments[owner]

    def is_chief(self, person: Person) -> bool:
        return any(
            person in self._chiefs.get(normal(unit), ())
            for job in person.jobs
            for unit in (job.department, job.station)
        )

    def owners(self, owner: str) -> list[Person]:
        """Those meant by a name in the plan: a chain's holders in order, or a post's, or a department."""
        if owner not in self._owners:
            self._owners[owner] = self._find_owners(owner)
        return self._owners[owner]

    def _find_owners(self, owner: str) -> list[Person]:
        staff = self._staff
        if owner in self._plan.chains:
            return staff.chain(self._plan.chains[owner])
        return staff.holding([owner]) or self._with_a_job(
            lambda job: owner and normal(owner) in normal(job.department + job.post)
        )
