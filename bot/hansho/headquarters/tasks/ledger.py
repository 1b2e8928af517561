"""Who has been asked to do each open task, and who is known to be awake or out of reach."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from hansho.headquarters.staff import Actor
from hansho.records import Ledger

TaskKind = Literal[
    "decision",
    "telephone",
    "routes",
    "facilities",
    "patrols",
    "wake_up",
    "judgement",
    "call_up",
    "call_list",
    "call_news",
    "pass_on",
    "stand_down",
    "call_in",
    "deadline",
    "receipt",
    "receipt_duty",
    "handover",
    "aid",
    "report",
    "telling",
]
"""Each kind has a source in `sources.py` and a `@handlers.task` in `slack`. A kind is stored for good."""

SentPrompt = tuple[str, str, str]
"""The topic and ref of a DM, and the id of the person who got it."""

TaskRound = tuple[TaskKind, str, int]
"""A task's kind and ref, and the stamp of one of its rounds."""

CallOutcome = Literal["key", "no_key", "failed", "not_needed"]


class PhoneCall(Ledger):
    """A telephone call that has been decided on and is not over."""

    id: str
    """It goes to Twilio with the call, so that the call can be found again after a lost reply."""
    person: Actor
    task: TaskKind
    priority: int
    refs: tuple[str, ...]
    others: tuple[TaskRound, ...] = ()
    """The person's other tasks, which count as rung for if this call misses them."""
    title: str
    is_for_decider: bool
    begun: datetime
    real_time: datetime
    """When it began or, once placed, when it was placed. A drill's own clock may run fast."""
    execution: str = ""
    """Twilio's id for it. It is empty until the call is known to have been placed."""
    is_stalled: bool = False
    """True if Twilio has failed to take it. It is still being tried."""


class Rung(Ledger):
    """The calls to one person about one task."""

    stamp: int = 0
    """That of the latest round for which they were rung."""
    news: tuple[str, ...] = ()
    count: int = 0
    """How many calls there have been since the task last had news."""
    is_missed: bool = False
    """True from a call that failed or brought no key, until one brings the key."""
    first_missed: datetime | None = None
    keyed_at: datetime | None = None
    """When the latest call that brought the key began."""


class PhoneCalls(Ledger):
    under_way: dict[str, PhoneCall] = Field(default_factory=dict)
    """By person."""
    last_hour: list[datetime] = Field(default_factory=list)
    """The real times at which calls began."""
    told: dict[str, datetime] = Field(default_factory=dict)
    """When the channel was last told of each kind of trouble."""


class Asking(Ledger):
    """How far the asking of one task has got."""

    opened: datetime
    asked_at: datetime
    """When the latest round began. Someone who joins between rounds does not move it."""
    turn_at: datetime
    """When the task last passed down its chain. Those asked since then are the ones in turn."""
    stamp: int = 0
    """The number that ends the ref of the latest round's prompts."""
    silences: int = 0
    """How many rounds have run out of time."""
    reminders: int = 0
    """How many of those had nobody further to ask."""
    people: dict[str, datetime] = Field(default_factory=dict)
    """Everyone who has been asked, and when they first were."""
    news: tuple[str, ...] = ()
    news_at: datetime | None = None
    rung: dict[str, Rung] = Field(default_factory=dict)
    """By person."""
    sent: list[SentPrompt] = Field(default_factory=list)
    """The latest DMs, which are edited when the task changes or ends."""


class TaskLedger(Ledger):
    open: dict[TaskKind, dict[str, Asking]] = Field(default_factory=dict)
    """By kind, then ref."""
    cards: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """By key, for the cards that were sent last: who has one. They outlast a task, which may open again."""
    answered: dict[str, datetime] = Field(default_factory=dict)
    """By person: when they last answered any task."""
    undelivered: dict[str, datetime] = Field(default_factory=dict)
    """By person: when a DM to them last failed."""
    bad_accounts: dict[str, str] = Field(default_factory=dict)
    """By person: the Slack id at which a DM failed, or nothing if they were asked while they had none."""
    calls: PhoneCalls = Field(default_factory=PhoneCalls)

    def find(self, kind: TaskKind, ref: str) -> Asking | None:
        return self.open.get(kind, {}).get(ref)
