"""Deadlines, retries, signatures and the life of the sockets."""

import asyncio
import json
from contextlib import asynccontextmanager

import aiohttp
import pytest
from slack_bolt.async_app import AsyncApp
from slack_sdk.errors import SlackApiError

from hansho.sandbox.slack import SandboxSlack, SandboxUser, Timing
from tests.support import bolt
from tests.support.bolt import (
    CHANNEL,
    MAYOR,
    actions,
    bolt_app,
    button,
    modal,
    section,
    socket_mode,
    web_client,
)

slack = bolt.slack


def sandbox(**seconds):
    return SandboxSlack([MAYOR], {CHANNEL: "本部"}, timing=Timing(**seconds))


@asynccontextmanager
async def raw_socket(slack):
    url = (await web_client(slack).apps_connections_open(app_token=slack.app_token))["url"]
    async with aiohttp.ClientSession() as session, session.ws_connect(url, autoping=False) as socket:
        assert (await socket.receive_json())["type"] == "hello"
        yield socket


async def acknowledge(socket):
    envelope = await socket.receive_json()
    await socket.send_json({"envelope_id": envelope["envelope_id"]})
    return envelope


async def command_payload(slack):
    async with raw_socket(slack) as socket:
        ack, _ = await asyncio.gather(slack.command(MAYOR, "/hq"), acknowledge(socket))
    return ack.payload


def answer_commands(app):
    @app.command("/hq")
    async def hq(ack):
        await ack()


async def test_a_trigger_id_works_once_and_not_for_long(slack):
    trigger = {"trigger_id": (await command_payload(slack))["trigger_id"], "view": modal(section("a"))}
    await web_client(slack).views_open(**trigger)
    with pytest.raises(SlackApiError, match="exchanged_trigger_id"):
        await web_client(slack).views_push(**trigger)
    async with sandbox(trigger=0) as hasty:
        trigger["trigger_id"] = (await command_payload(hasty))["trigger_id"]
        with pytest.raises(SlackApiError, match="expired_trigger_id"):
            await web_client(hasty).views_open(**trigger)
        assert hasty.modal(MAYOR) is None


async def test_a_response_url_works_five_times_and_not_for_ever(slack):
    async with aiohttp.ClientSession() as session, sandbox(response_url=0) as hasty:
        url = (await command_payload(slack))["response_url"]
        assert [(await session.post(url, json={"text": "a"})).status for _ in range(6)] == [200] * 5 + [404]
        await session.post((await command_payload(hasty))["response_url"], json={"text": "a"})
    assert [each.error for each in slack.violations + hasty.violations] == ["used_url", "expired_url"]
    assert len(slack.ephemerals(MAYOR)) == 5


@pytest.mark.parametrize("mode", ["socket", "http"])
async def test_a_late_acknowledgement_is_a_violation(mode):
    async with sandbox(ack=0.05) as slack, bolt_app(slack, mode) as app:
        released = asyncio.Event()

        @app.command("/hq")
        async def slow(ack):
            await released.wait()
            await ack("遅い")

        assert (await slack.command(MAYOR, "/hq 点呼")).error == "ack_timeout"
        released.set()
    assert [(each.error, each.detail) for each in slack.violations] == [("ack_timeout", "/hq 点呼")]
    assert slack.ephemerals(MAYOR) == []


async def test_an_unacknowledged_event_comes_three_more_times_with_the_same_id():
    async with sandbox(ack=0.02, event_retries=(0, 0, 0)) as slack, raw_socket(slack) as socket:
        await slack.open_home(MAYOR)
        envelopes = [await socket.receive_json() for _ in range(4)]
    assert [each["retry_attempt"] for each in envelopes] == [0, 1, 2, 3]
    assert len({each["payload"]["event_id"] for each in envelopes}) == 1


async def test_each_payload_goes_to_one_connection_and_can_be_sent_again(slack):
    async with raw_socket(slack) as one, raw_socket(slack) as two:
        first, to_one = await asyncio.gather(slack.command(MAYOR, "/hq"), acknowledge(one))
        again, to_two = await asyncio.gather(slack.redeliver(first), acknowledge(two))
    assert first.ok and again.ok and to_one["payload"] == to_two["payload"]


async def test_a_silent_socket_stays_open_and_carries_nothing():
    async with sandbox(ack=0.05) as slack, raw_socket(slack) as socket:
        await socket.ping(b"1")
        assert (await socket.receive()).data == b"1"
        slack.faults.silence_sockets()
        await socket.ping(b"2")
        assert (await slack.command(MAYOR, "/hq")).error == "connection_lost"
        with pytest.raises(TimeoutError):
            await socket.receive(0.05)
        assert (slack.connections, slack.violations) == (0, [])
        slack.faults.cut_sockets()
        assert (await socket.receive()).type is not aiohttp.WSMsgType.TEXT


async def test_bolt_reconnects_when_asked_to_refresh(slack):
    app = AsyncApp(client=web_client(slack), signing_secret=slack.signing_secret)
    answer_commands(app)
    async with socket_mode(slack, app):
        await slack.faults.refresh_sockets()
        assert slack.connections == 0
        await slack.connected()
        assert (await slack.command(MAYOR, "/hq")).ok


async def test_an_outage_cuts_the_sockets_and_loses_what_is_pressed(slack):
    async with raw_socket(slack):
        slack.faults.begin_outage()
        assert (slack.connections, (await slack.command(MAYOR, "/hq")).error) == (0, "outage")
    with pytest.raises(SlackApiError, match="503"):
        await web_client(slack).auth_test()
    slack.faults.end_outage()
    assert (await slack.command(MAYOR, "/hq")).error == "not_connected"
    assert (await command_payload(slack))["command"] == "/hq"
    assert slack.violations == []


async def test_an_app_with_another_secret_turns_the_request_away(slack):
    async with SandboxSlack([], {}, team_id="T0OTHER") as other, bolt_app(other, "http") as app:
        answer_commands(app)
        slack.request_url = other.request_url
        assert (await slack.command(MAYOR, "/hq")).error == "http_401"


async def test_fifteen_hundred_presses_at_once_all_arrive():
    staff = [SandboxUser(f"U{number}", "見本") for number in range(1500)]
    async with (
        SandboxSlack(staff, {CHANNEL: "本部"}, timing=Timing(ack=60)) as slack,
        raw_socket(slack) as socket,
    ):
        await web_client(slack).chat_postMessage(
            channel=CHANNEL, text="点呼", blocks=[actions(button("rollcall", "参集"))]
        )
        (card,) = slack.messages(CHANNEL)
        presses = asyncio.gather(*(slack.press(each, card, "rollcall") for each in staff))
        heard = {(await acknowledge(socket))["payload"]["user"]["id"] for _ in staff}
        assert all(ack.ok for ack in await presses) and len(heard) == 1500


async def test_payloads_use_only_the_keys_of_slacks_own_samples(slack, corpus):
    def sample(name):
        (file,) = (corpus / "slack/java-slack-sdk").rglob(f"{name}Payload.json")
        return json.loads(file.read_text("utf-8"))

    client = web_client(slack)
    command = await command_payload(slack)
    await client.views_open(trigger_id=command["trigger_id"], view=modal(section("a")))
    await client.chat_postMessage(channel=CHANNEL, text="a", blocks=[actions(button("go", "a", value="1"))])
    press = (await slack.press(MAYOR, slack.messages(CHANNEL)[0], "go")).payload
    submission = (await slack.submit(MAYOR)).payload
    event = (await slack.open_home(MAYOR)).payload
    actions_sample, submission_sample = sample("BlockAction"), sample("ViewSubmission")
    # The samples of views leave out their lists.
    for ours, theirs, lists in [
        (command, sample("SlashCommand"), ()),
        (press, actions_sample, ()),
        *[(press[key], actions_sample[key], ()) for key in ("container", "user", "team", "message")],
        (press["actions"][0], actions_sample["actions"][0], ()),
        (submission, submission_sample, ("response_urls",)),
        (submission["view"], submission_sample["view"], ("blocks",)),
        (event, sample("AppHomeOpened"), ()),
        (event["event"], sample("AppHomeOpened")["event"], ()),
    ]:
        assert ours.keys() - theirs.keys() == set(lists)
