"""One Slack workspace: its tokens, its incoming requests and its courier."""

import asyncio
import hashlib
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Self

import aiohttp
import structlog
from aiohttp import web
from pydantic import SecretStr
from redis.asyncio import Redis
from slack_bolt.adapter.aiohttp import to_aiohttp_response
from slack_bolt.request.async_request import AsyncBoltRequest
from slack_sdk.signature import SignatureVerifier

from hansho.errors import InputError
from hansho.headquarters.tasks.asking import note_undelivered
from hansho.headquarters.watch.presses import report_lost_presses
from hansho.headquarters.watch.site_files import report_undelivered
from hansho.journal import StoreUnavailable
from hansho.language import LazyText
from hansho.outbox import Parcel
from hansho.outbox.turns import Turns
from hansho.service.api import read_body
from hansho.service.http_errors import plain
from hansho.service.parcels import slack_lane, unpack
from hansho.service.processor import AlreadyTaken
from hansho.service.site import DEFAULT_WORKSPACE, Site
from hansho.service.tenant import Tenant
from hansho.settings import Settings
from hansho.slack.bolt_app import Identity, bolt_app
from hansho.slack.connection import SocketMode, slack_client
from hansho.slack.courier import Pace, SlackCourier
from hansho.slack.rendering import draw, is_message
from hansho.slack.router import Router

log = structlog.get_logger()
_LARGEST_REQUEST = 1_000_000


@dataclass(frozen=True)
class Tokens:
    bot: str = field(repr=False)
    app: str | None = field(default=None, repr=False)
    signing_secret: str | None = field(default=None, repr=False)

    @classmethod
    def of(cls, workspace: str, site: Site, settings: Settings) -> Self:
        if named := site.workspaces.get(workspace):
            names = (named.bot_token_env, named.app_token_env, named.signing_secret_env)
            bot, app, secret = (os.environ.get(name or "", "").strip() or None for name in names)
        else:
            names = ("SLACK_BOT_TOKEN", "SLACK_APP_TOKEN", "SLACK_SIGNING_SECRET")
            given = (settings.slack_bot_token, settings.slack_app_token, settings.slack_signing_secret)
            bot, app, secret = map(_plain, given)
        if not bot:
            raise InputError(LazyText("site.no_token", name=names[0]))
        if not (app or secret):
            socket, http = names[1] or "app_token_env", names[2] or "signing_secret_env"
            raise InputError(LazyText("site.no_mode", socket=socket, http=http))
        if bot.startswith("xapp-") and (app or "").startswith("xox"):
            raise InputError(LazyText("outside.swapped_tokens", bot=names[0], app=names[1]))
        return cls(bot, app, secret)


def _plain(secret: SecretStr | None) -> str | None:
    return secret.get_secret_value() if secret else None


class Workspace:
    def __init__(
        self,
        name: str,
        tokens: Tokens,
        tenants: Sequence[Tenant],
        redis: Redis,
        session: aiohttp.ClientSession,
        settings: Settings,
        other_replicas: Callable[[], int],
        turns: Turns,
    ) -> None:
        self.name, self.tenants = name, {tenant.id: tenant for tenant in tenants}
        self.client = slack_client(tokens.bot, settings.slack_api_url, session)
        self.identity = Identity(self.client)
        self.router = Router(self.client, tenants)
        self._app = bolt_app(self.client, self.identity, self.router, tokens.signing_secret)
        self._verifier = SignatureVerifier(tokens.signing_secret) if tokens.signing_secret else None
        self.socket = (
            SocketMode(self._app, tokens.app, other_replicas=other_replicas, on_losses=self._tell_of_losses)
            if tokens.app
            else None
        )
        pace = Pace.named(settings.slack_pace)
        self.courier = SlackCourier(
            redis,
            slack_lane(name),
            self.client,
            partial(draw, self.tenants),
            self._failed,
            pace,
            is_message,
            turns,
        )
        self.has_listened = False
        """True from the first moment at which a press could be taken."""

    async def listen(self) -> None:
        while await self.identity.learn() is None:
            await asyncio.sleep(1)
        async with asyncio.TaskGroup() as tasks:
            if self.socket:
                tasks.create_task(self.socket.run())
                await self.socket.wait_connected()
            self.has_listened = True

    @property
    def problem(self) -> str | None:
        return self.identity.problem or (self.socket.problem if self.socket else None)

    def routes(self) -> list[web.RouteDef]:
        path = "/slack/events" if self.name == DEFAULT_WORKSPACE else f"/slack/events/{self.name}"
        return [web.post(path, self._signed_request)] if self._verifier else []

    async def _signed_request(self, request: web.Request) -> web.Response:
        body = await read_body(request, _LARGEST_REQUEST)
        try:
            # Bolt checks too, but only after parsing the body.
            if not (self._verifier and self._verifier.is_valid_request(body, request.headers)):
                raise web.HTTPUnauthorized(text=plain(LazyText("http.signature")))
            parsed = AsyncBoltRequest(body=body.decode(), headers=dict(request.headers))
            return await to_aiohttp_response(await self._app.async_dispatch(parsed))
        except (ValueError, RecursionError, AttributeError, TypeError, LookupError) as failure:
            raise web.HTTPBadRequest(text=plain(LazyText("http.not_slack"))) from failure

    async def _tell_of_losses(self, ghosts: int, cut_off: str) -> None:
        try:
            for tenant in self.tenants.values():
                if tenant.processor.state.watch.has_ghost_sockets != bool(ghosts or cut_off):
                    report = partial(report_lost_presses, ghosts=ghosts, cut_off=cut_off)
                    await tenant.processor.submit(report)
        except StoreUnavailable as failure:
            log.warning("people could not be told whether presses are lost", cause=str(failure))

    async def _failed(self, parcel: Parcel, cause: str) -> None:
        tenant, (message, _) = self.tenants.get(parcel.stream.partition(":")[0]), unpack(parcel)
        if tenant is None or message.topic == "undelivered":
            return
        kind, _, name = message.to.partition(":")
        person = tenant.config.staff.by_id.get(name)
        if person:
            await tenant.processor_for(parcel.drill).submit(partial(note_undelivered, person_id=person.id))
        # Report each cause once an hour, or a revoked token would raise 1,500 notices.
        # A failure to reach a decider is reported separately for each.
        whom = name if kind != "person" or tenant.config.is_decider(name) else ""
        occasion = f"{kind} {whom} {cause} {tenant.processor.clock.now():%F %H}"
        input_id = f"undelivered:{hashlib.sha256(occasion.encode()).hexdigest()[:24]}"
        if meaning := tenant.config.words.get(f"outside.slack_error.{cause.rpartition(' ')[2]}", ""):
            cause = f"{meaning}; {cause}"
        what = person.name if person else name or tenant.site.channel
        with suppress(AlreadyTaken):
            await tenant.processor.submit(partial(report_undelivered, what=what, cause=cause), input_id)
