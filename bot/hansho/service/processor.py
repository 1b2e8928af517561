"""One headquarters' journal, and the loop that decides and stores."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, TypeVar, cast

import structlog
from pydantic import ValidationError

from hansho.clock import Clock
from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.decide import Command, reconcile
from hansho.headquarters.event_kinds import decode, encode
from hansho.headquarters.events import Event
from hansho.headquarters.state import State
from hansho.headquarters.step import Refusal, Step
from hansho.journal import Journal, Moved, NewEntry, StoreUnavailable
from hansho.outbox.turns import Turns
from hansho.service.parcels import pack

log = structlog.get_logger()
_Result = TypeVar("_Result")

# The rules run at least this often. No event says that data has aged or that another replica set a timer.
_RECHECK_AFTER = timedelta(seconds=30)
_SNAPSHOT_EVERY = 500
_MOST_TRIES = 50
# How long `current(at_least=...)` may answer from memory. A failover can take stored entries back.
_TRUSTED_SECONDS = 1


class AlreadyTaken(Exception):
    """An input with this id was stored before."""


class _InputFailed(Exception):
    """An input failed after it may have changed the state. The step starts again without it."""


@dataclass
class _PendingInput:
    """An input that waits for the next step. Without a `command`, it only makes the rules run."""

    command: Command[Any] | None
    input_id: str | None
    answer: "asyncio.Future[Any]"
    result: Any = None
    failure: Exception | None = None


class _StorableStep(Step):
    """A step that rejects an event that cannot be encoded, so only the input or rule that emits it fails."""

    def __init__(self, state: State, config: HeadquartersConfig, now: datetime) -> None:
        super().__init__(state, config, now)
        self.entries: list[NewEntry] = []

    def _take(self, event: Event) -> None:
        entry = NewEntry(event.kind, encode(event), event.permanent)
        super()._take(event)
        self.entries.append(entry)


class Processor:
    """Holds one journal's state, runs inputs against it, and stores the events and messages that result."""

    def __init__(
        self,
        journal: Journal,
        config: HeadquartersConfig,
        clock: Clock,
        lane: str,
        drill: bool = False,
        turns: Turns | None = None,
    ) -> None:
        self.journal, self.config, self.clock, self.drill = journal, config, clock, drill
        self._lane, self.turns = lane, turns or Turns()
        self.state = State(drill=drill)
        """The state as last seen. It may be old, or in the middle of a step; `current` is neither."""
        self.wake_at: datetime | None = None
        """When the rules must next run. None means at once."""
        self.faults: list[str] = []
        """The errors that rules raised in the last step."""
        self.gives_way: Callable[[], bool] = lambda: False
        """True while another replica, whose files are newer, runs the rules. Inputs are still stored."""
        self.stored_marks: dict[str, tuple[str, ...]] = {}
        """The marks that each river stands at, by the journal. A step that is not stored leaves them."""
        self._matches_journal = False
        """False when the state must be rebuilt from the snapshot before it is used."""
        self._checked_at = 0.0
        self._snapshot_seq = 0
        self._lock = asyncio.Lock()
        self._waiting: list[_PendingInput] = []
        self._worker: asyncio.Task[None] | None = None

    async def submit(self, command: Command[_Result], input_id: str | None = None) -> _Result:
        """Runs an input and returns once it is stored. Raises Refusal, AlreadyTaken or StoreUnavailable."""
        return cast(_Result, await self._enqueue(command, input_id))

    async def tick(self) -> None:
        """Runs the rules with no input, which fires the timers that have run out."""
        await self._enqueue(None, None)

    @property
    def is_due(self) -> bool:
        return self.wake_at is None or self.wake_at <= self.clock.now()

    async def current(self, at_least: int | None = None) -> State:
        """Catches up and returns the state. With `at_least`, a recent state with that entry will do."""
        async with self._lock:
            is_trusted = self._matches_journal and time.monotonic() - self._checked_at < _TRUSTED_SECONDS
            if not is_trusted or at_least is None or self.state.seq < at_least:
                await self._catch_up([])
            return self.state

    async def settle(self) -> None:
        while self._worker and not self._worker.done():
            await asyncio.wait([self._worker])

    def _enqueue(self, command: Command[Any] | None, input_id: str | None) -> "asyncio.Future[Any]":
        request = _PendingInput(command, input_id, asyncio.get_running_loop().create_future())
        self._waiting.append(request)
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work())
        return request.answer

    async def _work(self) -> None:
        """Commits all waiting inputs as one step, so a burst of 1,500 answers takes only a few writes."""
        while self._waiting:
            batch, self._waiting = self._waiting, []
            try:
                async with self._lock:
                    await self._commit(batch)
            except Exception as failure:
                for request in batch:
                    request.failure = failure
            for request in batch:
                if request.answer.cancelled():
                    continue
                if request.failure:
                    request.answer.set_exception(request.failure)
                else:
                    request.answer.set_result(request.result)
            is_stored = self._matches_journal or bool(self.faults)
            if is_stored and self.state.seq - self._snapshot_seq >= _SNAPSHOT_EVERY:
                await self._save_snapshot()

    async def _commit(self, batch: list[_PendingInput]) -> None:
        """Catches up, runs the inputs and the rules, and appends. Starts again if the journal has moved."""
        inputs = [each.input_id for each in batch if each.input_id]
        for _ in range(_MOST_TRIES):
            seen = await self._catch_up(inputs)
            await self.turns.between_steps()
            head, step = self.state.seq, _StorableStep(self.state, self.config, self.clock.now())
            # From here until the append succeeds, the state in memory is ahead of the journal.
            self._matches_journal = False
            try:
                taken = _run(step, batch, seen)
                if not self.gives_way():
                    reconcile(step)
                await self._append(head, taken, step)
            except (Moved, _InputFailed):
                continue
            # A rule that failed may have changed the state without an event.
            self._matches_journal = not step.faults
            self._note_outcome(step)
            return
        raise StoreUnavailable("other replicas kept writing first")

    async def _append(self, head: int, inputs: list[str], step: _StorableStep) -> None:
        parcels = [
            pack(message, self.journal.stream, self._lane, self.drill, self.state.seq)
            for message in step.messages.values()
        ]
        if inputs or step.entries or parcels:
            await self.journal.append(head, inputs, step.entries, parcels)
            self._checked_at = time.monotonic()

    def _note_outcome(self, step: Step) -> None:
        self.stored_marks = dict(self.state.watch.marks)
        self.wake_at = min(filter(None, [step.wake_at, step.now + _RECHECK_AFTER]))
        self.faults = [repr(fault) for fault in step.faults]
        for fault in step.faults:
            log.error("a rule failed", stream=self.journal.stream, exc_info=fault)

    async def _catch_up(self, inputs: list[str]) -> set[str]:
        """Folds in the entries that the state lacks, and returns those of `inputs` already stored."""
        if not self._matches_journal:
            self.state = await self._from_snapshot()
        tail = await self.journal.read(self.state.seq, inputs)
        if tail.rewound:
            log.warning("the journal no longer follows from this state", stream=self.journal.stream)
            self.state = await self._from_snapshot()
            tail = await self.journal.read(self.state.seq, inputs)
        if tail.rewound:
            self.state = State(drill=self.drill)
            tail = await self.journal.read(0, inputs)
        self._matches_journal = False
        for entry in tail.entries:
            decode(entry.kind, entry.body).fold_into(self.state)
        if tail.entries:
            self.wake_at = None
        self.stored_marks = dict(self.state.watch.marks)
        self.state.seq, self._matches_journal, self._checked_at = tail.head, True, time.monotonic()
        return tail.seen

    async def _from_snapshot(self) -> State:
        if snapshot := await self.journal.load_snapshot():
            try:
                self._snapshot_seq = snapshot[0]
                return State.model_validate_json(snapshot[1])
            except ValidationError:
                log.warning("the snapshot is of another version; rebuilding", stream=self.journal.stream)
        self._snapshot_seq = 0
        return State(drill=self.drill)

    async def _save_snapshot(self) -> None:
        try:
            state = await self.current(at_least=0)
            seq, body = state.seq, state.model_dump_json()
            await self.journal.save_snapshot(seq, body)
            self._snapshot_seq = seq
        except StoreUnavailable as failure:
            log.warning("no snapshot was saved; the journal is whole without it", cause=str(failure))
        except Exception:
            log.exception("making a snapshot failed; the journal is whole without it")


def _run(step: Step, batch: list[_PendingInput], seen: set[str]) -> list[str]:
    """Runs each input, notes its result or failure, and returns the ids of those that were taken."""
    taken = []
    for request in batch:
        if request.command is None:
            continue
        before = len(step.events), len(step.messages)
        request.failure = AlreadyTaken() if request.input_id in seen else None
        try:
            if request.failure is None:
                request.result = request.command(step)
        except Exception as failure:
            request.failure = failure
            if not isinstance(failure, Refusal) or before != (len(step.events), len(step.messages)):
                request.command = None
                raise _InputFailed from failure
        # A refused input's id is stored too. Otherwise a replay of it might succeed later.
        if request.input_id and not isinstance(request.failure, AlreadyTaken):
            seen.add(request.input_id)
            taken.append(request.input_id)
    return taken
