"""Takes each request from Slack to its headquarters and handler, and acknowledges it once stored."""

import asyncio
import hashlib
import html
import json
from collections.abc import Coroutine, Sequence
from typing import Any

import structlog
from slack_sdk.web.async_client import AsyncWebClient

from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Refusal
from hansho.journal import StoreUnavailable
from hansho.service.desk import AlreadyTaken
from hansho.service.office import Office
from hansho.slack import replies
from hansho.slack.drills.gate import admit
from hansho.slack.features import ROUTES
from hansho.slack.routes import Handler, Reply
from hansho.slack.scene import Address, Card, Form, Scene
from hansho.slack.visit import FieldError, Visit

log = structlog.get_logger()

Body = dict[str, Any]
# Slack gives up on a request after three seconds.
_ACK_WITHIN = 2.6


class Reception:
    def __init__(self, client: AsyncWebClient, offices: Sequence[Office]) -> None:
        self._client = client
        self._offices = {office.id: office for office in offices}
        self._by_channel = {office.site.channel: office for office in offices}
        self._background: set[asyncio.Task[None]] = set()

    async def take(self, body: Body) -> Body:
        """The acknowledgement's payload. Slower work goes on after it, and its failure is still told."""
        handler, value, text = _route(body)
        if handler is None:
            return {}
        visit = self._visit(body, value, text)
        if visit is None:
            words = next(iter(self._offices.values())).charter.words
            return {"text": words("refusal.which_headquarters")} if "command" in body else {}
        work = asyncio.ensure_future(_handle(handler, visit))
        await asyncio.wait([work], timeout=_ACK_WITHIN)
        if not work.done():
            self._later(self._reply_when_done(visit, work))
            if body.get("type") != "view_submission":
                return {}
            return self._acknowledge(visit, Card.saying(visit.words("menu.still_saving")))
        return self._acknowledge(visit, work.result())

    async def drain(self) -> None:
        while self._background:
            await asyncio.wait(self._background)

    def _visit(self, body: Body, value: str | None, text: str) -> Visit | None:
        event = body.get("event", {})
        user = body.get("user_id") or event.get("user") or (body.get("user") or {}).get("id", "")
        if value is None:
            channel = body.get("channel_id") or event.get("channel") or (body.get("channel") or {}).get("id")
            office, address = self._office_of(user, channel), None
        else:
            address = Address.parse(value)
            office = self._offices.get(address.headquarters) if address else None
        if office is None:
            return None
        person = office.charter.staff.by_slack_id.get(user)
        if person is None and address and len(self._offices) > 1 and not self._is_inside(office, body):
            return None
        actor = Actor.of(person) if person else Actor(id=f"slack:{user}", name=user, slack_id=user)
        desk = office.desk_for(address.drill) if address else office.desk_in_use
        digest = hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()[:32]
        return Visit(
            office, desk, actor, body.get("event_id") or digest, body, address.parts if address else (), text
        )

    def _is_inside(self, office: Office, body: Body) -> bool:
        """Where headquarters share a workspace, a stranger's button counts only in their own channel."""
        return bool((body.get("channel") or {}).get("id") == office.site.channel)

    def _office_of(self, user: str, channel: str | None) -> Office | None:
        if channel in self._by_channel:
            return self._by_channel[channel]
        theirs = [office for office in self._offices.values() if user in office.charter.staff.by_slack_id]
        candidates = theirs or list(self._offices.values())
        return candidates[0] if len(candidates) == 1 else None

    def _acknowledge(self, visit: Visit, reply: Reply | FieldError) -> Body:
        scene = _scene(visit)
        if isinstance(reply, FieldError):
            return {"response_action": "errors", "errors": {reply.name: reply.message}}
        if reply is None:
            return {}
        if visit.body.get("type") == "view_submission":
            form = replies.as_form(reply, scene) if isinstance(reply, Card) else reply
            # A notice goes on top of the form, so that what was typed is still there beneath it.
            action = "push" if isinstance(reply, _Refused) else "update"
            return {"response_action": action, "view": form.view(scene)}
        if "command" in visit.body and isinstance(reply, Card):
            text, blocks = reply.finished(scene)
            return {"response_type": "ephemeral", "text": text, "blocks": blocks}
        self._later(replies.send(self._client, visit.body, scene, reply))
        return {}

    async def _reply_when_done(self, visit: Visit, work: "asyncio.Future[Reply | FieldError]") -> None:
        reply = await work
        if isinstance(reply, FieldError):
            reply = Card.saying(reply.message)
        if visit.body.get("type") == "view_submission" and not isinstance(reply, Form):
            text, blocks = (reply or Card.saying(visit.words("menu.saved"))).finished(_scene(visit))
            await self._client.chat_postMessage(channel=visit.body["user"]["id"], text=text, blocks=blocks)
        elif reply is not None:
            await replies.send(self._client, visit.body, _scene(visit), reply)

    def _later(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._background.add(task)
        task.add_done_callback(self._finished)

    def _finished(self, task: "asyncio.Task[None]") -> None:
        self._background.discard(task)
        if not task.cancelled() and (failure := task.exception()):
            log.error("a private reply could not be sent", exc_info=failure)


class _Refused(Card):
    """A card that says why nothing was done."""


def _scene(visit: Visit) -> Scene:
    return Scene(visit.office.id, visit.desk.state, visit.desk.charter, visit.desk.clock.now())


def _route(body: Body) -> tuple[Handler | None, str | None, str]:
    """The handler, the address that the request carries if it is of a kind that has one, and its text."""
    if "command" in body:
        return ROUTES.commands.get(body["command"]), None, html.unescape(body.get("text") or "")
    match body.get("type"):
        case "block_actions" if body.get("actions"):
            action = body["actions"][0]
            value = action.get("value") or (action.get("selected_option") or {}).get("value") or ""
            return ROUTES.actions.get(action.get("action_id", "").partition(":")[0]), value, ""
        case "view_submission":
            return (
                ROUTES.forms.get(body["view"].get("callback_id")),
                body["view"].get("private_metadata") or "",
                "",
            )
        case "message_action":
            return (
                ROUTES.shortcuts.get(body.get("callback_id", "")),
                None,
                html.unescape(body["message"].get("text", "")),
            )
        case "event_callback":
            event = body["event"]
            if event.get("bot_id") or event.get("subtype"):
                return None, None, ""
            name = f"message.{event.get('channel_type')}" if event["type"] == "message" else event["type"]
            return ROUTES.events.get(name), None, html.unescape(event.get("text") or "")
    return None, None, ""


async def _handle(handler: Handler, visit: Visit) -> Reply | FieldError:
    try:
        return await handler(await admit(visit))
    except FieldError as mistake:
        return mistake
    except Refusal as refusal:
        return _Refused.saying(visit.words(refusal.key, **refusal.values))
    except AlreadyTaken:
        return None
    except StoreUnavailable as failure:
        log.error("a request could not be stored", cause=str(failure))
        return _Refused.saying(visit.words("refusal.not_stored"))
    except Exception:
        log.exception("a handler failed", handler=handler.__name__)
        return _Refused.saying(visit.words("refusal.failed"))
