"""One headquarters as the service runs it: its real desk, and the desk of its drills."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from hansho.headquarters.charter import Charter
from hansho.headquarters.watch import catch_up, intake
from hansho.observations.kinds import Observation
from hansho.service.desk import AlreadyTaken, Desk
from hansho.service.site import HeadquartersSite
from hansho.sources.jma import Telegram


@dataclass(eq=False)
class Office:
    site: HeadquartersSite
    desk: Desk
    open_drill_desk: Callable[[], Desk]
    is_matching: bool = False
    """Some of the roster's mail addresses have yet to be looked up in Slack."""

    @property
    def id(self) -> str:
        return self.site.id

    @property
    def charter(self) -> Charter:
        return self.desk.charter

    @cached_property
    def drill_desk(self) -> Desk:
        """A journal of its own, so that no drill can touch the real state."""
        return self.open_drill_desk()

    @property
    def desk_in_use(self) -> Desk:
        """Where a typed command goes."""
        return self.desk

    def desk_for(self, drill: bool) -> Desk:
        return self.drill_desk if drill else self.desk

    def adopt(self, charter: Charter) -> None:
        for desk in (self.desk, vars(self).get("drill_desk")):
            if desk:
                desk.charter, desk.wake_at = charter, None

    async def take_telegram(self, telegram: Telegram, late: bool = False) -> None:
        if not telegram.drill and (ours := telegram.for_territory(self.charter.plan.territory)):
            with suppress(AlreadyTaken):
                take = catch_up.hold_back if late else intake.observe
                await self.desk.submit(lambda turn: take(turn, ours), f"telegram:{telegram.id}")

    async def take(self, observations: Sequence[Observation]) -> None:
        await self.desk.submit(lambda turn: intake.observe(turn, observations))

    @property
    def is_due(self) -> bool:
        return self.desk.is_due

    async def tick(self) -> None:
        await self.desk.tick()
