"""The one table of permitted status changes."""

from typing import Literal

Status = Literal["waiting", "held", "endorsed", "approved", "declined", "superseded"]

PERMITTED: dict[Status, frozenset[Status]] = {
    "waiting": frozenset({"held", "endorsed", "approved", "declined", "superseded"}),
    "held": frozenset({"waiting", "held", "endorsed", "approved", "declined", "superseded"}),
    # Approved by one person, where the site requires two.
    "endorsed": frozenset({"waiting", "held", "approved", "declined", "superseded"}),
    "approved": frozenset(),
    "declined": frozenset(),
    "superseded": frozenset(),
}
