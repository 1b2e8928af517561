"""The files of JMA's maps over a plan's targets."""

from datetime import UTC, timedelta

from hansho.sources.maps.kikikuru import ELEMENTS
from hansho.sources.maps.places import place_of


def storm(plan, now, risk, rain):
    """By path: current lists of times, and the same image for every tile of risk and every tile of rain."""
    points = [point for each in plan.targets.values() for point in (*each.points, *each.upstream_points)]
    tiles = [f"10/{x}/{y}" for x, y in place_of(points, None).pixels]
    tiles += [f"8/{x // 4}/{y // 4}" for x, y in place_of(points, None).pixels]
    start = now.astimezone(UTC).replace(minute=now.minute // 10 * 10, second=0)
    times = [f"{start + timedelta(hours=ahead):%Y%m%d%H%M%S}" for ahead in range(4)]
    files = {}
    for product, elements, valid_times, image in (
        ("risk", list(ELEMENTS.values()), times[:1], risk),
        ("rasrf", ["rasrf"], times, rain),
    ):
        folder = f"/jmatile/data/{product}"
        files[f"{folder}/targetTimes.json"] = [
            {"basetime": times[0], "validtime": valid, "member": "immed", "elements": elements}
            for valid in valid_times
        ]
        files |= {
            f"{folder}/{times[0]}/immed/{valid}/surf/{element}/{each}.png": image
            for valid in valid_times
            for element in elements
            for each in tiles
        }
    return files
