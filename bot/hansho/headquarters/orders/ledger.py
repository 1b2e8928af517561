"""Proposals, orders and what stands in force."""

from datetime import datetime, timedelta

from pydantic import Field

from hansho.announcements import Text
from hansho.criteria import Fact
from hansho.headquarters.orders.model import (
    Action,
    Approval,
    Decline,
    Draft,
    Edits,
    Holding,
    ShelterStatus,
    Task,
)
from hansho.headquarters.orders.status import PERMITTED, Status
from hansho.headquarters.staff import Actor
from hansho.records import JST, Ledger

_KEPT_FOR = timedelta(days=7)
"""How long finished business stays in the state. The journal keeps it for good."""


class Proposal(Ledger):
    id: str
    action: Action
    opened: datetime
    proposer: Actor | None = None
    """Who asked for it, when the criteria did not."""
    status: Status = "waiting"
    drafts: list[Draft]
    """Every version that a press may still issue, oldest first."""
    edits: Edits = Field(default_factory=Edits)
    changed: str = ""
    """Why the versions before these were withdrawn."""
    asked: list[Actor] = Field(default_factory=list)
    """Those in the chain who have been brought in; the last decides now."""
    asked_at: datetime
    reminders: int = 0
    endorsement: Approval | None = None
    held_until: datetime | None = None
    verdict_by: Actor | None = None
    """Who held or declined it."""
    reason: str = ""
    closed: datetime | None = None

    @property
    def draft(self) -> Draft:
        return self.drafts[-1]

    @property
    def is_open(self) -> bool:
        return bool(PERMITTED[self.status])

    def version(self, token: str) -> Draft | None:
        return next((draft for draft in self.drafts if draft.token == token), None)

    def move_to(self, status: Status, time: datetime) -> None:
        if status not in PERMITTED[self.status]:
            raise ValueError(f"proposal {self.id} cannot go from {self.status} to {status}")
        self.status = status
        if status in ("waiting", "held"):
            self.endorsement = None
        if not self.is_open:
            self.closed, self.drafts = time, self.drafts[-1:]


class Order(Ledger):
    """An approved proposal, under the same id, and how far its delivery has got."""

    id: str
    action: Action
    time: datetime
    draft: Draft
    approval: Approval
    texts: tuple[tuple[Text, ...], ...]
    """For each announcement, its text in every medium."""
    replaces: tuple[tuple[tuple[str, datetime], ...], ...]
    """For each announcement, the earlier publications that it updates or cancels."""
    tasks: tuple[Task, ...]
    done: dict[int, tuple[datetime, Actor | None]] = Field(default_factory=dict)
    failures: dict[int, str] = Field(default_factory=dict)
    chased_at: datetime
    closed_because: str = ""
    """Why the rest of the checklist is no longer chased."""

    @property
    def undone(self) -> list[int]:
        return [] if self.closed_because else [n for n in range(len(self.tasks)) if n not in self.done]


class Asked(Ledger):
    """A judgement put to the officers."""

    card: str
    subject: str
    clause: str
    level: int | None
    text: str
    facts: tuple[Fact, ...]
    expires: datetime
    lapsed: bool = False
    answer: bool | None = None
    answered_by: Actor | None = None


class Orders(Ledger):
    proposals: dict[str, Proposal] = Field(default_factory=dict)
    issued: dict[str, Order] = Field(default_factory=dict)
    holdings: dict[str, Holding] = Field(default_factory=dict)
    """By target, in the order they were issued."""
    declines: dict[str, Decline] = Field(default_factory=dict)
    """By `action|target`."""
    questions: list[Asked] = Field(default_factory=list)
    standing_questions: dict[str, str] = Field(default_factory=dict)
    """By `subject|clause`: the card that asked it, for as long as it must not be asked again."""
    shelters: dict[str, ShelterStatus] = Field(default_factory=dict)

    def issued_levels(self) -> dict[str, int]:
        return {target: holding.level for target, holding in self.holdings.items()}

    def open_proposals(self) -> list[Proposal]:
        return [proposal for proposal in self.proposals.values() if proposal.is_open]

    def next_id(self, now: datetime) -> str:
        day = f"{now.astimezone(JST):%Y%m%d}"
        return f"{day}-{1 + sum(each.startswith(day) for each in self.proposals)}"

    def forget_old(self, now: datetime) -> None:
        standing = {holding.order for holding in self.holdings.values()}
        for key, proposal in list(self.proposals.items()):
            if proposal.closed and now - proposal.closed > _KEPT_FOR and key not in standing:
                del self.proposals[key]
                self.issued.pop(key, None)
