"""Puts one drawing into Slack: a new message, an edit, a Home tab or a file."""

import asyncio
import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import aiohttp
import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.journal.attempt import Attempt, NotYet, Paced
from hansho.journal.courier import BUG
from hansho.journal.gates import Gates
from hansho.journal.outbox import Outbox
from hansho.journal.parcels import URGENT
from hansho.slack.blocks import clip
from hansho.slack.courier import history
from hansho.slack.courier.drawing import LONGEST_TEXT, Drawing, Posted
from hansho.slack.courier.pacing import POST, route_of
from hansho.slack.web_api import UNKNOWN_METHOD, NoAnswer, RateLimited, Refused, answer

EVENT_TYPE = "hansho_message"
# The longest that a decision waits for leave to read history, before it risks appearing twice.
URGENT_WAIT_SECONDS = 5

_GONE = {"message_not_found", "cant_update_message", "edit_window_closed", "channel_not_found"}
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


class Sending:
    def __init__(
        self, client: AsyncWebClient, outbox: Outbox, gates: Gates, attempt: Attempt, drawing: Drawing
    ) -> None:
        self._client, self._outbox, self._gates, self._attempt = client, outbox, gates, attempt
        self._drawing, self._digest = drawing, drawing.digest()
        slip = attempt.slip
        # The time keeps a message of an earlier installation, with the same key, from being taken for ours.
        self._tag = f"{hashlib.sha256(slip.id.encode()).hexdigest()[:24]}-{slip.since}"
        self._is_second_call = False
        self.called = False

    async def run(self) -> None:
        drawing, attempt = self._drawing, self._attempt
        posted = Posted.parse(attempt.receipt)
        if posted and posted.asked != drawing.channel:
            posted = None
        if posted and posted.digest == self._digest and not attempt.unsure and not drawing.home:
            return
        if drawing.home:
            await self._show("views.publish", lambda shown: {"user_id": shown.channel, "view": _home(shown)})
        elif drawing.file:
            await self._upload(*drawing.file)
        elif not (posted and await self._update(posted)):
            await self._post(wanted=bool(posted) or not drawing.only_update)

    async def _update(self, posted: Posted) -> bool:
        """False if the message is gone."""
        place = {"channel": posted.channel, "ts": posted.ts}
        try:
            await self._show("chat.update", lambda shown: place | {"blocks": []} | _content(shown))
        except Refused as refusal:
            if refusal.error not in _GONE:
                raise
            self._is_second_call = True
            return False
        self._attempt.receipt = replace(posted, digest=self._digest).receipt()
        return True

    async def _post(self, *, wanted: bool) -> None:
        if not wanted and not self._attempt.unsure:
            return
        channel, thread_ts = await self._place()
        if found := await self._earlier(channel, thread_ts, lambda each: _marks(each).get("id") == self._tag):
            conversation, message = found
            digest = _marks(message).get("digest", "")
            posted = Posted(conversation, message["ts"], self._drawing.channel, digest, thread_ts)
            self._attempt.receipt = posted.receipt()
            if digest != self._digest:
                self._is_second_call = True
                await self._update(posted)
        elif wanted:
            try:
                await self._post_at(channel, thread_ts)
            except Refused as refusal:
                if refusal.error not in _NO_THREAD:
                    raise
                await self._post_at(channel, "")

    async def _post_at(self, channel: str, thread_ts: str) -> None:
        marks = {"event_type": EVENT_TYPE, "event_payload": {"id": self._tag, "digest": self._digest}}
        fixed = {"channel": channel, "metadata": marks, "unfurl_links": False, "unfurl_media": False}
        fixed |= {"thread_ts": thread_ts} if thread_ts else {}
        reply = await self._show(POST, lambda shown: fixed | _content(shown))
        conversation, ts = str(reply.get("channel") or channel), str(reply.get("ts", ""))
        self._attempt.receipt = Posted(
            conversation, ts, self._drawing.channel, self._digest, thread_ts
        ).receipt()

    async def _upload(self, name: str, title: str, make: Callable[[], bytes]) -> None:
        def is_it(message: history.Message) -> bool:
            recent = float(message["ts"]) >= self._attempt.slip.since / 1000 - 5
            return recent and _undated(name) in (
                _undated(f.get("name", "")) for f in message.get("files", ())
            )

        channel, thread_ts = await self._place()
        if not await self._earlier(channel, thread_ts, is_it):
            method = "files.getUploadURLExternal"
            self._attempt.go_through(route_of(method))
            channel, content = (
                await history.conversation_of(self._client, channel),
                await asyncio.to_thread(make),
            )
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
                    initial_comment=clip(self._drawing.text, LONGEST_TEXT) or None,
                ),
            )
        self._attempt.receipt = Posted(channel, "", self._drawing.channel, self._digest, thread_ts).receipt()

    async def _put_bytes(self, url: str, content: bytes) -> None:
        if self._client.session is None:
            raise TypeError("uploads need a client made by slack_client()")
        try:
            async with self._client.session.post(url, data=content, raise_for_status=True):
                return
        except (aiohttp.ClientError, OSError) as failure:
            raise NoAnswer(f"upload: {type(failure).__name__}") from failure

    async def _place(self) -> tuple[str, str]:
        """The conversation and the thread. A reply whose parent will never come stands on its own."""
        drawing, stream = self._drawing, self._attempt.parcel.stream
        if drawing.thread is None:
            return drawing.channel, ""
        parent = Posted.parse(await self._outbox.receipt(stream, drawing.thread))
        if parent is None:
            waiting = await self._outbox.slip(stream, drawing.thread)
            # What else keeps the parent back would keep the reply back too.
            if waiting and not waiting.problem.startswith(BUG) and waiting.id != self._attempt.slip.id:
                raise NotYet
            # It may have been finished between the two looks.
            parent = Posted.parse(await self._outbox.receipt(stream, drawing.thread))
        if parent is None or drawing.channel not in (parent.asked, parent.channel):
            return drawing.channel, ""
        return parent.channel, parent.thread_ts or parent.ts

    async def _earlier(
        self, channel: str, thread_ts: str, is_it: Callable[[history.Message], bool]
    ) -> tuple[str, history.Message] | None:
        attempt, route = self._attempt, route_of(history.method_for(thread_ts))
        if not attempt.unsure:
            return None
        try:
            attempt.go_through(route)
        except Paced:
            if (
                attempt.slip.priority > URGENT
                or self._gates.wait(route, attempt.slip.priority) <= URGENT_WAIT_SECONDS
            ):
                raise
            log.warning("history is rate limited; the message may appear twice", key=attempt.parcel.key)
            return None
        found = await history.find_message(self._client, channel, thread_ts, attempt.slip.since / 1000, is_it)
        attempt.unsure = found is not None
        return found

    async def _show(self, method: str, arguments: Callable[[Drawing], dict[str, Any]]) -> dict[str, Any]:
        shown, cause = self._drawing, ""
        self._attempt.go_through(route_of(method, shown.channel), on_credit=self._is_second_call)
        simpler = shown.fallbacks()
        while True:
            try:
                reply = await self._change(
                    method, partial(self._client.api_call, method, json=arguments(shown))
                )
                break
            except Refused as refusal:
                if refusal.error not in _LAYOUT or (following := next(simpler, None)) is None:
                    raise
                shown, cause = following, f"{refusal}; sent as plain text"
        if cause:
            log.error("blocks refused", key=self._attempt.parcel.key, cause=cause)
            await self._outbox.note_failure(self._attempt.parcel, cause)
        return reply

    async def _change(self, method: str, request: Callable[[], Any]) -> dict[str, Any]:
        """A call that alters what people see. Unless it plainly failed, it may have done so."""
        attempt = self._attempt
        await attempt.fence()
        before, attempt.unsure, self.called = attempt.unsure, True, True
        try:
            return await answer(method, request())
        except NoAnswer as failure:
            attempt.unsure = before or failure.left
            raise
        except (RateLimited, Refused):
            attempt.unsure = before
            raise


def _undated(name: str) -> str:
    """A file is drawn afresh for each try, and its name may end in the time of drawing."""
    return re.sub(r"-\d{8}-\d{4}(?=\.\w+$)", "", name)


def _content(drawing: Drawing) -> dict[str, Any]:
    return {"text": clip(drawing.text, LONGEST_TEXT)} | ({"blocks": drawing.blocks} if drawing.blocks else {})


def _home(drawing: Drawing) -> dict[str, Any]:
    return {"type": "home", "blocks": drawing.blocks or drawing.plain().blocks}


def _marks(message: history.Message) -> dict[str, str]:
    return (message.get("metadata") or {}).get("event_payload") or {}
