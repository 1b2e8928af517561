import asyncio
import base64
import contextlib
import ssl

import aiohttp
import pytest
import trustme
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from yarl import URL

from hansho.errors import InputError
from hansho.slack.connection import client_session, proxy_for, slack_client
from hansho.slack.web_api import NoAnswer, RateLimited, Refused, answer

PROXIES = {"http": "plain:1", "https": "http://secure:2", "no": ".lg.test, 10.0.0.0/8,gauge.test:8080"}


@pytest.mark.parametrize(
    ("url", "proxy"),
    [
        ("https://slack.test/", "secure"),
        ("wss://slack.test/", "secure"),
        ("http://feed.test/", "plain"),
        ("http://gauge.test/", "plain"),
        ("http://gauge.test:8080/", None),
        ("https://river.lg.test/", None),
        ("http://10.1.2.3/", None),
        ("http://127.0.0.2:3000/", None),
        ("http://[::1]/", None),
        ("http://localhost/", None),
    ],
)
def test_no_proxy_and_loopback_go_direct(url, proxy):
    chosen = proxy_for(URL(url), PROXIES)
    assert (chosen and chosen.host) == proxy


@contextlib.asynccontextmanager
async def serving(reply, context=None):
    async def handle(_request):
        return reply()

    server = RawTestServer(handle, host="127.0.0.1")
    await server.start_server(ssl=context)
    yield server
    await server.close()


async def pipe(reader, writer):
    with contextlib.closing(writer), contextlib.suppress(OSError):
        while data := await reader.read(2**16):
            writer.write(data)


async def test_slack_is_reached_through_a_proxy_with_a_password_and_a_private_authority(
    tmp_path, monkeypatch
):
    authority, context, asked = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), []
    authority.issue_cert("slack.test").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")

    async def tunnel(reader, writer):
        asked.append((await reader.readuntil(b"\r\n\r\n")).decode())
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", slack.port)
        writer.write(b"HTTP/1.1 200 OK\r\n\r\n")
        await asyncio.gather(pipe(reader, far_writer), pipe(far_reader, writer))

    async def call():
        async with client_session() as session:
            return await slack_client("xoxb-1", "https://slack.test/api/", session).auth_test()

    async with (
        serving(lambda: web.json_response({"ok": True}), context) as slack,
        await asyncio.start_server(tunnel, "127.0.0.1") as proxy,
    ):
        monkeypatch.setenv("HTTPS_PROXY", f"http://town:p%40ss@127.0.0.1:{proxy.sockets[0].getsockname()[1]}")
        with pytest.raises(aiohttp.ClientConnectorCertificateError):
            await call()
        monkeypatch.setenv("HANSHO_CA_FILE", str(tmp_path / "ca.pem"))
        assert (await call())["ok"]
    assert asked[-1].startswith("CONNECT slack.test:443")
    assert base64.b64encode(b"town:p@ss").decode() in asked[-1]


async def test_the_sdk_does_not_send_loopback_to_the_proxy(monkeypatch):
    async with (
        serving(lambda: web.json_response({"ok": True})) as slack,
        serving(lambda: web.Response(status=502)) as proxy,
    ):
        monkeypatch.setenv("HTTP_PROXY", str(proxy.make_url("")))
        async with client_session() as session:
            assert (await slack_client("xoxb-1", str(slack.make_url("/api/")), session).auth_test())["ok"]


@pytest.mark.parametrize(
    ("name", "value"), [("HANSHO_CA_FILE", "missing.pem"), ("HTTPS_PROXY", "socks5://127.0.0.1")]
)
async def test_a_bad_proxy_or_authority_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=name):
        client_session()


@pytest.mark.parametrize(
    ("status", "kind", "body", "failure"),
    [
        (429, "text/plain", "slow down", RateLimited),
        (429, "text/html", "", RateLimited),
        (200, "application/json", '{"ok": false, "error": "ratelimited"}', RateLimited),
        (500, "text/plain", "oops", NoAnswer),
        (502, "application/json", "<html>", NoAnswer),
        (200, "text/html", "<html>please log in", NoAnswer),
        (200, "text/plain", "ok", NoAnswer),
        (200, "application/json", "[1]", NoAnswer),
        (200, "application/json", "", NoAnswer),
        (404, "text/plain", "404: Not Found", Refused),
        (200, "application/json", '{"ok": false, "error": "invalid_auth"}', Refused),
    ],
)
async def test_whatever_comes_back_is_sorted(status, kind, body, failure):
    def reply():
        return web.Response(status=status, content_type=kind, text=body, headers={"retry-after": "7"})

    async with serving(reply) as server, client_session() as session:
        with pytest.raises(failure) as raised:
            await answer("auth.test", slack_client("xoxb-1", str(server.make_url("/")), session).auth_test())
    assert failure is not RateLimited or raised.value.seconds == 7
