"""An unmodified Bolt app wired to a sandbox, in either of Slack's modes."""

from contextlib import asynccontextmanager

import pytest
from aiohttp.test_utils import TestServer
from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.web.async_client import AsyncWebClient

from hansho.sandbox.slack import SandboxSlack, SandboxUser

MAYOR = SandboxUser("U0MAYOR", "見本 市長", "市長", "mayor@example.org")
OFFICER = SandboxUser("U0OFFICER", "見本 当直", "防災担当", "officer@example.org")
CHANNEL = "C0HQ"


def web_client(slack, token=None):
    return AsyncWebClient(token or slack.bot_token, base_url=slack.api_url, retry_handlers=[])


@asynccontextmanager
async def socket_mode(slack, app, **options):
    handler = AsyncSocketModeHandler(app, slack.app_token, **options)
    before = slack.connections
    await handler.connect_async()
    try:
        await slack.connected(before + 1)
        yield handler
    finally:
        await handler.close_async()


@asynccontextmanager
async def bolt_app(slack, mode="socket"):
    app = AsyncApp(client=web_client(slack), signing_secret=slack.signing_secret)
    if mode == "socket":
        async with socket_mode(slack, app):
            yield app
    else:
        async with TestServer(app.web_app(), host="127.0.0.1") as server:
            slack.request_url = str(server.make_url("/slack/events"))
            yield app


def plain(text):
    return {"type": "plain_text", "text": text}


CONFIRM = {
    "title": plain("確認"),
    "text": plain("発令しますか"),
    "confirm": plain("実行"),
    "deny": plain("戻る"),
}


def section(text, **more):
    return {"type": "section", "text": {"type": "mrkdwn", "text": text}, **more}


def button(action_id, label, **more):
    return {"type": "button", "action_id": action_id, "text": plain(label), **more}


def actions(*elements):
    return {"type": "actions", "elements": list(elements)}


def option(label, value):
    return {"text": plain(label), "value": value}


def field(block_id, kind, label=None, optional=False, **more):
    element = {"type": kind, "action_id": "value", **more}
    return {
        "type": "input",
        "block_id": block_id,
        "label": plain(label or block_id),
        "element": element,
        "optional": optional,
    }


def modal(*blocks, title="報告", **more):
    return {
        "type": "modal",
        "callback_id": "form",
        "title": plain(title),
        "submit": plain("送信"),
        "blocks": list(blocks),
        **more,
    }


@pytest.fixture
async def slack():
    async with SandboxSlack([OFFICER, MAYOR], {CHANNEL: "本部"}) as sandbox:
        yield sandbox
