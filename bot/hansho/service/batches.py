"""Keeping one large file of readings from holding up every press for as long as it takes to work through."""

from collections import defaultdict
from collections.abc import Sequence

from hansho.observations.kinds import Observation
from hansho.observations.water import Reading

MOST_OF_A_GAUGE = 1500
"""The rules look back one day, and this is a day of readings a minute apart."""


def in_steps(observations: Sequence[Observation]) -> list[Sequence[Observation]]:
    """As they are, unless they are many: then a gauge at a time, and of each only the newest."""
    if len(observations) <= MOST_OF_A_GAUGE:
        return [observations]
    others: list[Observation] = []
    by_gauge: dict[str, list[Reading]] = defaultdict(list)
    for seen in observations:
        if isinstance(seen, Reading):
            by_gauge[seen.gauge].append(seen)
        else:
            others.append(seen)
    newest = [sorted(each, key=lambda reading: reading.time)[-MOST_OF_A_GAUGE:] for each in by_gauge.values()]
    return [others, *newest] if others else [*newest]
