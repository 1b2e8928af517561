import asyncio
import os
import signal
from dataclasses import replace

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from hansho.outbox import Outbox, courier
from hansho.outbox.limits import RateLimit
from hansho.outbox.turns import Turn
from hansho.sandbox.slack import SandboxSlack, SandboxUser
from hansho.slack.connection import client_session, slack_client
from hansho.slack.courier import Pace, SlackCourier, SlackMessage, sending
from tests.support.bolt import CHANNEL, MAYOR, actions, button, plain, section
from tests.support.store import parcel, python_process, running, until

POST, UPDATE, HISTORY = "chat.postMessage", "chat.update", "conversations.history"
STAFF = [SandboxUser(f"U{n:03}", f"見本 {n}", "職員", f"{n}@example.org") for n in range(40)]


class Town:
    def __init__(self, store, url, slack, session):
        self.redis_url = url
        self.slack, self.drawings, self.failures = slack, {}, []
        self._store, self._client = store, slack_client(slack.bot_token, slack.api_url, session)
        self.courier = self.replica()

    def replica(self, pace=None):
        return SlackCourier(
            self._store, "lane", self._client, self.draw, self.on_failure, pace or Pace.unlimited()
        )

    async def draw(self, each):
        return self.drawings[each.key]

    async def on_failure(self, each, cause):
        self.failures.append((each.key, cause))

    async def queue(self, key, text=None, to=CHANNEL, priority=2, **more):
        self.drawings[key] = SlackMessage(to, text or key, **more)
        await Outbox(self._store, "lane").enqueue([parcel(key, to, priority)])

    async def send(self, *arguments, **more):
        await self.queue(*arguments, **more)
        assert await self.courier.drain(10)

    def texts(self, channel=CHANNEL):
        return [message.text for message in self.slack.messages(channel)]


@pytest.fixture
async def town(redis, redis_url, monkeypatch):
    monkeypatch.setattr(courier, "FIRST_PAUSE", 0.01)
    monkeypatch.setattr(courier, "MENDING_PAUSES", (0.05,))
    async with (
        SandboxSlack([MAYOR, *STAFF], {CHANNEL: "hq", "C2": "other"}) as slack,
        client_session() as session,
    ):
        yield Town(redis, redis_url, slack, session)


@pytest.mark.parametrize("to", [CHANNEL, MAYOR.id])
async def test_a_key_is_posted_once_then_edited_and_only_when_it_changed(town, to):
    for text in ("提案", "提案", "発令"):
        await town.send("card", text, to, blocks=[section(text)])
    (message,) = town.slack.messages(to)
    assert (message.text, [call.method for call in town.slack.calls]) == ("発令", [POST, UPDATE])
    assert await town.courier.where("town", "card") == (message.channel, message.ts)
    assert town.slack.violations == []


async def test_what_is_superseded_or_only_an_edit_of_nothing_is_dropped(town):
    await town.queue("stale")
    town.drawings["stale"] = None
    await town.send("edit", only_update=True)
    assert town.slack.calls == []


async def test_a_reply_waits_for_its_parent_even_behind_it_and_stands_alone_without_one(town):
    await town.queue("reply", thread="parent")
    await town.queue("orphan", thread="never")
    await town.send("parent")
    threads = {message.text: message.thread_ts for message in town.slack.messages(CHANNEL)}
    assert (threads["reply"], threads["orphan"]) == ((await town.courier.where("town", "parent"))[1], None)


@pytest.mark.parametrize(
    ("to", "thread"), [(CHANNEL, None), (MAYOR.id, None), (CHANNEL, "parent"), (MAYOR.id, "parent")]
)
@pytest.mark.parametrize("fault", ["cut", "internal_error"])
async def test_a_post_whose_reply_was_lost_is_found_and_not_repeated(town, to, thread, fault):
    await town.send("parent", to=to)
    if fault == "cut":
        town.slack.faults.drop_reply(POST)
    else:
        town.slack.faults.error(POST, fault, after_work=True)
    await town.send("card", "提案", to, thread=thread)
    await town.send("card", "発令", to, thread=thread)
    assert town.texts(to) == ["parent", "発令"]


@pytest.mark.parametrize("is_edit_limited", [False, True])
async def test_a_message_found_in_history_is_brought_up_to_date(town, is_edit_limited):
    if is_edit_limited:
        town.slack.faults.rate_limit("chat.update", retry_after=1)
    town.slack.faults.drop_reply(POST)
    town.slack.faults.server_error(HISTORY)
    async with running(town.courier):
        await town.queue("card", "提案")
        await town.slack.wait_message(CHANNEL, "提案")
        town.drawings["card"] = SlackMessage(CHANNEL, "発令")
        await town.courier.drain()
    assert town.texts() == ["発令"]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda faults: faults.error(HISTORY, "missing_scope", times=None),
        lambda faults: faults.server_error(HISTORY, times=None),
        lambda faults: faults.rate_limit(HISTORY, retry_after=60, times=None),
    ],
)
async def test_a_decision_is_delivered_when_history_cannot_be_read(town, spoil):
    spoil(town.slack.faults)
    town.slack.faults.server_error(POST)
    await town.send("card", priority=0)
    assert town.texts() == ["card"]


@pytest.mark.parametrize("to", [CHANNEL, MAYOR.id])
async def test_a_decision_that_could_not_wait_for_history_loses_its_twins_afterwards(town, to, monkeypatch):
    monkeypatch.setattr(sending, "URGENT_WAIT_SECONDS", 0)
    town.slack.faults.rate_limit(HISTORY, retry_after=1)
    town.slack.faults.drop_reply(POST, times=2)
    async with running(town.courier):
        await town.queue("card", "提案", to, priority=0)
        await until(lambda: len(town.slack.calls_to("chat.delete")) == 2)
        await town.send("card", "発令", to, priority=0)
        await until(lambda: not town.courier._mirror.queue.entries)
    assert town.texts(to) == ["発令"]


async def test_a_replica_that_posts_late_and_gets_no_reply_has_its_copy_deleted(town):
    slow, is_paused, resumes = town.replica(), asyncio.Event(), asyncio.Event()

    async def draw_after_a_pause(each):
        is_paused.set()
        await resumes.wait()
        town.slack.faults.drop_reply(POST)
        return town.drawings[each.key]

    slow._draw = draw_after_a_pause
    await town.queue("card", "提案", priority=0)
    entry = await slow.outbox.slip("town", "card")
    sending_late = asyncio.create_task(slow._send_entry(entry, (), Turn()))
    await is_paused.wait()
    await slow.outbox.put_back(await slow.outbox.slip("town", "card"), 0, "")
    await town.courier.drain()
    resumes.set()
    await sending_late
    assert town.texts() == ["提案", "提案"]
    async with running(town.courier):
        await until(lambda: town.texts() == ["提案"])
        await town.send("card", "発令", priority=0)
    assert town.texts() == ["発令"]


async def test_after_an_outage_each_message_arrives_once_in_order_and_as_it_now_stands(town, monkeypatch):
    monkeypatch.setattr(SlackCourier, "longest_pause", 0.02)
    town.slack.faults.drop_reply(POST)
    async with running(town.courier):
        await town.queue("first", priority=0)
        await town.slack.wait_message(CHANNEL, "first")
        town.slack.faults.begin_outage()
        for key in ("second", "stale", "third"):
            await town.queue(key, priority=0)
        town.drawings["stale"] = None
        await until(lambda: len(town.slack.calls) > 8)
        town.slack.faults.end_outage()
        await until(lambda: len(town.texts()) == 3)
    assert (town.texts(), town.failures) == (["first", "second", "third"], [])


async def test_a_429_is_waited_out_by_every_replica_and_holds_up_no_other_channel(town):
    town.slack.faults.rate_limit(POST, retry_after=1, channel=CHANNEL)
    async with running(town.courier, town.replica()):
        await town.queue("limited")
        refused = await town.slack.wait_for(lambda: town.slack.calls_to(POST))
        await asyncio.sleep(0.1)
        await town.queue("decision", priority=0)
        await town.send("elsewhere", to="C2")
    at = {call.args["text"]: call.at - refused[0].at for call in town.slack.calls_to(POST)}
    assert at["elsewhere"] < min(at["limited"], at["decision"])
    assert min(at["limited"], at["decision"]) >= 1
    assert sorted(town.texts()) == ["decision", "limited"]


async def test_replicas_keep_one_pace_between_them_and_a_decision_overtakes_the_dms(town):
    pace = Pace({POST: RateLimit(per_second=40, burst=4, reserve=3)})
    for person in STAFF:
        await town.queue(person.id, to=person.id, priority=4)
    first = town.replica(pace)
    async with running(first, town.replica(pace)):
        await until(lambda: len(town.slack.calls) >= 4)
        await town.queue("decision", priority=0)
        before = len(town.slack.calls)
        assert await first.drain(20)
    posts = town.slack.calls_to(POST)
    assert len(posts) == len(STAFF) + 1
    assert [call.args["text"] for call in posts].index("decision") <= before + 6
    assert posts[-1].at - posts[0].at >= 0.7


async def test_refused_blocks_go_as_plain_text_with_all_their_words(town):
    header = {"type": "header", "text": plain("<!channel>" + "長" * 150)}
    await town.send(
        "card", "提案", blocks=[header, section("来福橋 2.25m"), actions(button("approve", "承認"))]
    )
    assert town.texts() == [f"提案\n&lt;!channel&gt;{'長' * 150}\n来福橋 2.25m"]
    assert "invalid_blocks" in (await town.courier.problems())[0].cause


async def test_an_edit_with_a_long_japanese_text_takes_the_old_button_away(town):
    rivers = "、".join(f"見本第{n}放水路川の流域 <@{MAYOR.id}> &amp;" for n in range(100))
    await town.send("card", "提案", blocks=[actions(button("approve", "承認"))])
    await town.send("card", rivers, blocks=[section("発令")])
    (card,) = town.slack.messages(CHANNEL)
    assert (card.edits, list(card.buttons), town.slack.violations) == (1, [], [])
    assert rivers.startswith(card.text[:-1]) and card.text.count("<") == card.text.count(">") > 50


@pytest.mark.parametrize("error", ["message_not_found", "edit_window_closed", "msg_too_long", "new_error"])
async def test_a_card_that_cannot_be_edited_is_replaced_without_calling_everyone_again(town, error):
    await town.send("card", "提案", blocks=[section("<!channel>\n提案")])
    town.slack.faults.error(UPDATE, error, times=None)
    await town.send("card", "発令", priority=0, blocks=[section("<!channel>\n発令")], only_update=True)
    (card,) = town.slack.messages(CHANNEL)
    assert (card.text, "<!" in card.all_text, town.failures) == ("発令", False, [])
    town.slack.faults.clear()
    await town.send("card", "解除")
    assert town.texts() == ["解除"]


async def test_where_nothing_may_be_edited_ten_answers_make_one_more_card(town):
    town.slack.faults.error(UPDATE, "edit_window_closed", times=None)
    town.slack.quirks.days_ago = 8 / 86400
    await town.send("tally", "0人")
    town.slack.quirks.days_ago = 0
    async with running(town.courier):
        for answers in range(1, 11):
            await town.queue("tally", f"{answers}人", only_update=True)
            await asyncio.sleep(0.03)
        await town.slack.wait_message(CHANNEL, "10人")
    assert [call.args["text"] for call in town.slack.calls_to(POST)] == ["0人", "10人"]


async def test_news_never_goes_in_the_thread_of_a_card_that_the_free_plan_hides(town):
    town.slack.quirks.days_ago = 91
    await town.send("status")
    await town.send("closed")
    town.slack.quirks.days_ago = 0
    await town.queue("news", thread="status")
    await town.queue("late", thread="closed")
    await town.queue("closed", "over", only_update=True)
    await town.send("status")
    _, closed, *recent = town.slack.messages(CHANNEL)
    threads = {each.text: each.thread_ts for each in recent}
    assert threads == {"status": None, "late": None, "news": (await town.courier.where("town", "status"))[1]}
    assert (closed.text, town.slack.violations) == ("over", [])


@pytest.mark.parametrize(("refusals", "shown"), [(2, True), (99, False)])
async def test_a_photo_that_slack_is_still_processing_is_waited_for(town, monkeypatch, refusals, shown):
    monkeypatch.setattr(SlackCourier, "longest_pause", 0.01)
    await town.send("upload", file=("photo.png", "写真", lambda: b"picture"))
    (file,) = town.slack.messages(CHANNEL)[0].files
    town.slack.quirks.refusals_of_files = refusals
    photo = {"type": "image", "slack_file": {"id": file.id}, "alt_text": "写真"}
    await town.send("photo", blocks=[photo], no_picture="表示できません")
    message = town.slack.messages(CHANNEL)[-1]
    assert (bool(message.blocks), "表示できません" in message.text) == (shown, not shown)
    assert await town.courier.problems() == ()


@pytest.mark.parametrize(
    "error", ["not_in_channel", "token_revoked", "channel_not_found", "message_limit_exceeded"]
)
async def test_a_lasting_error_is_reported_once_and_the_message_goes_when_it_is_mended(town, error):
    town.slack.faults.error(POST, error, times=None)
    async with running(town.courier):
        await town.send("card")
        assert [(each.cause, each.kept) for each in await town.courier.problems()] == [
            (f"{POST}: {error}", True)
        ]
        await until(lambda: len(town.slack.calls) > 2)
        town.slack.faults.clear()
        await town.slack.wait_message(CHANNEL, "card")
    assert (town.failures, await town.courier.problems()) == ([("card", f"{POST}: {error}")], ())


async def test_a_dm_to_nobody_is_reported_and_given_up(town):
    await town.send("call", to="U0GONE")
    assert (len(town.failures), (await town.courier.backlog()).waiting) == (1, 0)


async def test_a_home_tab_is_published_and_a_file_goes_into_its_thread_once(town):
    await town.send("home", to=MAYOR.id, home=True, blocks=[section("状況")])
    await town.send("card")
    town.slack.faults.drop_reply("files.completeUploadExternal")
    for _ in range(2):
        await town.send("chart", thread="card", file=("chart.png", "水位", lambda: b"picture"))
    (reply,) = town.slack.replies(town.slack.messages(CHANNEL)[0])
    assert [file.name for file in reply.files] == ["chart.png"]
    assert "状況" in town.slack.home(MAYOR).all_text


async def test_a_file_whose_reply_was_lost_is_known_again_though_its_name_tells_a_later_time(town):
    town.slack.faults.drop_reply("files.completeUploadExternal")
    town.slack.faults.rate_limit("conversations.history", retry_after=1)
    sending = asyncio.create_task(town.send("chart", file=("川-20260810-0210.png", "水位", lambda: b"a")))
    await town.slack.wait_for(lambda: town.slack.calls_to("conversations.history"))
    await town.send("chart", file=("川-20260810-0211.png", "水位", lambda: b"b"))
    await sending
    assert len(town.slack.messages(CHANNEL)) == 1


@pytest.mark.parametrize("error", ["unknown_method", "file_uploads_disabled"])
async def test_a_server_without_uploads_is_no_problem(town, error):
    town.slack.faults.error("files.getUploadURLExternal", error, times=None)
    await town.send("chart", file=("chart.png", "水位", lambda: b"picture"))
    assert (town.failures, await town.courier.problems()) == ([], ())


async def test_a_server_that_says_ok_to_everything_still_gets_each_message(town, redis):
    methods = []

    async def agree(request):
        methods.append(request.path[1:])
        return web.json_response({"ok": True, "ts": "1.0"}, status=500 if len(methods) == 1 else 200)

    async with RawTestServer(agree, host="127.0.0.1") as server, client_session() as session:
        client = slack_client("xoxb-1", str(server.make_url("/")), session)
        town.courier = SlackCourier(redis, "lane", client, town.draw)
        await town.send("call", to=MAYOR.id)
        await town.send("chart", thread="call", file=("chart.png", "水位", lambda: b"picture"))
    assert (methods.count(POST), await town.courier.problems()) == (2, ())


async def test_a_key_whose_channel_has_changed_is_posted_in_the_new_one(town):
    await town.send("card")
    town.drawings["card"] = replace(town.drawings["card"], channel="C2")
    await town.courier.outbox.enqueue([parcel("card", "C2")])
    await town.courier.drain()
    assert town.texts("C2") == ["card"]


SENDER = """
    import asyncio, os, signal, sys
    from hansho.journal import open_store
    from hansho.outbox import courier, storage
    from hansho.slack.connection import client_session, slack_client
    from hansho.slack.courier import SlackMessage, SlackCourier
    storage.CLAIM_SECONDS = courier.CLAIM_SECONDS = 0.3
    _, redis_url, api_url, token, moment = sys.argv

    def pause_at(now):
        if now == moment:
            print("paused")
            os.kill(os.getpid(), signal.SIGSTOP)

    async def draw(parcel):
        pause_at("drawing")
        return SlackMessage("C0HQ", "card")

    async def main():
        async with open_store(redis_url, None) as redis, client_session() as session:
            client = slack_client(token, api_url, session)
            call = client.api_call

            async def api_call(method, **arguments):
                pause_at(f"before {method}")
                reply = await call(method, **arguments)
                pause_at(f"after {method}")
                return reply

            client.api_call = api_call
            await SlackCourier(redis, "lane", client, draw).drain(60)

    asyncio.run(main())
"""


@pytest.mark.parametrize(
    ("moment", "fate", "posts"),
    [
        (f"after {POST}", signal.SIGKILL, 1),
        ("drawing", signal.SIGCONT, 1),
        (f"before {POST}", signal.SIGCONT, 2),
    ],
)
async def test_a_sender_killed_or_paused_at_any_moment_leaves_one_message(town, moment, fate, posts):
    await town.queue("card")
    with python_process(SENDER, town.redis_url, town.slack.api_url, town.slack.bot_token, moment) as sender:
        await asyncio.to_thread(sender.stdout.readline)
        assert await town.courier.drain()
        os.kill(sender.pid, fate)
        await until(lambda: sender.poll() is not None)
    kept, *twins = [call.response["ts"] for call in town.slack.calls_to(POST)]
    assert await town.courier.where("town", "card") == (CHANNEL, kept)
    assert [call.args["ts"] for call in town.slack.calls_to("chat.delete")] == twins
    assert len(twins) == posts - 1
