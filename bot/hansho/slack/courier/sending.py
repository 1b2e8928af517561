"""Writes to Slack: a new message, an edit, a Home tab or a file."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import aiohttp
import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.delivery import TryLater
from hansho.language import LazyText
from hansho.outbox.courier import BUG, PATIENT_TRIES, Claim, NotYet, Throttled
from hansho.outbox.entries import URGENT
from hansho.outbox.turns import Turns
from hansho.slack.blocks import message_text
from hansho.slack.courier import history, twins
from hansho.slack.courier.drawing import PostReceipt, SlackMessage
from hansho.slack.courier.pacing import POST, buckets_of
from hansho.slack.web_api import UNKNOWN_METHOD, NoAnswer, RateLimited, Refused, answer

EVENT_TYPE = "hansho_message"
# An urgent message waits this long for a token to read history. Past that, it risks appearing twice.
URGENT_WAIT_SECONDS = 5
# Where a workspace allows no edits, a card that is not urgent is replaced at most this often.
REPLACE_SECONDS = 10

_FILE_NOT_READY = "invalid slack file"
_NO_THREAD = {"thread_not_found", "cannot_reply_to_message", "restricted_action_thread_locked"}
_LAYOUT = {
    "invalid_blocks",
    "invalid_blocks_format",
    "invalid_arguments",
    "msg_blocks_too_long",
    "msg_too_long",
    "view_too_large",
}

log = structlog.get_logger(__name__)


class SlackWriter:
    """Makes the Web API calls for one claimed entry."""

    def __init__(self, client: AsyncWebClient, claim: Claim, message: SlackMessage, turns: Turns) -> None:
        self._client, self._outbox, self._claim = client, claim.outbox, claim
        self._message, self._digest, self._turns = message, message.digest(), turns
        self._tag = twins.tag_of(claim.entry)
        self._is_second_call = False
        self.called = False

    async def run(self) -> None:
        message, claim = self._message, self._claim
        posted = PostReceipt.parse(claim.receipt)
        if posted and (posted.asked != message.channel or (posted.is_fading and not message.only_update)):
            posted = None
        if posted and posted.digest == self._digest and not claim.unsure and not message.home:
            return
        if message.home:
            await self._show("views.publish", lambda shown: {"user_id": shown.channel, "view": _home(shown)})
        elif message.file:
            await self._upload(*message.file)
        elif posted:
            await self._update(posted)
        else:
            await self._post(wanted=not message.only_update)

    async def _update(self, posted: PostReceipt) -> None:
        """Edits the posted message. If Slack refuses, for whatever reason, a new message takes its place."""
        place = {"channel": posted.channel, "ts": posted.ts}
        try:
            await self._show("chat.update", lambda shown: place | {"blocks": []} | _content(shown))
        except Refused as refusal:
            await self._replace(posted, refusal)
        else:
            self._claim.receipt = replace(posted, digest=self._digest).dump()

    async def _replace(self, posted: PostReceipt, refusal: Refused) -> None:
        is_in_a_burst = refusal.error == "edit_window_closed" and 0 <= posted.age < REPLACE_SECONDS
        if is_in_a_burst and self._claim.entry.priority > URGENT:
            raise TryLater(str(refusal), REPLACE_SECONDS - posted.age)
        log.warning("an edit was refused; posting anew", key=self._claim.entry.parcel.key, cause=str(refusal))
        self._message, self._is_second_call = self._message.quiet(), True
        await self._post(wanted=True)
        # A search for a lost reply may have found the old message, already up to date.
        if (kept := PostReceipt.parse(self._claim.receipt)) and kept.ts != posted.ts:
            await remove(self._client, posted)

    async def _post(self, *, wanted: bool) -> None:
        if not wanted and not self._claim.unsure:
            return
        channel, thread_ts = await self._place()
        if found := await self._find_earlier_post(
            channel, thread_ts, lambda each: history.payload_of(each).get("id") == self._tag
        ):
            conversation, item = found
            digest = history.payload_of(item).get("digest", "")
            posted = PostReceipt(conversation, item["ts"], self._message.channel, digest, thread_ts)
            self._claim.receipt = posted.dump()
            if digest != self._digest:
                self._is_second_call, self._claim.unsure = True, False
                await self._update(posted)
        elif wanted:
            try:
                await self._post_at(channel, thread_ts)
            except Refused as refusal:
                if refusal.error not in _NO_THREAD:
                    raise
                await self._post_at(channel, "")

    async def _post_at(self, channel: str, thread_ts: str) -> None:
        metadata = {"event_type": EVENT_TYPE, "event_payload": {"id": self._tag, "digest": self._digest}}
        fixed = {"channel": channel, "metadata": metadata, "unfurl_links": False, "unfurl_media": False}
        fixed |= {"thread_ts": thread_ts} if thread_ts else {}
        reply = await self._show(POST, lambda shown: fixed | _content(shown))
        conversation, ts = str(reply.get("channel") or channel), str(reply.get("ts", ""))
        self._claim.receipt = PostReceipt(
            conversation, ts, self._message.channel, self._digest, thread_ts
        ).dump()

    async def _upload(self, name: str, title: str, make: Callable[[], bytes]) -> None:
        def is_it(item: history.HistoryItem) -> bool:
            recent = float(item["ts"]) >= self._claim.entry.since / 1000 - 5
            return recent and _undated(name) in (_undated(f.get("name", "")) for f in item.get("files", ()))

        channel, thread_ts = await self._place()
        if not await self._find_earlier_post(channel, thread_ts, is_it):
            method = "files.getUploadURLExternal"
            self._claim.spend(buckets_of(method))
            channel = await history.conversation_of(self._client, channel)
            content = await self._turns.in_thread(make, self._claim.entry.priority)
            slot = await answer(
                method, self._client.files_getUploadURLExternal(filename=name, length=len(content))
            )
            if not ("upload_url" in slot and "file_id" in slot):
                raise Refused(method, UNKNOWN_METHOD)
            await self._put_bytes(slot["upload_url"], content)
            await self._change(
                "files.completeUploadExternal",
                lambda: self._client.files_completeUploadExternal(
                    files=[{"id": slot["file_id"], "title": title}],
                    channel_id=channel,
                    thread_ts=thread_ts or None,
                    initial_comment=message_text(self._message.text) or None,
                ),
            )
        self._claim.receipt = PostReceipt(channel, "", self._message.channel, self._digest, thread_ts).dump()

    async def _put_bytes(self, url: str, content: bytes) -> None:
        if self._client.session is None:
            raise TypeError("uploads need a client made by slack_client()")
        try:
            async with self._client.session.post(url, data=content, raise_for_status=True):
                return
        except (aiohttp.ClientError, OSError) as failure:
            raise NoAnswer(f"upload: {type(failure).__name__}") from failure

    async def _place(self) -> tuple[str, str]:
        """Returns the conversation and the thread. A reply whose parent will never come is posted alone."""
        message, stream = self._message, self._claim.entry.parcel.stream
        if message.thread is None:
            return message.channel, ""
        parent = PostReceipt.parse(await self._outbox.receipt(stream, message.thread))
        if parent is None or parent.is_fading:
            waiting = await self._outbox.slip(stream, message.thread)
            # Wait unless a bug holds the parent back. Any other fault would stop the reply as well.
            if (
                waiting
                and not waiting.problem.startswith(BUG.in_every_language())
                and waiting.id != self._claim.entry.id
            ):
                raise NotYet
            # The parent may have been posted between the two reads above.
            parent = PostReceipt.parse(await self._outbox.receipt(stream, message.thread))
        if parent is None or parent.is_fading or message.channel not in (parent.asked, parent.channel):
            return message.channel, ""
        return parent.channel, parent.thread_ts or parent.ts

    async def _find_earlier_post(
        self, channel: str, thread_ts: str, is_it: Callable[[history.HistoryItem], bool]
    ) -> tuple[str, history.HistoryItem] | None:
        """Looks in history for our own post, if an earlier request may have arrived without a reply."""
        claim, buckets = self._claim, buckets_of(history.method_for(thread_ts))
        if not claim.unsure:
            return None
        try:
            claim.spend(buckets)
        except Throttled:
            if (
                claim.entry.priority > URGENT
                or claim.limiter.wait(buckets, claim.entry.priority) <= URGENT_WAIT_SECONDS
            ):
                raise
            log.warning("history is rate limited; the message may appear twice", key=claim.entry.parcel.key)
            await self._outbox.enqueue([twins.search_for(claim.entry)])
            return None
        found = await history.find_message(self._client, channel, thread_ts, claim.entry.since / 1000, is_it)
        claim.unsure = found is not None
        return found

    async def _show(self, method: str, arguments: Callable[[SlackMessage], dict[str, Any]]) -> dict[str, Any]:
        """Calls a method with the message, and with simpler forms of it while Slack refuses the layout."""
        shown, cause = self._message, ""
        self._claim.spend(buckets_of(method, shown.channel), on_credit=self._is_second_call)
        simpler = shown.fallbacks()
        while True:
            try:
                reply = await self._change(
                    method, partial(self._client.api_call, method, json=arguments(shown))
                )
                break
            except Refused as refusal:
                is_the_file = _FILE_NOT_READY in refusal.detail
                if is_the_file and self._claim.entry.tries < PATIENT_TRIES - 1:
                    raise TryLater(f"{method}: {_FILE_NOT_READY}") from refusal
                if refusal.error not in _LAYOUT or (following := next(simpler, None)) is None:
                    raise
                log.error("blocks refused", key=self._claim.entry.parcel.key, cause=str(refusal))
                # Someone's unreadable photograph is no fault of the service, and the message says so itself.
                shown, cause = (
                    following,
                    "" if is_the_file else str(LazyText("http.slack.as_text", code=refusal)),
                )
        if cause:
            await self._outbox.note_failure(self._claim.entry.parcel, cause)
        return reply

    async def _change(self, method: str, request: Callable[[], Any]) -> dict[str, Any]:
        """Makes a call that changes what people see. The claim is unsure unless the call plainly failed."""
        claim = self._claim
        await claim.confirm()
        before, claim.unsure, self.called = claim.unsure, True, True
        try:
            return await answer(method, request())
        except NoAnswer as failure:
            claim.unsure = before or failure.left
            raise
        except (RateLimited, Refused):
            claim.unsure = before
            raise


async def remove(client: AsyncWebClient, posted: PostReceipt) -> None:
    """Deletes a message that another has replaced, so that its words and buttons mislead nobody."""
    try:
        await answer("chat.delete", client.chat_delete(channel=posted.channel, ts=posted.ts))
    except (TryLater, Refused) as failure:
        log.warning("a replaced message was not removed", cause=str(failure))


def _undated(name: str) -> str:
    """Removes the time from a file's name. Each try draws the file afresh, so that time may differ."""
    return re.sub(r"-\d{8}-\d{4}(?=\.\w+$)", "", name)


def _content(message: SlackMessage) -> dict[str, Any]:
    return {"text": message_text(message.text)} | ({"blocks": message.blocks} if message.blocks else {})


def _home(message: SlackMessage) -> dict[str, Any]:
    return {"type": "home", "blocks": message.blocks or message.plain().blocks}
