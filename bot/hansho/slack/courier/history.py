"""Finding out whether a message whose reply was lost did arrive. Slack has no idempotency key."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any

import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.slack.web_api import TIMEOUT_SECONDS, NoAnswer, Refused, answer

HistoryItem = dict[str, Any]

LOOKUPS = ("conversations.history", "conversations.replies")
PAGE, MOST_PAGES = 200, 10
# The timeout of each try, in seconds. The last is long enough for a Slack that is only slow.
PATIENCE = (2.0, 3.0, TIMEOUT_SECONDS)
# How far Slack's clock and Redis's may differ.
SKEW_SECONDS = 600

log = structlog.get_logger(__name__)


def method_for(thread_ts: str) -> str:
    return LOOKUPS[bool(thread_ts)]


def payload_of(item: HistoryItem) -> dict[str, str]:
    """What we wrote in a post's metadata."""
    return (item.get("metadata") or {}).get("event_payload") or {}


def is_user(channel: str) -> bool:
    return channel.startswith(("U", "W"))


async def conversation_of(client: AsyncWebClient, channel: str, seconds: float = TIMEOUT_SECONDS) -> str:
    if not is_user(channel):
        return channel
    opened = await answer("conversations.open", client.conversations_open(users=channel), seconds)
    return str((opened.get("channel") or {}).get("id", channel))


async def find_message(
    client: AsyncWebClient, channel: str, thread_ts: str, since: float, is_it: Callable[[HistoryItem], bool]
) -> tuple[str, HistoryItem] | None:
    """Returns the conversation and the message, or None if it is not there.

    None also means that history cannot be read. A warning sent twice is better than one never sent.
    """
    for seconds in PATIENCE:
        try:
            return await search(client, channel, thread_ts, since, is_it, seconds)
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
    """Raises if all of Slack is down. Nothing could be sent now, and history may be readable later."""
    with contextlib.suppress(Refused):  # A refusal shows that Slack is up. The post will report it.
        await answer("auth.test", client.auth_test())


async def search(
    client: AsyncWebClient,
    channel: str,
    thread_ts: str,
    since: float,
    is_it: Callable[[HistoryItem], bool],
    seconds: float,
) -> tuple[str, HistoryItem] | None:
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
