"""The order in which waiting parcels go: by priority, and at each address first come, first served."""

from collections.abc import Container, Iterable

from hansho.journal.parcels import PRIORITIES, Slip


class Queues:
    def __init__(self, slips: Iterable[Slip] = ()) -> None:
        self.slips: dict[str, Slip] = {}
        self._levels: list[dict[str, dict[str, Slip]]] = [{} for _ in PRIORITIES]
        for slip in slips:
            self.put(slip)

    def at(self, priority: int) -> Iterable[dict[str, Slip]]:
        return self._levels[priority].values()

    def put(self, slip: Slip) -> None:
        old = self.slips.get(slip.id)
        if old and (old.order, old.parcel.address) != (slip.order, slip.parcel.address):
            self.remove(slip.id)
        self.slips[slip.id] = slip
        self._levels[slip.priority].setdefault(slip.parcel.address, {})[slip.id] = slip

    def remove(self, slip_id: str) -> None:
        if slip := self.slips.pop(slip_id, None):
            level = self._levels[slip.priority]
            del level[slip.parcel.address][slip_id]
            if not level[slip.parcel.address]:
                del level[slip.parcel.address]


def next_in(queue: dict[str, Slip], now: float, sending: Container[str]) -> tuple[Slip, float] | None:
    """The slip that goes next at one address, and when. None while we are sending one of them.

    A slip that keeps failing must not hold up the rest, but it gets one more try before each passes it:
    so a channel that has been mended receives its messages in order.
    """
    first = soonest = next(iter(queue.values()))
    for slip in queue.values():
        if slip.id in sending:
            return None
        if slip.holder and slip.due > now:
            return slip, slip.due
        if slip.due < soonest.due and soonest.due > now:
            soonest = slip
        if not slip.aside:
            break
    return (first if first.tried < soonest.due else soonest), soonest.due
