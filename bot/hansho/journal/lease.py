"""A job that one replica does at a time."""

import secrets
import time

from redis.asyncio import Redis

from hansho.journal.calls import PREFIX, Script

LEASES = f"{PREFIX}lease:"

_ACQUIRE = Script(
    """
local holder = redis.call('GET', given.lease)
if holder and holder ~= given.holder then return false end
redis.call('SET', given.lease, given.holder, 'PX', given.hold)
return holder and redis.call('GET', given.lease .. ':fence') or redis.call('INCR', given.lease .. ':fence')
"""
)
_RELEASE = Script("if redis.call('GET', given.lease) == given.holder then redis.call('DEL', given.lease) end")

# For scripts whose writes count only from the holder: they are given `Lease.proof`.
FENCED = "if given.lease and redis.call('GET', given.lease) ~= given.holder then return false end\n"


class Lease:
    def __init__(self, redis: Redis, name: str, seconds: float) -> None:
        self.seconds = seconds
        self.fence = 0
        """Rises each time the lease is taken anew, so a holder can tell that another may have had a turn."""
        self.proof = {"lease": f"{LEASES}{name}", "holder": secrets.token_hex(8)}
        self._redis, self._until = redis, 0.0

    @property
    def held(self) -> bool:
        return time.monotonic() < self._until

    async def acquire(self) -> bool:
        """Takes the lease if it is free, or renews it if it is ours."""
        asked = time.monotonic()
        fence = await _ACQUIRE(self._redis, **self.proof, hold=max(1, round(self.seconds * 1000)))
        self._until = asked + self.seconds if fence else 0.0
        self.fence = int(fence or self.fence)
        return bool(fence)

    async def release(self) -> None:
        self._until = 0.0
        await _RELEASE(self._redis, **self.proof)
