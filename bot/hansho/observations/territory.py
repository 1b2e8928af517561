"""Which of the agency's codes concern one headquarters."""

from collections.abc import Iterable

from pydantic import Field

from hansho.observations.kinds import Observation
from hansho.observations.seismic import Quake, Tsunami
from hansho.observations.water import Reading, WaterForecast
from hansho.observations.weather import Notice, Outlook, RiverBulletin, Warnings
from hansho.records import Record


class Territory(Record):
    areas: dict[str, str] = Field(default_factory=dict)
    """Code to name of the municipality, or of its wards, for warnings and intensities."""
    neighbours: dict[str, str] = Field(default_factory=dict)
    """Other municipalities whose intensity counts."""
    offices: tuple[str, ...] = ()
    """Forecast areas: the suffix of a weather telegram's address."""
    regions: tuple[str, ...] = ()
    """一次細分 and grouped areas."""
    quake_regions: tuple[str, ...] = ()
    tsunami_areas: dict[str, str] = Field(default_factory=dict)
    river_sections: tuple[str, ...] = ()
    stations: dict[str, str] = Field(default_factory=dict)
    """A flood forecast's station code to the plan's name for that gauge."""
    volcanoes: tuple[str, ...] = ()

    def select(self, observations: Iterable[Observation]) -> list[Observation]:
        """The part of a telegram that is ours, with stations renamed to the plan's gauges."""
        return [ours for each in observations if (ours := self._our_part(each)) is not None]

    def _our_part(self, seen: Observation) -> Observation | None:
        match seen:
            case Warnings() | Outlook():
                is_ours = seen.area in self.areas
            case Tsunami():
                is_ours = seen.area in self.tsunami_areas
            case RiverBulletin():
                is_ours = seen.section in self.river_sections or not self.areas.keys().isdisjoint(seen.areas)
            case Notice():
                codes = {*self.areas, *self.offices, *self.regions, *self.volcanoes}
                is_ours = not seen.areas or not codes.isdisjoint(seen.areas)
            case Reading() | WaterForecast():
                gauge = self.stations.get(seen.gauge)
                return seen.model_copy(update={"gauge": gauge}) if gauge else None
            case Quake():
                return self._felt_here(seen)
            case _:
                is_ours = True
        return seen if is_ours else None

    def _felt_here(self, quake: Quake) -> Quake | None:
        regions = {code: quake.regions[code] for code in self.quake_regions if code in quake.regions}
        ours = (*self.areas, *self.neighbours)
        intensities = {code: quake.intensities[code] for code in ours if code in quake.intensities}
        if (quake.regions or quake.intensities) and not (regions or intensities):
            return None
        return quake.model_copy(update={"regions": regions, "intensities": intensities})
