"""Each target's three levels: what the agency says, what the criteria give, and what is issued."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from hansho.criteria import Plan, Target, TargetAssessment
from hansho.headquarters.picture.badges import Badge
from hansho.headquarters.picture.ledger import OpenGap
from hansho.headquarters.picture.rivers import RiverLevel
from hansho.headquarters.state import State
from hansho.language import Words
from hansho.observations.health import QUAKE_FEED, WEATHER_FEED
from hansho.observations.seismic import TSUNAMI_GRADES


class Standing(NamedTuple):
    agency: Badge
    criteria: Badge
    issued: Badge
    gap: str
    """What stands above the level issued, and for how long. Empty when nothing does."""

    @property
    def weight(self) -> tuple[bool, int, int, int, bool]:
        """For putting the gravest first."""
        criteria, issued = self.criteria.level or 0, self.issued.level or 0
        return (
            bool(self.gap),
            max(criteria, issued),
            criteria,
            self.agency.level or 0,
            self.criteria.level is None,
        )


class Standings:
    def __init__(
        self, state: State, plan: Plan, rivers: Mapping[str, RiverLevel], words: Words, now: datetime
    ) -> None:
        self._state, self._plan, self._rivers, self._words, self._now = state, plan, rivers, words, now
        self._none, self._unknown = Badge(words("common.none")), Badge(words("common.unknown"), None)

    def of(self, result: TargetAssessment) -> Standing:
        target, gaps = self._plan.targets[result.name], self._state.picture.gaps
        holding, unmet = self._state.orders.holdings.get(target.name), gaps.get(f"criteria|{target.name}")
        return Standing(
            agency=self._agency(target, result),
            criteria=self._criteria(target, result, unmet),
            issued=self._level(target, holding.level) if holding else self._none,
            gap=self._gap(target, unmet, gaps.get(f"agency|{target.name}")),
        )

    def _is_heard(self, target: Target) -> bool:
        return self._state.situation.is_fresh(QUAKE_FEED if target.hazard == "tsunami" else WEATHER_FEED)

    def _level(self, target: Target, level: int) -> Badge:
        """A tsunami order has no level."""
        is_tsunami = target.hazard == "tsunami"
        return Badge(
            self._words("picture.tsunami_order" if is_tsunami else "picture.level", level=level), level
        )

    def _agency(self, target: Target, result: TargetAssessment) -> Badge:
        if not (level := result.agency_level):
            return self._none if self._is_heard(target) else self._unknown
        text = self._words("picture.equivalent", level=level)
        if target.hazard == "tsunami":
            coasts = map(self._state.situation.bulletins.tsunami_in, self._plan.territory.tsunami_areas)
            text = max((each.grade for each in coasts if each and each.grade), key=TSUNAMI_GRADES.index)
        return Badge(text if self._is_heard(target) else self._words("picture.last_known", text=text), level)

    def _criteria(self, target: Target, result: TargetAssessment, unmet: OpenGap | None) -> Badge:
        if unmet and unmet.gap.level > (result.level or 0):
            last = self._level(target, unmet.gap.level)
            return Badge(self._words("picture.last_known", text=last.text), last.level)
        if result.level:
            return self._level(target, result.level)
        if not result.unknown:
            return Badge(self._words("picture.not_met"))
        is_blind = any(self._rivers[name].data in ("stale", "missing") for name in target.gauges)
        if is_blind or not self._is_heard(target):
            return self._unknown
        return Badge(self._words("picture.partly_unknown"), None)

    def _gap(self, target: Target, *gaps: OpenGap | None) -> str:
        widest = max(filter(None, gaps), key=lambda each: each.gap.level, default=None)
        if widest is None:
            return ""
        words, gap, since = self._words, widest.gap, widest.since
        text = words(
            f"picture.gap.{gap.basis}.{'lower' if gap.issued else 'nothing'}",
            level=self._level(target, gap.level).text
            if gap.basis == "criteria"
            else self._warned(target, gap.level),
            issued=gap.issued,
            span=words.span(self._now - since[gap.level]),
            time=words.time(since[gap.level], self._now),
        )
        if since[lowest := min(since)] < since[gap.level]:
            text += words("picture.gap.longer", level=lowest, span=words.span(self._now - since[lowest]))
        return text

    def _warned(self, target: Target, level: int) -> str:
        return self._words(
            "picture.tsunami_warning" if target.hazard == "tsunami" else "picture.equivalent", level=level
        )
