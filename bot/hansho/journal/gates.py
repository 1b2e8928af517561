"""Rate limits, as named gates that a parcel must pass."""

import json
import secrets
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hansho.journal.calls import to_json

Route = tuple[str, ...]

# How long those waiting at a gate may take to notice that it has opened.
QUEUE_SECONDS = 1.0


@dataclass(frozen=True, slots=True)
class Limit:
    per_second: float
    burst: int
    reserve: int = 0
    """The part of the burst that bulk may not use. Each step up in priority may use a quarter more of it."""


class Gates:
    """Token buckets. Replicas tell each other what they have used, so that together they keep the limits."""

    def __init__(
        self, limit_of: Callable[[str], Limit | None], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._limit_of, self._clock = limit_of, clock
        self._full_at: dict[str, float] = {}
        self._shut_until: dict[str, float] = {}
        self._queue_until: dict[tuple[str, int], float] = {}
        self._name = secrets.token_hex(4)

    def wait(self, route: Route, priority: int) -> float:
        """Seconds until every gate on the route lets this priority through. Who must wait forms a queue."""
        now = opens = self._clock()
        for gate in route:
            opens = max(opens, self._shut_until.get(gate, now))
            if gate in self._full_at and (limit := self._limit_of(gate)):
                spare = limit.burst - 1 - limit.reserve * priority / 4
                if (refilled := self._full_at[gate] - spare / limit.per_second) > now:
                    self._queue_until[gate, priority] = refilled + QUEUE_SECONDS
                    opens = max(opens, refilled)
        return opens - now

    def admits_newcomer(self, route: Route, priority: int) -> bool:
        """A call that has just come free belongs to those who were waiting for it."""
        now = self._clock()
        queues = (
            self._queue_until.get((gate, ahead), now) for gate in route for ahead in range(priority + 1)
        )
        return self.wait(route, priority) <= 0 and max(queues) <= now

    def is_shut(self, route: Route) -> bool:
        now = self._clock()
        return any(self._shut_until.get(gate, now) > now for gate in route)

    def take(self, route: Sequence[str]) -> None:
        now = self._clock()
        for gate in route:
            if limit := self._limit_of(gate):
                self._full_at[gate] = max(self._full_at.get(gate, now), now) + 1 / limit.per_second

    def give_back(self, route: Route) -> None:
        for gate in route:
            if limit := self._limit_of(gate):
                self._full_at[gate] -= 1 / limit.per_second

    def shut(self, gate: str, seconds: float) -> None:
        self._shut_until[gate] = max(self._shut_until.get(gate, 0), self._clock() + seconds)

    def news(self, used: Sequence[str]) -> str:
        now = self._clock()
        self._shut_until = {gate: until for gate, until in self._shut_until.items() if until > now}
        shut = {gate: self._shut_until[gate] - now for gate in used if gate in self._shut_until}
        return to_json([self._name, used, shut])

    def hear(self, news: str) -> None:
        name, used, shut = json.loads(news)
        if name != self._name:
            self.take(used)
            for gate, seconds in shut.items():
                self.shut(gate, seconds)
