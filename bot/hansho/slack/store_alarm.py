"""Telling people that the store takes no writes. The outbox is in the store, so these posts go around it."""

import asyncio
import secrets
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.delivery import TryLater
from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.state import State
from hansho.journal import StoreUnavailable
from hansho.journal.causes import cause_of
from hansho.service.peers import Peers
from hansho.service.site import HeadquartersSite
from hansho.service.tenant import Tenant
from hansho.slack.cards import Card, RenderContext
from hansho.slack.courier import history
from hansho.slack.news import LEVEL_SIGNS
from hansho.slack.web_api import NoAnswer, Refused, answer
from hansho.slack.workspace import Workspace

log = structlog.get_logger()

EVENT_TYPE = "hansho_unrecorded"
# The store must fail, or work again, for this long before people are told. A restart of Redis is shorter.
STEADY_SECONDS = 5.0
REMIND_SECONDS = 1800
_AT_ONCE = 8
_MOST_LISTED = 20


@dataclass(eq=False)
class DirectPost:
    client: AsyncWebClient
    channel: str
    text: str
    blocks: list[dict[str, object]]
    is_crossing: bool = False
    id: str = field(default_factory=lambda: secrets.token_hex(12))
    made: float = field(default_factory=time.time)
    due: float = 0.0
    is_unsure: bool = False

    def is_in(self, item: history.HistoryItem) -> bool:
        return bool((item.get("metadata") or {}).get("event_payload") == {"id": self.id})

    async def send(self) -> None:
        client = self.client
        if self.is_unsure and await history.find_message(client, self.channel, "", self.made, self.is_in):
            return
        metadata = {"event_type": EVENT_TYPE, "event_payload": {"id": self.id}}
        request = client.chat_postMessage(
            channel=self.channel, text=self.text, blocks=self.blocks, metadata=metadata
        )
        await answer("chat.postMessage", request)


def places_to_alarm(
    site: HeadquartersSite, config: HeadquartersConfig, is_crossing: bool = False
) -> list[str]:
    people = config.staff.duty_officers or config.deciders[:1]
    people = people if is_crossing else [*people, *config.staff.administrators]
    return list(dict.fromkeys([site.channel, *(each.slack_id for each in people if each.slack_id)]))


class StoreAlarm:
    """Each replica speaks for itself, since replicas can agree on nothing without the store."""

    def __init__(self, workspaces: Sequence[Workspace], peers: Peers, data_folder: Path | None) -> None:
        self._clients = {tenant: each.client for each in workspaces for tenant in each.tenants.values()}
        self._peers, self._folder = peers, data_folder
        self._failure: StoreUnavailable | None = None
        self._changed_at = time.monotonic()
        self._told_at: float | None = None
        self._alarmed: set[Tenant] = set()
        """Those who have been told to use the telephone, and must hear when that is over."""
        self._waiting: list[DirectPost] = []

    async def check(self) -> None:
        """Tries a write, and tells people when the answer has changed for good. Call it every second."""
        asked, failure = time.monotonic(), None
        try:
            await self._peers.probe()
            for tenant in self._clients:
                self._pass_on_crossings(tenant)
                await tenant.unrecorded.end()
        except StoreUnavailable as found:
            failure = found
        if bool(failure) != bool(self._failure):
            self._changed_at = asked
        self._failure, now = failure, time.monotonic()
        if now - self._changed_at < STEADY_SECONDS:
            return
        if failure and (self._told_at is None or now - self._told_at >= REMIND_SECONDS):
            cause, self._told_at = await asyncio.to_thread(cause_of, failure, self._folder), now
            log.error("the store takes no writes", cause=str(failure))
            for tenant in self._clients:
                words, lines = tenant.config.words, tenant.unrecorded.in_danger()
                listed = [words("outage.in_danger"), *words.at_most(lines, _MOST_LISTED)] if lines else []
                self._tell(tenant, "\n".join([words("outage.began", cause=cause), *listed]))
        elif not failure:
            for tenant in list(self._alarmed):
                self._tell(tenant, tenant.config.words("outage.ended"))
            self._told_at, self._alarmed = None, set()

    async def send(self) -> None:
        """Sends what is due, crossings first. A conversation gets one post at a time, to keep order."""
        for tenant in self._clients:
            self._pass_on_crossings(tenant)
        heads: dict[tuple[int, str], DirectPost] = {}
        for post in sorted(self._waiting, key=lambda each: not each.is_crossing):
            heads.setdefault((id(post.client), post.channel), post)
        due = [post for post in heads.values() if post.due <= time.monotonic()]
        await asyncio.gather(*map(self._try, due[:_AT_ONCE]))

    async def _try(self, post: DirectPost) -> None:
        try:
            await post.send()
        except TryLater as failure:
            post.due = time.monotonic() + (failure.after or 1)
            post.is_unsure |= isinstance(failure, NoAnswer) and failure.left
            return
        except Refused as refusal:
            log.error("a notice that the store is failing was refused", cause=str(refusal))
        self._waiting.remove(post)

    def _pass_on_crossings(self, tenant: Tenant) -> None:
        words, untold = tenant.config.words, tenant.unrecorded.untold
        while untold:
            crossing = untold.pop(0)
            sign = LEVEL_SIGNS[max(mark.level for mark in crossing.marks)]
            news = words("outage.crossing", sign=sign, crossing=crossing.summary(words))
            self._tell(tenant, news, is_crossing=True)

    def _tell(self, tenant: Tenant, news: str, is_crossing: bool = False) -> None:
        config = tenant.config
        self._alarmed.add(tenant)
        context = RenderContext(tenant.id, State(), config, tenant.processor.clock.now())
        text, blocks = Card.saying(news).finished(context)
        for channel in places_to_alarm(tenant.site, config, is_crossing):
            self._waiting.append(DirectPost(self._clients[tenant], channel, text, blocks, is_crossing))
