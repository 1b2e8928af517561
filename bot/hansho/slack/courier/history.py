"""Finding out whether a message whose reply was lost did arrive. Slack has no idempotency key."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any

import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.slack.web_api import TIMEOUT_SECONDS, NoAnswer, Refused, answer

Message = dict[str, Any]

LOOKUPS = ("conversations.history", "conversations.replies")
PAGE, MOST_PAGES = 200, 10
# Seconds for each try. The last outlasts a Slack that is merely slow.
PATIENCE = (2.0, 3.0, TIMEOUT_SECONDS)
# How far Slack's clock and Redis's may differ.
SKEW_SECONDS = 600

log = structlog.get_logger(__name__)


def method_for(thread_ts: str) -> str:
    return LOOKUPS[bool(thread_ts)]


def is_user(channel: str) -> bool:
    return channel.startswith(("U", "W"))


async def conversation_of(client: AsyncWebClient, channel: str, seconds: float = TIMEOUT_SECONDS) -> str:
    if not is_user(channel):
        return channel
    opened = await answer("conversations.open", client.conversations_open(users=channel), seconds)
    return str((opened.get("channel") or {}).get("id", channel))


async def find_message(
    client: AsyncWebClient, channel: str, thread_ts: str, since: float, is_it: Callable[[Message], bool]
) -> tuple[str, Message] | None:
    """The conversation and the message. None if it is not there, or if history cannot be read:
    a warning sent twice is better than one never sent."""
    for seconds in PATIENCE:
        try:
            return await _search(client, channel, thread_ts, since, is_it, seconds)
        except Refused as refusal:
            cause = str(refusal)
            break
        except NoAnswer as failure:
            cause = failure.cause
        if seconds != PATIENCE[-1]:
            await asyncio.sleep(0.2)
            await _require_slack(client)
    log.warning("history cannot be read; the message may appear twice", channel=channel, cause=cause)
    return None


async def _require_slack(client: AsyncWebClient) -> None:
    """Raises while all of Slack is down: nothing could be sent now, and history may be readable later."""
    with contextlib.suppress(Refused):  # It answers, and the post will say what is wrong.
        await answer("auth.test", client.auth_test())


async def _search(
    client: AsyncWebClient,
    channel: str,
    thread_ts: str,
    since: float,
    is_it: Callable[[Message], bool],
    seconds: float,
) -> tuple[str, Message] | None:
    conversation, method = await conversation_of(client, channel, seconds), method_for(thread_ts)
    asked = {"channel": conversation, "limit": PAGE, "include_all_metadata": True}
    asked |= {"ts": thread_ts} if thread_ts else {}
    for _ in range(MOST_PAGES):
        page = await answer(method, client.api_call(method, http_verb="GET", params=asked), seconds)
        messages = page.get("messages") or []
        if found := next(filter(is_it, messages), None):
            return conversation, found
        cursor = (page.get("response_metadata") or {}).get("next_cursor")
        # A channel's history runs from the newest, a thread's from the oldest.
        if not cursor or (not thread_ts and messages and float(messages[-1]["ts"]) < since - SKEW_SECONDS):
            break
        asked = asked | {"cursor": cursor}
    return None
