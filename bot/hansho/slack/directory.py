"""Finding the Slack accounts of people whom the roster gives by mail address."""

import asyncio
import hashlib
import time
from collections.abc import Awaitable, Callable, Collection
from typing import Any

import structlog
from redis.asyncio import Redis
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from hansho.journal.calls import PREFIX, command
from hansho.slack.web_api import UNKNOWN_METHOD, RateLimited, Refused, answer

log = structlog.get_logger()

_ONE_BY_ONE_UP_TO = 20
_LOOK_AGAIN_SECONDS = 3600


def _digest(mail: str) -> str:
    return hashlib.sha256(mail.encode()).hexdigest()[:32]


async def _patiently(
    method: str, call: Callable[..., Awaitable[AsyncSlackResponse]], **arguments: Any
) -> dict[str, Any]:
    while True:
        try:
            return await answer(method, call(**arguments))
        except RateLimited as limited:
            await asyncio.sleep(max(limited.seconds, 1))


async def look_up(client: AsyncWebClient, mails: Collection[str]) -> dict[str, str | None]:
    """Each address's active account. Raises NoAnswer or Refused."""
    ways = (_one_by_one, _from_list) if len(mails) <= _ONE_BY_ONE_UP_TO else (_from_list, _one_by_one)
    try:
        found = await ways[0](client, mails)
    except Refused as refusal:
        if refusal.error != UNKNOWN_METHOD:
            raise
        found = await ways[1](client, mails)
    return {mail: found.get(mail) for mail in mails}


async def _one_by_one(client: AsyncWebClient, mails: Collection[str]) -> dict[str, str]:
    found = {}
    for mail in mails:
        try:
            user = (await _patiently("users.lookupByEmail", client.users_lookupByEmail, email=mail)).get(
                "user"
            )
        except Refused as refusal:
            if refusal.error != "users_not_found":
                raise
        else:
            if user and not user.get("deleted"):
                found[mail] = user["id"]
    return found


async def _from_list(client: AsyncWebClient, mails: Collection[str]) -> dict[str, str]:
    found, cursor = {}, None
    while True:
        page = await _patiently("users.list", client.users_list, limit=200, cursor=cursor)
        for user in page.get("members", ()):
            if not user.get("deleted") and (mail := user.get("profile", {}).get("email")):
                found[mail.lower()] = user["id"]
        if not (cursor := page.get("response_metadata", {}).get("next_cursor")):
            return found


class Directory:
    """Kept in Redis, by digest, so that a restart while Slack is down still knows the mayor."""

    def __init__(self, redis: Redis, workspace: str) -> None:
        self.accounts: dict[str, str | None] = {}
        self._redis, self._key = redis, f"{PREFIX}accounts:{workspace}"
        self._checked: set[str] = set()
        self._checked_at = time.monotonic()

    async def recall(self, mails: Collection[str]) -> None:
        if mails:
            kept = await command(self._redis, "HMGET", self._key, *map(_digest, mails))
            self.accounts.update(
                {mail: each.decode() for mail, each in zip(mails, kept, strict=True) if each}
            )

    async def refresh(self, client: AsyncWebClient, mails: Collection[str]) -> bool:
        """Looks up new addresses, and hourly all of them. Says whether anything changed."""
        if time.monotonic() - self._checked_at > _LOOK_AGAIN_SECONDS:
            self._checked, self._checked_at = set(), time.monotonic()
        if not (wanted := set(mails) - self._checked):
            return False
        try:
            found = await look_up(client, wanted)
        except Refused as refusal:
            log.error("Slack refused to look up mail addresses; run `hansho doctor`", cause=str(refusal))
            found = {mail: self.accounts.get(mail) for mail in wanted}
        pairs = [item for mail, account in found.items() for item in (_digest(mail), account or "")]
        await command(self._redis, "HSET", self._key, *pairs)
        before, self.accounts = self.accounts, self.accounts | found
        self._checked |= wanted
        return before != self.accounts
