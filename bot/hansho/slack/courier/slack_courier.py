"""Draws each parcel as things stand now, sends it, and judges what Slack answers."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import NoReturn

import structlog
from redis.asyncio import Redis
from slack_sdk.web.async_client import AsyncWebClient

from hansho.delivery import TryLater, Undeliverable
from hansho.journal.attempt import Attempt
from hansho.journal.courier import BaseCourier, OnFailure
from hansho.journal.gates import Gates
from hansho.journal.parcels import Parcel, Slip
from hansho.slack.courier.drawing import Drawing, Posted
from hansho.slack.courier.history import LOOKUPS, is_user
from hansho.slack.courier.pacing import POST, Pace, channel_gate
from hansho.slack.courier.sending import Sending
from hansho.slack.web_api import UNKNOWN_METHOD, NoAnswer, RateLimited, Refused, answer

# After this many failures in a row Slack is taken to be down, and bulk only probes it.
OUTAGE_FAILURES = 5
PROBE_SECONDS = 1.0

_HOPELESS = {"no_text", "msg_too_long", "invalid_blocks", "invalid_arguments", "not_enabled"}
# A workspace's own choice, so no fault: kept and retried, each picture would hold `/readyz` down for good.
_NO_FILES = {
    "file_uploads_disabled",
    "file_uploads_except_images_disabled",
    "file_type_not_allowed",
    "file_upload_size_restricted",
    "slack_connect_file_upload_sharing_blocked",
    "storage_limit_reached",
}
_NOBODY_THERE = {"channel_not_found", "user_not_found", "user_disabled", "user_not_visible", "cannot_dm_bot"}

log = structlog.get_logger(__name__)


class SlackCourier(BaseCourier):
    longest_pause = 4.0

    def __init__(
        self,
        redis: Redis,
        lane: str,
        client: AsyncWebClient,
        draw: Callable[[Parcel], Awaitable[Drawing | None]],
        on_failure: OnFailure | None = None,
        pace: Pace | None = None,
    ) -> None:
        super().__init__(redis, lane, on_failure, Gates((pace or Pace()).limit_of))
        self._client, self._draw = client, draw
        self._failures_in_a_row = 0
        self._last_limited = ""

    async def where(self, stream: str, key: str) -> tuple[str, str] | None:
        """The channel and `ts` of the message that a key was posted as."""
        posted = Posted.parse(await self.outbox.receipt(stream, key))
        return (posted.channel, posted.ts) if posted and posted.ts else None

    async def _deliver(self, attempt: Attempt) -> None:
        drawing = await self._draw(attempt.parcel)
        if drawing is None:
            return
        sending = Sending(self._client, self.outbox, self._gates, attempt, drawing)
        try:
            await sending.run()
        except RateLimited as limited:
            self._obey(limited, attempt, drawing.channel)
        except NoAnswer:
            self._note_silence()
            raise
        except Refused as refusal:
            _judge(refusal, drawing)
        if sending.called:
            self._failures_in_a_row, self._last_limited = 0, ""

    def _obey(self, limited: RateLimited, attempt: Attempt, channel: str) -> NoReturn:
        looking = limited.method.startswith("conversations.") and attempt.unsure
        gates = list(LOOKUPS) if looking else [limited.method]
        if limited.method == POST:
            # Slack does not say which limit a post met. Two channels refused in a row mean the workspace's.
            gates = [channel_gate(channel)] + (gates if self._last_limited not in ("", channel) else [])
            self._last_limited = channel
        for gate in gates:
            self._gates.shut(gate, limited.seconds)
        # The next try finds history shut, and a decision may then choose not to wait for it.
        raise TryLater(limited.cause, 0) if looking else limited

    def _note_silence(self) -> None:
        """Each post into an outage costs a look at history afterwards, and those are rationed."""
        self._failures_in_a_row += 1
        if self._failures_in_a_row >= OUTAGE_FAILURES:
            self._rest_bulk(PROBE_SECONDS)

    async def _overtaken(self, attempt: Attempt) -> None:
        """We were paused with a request on its way. Takes back what it did to our successor's work."""
        parcel, ours = attempt.parcel, Posted.parse(attempt.receipt)
        waiting = await self._once_released(parcel)
        kept = Posted.parse(await self.outbox.receipt(parcel.stream, parcel.key))
        if ours is None or ours == kept or not ours.ts:
            return
        await super()._overtaken(attempt)
        if kept is None or kept.ts == ours.ts:
            await self.outbox.enqueue([waiting.parcel if waiting else parcel], unsure=True)
        elif POST in attempt.used:
            try:
                await answer("chat.delete", self._client.chat_delete(channel=ours.channel, ts=ours.ts))
            except (TryLater, Refused) as failure:
                log.warning("a message posted twice was not removed", key=parcel.key, cause=str(failure))

    async def _once_released(self, parcel: Parcel) -> Slip | None:
        """Gives whoever holds the key now a few seconds to finish with it."""
        for _ in range(50):
            slip = await self.outbox.slip(parcel.stream, parcel.key)
            if not (slip and slip.holder):
                break
            await asyncio.sleep(0.1)
        return slip


def _judge(refusal: Refused, drawing: Drawing) -> None:
    extra = drawing.home or drawing.file is not None
    if extra and refusal.error in (UNKNOWN_METHOD, *_NO_FILES):
        log.warning("this workspace does not take a picture or a Home tab", cause=str(refusal))
        return
    hopeless = refusal.error in _HOPELESS or (is_user(drawing.channel) and refusal.error in _NOBODY_THERE)
    raise Undeliverable(str(refusal), mendable=not hopeless) from refusal
