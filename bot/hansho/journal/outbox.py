"""One lane of the outbox, as Redis holds it."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

from redis.asyncio import Redis

from hansho.journal import outbox_scripts as scripts
from hansho.journal.calls import FORMAT, command, to_json
from hansho.journal.parcels import OUTBOXES, Parcel, Problem, Slip, parcel_id

# A sender that dies or is paused keeps its parcel from the others for this long.
CLAIM_SECONDS = 3.0
FAILURES_SHOWN_SECONDS = 15 * 60

# By priority. Bulk may wait long: 1,500 DMs take over five minutes at Slack's pace.
OVERDUE_SECONDS = (60, 120, 600, 1800, 3600)


@dataclass(frozen=True, slots=True)
class Backlog:
    waiting: int
    oldest_seconds: float
    overdue: int
    """How many have waited longer than their priority allows."""
    problems: tuple[Problem, ...]


class Contents(NamedTuple):
    now: int
    serial: int
    slips: list[Slip]


class Outbox:
    def __init__(self, redis: Redis, lane: str) -> None:
        self.redis, self.lane, self.key = redis, lane, f"{OUTBOXES}{lane}"

    async def enqueue(self, parcels: Sequence[Parcel], *, unsure: bool = False) -> None:
        """Queues parcels that no journal entry causes. Those that one does go through `Journal.append`."""
        await scripts.ENQUEUE(
            self.redis, parcels=[each.for_script() | {"unsure": unsure} for each in parcels]
        )

    async def contents(self) -> Contents:
        now, serial, texts = json.loads(await scripts.LOAD(self.redis, outbox=self.key))
        return Contents(now, serial, sorted(map(Slip.parse, texts), key=lambda slip: slip.order))

    async def serial(self) -> int:
        return int(await command(self.redis, "GET", f"{self.key}:serial") or 0)

    async def slip(self, stream: str, key: str) -> Slip | None:
        text = await command(self.redis, "HGET", f"{self.key}:waiting", parcel_id(stream, key))
        return Slip.parse(text) if text else None

    async def receipt(self, stream: str, key: str) -> str | None:
        """What the sender noted when it last delivered this key."""
        text = await command(self.redis, "HGET", f"{self.key}:receipts", parcel_id(stream, key))
        return text.decode() if text else None

    async def claim(self, slip_id: str, holder: str) -> tuple[Slip, str | None] | None:
        """The slip and its key's receipt, unless it is gone, not due, or held by another."""
        reply = await scripts.CLAIM(
            self.redis, outbox=self.key, id=slip_id, holder=holder, hold=CLAIM_SECONDS * 1000
        )
        return (Slip.parse(reply[0]), reply[1] and reply[1].decode()) if reply else None

    async def renew(self, slip: Slip) -> bool:
        return bool(await scripts.RENEW(self.redis, **self._held(slip), hold=CLAIM_SECONDS * 1000))

    async def put_back(self, slip: Slip, pause: float, news: str, **changes: object) -> bool:
        held = self._held(slip)
        return bool(
            await scripts.PUT_BACK(self.redis, **held, pause=int(pause * 1000), news=news, changes=changes)
        )

    async def finish(self, slip: Slip, receipt: str | None, news: str) -> bool:
        """False, with nothing changed, if the claim has passed to another."""
        return bool(await scripts.FINISH(self.redis, **self._held(slip), receipt=receipt, news=news))

    async def note_failure(self, parcel: Parcel, cause: str) -> None:
        """Keeps in view, for a while, a failure that leaves no parcel waiting."""
        problem = to_json([FORMAT, asdict(_problem(parcel, cause, kept=False))])
        await scripts.NOTE_FAILURE(
            self.redis, outbox=self.key, problem=problem, shown=FAILURES_SHOWN_SECONDS * 1000
        )

    async def backlog(self) -> Backlog:
        now, _, slips = await self.contents()
        recent = now - FAILURES_SHOWN_SECONDS * 1000
        noted = await command(self.redis, "ZRANGEBYSCORE", f"{self.key}:failures", recent, "+inf")
        problems = [_problem(slip.parcel, slip.problem, kept=True) for slip in slips if slip.problem]
        problems += [Problem(**json.loads(text)[1]) for text in noted]
        return Backlog(
            waiting=len(slips),
            oldest_seconds=max((now - slip.since for slip in slips), default=0) / 1000,
            overdue=sum(now - slip.since > OVERDUE_SECONDS[slip.priority] * 1000 for slip in slips),
            problems=tuple(problems),
        )

    def _held(self, slip: Slip) -> dict[str, str]:
        return {"outbox": self.key, "id": slip.id, "holder": slip.holder}


def _problem(parcel: Parcel, cause: str, *, kept: bool) -> Problem:
    return Problem(parcel.stream, parcel.key, parcel.address, cause, kept)
