"""How the journal and the outbox call Redis: one retry policy, one error, and Lua scripts."""

import asyncio
import hashlib
import json
import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any, TypeVar

from redis import exceptions
from redis.asyncio import Redis

from hansho.errors import InputError
from hansho.language import LazyText
from hansho.telemetry import STORE_FAULTS

FORMAT = 1
PREFIX = "hansho:"

# This lets the embedded server restart, and still leaves time to answer within Slack's three seconds.
PATIENCE_SECONDS = 2.0

_TRANSIENT = (exceptions.ConnectionError, exceptions.TimeoutError, exceptions.ReadOnlyError, OSError)

# Every script goes by the server's clock, so that replicas need not agree on the time.
_NOW = """
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
"""

T = TypeVar("T")


class StoreUnavailable(Exception):
    """Redis did not confirm the call. A write may or may not have happened."""


def check_format(found: int | str, what: LazyText | Path) -> None:
    if str(found) != str(FORMAT):
        raise InputError(LazyText("store.later_format", what=what, found=found, ours=FORMAT))


to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


async def cancellably(call: Awaitable[T]) -> T:
    """Awaits a call, and raises any cancellation that redis-py's `wait_for` swallowed (Python 3.11)."""
    task = asyncio.current_task()
    before = task.cancelling() if task else 0
    try:
        return await call
    finally:
        if task and task.cancelling() > before:
            raise asyncio.CancelledError


async def patiently(call: Callable[[], Awaitable[T]]) -> T:
    """Makes a call that is safe to repeat, and repeats it for a moment if the server is away."""
    deadline, pause = time.monotonic() + PATIENCE_SECONDS, 0.01
    while True:
        try:
            return await cancellably(call())
        except (exceptions.RedisError, OSError) as failure:
            STORE_FAULTS.inc()
            if not isinstance(failure, _TRANSIENT) or time.monotonic() + pause > deadline:
                raise StoreUnavailable(str(failure) or type(failure).__name__) from failure
        await asyncio.sleep(pause)
        pause = min(pause * 2, 0.2)


async def command(redis: Redis, *words: str | bytes | float) -> Any:
    return await patiently(lambda: redis.execute_command(*words))  # type: ignore[no-untyped-call]


class LuaScript:
    """Lua that runs as one atomic step. It finds its arguments in `given` and the time in `now`."""

    def __init__(self, source: str) -> None:
        self.body, self._source = source, f"{_NOW}local given = cjson.decode(ARGV[1])\n{source}"
        self._sha = hashlib.sha1(self._source.encode(), usedforsecurity=False).hexdigest()

    def then(self, more: str) -> "LuaScript":
        """A script that runs this one's Lua, and then some more."""
        return LuaScript(f"{self.body}\n{more}")

    async def __call__(self, redis: Redis, **given: object) -> Any:
        argument = to_json({name: value for name, value in given.items() if value is not None})

        async def run() -> Any:
            try:
                return await redis.evalsha(self._sha, 0, argument)
            except exceptions.NoScriptError:
                return await redis.eval(self._source, 0, argument)

        return await patiently(run)
