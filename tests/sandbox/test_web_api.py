"""The Web API answers the real SDK as Slack would, and records what it refuses."""

import json

import aiohttp
import pytest
from slack_sdk.errors import SlackApiError

from hansho.errors import InputError
from hansho.sandbox.slack import SandboxSlack, SandboxUser
from hansho.sandbox.slack.api.gateway import METHODS
from hansho.sandbox.slack.api.rate_limits import RateLimits
from tests.support import bolt
from tests.support.bolt import CHANNEL, MAYOR, OFFICER, section, web_client

slack = bolt.slack
TAG = {"event_type": "parcel", "event_payload": {"key": "a"}}


@pytest.fixture
def client(slack):
    return web_client(slack)


async def refusal(call):
    with pytest.raises(SlackApiError) as refused:
        await call
    return refused.value.response


def violated(slack):
    return [each.error for each in slack.violations]


async def test_each_token_opens_only_its_own_methods_in_its_own_workspace(slack, client):
    other = SandboxSlack([], {}, team_id="T0OTHER")
    assert (await client.auth_test())["team_id"] == slack.team_id
    await refusal(web_client(slack, other.bot_token).auth_test())
    await refusal(web_client(slack, slack.app_token).auth_test())
    await refusal(client.apps_connections_open(app_token=slack.bot_token))
    await refusal(client.api_call("chat.shout"))
    assert violated(slack) == ["invalid_auth", *["not_allowed_token_type"] * 2, "unknown_method"]


async def test_a_missing_scope_is_named_and_hides_mail_addresses(slack, client):
    assert (await client.users_lookupByEmail(email=MAYOR.mail.upper()))["user"]["profile"][
        "email"
    ] == MAYOR.mail
    slack.scopes -= {"users:read.email", "im:history"}
    response = await refusal(client.users_lookupByEmail(email=MAYOR.mail))
    assert (response["error"], response["needed"]) == ("missing_scope", "users:read.email")
    assert set(response.headers["x-oauth-scopes"].split(",")) == slack.scopes
    assert "email" not in (await client.users_info(user=MAYOR.id))["user"]["profile"]
    direct = (await client.conversations_open(users=MAYOR.id))["channel"]["id"]
    assert (await refusal(client.conversations_history(channel=direct)))["needed"] == "im:history"


async def test_a_person_who_is_not_there_is_an_answer_and_no_violation(slack, client):
    assert (await refusal(client.users_lookupByEmail(email="nobody@example.org")))[
        "error"
    ] == "users_not_found"
    assert slack.violations == []


async def test_a_user_id_opens_a_conversation_but_cannot_update_it(slack, client):
    posted = await client.chat_postMessage(
        channel=MAYOR.id, text="提案", blocks=[section("本文")], metadata=TAG
    )
    await refusal(client.chat_update(channel=MAYOR.id, ts=posted["ts"], text="済"))
    assert violated(slack) == ["channel_not_found"]
    await client.chat_update(channel=posted["channel"], ts=posted["ts"], text="済")
    (message,) = slack.dms(MAYOR)
    assert (message.text, message.blocks, message.metadata, message.edits) == ("済", [], TAG, 1)


async def test_a_bad_message_is_refused_and_changes_nothing(slack, client):
    ts = (await client.chat_postMessage(channel=CHANNEL, text="元"))["ts"]
    theirs = await slack.say(MAYOR, CHANNEL, "市長の発言")
    response = await refusal(client.chat_postMessage(channel=CHANNEL, text="a", blocks=[section("")]))
    assert "/blocks/0/text/text" in response["response_metadata"]["messages"][0]
    await refusal(client.chat_update(channel=CHANNEL, ts=ts, text="長" * 4001))
    await refusal(client.chat_update(channel=CHANNEL, ts=theirs.ts, text="a"))
    await refusal(client.api_call("chat.postMessage", json={"channel": CHANNEL}))
    assert violated(slack) == ["invalid_blocks", "msg_too_long", "cant_update_message", "no_text"]
    assert [each.text for each in slack.messages(CHANNEL)] == ["元", "市長の発言"]


async def test_what_slack_drops_with_only_a_warning_is_a_violation(slack, client):
    await client.chat_postMessage(
        channel=CHANNEL, text="長" * 40_001, thread_ts="1.2", metadata=TAG | {"event_type": "a.b"}
    )
    (message,) = slack.messages(CHANNEL)
    assert (len(message.text), message.thread_ts, message.metadata) == (40_000, None, None)
    assert violated(slack) == ["thread_not_found", "invalid_metadata_schema", "message_truncated"]


async def test_membership_is_needed_to_post_and_to_see_a_private_reply(slack, client):
    slack.leave(OFFICER.id, CHANNEL)
    await refusal(client.chat_postEphemeral(channel=CHANNEL, user=OFFICER.id, text="a"))
    slack.leave(slack.bot_user_id, CHANNEL)
    await refusal(client.chat_postMessage(channel=CHANNEL, text="a"))
    assert violated(slack) == ["user_not_in_channel", "not_in_channel"]
    assert not (await client.conversations_info(channel=CHANNEL))["channel"]["is_member"]
    slack.join(OFFICER.id, CHANNEL)
    assert (await client.conversations_members(channel=CHANNEL))["members"] == [OFFICER.id, MAYOR.id]


async def test_a_form_body_carries_blocks_and_the_token(slack):
    form = {"token": slack.bot_token, "channel": "#本部", "blocks": json.dumps([section("本文")])}
    async with aiohttp.ClientSession() as session:
        await session.post(f"{slack.api_url}chat.postMessage", data=form)
        await session.post(f"{slack.api_url}chat.postMessage", data=form | {"blocks": "["})
    assert "本文" in slack.messages(CHANNEL)[0].all_text
    assert violated(slack) == ["invalid_blocks_format"]


async def test_history_is_newest_first_without_replies_and_gives_payloads_on_request(slack, client):
    first, second, third = [
        (await client.chat_postMessage(channel=CHANNEL, text=text, metadata=TAG))["ts"] for text in "123"
    ]
    reply = (await client.chat_postMessage(channel=CHANNEL, text="返信", thread_ts=first))["ts"]
    pages = [page["messages"] async for page in await client.conversations_history(channel=CHANNEL, limit=2)]
    assert [[each["ts"] for each in page] for page in pages] == [[third, second], [first]]
    assert pages[1][0]["reply_count"] == 1 and "event_payload" not in pages[1][0]["metadata"]
    recent = await client.conversations_history(channel=CHANNEL, oldest=second, include_all_metadata=True)
    assert [(each["ts"], each["metadata"]) for each in recent["messages"]] == [(third, TAG)]
    thread = await client.conversations_replies(channel=CHANNEL, ts=first)
    assert [each["ts"] for each in thread["messages"]] == [first, reply]


async def test_a_large_staff_comes_in_pages():
    staff = [SandboxUser(f"U{number}", "見本", do_not_disturb=number == 7) for number in range(450)]
    async with SandboxSlack(staff, {}) as slack:
        client = web_client(slack)
        pages = [page["members"] async for page in await client.users_list(limit=1000)]
        assert [len(page) for page in pages] == [200, 200, 51]
        assert [(await client.dnd_info(user=id))["dnd_enabled"] for id in ("U6", "U7")] == [False, True]
        assert (await refusal(client.users_list(cursor="?x")))["error"] == "invalid_cursor"


async def test_an_upload_lands_in_its_thread_and_completes_once(slack, client):
    ts = (await client.chat_postMessage(channel=CHANNEL, text="水位"))["ts"]
    uploaded = await client.files_upload_v2(
        channel=CHANNEL, thread_ts=ts, content=b"\x89PNG", filename="川.png"
    )
    (reply,) = slack.replies(slack.messages(CHANNEL)[0])
    assert (reply.files[0].content, reply.files[0].mimetype) == (b"\x89PNG", "image/png")
    await refusal(client.files_completeUploadExternal(files=[{"id": uploaded["file"]["id"]}]))
    await refusal(client.files_upload_v2(channel=MAYOR.id, content=b"a", filename="a.txt"))
    assert violated(slack) == ["file_not_found", "channel_not_found"]


async def test_the_app_deletes_only_its_own_messages(slack, client):
    ts = (await client.chat_postMessage(channel=CHANNEL, text="重複"))["ts"]
    theirs = await slack.say(MAYOR, CHANNEL, "市長の発言")
    await client.chat_delete(channel=CHANNEL, ts=ts)
    assert (await refusal(client.chat_delete(channel=CHANNEL, ts=ts)))["error"] == "message_not_found"
    await refusal(client.chat_delete(channel=CHANNEL, ts=theirs.ts))
    assert (slack.messages(CHANNEL), violated(slack)) == ([theirs], ["cant_delete_message"])


async def test_a_message_is_pinned_once(slack, client):
    ts = (await client.chat_postMessage(channel=CHANNEL, text="状況"))["ts"]
    await client.pins_add(channel=CHANNEL, timestamp=ts)
    assert (await refusal(client.pins_add(channel=CHANNEL, timestamp=ts)))["error"] == "already_pinned"
    assert slack.messages(CHANNEL)[0].pinned


async def test_a_view_is_not_updated_over_a_newer_one(slack, client):
    home = {"type": "home", "blocks": [section("状況")]}
    first = (await client.views_publish(user_id=MAYOR.id, view=home))["view"]
    await client.views_update(view_id=first["id"], view=home, hash=first["hash"])
    assert (await refusal(client.views_publish(user_id=MAYOR.id, view=home, hash=first["hash"])))[
        "error"
    ] == "hash_conflict"
    await refusal(client.views_update(view_id="V0NEVER", view=home))
    assert violated(slack) == ["not_found"]


async def test_faults_strike_in_order_and_only_their_own_calls(slack, client):
    slack.faults.rate_limit("chat.postMessage", retry_after=7, channel=CHANNEL)
    slack.faults.server_error("chat.postMessage", status=502, channel=CHANNEL)
    slack.faults.error("chat.postMessage", "internal_error", channel=CHANNEL, after_work=True)
    await client.chat_postMessage(channel=MAYOR.id, text="別")
    responses = [await refusal(client.chat_postMessage(channel=CHANNEL, text=text)) for text in "123"]
    await client.chat_postMessage(channel=CHANNEL, text="4")
    assert [each.status_code for each in responses] == [429, 502, 200]
    assert responses[0].headers["Retry-After"] == "7"
    assert [each.text for each in slack.messages(CHANNEL)] == ["3", "4"]
    assert [call.error for call in slack.calls] == [None, "ratelimited", "http_502", "internal_error", None]
    assert [call.at for call in slack.calls] == sorted({call.at for call in slack.calls})
    assert slack.violations == []


async def test_a_dropped_reply_leaves_the_work_done(slack, client):
    slack.faults.drop_reply("chat.postMessage")
    with pytest.raises(aiohttp.ClientError):
        await client.chat_postMessage(channel=CHANNEL, text="一度だけ")
    assert len(slack.messages(CHANNEL)) == 1


async def test_enforced_limits_allow_a_short_burst_in_each_channel():
    async with SandboxSlack([MAYOR], {CHANNEL: "本部"}, rate_limits=True) as slack:
        with pytest.raises(SlackApiError, match="ratelimited"):
            for _ in range(50):
                await web_client(slack).chat_postMessage(channel=CHANNEL, text="a")
        await web_client(slack).chat_postMessage(channel=MAYOR.id, text="a")
        assert len(slack.messages(CHANNEL)) >= 5


def test_waiting_as_long_as_told_is_enough():
    limits = RateLimits()
    assert [limits.wait("chat.update", 3, "C", 0) for _ in range(51)] == [0] * 50 + [60]
    assert [limits.wait("chat.update", 3, "C", now) for now in (59.5, 60)] == [1, 0]
    assert [limits.wait("chat.postMessage", None, "C", now) for now in [0] * 6 + [1, 1]] == [0] * 5 + [
        1,
        0,
        1,
    ]
    assert [limits.wait("chat.postMessage", None, f"U{n}", 100) for n in range(301)] == [0] * 300 + [60]


def test_the_tiers_are_those_of_slacks_own_table(corpus):
    table = json.loads(
        (corpus / "slack/java-slack-sdk/metadata/web-api/rate_limit_tiers.json").read_text("utf-8")
    )
    published = {name: int(table[name][4]) if table[name].startswith("Tier") else None for name in METHODS}
    assert {name: method.tier for name, method in METHODS.items()} == published


async def test_a_wait_that_fails_says_what_was_refused(slack, client):
    await refusal(client.chat_postMessage(channel="C0NONE", text="提案"))
    with pytest.raises(TimeoutError, match="C0NONE"):
        await slack.wait_message(CHANNEL, "提案", timeout=0.01)


async def test_a_port_in_use_is_a_clear_error_and_a_restart_keeps_the_workspace(slack, client):
    await client.chat_postMessage(channel=CHANNEL, text="前")
    with pytest.raises(InputError, match=str(slack.port)):
        await SandboxSlack([], {}).start(slack.port)
    await slack.stop()
    await slack.start(slack.port)
    assert len((await client.conversations_history(channel=CHANNEL))["messages"]) == 1
