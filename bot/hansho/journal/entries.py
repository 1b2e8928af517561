"""A journal's entries, how they are stored, and the hash that chains the permanent ones."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from hansho.journal.calls import check_format, to_json

GENESIS = "0" * 64


@dataclass(frozen=True, slots=True)
class NewEntry:
    kind: str
    body: str
    permanent: bool = True


@dataclass(frozen=True, slots=True)
class Entry:
    seq: int
    kind: str
    body: str
    permanent: bool
    hash: str = ""
    previous: str = ""


def link(stream: str, seq: int, kind: str, body: str, previous: str) -> str:
    return hashlib.sha256(to_json([previous, stream, seq, kind, body]).encode()).hexdigest()


def chained(stream: str, after: int, previous: str, entries: Sequence[NewEntry]) -> list[Entry]:
    numbered = []
    for seq, new in enumerate(entries, after + 1):
        if new.permanent:
            digest = link(stream, seq, new.kind, new.body, previous)
            numbered.append(Entry(seq, new.kind, new.body, True, digest, previous))
            previous = digest
        else:
            numbered.append(Entry(seq, new.kind, new.body, False))
    return numbered


def to_fields(entry: Entry) -> list[str]:
    chain = ["hash", entry.hash, "previous", entry.previous] if entry.permanent else []
    return ["kind", entry.kind, "body", entry.body, *chain]


def named(flat: Sequence[str]) -> dict[str, str]:
    return dict(zip(flat[::2], flat[1::2], strict=True))


def from_row(row_id: str, flat: Sequence[str], permanent: bool) -> Entry:
    """A field that has been removed reads as empty, which `verify` then reports as an alteration."""
    seq, field = int(row_id.partition("-")[0]), named(flat).get
    check_format(field("format", "1"), f"journal entry {seq}")
    return Entry(
        seq, field("kind", ""), field("body", ""), permanent, field("hash", ""), field("previous", "")
    )
