"""Telling people that the bot cannot start, because the store will not open."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator, Mapping

import structlog
from redis.asyncio import Redis

from hansho.clock import WallClock
from hansho.delivery import TryLater
from hansho.errors import InputError, os_cause
from hansho.headquarters.state import State
from hansho.journal import open_configured_store
from hansho.journal.causes import disk_fault
from hansho.language import LazyText
from hansho.service.configs import ConfigLoader
from hansho.service.site import Site
from hansho.settings import Settings
from hansho.slack.cards import Card, RenderContext
from hansho.slack.connection import client_session, slack_client
from hansho.slack.courier import history
from hansho.slack.store_alarm import REMIND_SECONDS, DirectPost, places_to_alarm
from hansho.slack.web_api import Refused
from hansho.slack.workspace import Tokens

log = structlog.get_logger()
_NOTICE_ID = "not_started"
_MOST_SECONDS = 15
_LATE_SECONDS = 3


@contextlib.asynccontextmanager
async def open_store_or_tell(
    site: Site, configs: ConfigLoader, tokens: Mapping[str, Tokens], settings: Settings
) -> AsyncIterator[Redis]:
    async with contextlib.AsyncExitStack() as stack:
        try:
            redis = await _open_patiently(stack, settings)
        except (InputError, OSError) as failure:
            is_running_already = isinstance(failure, InputError) and failure.cause.key == "store.in_use"
            if not is_running_already:
                said = (
                    InputError(os_cause(failure), file=failure.filename)
                    if isinstance(failure, OSError)
                    else failure
                )
                cause = (None if settings.redis_url else disk_fault(settings.data_dir)) or said
                await _tell(site, configs, tokens, settings, LazyText("outage.not_started", cause=cause))
            raise
        yield redis


async def _open_patiently(stack: contextlib.AsyncExitStack, settings: Settings) -> Redis:
    """An outside Redis is often a moment late after a reboot, which is no cause to wake anyone."""
    try:
        return await stack.enter_async_context(open_configured_store(settings, "serve"))
    except InputError as failure:
        if failure.cause.key != "store.unreachable":
            raise
    await asyncio.sleep(_LATE_SECONDS)
    return await stack.enter_async_context(open_configured_store(settings, "serve"))


async def _tell(
    site: Site, configs: ConfigLoader, tokens: Mapping[str, Tokens], settings: Settings, news: LazyText
) -> None:
    try:
        async with client_session() as session, asyncio.timeout(_MOST_SECONDS):
            for each in site.headquarters:
                config = configs.build(each)
                client = slack_client(tokens[each.workspace].bot, settings.slack_api_url, session)
                context = RenderContext(each.id, State(), config, WallClock().now())
                text, blocks = Card.saying(news.render(config.words)).finished(context)
                for channel in places_to_alarm(each, config):
                    await _post_once(DirectPost(client, channel, text, blocks, id=_NOTICE_ID))
    except TimeoutError:
        log.error("not everyone was told that the bot cannot start; the next try goes on")


async def _post_once(post: DirectPost) -> None:
    """A supervisor starts the bot every few seconds, so nothing is posted unless history lacks it."""
    since = time.time() - REMIND_SECONDS

    def is_recent(item: history.HistoryItem) -> bool:
        return post.is_in(item) and float(item["ts"]) >= since

    try:
        if not await history.search(post.client, post.channel, "", since, is_recent, history.PATIENCE[-1]):
            await post.send()
    except (TryLater, Refused) as failure:
        log.error("a notice that the bot cannot start was not sent", cause=str(failure))
