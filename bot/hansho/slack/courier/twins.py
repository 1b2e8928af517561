"""Deleting the second copy of a message, where a post had no reply and history could not tell in time."""

import hashlib
import json

import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.outbox.courier import Claim, NotYet
from hansho.outbox.entries import PRIORITIES, OutboxEntry, Parcel
from hansho.slack.courier import history
from hansho.slack.courier.drawing import PostReceipt
from hansho.slack.courier.pacing import buckets_of
from hansho.slack.web_api import Refused, answer

_TOPIC = "twin"

log = structlog.get_logger(__name__)


def tag_of(entry: OutboxEntry) -> str:
    """What finds our post in history. Its time tells it from an earlier installation's with this key."""
    return f"{hashlib.sha256(entry.id.encode()).hexdigest()[:24]}-{entry.since}"


def search_for(entry: OutboxEntry) -> Parcel:
    """A parcel that looks for a twin of this post. It is bulk at its own address, so it holds up nothing."""
    parcel, tag = entry.parcel, tag_of(entry)
    body = json.dumps([parcel.key, tag, entry.since])
    return Parcel(
        parcel.stream, parcel.lane, f"{_TOPIC}/{tag}", _TOPIC, PRIORITIES[-1], body, only_update=True
    )


def is_search(parcel: Parcel) -> bool:
    return parcel.address == _TOPIC


async def remove_twins(client: AsyncWebClient, claim: Claim) -> None:
    """A twin is never edited, so it would keep its words and buttons after they had become false."""
    stream, (key, tag, since) = claim.entry.parcel.stream, json.loads(claim.entry.parcel.body)
    if (waiting := await claim.outbox.slip(stream, key)) and waiting.since == since:
        raise NotYet
    if (kept := PostReceipt.parse(await claim.outbox.receipt(stream, key))) is None:
        return

    def is_twin(item: history.HistoryItem) -> bool:
        return bool(history.payload_of(item).get("id") == tag and item["ts"] != kept.ts)

    claim.spend(buckets_of(history.method_for(kept.thread_ts)))
    if found := await history.find_message(client, kept.channel, kept.thread_ts, since / 1000, is_twin):
        try:
            await answer("chat.delete", client.chat_delete(channel=found[0], ts=found[1]["ts"]))
        except Refused as refusal:
            log.warning("a message stands twice, and Slack will not delete one", key=key, cause=str(refusal))
            return
        # There may be another.
        raise NotYet
