"""The data that conditions read."""

from collections.abc import Iterable, Mapping
from copy import copy
from datetime import datetime, time, timedelta
from typing import NamedTuple

from hansho.criteria.scope import REFERRAL, PlanSettings
from hansho.criteria.values import within
from hansho.criteria.vocabulary import hazards_of
from hansho.observations.health import QUAKE_FEED, WEATHER_FEED
from hansho.observations.reports import DISASTER_SIGNS, Judgement, Sign, SignSeen
from hansho.observations.risk import Rain, RiskColour
from hansho.observations.situation import Situation
from hansho.observations.territory import Territory
from hansho.observations.water import Reading
from hansho.observations.weather import WeatherWarning
from hansho.records import JST

QUAKES_KEPT = timedelta(days=7)
TIMELESS_INPUTS = {
    *("water", "warnings", "bulletin", "flood_fighting", "kikikuru", "rain", "index", "tsunami"),
    *("reports", "damage", "judgement", "orders"),
}
"""Conditions on these never read the clock. The view has already left out what is too old."""
# Data that was too coarse to decide a clause cannot show things getting worse either.
_REFERRED_NO_HOLDS = timedelta(hours=1)


class GaugeLevel(NamedTuple):
    """A gauge's newest value."""

    reading: Reading
    recent: bool
    """Young enough to meet a clause."""
    current: bool
    """Recent, not doubtful, and not followed by a gap. Only then can it fail a clause or lift an order."""
    history: list[Reading]


class SituationView:
    """The situation at one instant, indexed for quick reading. Later observations do not change it."""

    def __init__(
        self,
        situation: Situation,
        now: datetime,
        issued: Mapping[str, int],
        *,
        settings: PlanSettings,
        territory: Territory,
        max_ages: Mapping[str, timedelta],
        ordered: Mapping[str, int] | None = None,
    ) -> None:
        bulletins = situation.bulletins
        self.now, self.issued, self.settings = now, dict(issued), settings
        self.ordered = self.issued if ordered is None else ordered
        """By target: its highest order in force. Where its districts differ, `issued` has the lowest."""
        self.territory = territory
        self.clock = now.astimezone(JST).time()
        self.weather_feed = situation.is_fresh(WEATHER_FEED)
        self.quake_feed = situation.is_fresh(QUAKE_FEED)
        self.stale = {name for name, health in situation.sources.items() if not health.fresh}
        """Inputs (`warnings`, `reports:登別川`) whose source is down, so that silence means unknown."""
        self.levels = _levels(situation, now, max_ages)
        self.forecasts = {key: each for key, each in situation.water_forecasts.items() if each.is_valid(now)}
        self._warnings_in = {area: bulletins.warnings_in(area) for area in territory.areas}
        self.warnings = _highest(self._warnings_in.values())
        self._unlisted = set(situation.unlisted_areas()) & territory.areas.keys()
        towns = territory.with_parents(territory.areas)
        # A distant quake foretells one tsunami, and nothing more once that has been released.
        passed = (each for each in bulletins.tsunamis.values() if each.previous and not each.grade)
        spent = {f"distant_quake|{quake}" for each in passed for quake in each.event_id.split()}
        standing = (each for each in bulletins.notices.values() if not (each.ended or each.key in spent))
        self.notices = [each for each in standing if not each.towns or towns & {*each.towns}]
        """Those that have expired are among them, since a clause may count one for longer."""
        measures = {each.measure for each in situation.measurements.values()}
        self.measurements = {measure: situation.measurement(measure, now) for measure in measures}
        self.typhoons = [each for each in situation.typhoons.values() if each.track and each.is_valid(now)]
        self._parts: dict[tuple[str, ...], SituationView] = {}
        self.rivers = {key: each for key, each in bulletins.rivers.items() if each.is_valid(now)}
        self.flood_fighting = [each for each in situation.flood_fighting.values() if each.is_valid(now)]
        self.outlooks = [
            outlook
            for area in territory.areas
            for outlook in bulletins.outlooks_in(area)
            if outlook.is_valid(now)
        ]
        self._expected: dict[tuple[str, str], tuple[int | None, bool]] = {}
        self.colours = _colours(situation, now)
        self.rains: dict[tuple[str, str], Rain | None] = {
            (each.measure, each.target): situation.rain(each.target, each.measure, now)
            for each in situation.rains.values()
        }
        self.indices = {(i.index, i.river): i for i in situation.indices.values() if i.is_valid(now)}
        self.answers = {(j.subject, j.clause): j for j in situation.judgements.values() if _holds(j, now)}
        self.signs: dict[str, dict[Sign, SignSeen]] = {}
        self.disasters: dict[str, SignSeen] = {}
        for sign in situation.signs.values():
            self._file(sign)
        self.quakes = bulletins.felt_quakes(now - QUAKES_KEPT) if bulletins.quakes else []
        self.tsunamis = [
            tsunami
            for area in territory.tsunami_areas
            if (tsunami := bulletins.tsunami_in(area)) and tsunami.grade and tsunami.is_valid(now)
        ]
        self.damage = situation.damage(now)

    def gauges_moved_since(self, earlier: "SituationView") -> set[str] | None:
        """The gauges whose levels differ from an earlier view's. None if any other data differs too."""
        rest = vars(self).keys() - {"now", "clock", "levels", "_parts", "_expected"}
        if any(getattr(self, name) != getattr(earlier, name) for name in rest):
            return None
        return {
            name for name in self.levels | earlier.levels if self.levels.get(name) != earlier.levels.get(name)
        }

    def of(self, areas: tuple[str, ...]) -> "SituationView":
        """The same for some of the municipality's warning areas. No areas stands for all of them."""
        if areas and areas not in self._parts:
            part = self._parts[areas] = copy(self)
            ours = self.territory.with_parents(areas)
            others = self.territory.areas.keys() - ours
            part.warnings, part._expected = _highest(self._warnings_in[area] for area in areas), {}
            part._unlisted = self._unlisted & ours
            part.outlooks = [each for each in self.outlooks if each.area in ours]
            # A notice that names only a region or a coast is for every area.
            part.notices = [n for n in self.notices if ours & {*n.areas} or not others & {*n.areas}]
        return self._parts[areas] if areas else self

    def absent(self, source: str, feed: bool = True) -> bool | None:
        """The truth when an input shows nothing: false if its feed is working, otherwise unknown."""
        is_unheard = source in self.stale or (source == "warnings" and self._unlisted)
        return False if feed and not is_unheard else None

    def expected(self, period: str, hazard: str) -> tuple[int | None, bool]:
        """The outlook's highest level overnight or within a day, and whether it covers all that time."""
        if (period, hazard) not in self._expected:
            day = (self.now, self.now + timedelta(hours=24))
            start, end = night_of(self.now, self.settings.night) if period == "overnight" else day
            ours = (slot for each in self.outlooks if each.hazard == hazard for slot in each.slots)
            slots = [slot for slot in ours if slot.end > start and slot.start < end]
            levels = [slot.level for slot in slots if slot.level is not None]
            whole = len(levels) == len(slots) and any(slot.end >= end for slot in slots)
            self._expected[period, hazard] = max(levels, default=None), whole
        return self._expected[period, hazard]

    def _file(self, sign: SignSeen) -> None:
        standing = sign.standing and sign.is_valid(self.now)
        if standing:
            self.signs.setdefault(sign.target, {})[sign.sign] = sign
        if sign.sign in DISASTER_SIGNS and (
            standing or self.now - sign.time < self.settings.disaster_remembered
        ):
            self.disasters[sign.target] = sign


def night_of(now: datetime, hours: tuple[time, time]) -> tuple[datetime, datetime]:
    """What is left of this night, or else the coming one."""
    local = now.astimezone(JST)
    start, end = (datetime.combine(local.date(), each, JST) for each in hours)
    if within(hours, local.time()):
        start = now
    elif start < now:
        start += timedelta(days=1)
    while end <= start:
        end += timedelta(days=1)
    return start, end


def _holds(given: Judgement, now: datetime) -> bool:
    is_referred_no = REFERRAL in given.clause and not given.answer
    return given.is_valid(now) and not (is_referred_no and now - given.time >= _REFERRED_NO_HOLDS)


def _colours(situation: Situation, now: datetime) -> dict[tuple[str, str], RiskColour]:
    """An expired colour is kept as None with its time, so that a card can say when data last came."""
    colours: dict[tuple[str, str], RiskColour] = {}
    for seen in situation.colours.values():
        if seen.colour is not None:
            standing = situation.colour(seen.map, seen.target, now)
            colours[seen.map, seen.target] = standing or seen.model_copy(update={"colour": None})
    return colours


def _levels(situation: Situation, now: datetime, max_ages: Mapping[str, timedelta]) -> dict[str, GaugeLevel]:
    levels = {}
    for gauge, series in situation.water.items():
        if gauge not in max_ages or not series.readings:
            continue
        newest = series.readings[-1]
        if reading := series.latest():
            recent = now - reading.placed <= max_ages[gauge] and reading.is_valid(now)
            current = recent and reading is newest and not reading.doubts
            levels[gauge] = GaugeLevel(reading, recent, current, series.readings[:])
    return levels


def _highest(areas: Iterable[list[WeatherWarning]]) -> dict[str, WeatherWarning]:
    """The highest warning of each hazard, over these areas."""
    highest: dict[str, WeatherWarning] = {}
    for warnings in areas:
        for warning in warnings:
            for hazard in hazards_of(warning):
                if hazard not in highest or warning.grade > highest[hazard].grade:
                    highest[hazard] = warning
    return highest
