"""Earthquakes: the flash (VXSE51), the hypocentre (VXSE52, VXSE61) and the details (VXSE53)."""

from collections.abc import Iterator
from datetime import datetime

from hansho.observations.seismic import INTENSITIES, Intensity, Quake
from hansho.observations.weather import Notice
from hansho.sources.jma.codes import INTENSITY_CODES, UNREPORTED
from hansho.sources.jma.envelope import Envelope
from hansho.sources.jma.markup import Element, every, first, normal, text, time
from hansho.sources.jma.notices import unknown_code


def read_quake(envelope: Envelope) -> Iterator[Quake | Notice]:
    event_id = envelope.required_event_id()
    if envelope.cancelled:
        yield Quake(**envelope.stamp, event_id=event_id)
        return
    earthquake, observed = first(envelope.body, "Earthquake"), first(envelope.body, "Intensity/Observation")
    shaking = _Shaking(observed)
    is_follow_up = text(envelope.head, "Serial") not in ("", "1")
    yield Quake(
        **envelope.stamp,
        event_id=event_id,
        origin=origin_of(earthquake) or time(envelope.head, "TargetDateTime"),
        epicentre=text(earthquake, "Hypocenter/Area/Name"),
        magnitude=_magnitude(first(earthquake, "Magnitude")),
        regions=shaking.regions,
        intensities=shaking.cities,
        revises=observed is not None and (is_follow_up or envelope.stamp["corrected"]),
    )
    for code, (name, written) in shaking.unknown.items():
        yield unknown_code(envelope, f"{name} 震度", written, (f"quake:{code}",))


def origin_of(earthquake: Element | None) -> datetime | None:
    return time(earthquake, "OriginTime") or time(earthquake, "ArrivalTime")


def _magnitude(element: Element | None) -> str:
    """In the agency's words, since the figure is NaN for `M不明` and `M8を超える巨大地震`."""
    if element is None:
        return ""
    figure = normal(element.text or "")
    return normal(element.get("description", "")) or (f"M{figure}" if figure not in ("", "NaN") else "")


class _Shaking:
    """A great quake names a thousand towns and three thousand stations, so this reads as little as it can."""

    def __init__(self, observed: Element | None) -> None:
        self.regions: dict[str, Intensity] = {}
        self.cities: dict[str, Intensity] = {}
        self.unknown: dict[str, tuple[str, str]] = {}
        if observed is None:
            return
        prefix = observed.tag.removesuffix("Observation")
        self._code, self._most, self._condition = f"{prefix}Code", f"{prefix}MaxInt", f"{prefix}Condition"
        self._station = f"{prefix}Int"
        for region in every(observed, "Pref/Area"):
            self._read(region, self.regions)
            for city in region.iterchildren(f"{prefix}City"):
                self._read(city, self.cities)
        self._raise_for_silent_meters(observed)

    def _read(self, place: Element, into: dict[str, Intensity]) -> None:
        code = written = ""
        for child in place.iterchildren(self._code, self._most):
            if child.tag == self._code:
                code = (child.text or "").strip()
            else:
                written = child.text or ""
                break
        if intensity := INTENSITY_CODES.get(written) or INTENSITY_CODES.get(normal(written)):
            if code:
                into[code] = intensity
        elif normal(written) not in ("", "0"):
            self.unknown[code] = text(place, "Name"), normal(written)

    def _raise_for_silent_meters(self, observed: Element) -> None:
        """Beside a meter that went silent in strong shaking, MaxInt is missing or misleadingly low."""
        for mark in observed.iter(self._condition, self._station):
            if "未入電" in (mark.text or ""):
                for tag, into in (("City", self.cities), ("Area", self.regions)):
                    if code := text(next(mark.iterancestors("{*}" + tag), None), "Code"):
                        into[code] = max(into.get(code, UNREPORTED), UNREPORTED, key=INTENSITIES.index)
