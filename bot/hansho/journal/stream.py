"""One headquarters' journal: read from a position, append if nobody else has."""

import json
import secrets
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from redis.asyncio import Redis

from hansho.journal import stream_scripts as scripts
from hansho.journal.calls import FORMAT, PREFIX, check_format, command
from hansho.journal.entries import GENESIS, Entry, NewEntry, chained, from_row, to_fields
from hansho.journal.parcels import Parcel
from hansho.telemetry import APPEND_SECONDS

JOURNALS = f"{PREFIX}journal:"
PAGE = 2000

# Longer than JMA's long feeds reach back, and than Slack goes on retrying an event.
INPUTS_KEPT = timedelta(days=10)


class Moved(Exception):
    """Someone else appended first, or an input was already taken. Read, decide again, and append again."""


@dataclass(frozen=True, slots=True)
class Tail:
    entries: list[Entry]
    head: int
    seen: set[str]
    rewound: bool = False
    """What the caller has folded does not lead to this head: a failover lost entries, or those in between
    have aged out. The state must be built again from the snapshot."""


class Head(NamedTuple):
    seq: int
    hash: str
    mark: str
    """Names the append that wrote the entry, and so tells two histories of the same length apart."""


class _Page(NamedTuple):
    entries: list[Entry]
    head: Head
    seen: set[str]
    mark_at_start: str | None


async def stream_names(redis: Redis) -> list[str]:
    names, cursor = set(), 0
    while True:
        cursor, keys = await command(redis, "SCAN", cursor, "MATCH", f"{JOURNALS}*", "COUNT", 1000)
        names |= {key.decode().removeprefix(JOURNALS).rpartition(":")[0] for key in keys}
        if not cursor:
            return sorted(names)


class Journal:
    def __init__(self, redis: Redis, stream: str) -> None:
        self.stream = stream
        self._redis, self._key = redis, f"{JOURNALS}{stream}"
        self._known = Head(0, GENESIS, "")

    async def read(self, after: int, inputs: Sequence[str] = ()) -> Tail:
        """The entries past `after`, and which of these inputs have been taken already."""
        page = await self._page(after, PAGE, inputs)
        diverged = after == self._known.seq and page.mark_at_start not in (None, self._known.mark)
        entries, reached = page.entries, after + PAGE
        while reached < page.head.seq:
            page = await self._page(reached, PAGE, inputs)
            entries += page.entries
            reached += PAGE
        if after and (diverged or after + len(entries) != page.head.seq):
            return Tail([], page.head.seq, page.seen, rewound=True)
        self._known = page.head
        return Tail(entries, page.head.seq, page.seen)

    async def append(
        self, after: int, inputs: Sequence[str], entries: Sequence[NewEntry], parcels: Sequence[Parcel]
    ) -> int:
        """Stores the entries, the inputs' ids and the parcels, all or none, and returns the new head."""
        base = self._known if self._known.seq == after else await self.head()
        if base.seq != after:
            raise Moved(self.stream)
        numbered = chained(self.stream, after, base.hash, entries)
        last_hash = next((entry.hash for entry in reversed(numbered) if entry.permanent), base.hash)
        head = Head(after + len(numbered), last_hash, secrets.token_hex(8)) if numbered else base
        with APPEND_SECONDS.time():
            stored = await scripts.APPEND(
                self._redis,
                journal=self._key,
                format=FORMAT,
                base=base._asdict(),
                head=head._asdict(),
                inputs=list(inputs),
                inputs_kept=INPUTS_KEPT // timedelta(milliseconds=1),
                entries=[[entry.seq, entry.permanent, to_fields(entry)] for entry in numbered],
                parcels=[parcel.for_script() for parcel in parcels],
            )
        if not stored:
            raise Moved(self.stream)
        self._known = head
        return head.seq

    async def head(self) -> Head:
        return (await self._page(0, 0)).head

    async def head_hash(self) -> str:
        return (await self.head()).hash

    async def entries(self) -> AsyncIterator[Entry]:
        """Everything still kept, oldest first."""
        reached = 0
        while True:
            page = await self._page(reached, PAGE)
            for entry in page.entries:
                yield entry
            reached += PAGE
            if reached >= page.head.seq:
                return

    async def save_snapshot(self, seq: int, body: str) -> None:
        """Keeps the state as of `seq`, unless a later one is kept or that history has been lost."""
        mark = self._known.mark if self._known.seq == seq else None
        await scripts.SAVE_SNAPSHOT(
            self._redis, journal=self._key, format=FORMAT, seq=seq, body=body, mark=mark
        )

    async def load_snapshot(self) -> tuple[int, str] | None:
        found, seq, body = await command(
            self._redis, "HMGET", f"{self._key}:snapshot", "format", "seq", "body"
        )
        self._known = Head(0, GENESIS, "")
        if body is None:
            return None
        check_format(found.decode(), f"the snapshot of {self.stream}")
        return int(seq), body.decode()

    async def trim(self, older_than: timedelta | datetime) -> int:
        """Drops passing entries stored that long ago which the snapshot covers. Returns how many."""
        if isinstance(older_than, timedelta):
            limit = {"age": older_than.total_seconds() * 1000}
        else:
            limit = {"before": older_than.timestamp() * 1000}
        dropped = 0
        while count := await scripts.TRIM(self._redis, journal=self._key, page=PAGE, **limit):
            dropped += count
        return dropped

    async def _page(self, after: int, size: int, inputs: Sequence[str] = ()) -> _Page:
        reply = json.loads(
            await scripts.READ(self._redis, journal=self._key, after=after, size=size, inputs=list(inputs))
        )
        entries = [from_row(row_id, flat, True) for row_id, flat in reply["permanent"]]
        entries += [from_row(row_id, flat, False) for row_id, flat in reply["passing"]]
        entries.sort(key=lambda entry: entry.seq)
        seq, digest, mark = reply["head"]
        head = Head(int(seq or 0), digest or GENESIS, mark or "")
        return _Page(entries, head, set(reply["seen"]), reply.get("mark"))
