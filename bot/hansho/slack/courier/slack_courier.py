"""The courier of a Slack workspace, and what each of Slack's errors means for an entry."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import NoReturn

import structlog
from redis.asyncio import Redis
from slack_sdk.web.async_client import AsyncWebClient

from hansho.delivery import TryLater, Undeliverable
from hansho.outbox.courier import BaseCourier, Claim, OnFailure
from hansho.outbox.entries import OutboxEntry, Parcel
from hansho.outbox.turns import Turns
from hansho.slack.courier import twins
from hansho.slack.courier.drawing import PostReceipt, SlackMessage
from hansho.slack.courier.history import LOOKUPS, is_user
from hansho.slack.courier.pacing import POST, Pace, channel_bucket
from hansho.slack.courier.sending import SlackWriter, remove
from hansho.slack.web_api import UNKNOWN_METHOD, NoAnswer, RateLimited, Refused

# After this many failures in a row, Slack is taken to be down. What is not urgent then pauses between tries.
OUTAGE_FAILURES = 5
PROBE_SECONDS = 1.0

_PERMANENT = {"no_text", "msg_too_long", "invalid_blocks", "invalid_arguments", "not_enabled"}
# The workspace takes no files. That is not a fault, and retrying would keep `/readyz` failing for good.
_NO_FILES = {
    "file_uploads_disabled",
    "file_uploads_except_images_disabled",
    "file_type_not_allowed",
    "file_upload_size_restricted",
    "slack_connect_file_upload_sharing_blocked",
    "storage_limit_reached",
}
_NO_RECIPIENT = {"channel_not_found", "user_not_found", "user_disabled", "user_not_visible", "cannot_dm_bot"}

log = structlog.get_logger(__name__)


class SlackCourier(BaseCourier):
    """Draws each parcel from the current state, and posts or edits its message."""

    longest_pause = 4.0
    post_buckets = (POST,)

    def __init__(
        self,
        redis: Redis,
        lane: str,
        client: AsyncWebClient,
        draw: Callable[[Parcel], Awaitable[SlackMessage | None]],
        on_failure: OnFailure | None = None,
        pace: Pace | None = None,
        is_message: Callable[[Parcel], bool] = lambda _: False,
        turns: Turns | None = None,
    ) -> None:
        """`is_message` says, without drawing it, that a parcel is neither a file nor a Home tab."""
        super().__init__(redis, lane, on_failure, (pace or Pace()).limit_of, turns)
        self._client, self._draw, self._is_message = client, draw, is_message
        self._failures_in_a_row = 0
        self._last_limited = ""

    async def where(self, stream: str, key: str) -> tuple[str, str] | None:
        """The channel and `ts` of the message that a key was posted as."""
        posted = PostReceipt.parse(await self.outbox.receipt(stream, key))
        return (posted.channel, posted.ts) if posted and posted.ts else None

    def _is_post(self, entry: OutboxEntry) -> bool:
        may_exist = entry.unsure or not entry.is_first
        return not (may_exist or entry.parcel.only_update) and self._is_message(entry.parcel)

    def _can_be_left(self, entry: OutboxEntry) -> bool:
        return super()._can_be_left(entry) or twins.is_search(entry.parcel)

    async def _deliver(self, claim: Claim) -> None:
        if twins.is_search(claim.entry.parcel):
            await twins.remove_twins(self._client, claim)
            return
        message = await self._draw(claim.entry.parcel)
        if message is None:
            return
        writer = SlackWriter(self._client, claim, message, self._turns)
        try:
            await writer.run()
        except RateLimited as limited:
            self._obey_rate_limit(limited, claim, message.channel)
        except NoAnswer:
            self._note_no_answer()
            raise
        except Refused as refusal:
            _handle_refusal(refusal, message)
        if writer.called:
            self._failures_in_a_row, self._last_limited = 0, ""

    def _obey_rate_limit(self, limited: RateLimited, claim: Claim, channel: str) -> NoReturn:
        looking = limited.method.startswith("conversations.") and claim.unsure
        buckets = list(LOOKUPS) if looking else [limited.method]
        if limited.method == POST:
            # Slack does not say which limit a post met. Two channels refused in a row mean the workspace's.
            buckets = [channel_bucket(channel)] + (buckets if self._last_limited not in ("", channel) else [])
            self._last_limited = channel
        for bucket in buckets:
            self._limiter.block(bucket, limited.seconds)
        # Retry at once. The next try finds history blocked, and an urgent message then goes without it.
        raise TryLater(limited.cause, 0) if looking else limited

    def _note_no_answer(self) -> None:
        """Counts a call with no reply. Each post into an outage later costs a rate-limited history read."""
        self._failures_in_a_row += 1
        if self._failures_in_a_row >= OUTAGE_FAILURES:
            self._limiter.allow_only_urgent(PROBE_SECONDS)

    async def _sent_too_late(self, claim: Claim) -> None:
        """Undoes a request that arrived after another replica took over: sends again, or deletes our copy."""
        parcel, ours = claim.entry.parcel, PostReceipt.parse(claim.receipt)
        if ours is None and POST in claim.used:
            await self.outbox.enqueue([twins.search_for(claim.entry)])
            return
        waiting = await self._once_released(parcel)
        kept = PostReceipt.parse(await self.outbox.receipt(parcel.stream, parcel.key))
        if ours is None or ours == kept or not ours.ts:
            return
        await super()._sent_too_late(claim)
        if kept is None or kept.ts == ours.ts:
            await self.outbox.enqueue([waiting.parcel if waiting else parcel], unsure=True)
        elif POST in claim.used:
            await remove(self._client, ours)

    async def _once_released(self, parcel: Parcel) -> OutboxEntry | None:
        """Waits a few seconds for the entry's new holder to finish. Returns the entry if it still waits."""
        for _ in range(50):
            entry = await self.outbox.slip(parcel.stream, parcel.key)
            if not (entry and entry.holder):
                break
            await asyncio.sleep(0.1)
        return entry


def _handle_refusal(refusal: Refused, message: SlackMessage) -> None:
    extra = message.home or message.file is not None
    if extra and refusal.error in (UNKNOWN_METHOD, *_NO_FILES):
        log.warning("this workspace does not take a picture or a Home tab", cause=str(refusal))
        return
    is_permanent = refusal.error in _PERMANENT or (
        is_user(message.channel) and refusal.error in _NO_RECIPIENT
    )
    raise Undeliverable(str(refusal), mendable=not is_permanent) from refusal
