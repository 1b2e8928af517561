"""Slack's rate limits, which count per workspace."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from hansho.journal.gates import Limit, Route

POST = "chat.postMessage"

# A minute's rate and the burst add up to Slack's figure, so that no window of a minute holds more.
_TIER_3 = Limit(per_second=36 / 60, burst=14, reserve=6)
_TIER_4 = Limit(per_second=84 / 60, burst=16, reserve=6)

_LIMITS = {
    # Slack says only "several hundred a minute"; we take that as 300.
    POST: Limit(per_second=282 / 60, burst=16, reserve=10),
    "channel": Limit(per_second=0.98, burst=5, reserve=2),
    "chat.update": _TIER_3,
    "conversations.history": _TIER_3,
    "conversations.replies": _TIER_3,
    "views.publish": _TIER_4,
    "files.getUploadURLExternal": _TIER_4,
}


@dataclass(frozen=True)
class Pace:
    """Limits by method, and under `channel` for each channel's posts. A 429 is obeyed at any pace."""

    limits: Mapping[str, Limit] = field(default_factory=_LIMITS.copy)

    @classmethod
    def unlimited(cls) -> Self:
        return cls({})

    @classmethod
    def named(cls, name: str) -> Self:
        """The pace that HANSHO_SLACK_PACE names."""
        return cls.unlimited() if name == "unlimited" else cls()

    def limit_of(self, gate: str) -> Limit | None:
        return self.limits.get(gate.partition(":")[0])


def channel_gate(channel: str) -> str:
    return f"channel:{channel}"


def route_of(method: str, channel: str = "") -> Route:
    return (method, channel_gate(channel)) if method == POST else (method,)
