"""Which of the feeds' files have been fetched, shared between replicas and kept across restarts."""

from collections.abc import Iterable
from datetime import timedelta

from redis.asyncio import Redis

from hansho.journal.calls import PREFIX, Script, command
from hansho.journal.lease import FENCED, Lease
from hansho.journal.stream import INPUTS_KEPT

_FETCHED, _NOTES = f"{PREFIX}feed:fetched", f"{PREFIX}feed:notes"

_REMEMBER = Script(
    """
for _, url in ipairs(given.urls) do redis.call('ZADD', given.key, now, url) end
redis.call('ZREMRANGEBYSCORE', given.key, 0, now - given.kept)
"""
)
_PUT = Script(FENCED + "redis.call('HSET', given.key, given.name, given.value)")


class RedisFeedMemory:
    """With a lease, a poller that has lost it cannot put its old position over its successor's."""

    def __init__(self, redis: Redis, lease: Lease | None = None) -> None:
        self._redis, self._proof = redis, lease.proof if lease else {}

    async def unseen(self, urls: Iterable[str]) -> list[str]:
        asked = list(urls)
        scores = await command(self._redis, "ZMSCORE", _FETCHED, *asked) if asked else []
        return [url for url, score in zip(asked, scores, strict=True) if score is None]

    async def remember(self, urls: Iterable[str]) -> None:
        await _REMEMBER(
            self._redis, key=_FETCHED, urls=list(urls), kept=INPUTS_KEPT // timedelta(milliseconds=1)
        )

    async def get(self, key: str) -> str | None:
        value = await command(self._redis, "HGET", _NOTES, key)
        return None if value is None else str(value.decode())

    async def put(self, key: str, value: str) -> None:
        await _PUT(self._redis, key=_NOTES, name=key, value=value, **self._proof)
