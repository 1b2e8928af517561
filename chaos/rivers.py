"""Floods. A river rises, stays up until it has been ordered on, and falls; then its order is lifted."""

import asyncio
import random
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from chaos.processes import eventually
from chaos.world import DEPUTY, MAYOR, OFFICER, SILENCE_SECONDS, World
from hansho.clock import WallClock
from hansho.language import Words

_STEP_SECONDS = 90
_SILENT_SHARE = 0.3


@dataclass(frozen=True)
class Course:
    gauge: str
    target: str
    calm: float
    heights: dict[int, float]
    """A height that meets the plan's clause for each level."""


EVERYDAY = (
    Course("来福橋", "胆振幌別川(ダム下流)", 1.55, {3: 1.95, 4: 2.25}),
    Course("登別橋", "登別川", 8.20, {4: 8.70}),
)
ON_A_FULL_DISK = Course("上鷲別橋", "鷲別川", 2.50, {4: 3.05})


class River:
    def __init__(self, world: World, course: Course, taken: list[tuple[str, datetime]]) -> None:
        self.course, self.metres = course, course.calm
        self.is_held = False
        """True while nobody is to approve this river's card."""
        self._is_told_to_broadcast: Callable[[], bool] = bool
        self._world, self._taken, self._read_at = world, taken, WallClock().now()

    @property
    def is_calm(self) -> bool:
        return self.metres == self.course.calm

    async def report(self, dice: random.Random) -> bool:
        """Posts the level, as the telemetry does every few seconds whatever the last answer was."""
        # A second value for the same second would be a correction, and would hide the loss of the first.
        if (time := WallClock().now().replace(microsecond=0)) <= self._read_at:
            return False
        self._read_at, gauge = time, self.course.gauge
        body = [{"gauge": gauge, "time": time.isoformat(), "metres": self.metres}]
        status, _ = await dice.choice(self._world.replicas).request("POST", "/readings", 3, json=body)
        if status == 200:
            self._taken.append((gauge, time))
        return status == 200

    async def flood(self, dice: random.Random) -> None:
        for level in self.course.heights:
            await self.rise(level, dice, is_mayor_silent=dice.random() < _SILENT_SHARE)
            await self.be_ordered_on(level)
        await self.fall(dice)

    async def rise(self, level: int, dice: random.Random, is_mayor_silent: bool = False) -> None:
        """Returns once someone has been asked to decide, or told that the bot cannot ask."""
        needs, gauge, target = self._world.needs, self.course.gauge, self.course.target
        is_unrecorded = self._world.told(OFFICER, "【未記録】", gauge)
        # A rise that was stored just before the store failed is in the notice of the failure.
        is_listed = self._world.told(
            OFFICER, "記録を保存できません", f"{gauge} {self.course.heights[level]:.2f}m"
        )
        self._is_told_to_broadcast = self._world.told(
            OFFICER, "伝達をお願い", target, Words().order_name(level)
        )
        self.metres, self.is_held = self.course.heights[level], is_mayor_silent
        is_asked = self._is_asked(MAYOR, level)
        await needs.wait(f"{target} at level {level}", lambda: is_asked() or is_unrecorded() or is_listed())
        if is_mayor_silent and await eventually(is_asked, _STEP_SECONDS):
            await asyncio.sleep(SILENCE_SECONDS)
            await needs.wait(f"the mayor is silent on {target}", self._is_asked(DEPUTY, level))
        self.is_held = False

    async def be_ordered_on(self, level: int) -> None:
        world, target = self._world, self.course.target
        if not await eventually(lambda: world.in_force.get(target, 0) >= level, _STEP_SECONDS):
            world.stalls.append(f"{target} was never ordered at level {level}")
        elif not world.is_on_release:  # The first release sent no DM about the broadcast.
            await world.needs.wait(f"the order for {target} is to be broadcast", self._is_told_to_broadcast)

    async def fall(self, dice: random.Random) -> None:
        world, target = self._world, self.course.target
        self.metres = self.course.calm
        await eventually(lambda: self.report(dice), _STEP_SECONDS)
        world.to_lift.add(target)
        # Each new warning rightly withdraws the lifting, and it has to be asked for again.
        if not await eventually(lambda: target not in world.in_force, 3 * _STEP_SECONDS):
            world.stalls.append(f"the order for {target} was never lifted")
        world.to_lift.discard(target)

    def _is_asked(self, decider: str, level: int) -> Callable[[], bool]:
        world, target, name = self._world, self.course.target, Words().order_name(level)

        def is_asked() -> bool:
            cards = (each for each in world.cards(decider, "approve") if "解除" not in each.text)
            has_card = any(target in each.all_text and name in each.text for each in cards)
            return has_card or world.in_force.get(target, 0) >= level

        return is_asked
