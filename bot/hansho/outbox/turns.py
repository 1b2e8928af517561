"""How the headquarters and lanes of one process share its processor and its connections to the store."""

import asyncio
from collections import OrderedDict
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager

from hansho.outbox.entries import PRIORITIES

# This is half of the connections to the store. The rest are for presses, which need no turn.
PLACES = 16

Turn = ExitStack
"""A place, held until it is closed. Closing it again does nothing."""


class Turns:
    """Work takes a turn to start. A free place goes to the most urgent, and a decision never waits."""

    def __init__(self) -> None:
        self._taken = 0
        self._waiting: list[OrderedDict[Callable[[], object], None]] = [OrderedDict() for _ in PRIORITIES]
        self._stepping, self._drawing = asyncio.Lock(), asyncio.Lock()

    def take(self, priority: int, ask_again: Callable[[], object]) -> Turn | None:
        """A turn, if there is a place. If not, `ask_again` is called when there is one for this priority."""
        if priority and self._taken >= PLACES:
            self._waiting[priority][ask_again] = None
            return None
        self._taken += 1
        turn = Turn()
        turn.callback(self._pass_on)
        return turn

    def _pass_on(self) -> None:
        self._taken -= 1
        for waiting in self._waiting:
            while waiting and self._taken < PLACES:
                ask_again, _ = waiting.popitem(last=False)
                ask_again()

    @asynccontextmanager
    async def of(self, priority: int) -> AsyncIterator[None]:
        held, granted = ExitStack(), asyncio.Event()

        def ask() -> None:
            if turn := self.take(priority, ask):
                held.push(turn)
                granted.set()

        with held:
            held.callback(self._waiting[priority].pop, ask, None)
            ask()
            await granted.wait()
            yield

    async def between_steps(self) -> None:
        """Lets the event loop read its sockets. Long steps back to back would make calls time out."""
        async with self._stepping:
            await asyncio.sleep(0)

    async def in_thread(self, draw: Callable[[], bytes], priority: int) -> bytes:
        """Makes one file at a time, since a picture takes some 25 MB and a storm can ask for hundreds."""
        async with self._drawing, self.of(priority):
            return await asyncio.to_thread(draw)
