import asyncio
import base64
import hashlib
import hmac
import json
import time
from types import SimpleNamespace

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from hansho.delivery import TryLater, Undeliverable
from hansho.language import Words
from hansho.outlets import OutletSettings, build_outlets
from tests.support.announcements import publication

KEY = b"sample-key-for-this-test"


@pytest.fixture
async def hook(monkeypatch):
    monkeypatch.setenv("HANSHO_WEBHOOK_SECRET", KEY.decode())
    hook = SimpleNamespace(requests=[], status=204, headers={})

    async def receive(request):
        hook.requests.append((request.method, request.headers, await request.read()))
        return web.Response(status=hook.status, headers=hook.headers)

    app = web.Application()
    app.router.add_route("*", "/{path}", receive)
    async with TestServer(app) as hook.server, aiohttp.ClientSession(raise_for_status=True) as session:

        def outlet_to(url, **more):
            settings = OutletSettings(webhook={"url": str(url), **more})
            return build_outlets(settings, session, None, Words("en"))["webhook"]

        hook.outlet_to, hook.outlet = outlet_to, outlet_to(hook.server.make_url("/token-in-path"))
        yield hook


@pytest.mark.parametrize("secret", [KEY.decode(), f"whsec_{base64.b64encode(KEY).decode()}"])
async def test_a_receiver_can_verify_id_time_and_body(hook, monkeypatch, secret):
    monkeypatch.setenv("HANSHO_WEBHOOK_SECRET", secret)
    await hook.outlet.send(publication())
    ((method, headers, body),) = hook.requests
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    expected = base64.b64encode(hmac.new(KEY, signed, hashlib.sha256).digest()).decode()
    assert (method, headers["webhook-signature"]) == ("POST", f"v1,{expected}")
    assert abs(int(headers["webhook-timestamp"]) - time.time()) < 60


async def test_the_body_holds_the_order_its_texts_and_what_it_replaces(hook):
    order = publication("見本川/1")
    await hook.outlet.send(order)
    await hook.outlet.send(publication("2", kind="lift", replaces=[order]))
    first, second = (json.loads(body) for _, _, body in hook.requests)
    assert (first["type"], first["timestamp"]) == ("announcement.order", "2026-07-01T02:10:05+09:00")
    assert first["data"]["districts"] == list(order.announcement.districts)
    assert first["data"]["texts"]["cell"]["parts"] == list(order.text("cell").parts)
    assert second["data"]["replaces"] == [first["data"]["id"]] == [hook.requests[0][1]["webhook-id"]]


async def test_a_retry_has_the_same_id_and_body(hook):
    await hook.outlet.send(publication())
    await hook.outlet.send(publication())
    assert len({(headers["webhook-id"], body) for _, headers, body in hook.requests}) == 1


@pytest.mark.parametrize(
    ("status", "retry_after", "after"),
    [(429, "7", 7), (503, "86400", 300), (500, "soon", None), (408, "Wed, 01 Jul 2020 00:00:00 GMT", 0)],
)
async def test_a_passing_fault_is_retried_when_the_receiver_says(hook, status, retry_after, after):
    hook.status, hook.headers = status, {"Retry-After": retry_after}
    with pytest.raises(TryLater) as failure:
        await hook.outlet.send(publication())
    assert failure.value.after == after


@pytest.mark.parametrize(("status", "cause"), [(307, "redirect"), (302, "redirect"), (401, "HTTP 401")])
async def test_a_redirect_or_refusal_is_final_and_hides_the_path(hook, status, cause):
    hook.status, hook.headers = status, {"Location": "/elsewhere"}
    with pytest.raises(Undeliverable, match=cause) as failure:
        await hook.outlet.send(publication())
    assert len(hook.requests) == 1 and "token" not in failure.value.cause


async def test_a_receiver_that_is_silent_or_gone_is_tried_again(hook):
    held = []
    async with await asyncio.start_server(lambda _, writer: held.append(writer), "127.0.0.1", 0) as silent:
        outlet = hook.outlet_to(
            f"http://127.0.0.1:{silent.sockets[0].getsockname()[1]}/", timeout_seconds=0.05
        )
        with pytest.raises(TryLater):
            await outlet.send(publication())
        for writer in held:
            writer.close()
    with pytest.raises(TryLater):
        await outlet.send(publication())


@pytest.mark.parametrize(("secret", "cause"), [("", "is not set"), ("whsec_!", "not Base64")])
async def test_nothing_goes_unsigned(hook, monkeypatch, secret, cause):
    monkeypatch.setenv("HANSHO_WEBHOOK_SECRET", secret)
    with pytest.raises(Undeliverable, match=cause):
        await hook.outlet.send(publication())
    assert cause in (await hook.outlet.check())[0] and hook.requests == []


async def test_check_posts_nothing(hook):
    hook.status = 405
    assert await hook.outlet.check() == []
    hook.status = 502
    assert "502" in (await hook.outlet.check())[0]
    assert {(method, body) for method, _, body in hook.requests} == {("HEAD", b"")}


@pytest.mark.parametrize("sign", ["drill", "announcement", "texts"])
async def test_any_one_sign_of_a_drill_stops_it(hook, sign):
    mislabelled = publication().model_copy(update={sign: getattr(publication(drill=True), sign)})
    with pytest.raises(Undeliverable, match="drill"):
        await hook.outlet.send(mislabelled)
    assert hook.requests == []
