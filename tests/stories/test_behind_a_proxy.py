"""A town hall whose only way out is a proxy with a password, and whose TLS is signed by its own authority."""

import contextlib
import ssl
from types import SimpleNamespace

import pytest
import trustme

from hansho.announcements import Announcer
from hansho.clock import WallClock
from hansho.doctor import examine
from hansho.observations.weather import Warnings
from hansho.sandbox.feeds import ScriptedFeeds
from hansho.sandbox.telegrams import warning_named
from hansho.service.site import load_site
from hansho.settings import Settings
from tests.support import process
from tests.support.relay import proxy_to, relay_to
from tests.support.telegrams import TOWN, xml
from tests.support.town import CHANNEL, MAYOR

bot = process.bot
# Nothing listens on port 9, so these can be reached through the proxy or not at all.
API, SOCKET, FEEDS = "slack.localhost", "socket.localhost", "feeds.localhost"


@pytest.fixture
async def hall(bot, tmp_path):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert(API, SOCKET, FEEDS).configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    feeds = ScriptedFeeds(WallClock())
    await feeds.start()
    slack_url, feeds_url = bot.slack.page_url.rstrip("/"), feeds.url.removesuffix("/feed/")
    async with contextlib.AsyncExitStack() as stack:
        stack.push_async_callback(feeds.stop)
        to_slack = await stack.enter_async_context(relay_to(slack_url, context))
        to_feeds = await stack.enter_async_context(relay_to(feeds_url, context))
        to_slack.renamed = {
            slack_url: f"https://{API}:9",
            slack_url.replace("http", "ws"): f"wss://{SOCKET}:9",
        }
        to_feeds.renamed = {feeds_url: f"https://{FEEDS}:9"}
        ports = {API: to_slack.port, SOCKET: to_slack.port, FEEDS: to_feeds.port}
        proxy = await stack.enter_async_context(proxy_to(ports))
        stack.push_async_callback(bot.kill)
        bot.environment |= {
            "HTTPS_PROXY": proxy.url,
            "HANSHO_CA_FILE": str(tmp_path / "ca.pem"),
            "SLACK_API_URL": f"https://{API}:9/api/",
            "HANSHO_FEED_URL": f"https://{FEEDS}:9/feed/",
            "HANSHO_POLL_SECONDS": "0.2",
        }
        yield SimpleNamespace(proxy=proxy, feeds=feeds)


async def test_a_warning_a_proposal_a_press_and_a_picture_all_pass_through(bot, hall):
    await bot.start()
    warning = warning_named("レベル3大雨警報")
    issued = Warnings(time=WallClock().now(), area=TOWN, family=warning.family, in_force=(warning,))
    hall.feeds.publish(xml(issued), office="015000")
    await bot.slack.wait_message(CHANNEL, "レベル3大雨警報")
    await bot.reads("来福橋", 2.25)
    card = await bot.slack.wait_message(CHANNEL, "避難指示", button="approve")
    assert (await bot.slack.press(MAYOR, card, "approve")).ok
    assert [order["approved_by"] for order in (await bot.status())["orders"]] == [MAYOR]
    await bot.slack.wait_for(lambda: any(message.files for message in bot.slack.messages(CHANNEL)))
    assert hall.proxy.tunnelled == {API, SOCKET, FEEDS}
    assert bot.slack.violations == [] and "p%40ss" not in bot.log


async def test_the_doctor_tells_a_blocked_host_from_an_unknown_authority(bot, hall, monkeypatch):
    async def failures():
        findings = await examine(load_site(bot.folder / "hansho.toml"), Settings(), WallClock(), 20)
        return [f"{each.text} {each.fix}" for each in findings if each.status == "failure"]

    monkeypatch.setattr(Announcer, "check", lambda *_: [])
    for name, value in (bot.environment | {"HANSHO_LANG": "en"}).items():
        monkeypatch.setenv(name, value)
    assert await failures() == []
    del hall.proxy.allowed[SOCKET]
    [blocked] = await failures()
    assert f"The proxy does not let us through to {SOCKET}" in blocked and "p%40ss" not in blocked
    monkeypatch.delenv("HANSHO_CA_FILE")
    untrusted = await failures()
    assert len(untrusted) == 4 and all("HANSHO_CA_FILE" in each for each in untrusted)
