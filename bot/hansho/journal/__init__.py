"""What is kept in Redis: the journals, the outbox, leases, and the server itself."""

from hansho.journal.calls import StoreUnavailable
from hansho.journal.courier import Courier
from hansho.journal.durability import durability_problems
from hansho.journal.entries import Entry, NewEntry
from hansho.journal.feed_memory import RedisFeedMemory
from hansho.journal.lease import Lease
from hansho.journal.outbox import Backlog, Outbox
from hansho.journal.parcels import Parcel, Problem
from hansho.journal.store import open_configured_store, open_store
from hansho.journal.stream import Journal, Moved, Tail, stream_names

__all__ = [
    "Backlog",
    "Courier",
    "Entry",
    "Journal",
    "Lease",
    "Moved",
    "NewEntry",
    "Outbox",
    "Parcel",
    "Problem",
    "RedisFeedMemory",
    "StoreUnavailable",
    "Tail",
    "durability_problems",
    "open_configured_store",
    "open_store",
    "stream_names",
]
