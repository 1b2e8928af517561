"""The state of one headquarters: the fold of its events."""

from collections.abc import Iterable
from datetime import datetime

from pydantic import Field

from hansho.criteria import Assessment
from hansho.criteria.assessment import Assessor
from hansho.headquarters.care.ledger import Care
from hansho.headquarters.drills.ledger import Drills
from hansho.headquarters.orders.ledger import Orders
from hansho.headquarters.patrols.ledger import PatrolLedger
from hansho.headquarters.staffing.ledger import Staffing
from hansho.headquarters.status.ledger import StatusLedger
from hansho.headquarters.tasks.ledger import TaskLedger
from hansho.headquarters.watch.ledger import Watch
from hansho.observations.situation import Situation
from hansho.observations.staff import Person
from hansho.records import Ledger


class State(Ledger):
    drill: bool = False
    seq: int = 0
    """The number of the last event."""
    facts_changed: int = 0
    """The number of the last event that changed what an assessment reads."""
    situation: Situation = Field(default_factory=Situation)
    watch: Watch = Field(default_factory=Watch)
    orders: Orders = Field(default_factory=Orders)
    staffing: Staffing = Field(default_factory=Staffing)
    status: StatusLedger = Field(default_factory=StatusLedger)
    tasks: TaskLedger = Field(default_factory=TaskLedger)
    care: Care = Field(default_factory=Care)
    patrols: PatrolLedger = Field(default_factory=PatrolLedger)
    drills: Drills = Field(default_factory=Drills)
    absent: dict[str, datetime] = Field(default_factory=dict)
    """Who in a chain of deputies cannot be reached, and until when."""

    def assessed(self, assessor: Assessor, now: datetime) -> Assessment:
        # A target's districts may stand at two levels, and a lifting must be right for the lower.
        highest_first = sorted(self.orders.districts.in_force(), key=lambda each: -each.level)
        lowest, highest = (
            {o.target: o.level for o in orders} for orders in (highest_first, highest_first[::-1])
        )
        return assessor.assess(self.situation, now, lowest, highest)

    def first_present(self, people: Iterable[Person], now: datetime) -> Person | None:
        """The first of these people who is not known to be away, or the first of all if everyone is."""
        return min(people, key=lambda person: self.is_absent(person.id, now), default=None)

    def is_absent(self, person_id: str, now: datetime) -> bool:
        return person_id in self.absent and now < self.absent[person_id]
