"""What the agency has in force, merged from telegrams that may arrive in any order."""

from datetime import datetime

from pydantic import Field

from hansho.observations.kinds import Bulletin
from hansho.observations.seismic import Quake, Tsunami
from hansho.observations.weather import Notice, Outlook, RiverBulletin, Warnings, WeatherWarning
from hansho.records import Ledger


class Bulletins(Ledger):
    warnings: dict[str, dict[str, Warnings]] = Field(default_factory=dict)
    """By area, then family."""
    rivers: dict[str, RiverBulletin] = Field(default_factory=dict)
    outlooks: dict[str, dict[str, Outlook]] = Field(default_factory=dict)
    """By area, then hazard."""
    notices: dict[str, Notice] = Field(default_factory=dict)
    quakes: dict[str, Quake] = Field(default_factory=dict)
    """By event id, each merged from all its telegrams."""
    tsunamis: dict[str, Tsunami] = Field(default_factory=dict)
    """By area."""

    def is_news(self, seen: Bulletin) -> bool:
        known = self._known(seen)
        return known is None or (seen.time >= known.time and seen != known)

    def add(self, seen: Bulletin) -> None:
        if not self.is_news(seen):
            return
        match seen:
            case Warnings():
                self.warnings.setdefault(seen.area, {})[seen.family] = seen
            case RiverBulletin():
                self.rivers[seen.section] = seen
            case Outlook():
                self.outlooks.setdefault(seen.area, {})[seen.hazard] = seen
            case Notice():
                self.notices[seen.key] = seen
            case Quake():
                self.quakes[seen.event_id] = seen
            case Tsunami():
                self.tsunamis[seen.area] = seen

    def warnings_in(self, area: str) -> list[WeatherWarning]:
        """What is in force, each hazard once."""
        return [each for family in self.warnings.get(area, {}).values() for each in family.in_force]

    def felt_quakes(self, since: datetime) -> list[Quake]:
        """Quakes with an intensity that struck after `since` and stand, oldest first."""
        felt = (
            quake
            for quake in self.quakes.values()
            if not quake.cancelled and (quake.regions or quake.intensities)
        )
        recent = (quake for quake in felt if (quake.origin or quake.time) >= since)
        return sorted(recent, key=lambda quake: quake.origin or quake.time)

    def tsunami_in(self, area: str) -> Tsunami | None:
        """The latest word for this coast; its grade is None after a release."""
        return self.tsunamis.get(area)

    def _known(self, seen: Bulletin) -> Bulletin | None:
        match seen:
            case Warnings():
                return self.warnings.get(seen.area, {}).get(seen.family)
            case RiverBulletin():
                return self.rivers.get(seen.section)
            case Outlook():
                return self.outlooks.get(seen.area, {}).get(seen.hazard)
            case Notice():
                return self.notices.get(seen.key)
            case Quake():
                return self.quakes.get(seen.event_id)
            case Tsunami():
                return self.tsunamis.get(seen.area)
