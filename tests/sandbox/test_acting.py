"""What people do reaches an unmodified Bolt app, in both modes, as Slack would send it."""

import asyncio
import re
from datetime import date

import aiohttp
import pytest

from hansho.sandbox.slack import FormError, SandboxError, Upload
from tests.support import bolt
from tests.support.bolt import (
    CHANNEL,
    MAYOR,
    OFFICER,
    actions,
    bolt_app,
    button,
    field,
    modal,
    option,
    plain,
    section,
)

RIVERS = [option("来馬川", "raiba"), option("登別川", "noboribetsu")]


slack = bolt.slack


@pytest.fixture(params=["socket", "http"])
async def app(slack, request):
    async with bolt_app(slack, request.param) as app:
        yield app


@pytest.fixture
def heard(app):
    """The payloads of all presses."""
    bodies = asyncio.Queue()

    @app.action({"type": "block_actions", "action_id": "go"})
    async def record(ack, body):
        bodies.put_nowait(body)
        await ack()

    return bodies


async def post(slack, app, *blocks):
    await app.client.chat_postMessage(channel=CHANNEL, text="提案", blocks=list(blocks))
    return slack.messages(CHANNEL)[-1]


async def open_form(slack, app, view, answer=None):
    submitted = []

    @app.command("/hq")
    async def show(ack, body, client):
        await ack()
        await client.views_open(trigger_id=body["trigger_id"], view=view)

    @app.view("form")
    async def take(ack, view):
        submitted.append({id: entry["value"] for id, entry in view["state"]["values"].items()})
        await ack(**(answer or {}))

    await slack.command(MAYOR, "/hq")
    await slack.wait_modal(MAYOR)
    return submitted


async def test_a_command_is_answered_privately_and_split_at_a_full_width_space(slack, app):
    @app.command("/river")
    async def river(ack, command):
        await ack(f"{command['text']}は平常です")

    assert (await slack.command(MAYOR, "/river　来馬川 +1=%41;#&", CHANNEL)).ok
    assert [each.text for each in slack.ephemerals(MAYOR)] == ["来馬川 +1=%41;#&amp;は平常です"]
    assert slack.ephemerals(OFFICER) == slack.messages(CHANNEL) == slack.violations == []


async def test_a_stale_copy_sends_the_value_it_showed(slack, app, heard):
    stale = await post(slack, app, actions(button("go", "発令", value="1")))
    await app.client.chat_update(
        channel=CHANNEL, ts=stale.ts, text="更新", blocks=[actions(button("go", "発令", value="2"))]
    )
    await slack.press(MAYOR, stale, "go")
    await slack.press(OFFICER, slack.latest(stale), "発令")
    presses = [await heard.get(), await heard.get()]
    assert [(each["user"]["id"], each["actions"][0]["value"]) for each in presses] == [
        (MAYOR.id, "1"),
        (OFFICER.id, "2"),
    ]


async def test_backing_out_of_a_confirmation_sends_nothing(slack, app, heard):
    card = await post(slack, app, actions(button("go", "発令", confirm=bolt.CONFIRM)))
    assert not (await slack.press(MAYOR, card, "go", confirm=False)).ok
    assert (await slack.press(MAYOR, card, "go")).ok
    assert heard.qsize() == 1


async def test_an_ephemeral_press_has_no_message_and_belongs_to_one_person(slack, app, heard):
    await app.client.chat_postEphemeral(
        channel=CHANNEL, user=MAYOR.id, text="…", blocks=[actions(button("go", "次へ"))]
    )
    private = await slack.wait_ephemeral(MAYOR, button="go")
    await slack.press(MAYOR, private, "go")
    body = await heard.get()
    assert body["container"]["is_ephemeral"] and "message" not in body
    with pytest.raises(SandboxError, match="only U0MAYOR"):
        await slack.press(OFFICER, private, "go")


async def test_an_overflow_menu_is_chosen_by_label(slack, app, heard):
    card = await post(
        slack, app, section("川", accessory={"type": "overflow", "action_id": "go", "options": RIVERS})
    )
    await slack.choose(MAYOR, card, "go", "登別川")
    assert (await heard.get())["actions"][0]["selected_option"]["value"] == "noboribetsu"


async def test_a_response_overwrites_the_pressed_message_unless_it_says_otherwise(slack, app):
    @app.action("go")
    async def answer(ack, respond):
        await respond("権限がありません", replace_original=False)
        await respond("上書き")
        await ack()

    card = await post(slack, app, actions(button("go", "発令")))
    await slack.press(OFFICER, card, "go")
    assert [each.text for each in slack.ephemerals(OFFICER)] == ["権限がありません"]
    assert (slack.latest(card).text, slack.latest(card).buttons) == ("上書き", [])


async def test_a_form_takes_plain_values_and_keeps_initial_ones(slack, app):
    view = modal(
        field("note", "plain_text_input", initial_value="越水"),
        field("metres", "number_input", "水位", is_decimal_allowed=True),
        field("river", "static_select", option_groups=[{"label": plain("二級"), "options": RIVERS}]),
        field("also", "checkboxes", options=RIVERS, optional=True),
        field("day", "datepicker"),
        field("photo", "file_input"),
    )
    submitted = await open_form(slack, app, view)
    await slack.submit(
        MAYOR, {"水位": 2.25, "river": "来馬川", "day": date(2026, 7, 1), "photo": Upload("堤防.png", b"png")}
    )
    (values,) = submitted
    assert (values["note"]["value"], values["metres"]["value"]) == ("越水", "2.25")
    assert (values["river"]["selected_option"], values["also"]["selected_options"]) == (RIVERS[0], [])
    assert values["day"]["selected_date"] == "2026-07-01"
    assert slack.modal(MAYOR) is None
    async with aiohttp.ClientSession() as session:
        url = values["photo"]["files"][0]["url_private"]
        assert (await session.get(url)).status == 403
        assert (
            await (await session.get(url, headers={"Authorization": f"Bearer {slack.bot_token}"})).read()
            == b"png"
        )


async def test_a_form_that_slacks_client_would_hold_back_is_not_sent(slack, app):
    view = modal(
        field("count", "number_input", is_decimal_allowed=False, max_value="9"),
        field("river", "radio_buttons", options=RIVERS),
    )
    submitted = await open_form(slack, app, view)
    for values, causes in [
        ({"count": 1}, {"river": "required"}),
        ({"count": 1.5, "river": "石狩川"}, {"count": "not_a_number", "river": "not_offered"}),
        ({"count": 10, "river": ["来馬川", "登別川"]}, {"count": "out_of_range", "river": "too_many"}),
    ]:
        with pytest.raises(FormError) as held:
            await slack.submit(MAYOR, values)
        assert held.value.causes == causes
    assert submitted == []


async def test_errors_keep_the_modal_open_with_what_was_typed(slack, app):
    answer = {"response_action": "errors", "errors": {"note": "短すぎます"}}
    submitted = await open_form(slack, app, modal(field("note", "plain_text_input")), answer)
    assert (await slack.submit(MAYOR, {"note": "あ"})).errors == slack.modal(MAYOR).errors == answer["errors"]
    await slack.submit(MAYOR)
    assert submitted[1]["note"]["value"] == "あ"


async def test_an_error_for_a_block_that_is_no_input_is_a_violation(slack, app):
    await open_form(slack, app, modal(section("…")), {"response_action": "errors", "errors": {"lost": "?"}})
    assert (await slack.submit(MAYOR)).error == slack.violations[0].error == "invalid_response_action"


async def test_modals_stack_three_deep_and_close_one_by_one(slack, app):
    await open_form(
        slack, app, modal(section("…")), {"response_action": "push", "view": modal(section("…"), title="次")}
    )
    assert [(await slack.submit(MAYOR)).error for _ in range(3)] == [None, None, "push_limit_reached"]
    await slack.close_modal(MAYOR)
    assert slack.modal(MAYOR).title == "次"
    await slack.close_modal(MAYOR)
    assert slack.modal(MAYOR).title == "報告"


async def test_an_update_keeps_the_view_and_clear_closes_them_all(slack, app):
    answer = {"response_action": "update", "view": modal(section("…"), title="済")}
    await open_form(slack, app, modal(section("…")), answer)
    first = slack.modal(MAYOR)
    await slack.submit(MAYOR)
    assert (slack.modal(MAYOR).id, slack.modal(MAYOR).title) == (first.id, "済")
    answer["response_action"] = "push"
    await slack.submit(MAYOR)
    answer.clear()
    answer["response_action"] = "clear"
    await slack.submit(MAYOR)
    assert slack.modal(MAYOR) is None


async def test_home_is_published_when_opened_and_its_buttons_work(slack, app, heard):
    @app.event("app_home_opened")
    async def home(event, client):
        await client.views_publish(
            user_id=event["user"], view={"type": "home", "blocks": [actions(button("go", "点呼"))]}
        )

    await slack.open_home(MAYOR)
    await slack.press(MAYOR, await slack.wait_home(MAYOR, "点呼"), "go")
    body = await heard.get()
    assert body["view"]["type"] == "home" and "response_url" not in body


async def test_the_app_hears_direct_messages_and_mentions_only(slack, app):
    async def echo(event, say):
        await say(f"{event['type']}: {event['text']}")

    app.event("message")(echo)
    app.event("app_mention")(echo)
    await slack.say(MAYOR, CHANNEL, "雑談")
    await slack.say(MAYOR, CHANNEL, f"<@{slack.bot_user_id}> 状況")
    await slack.say(MAYOR, MAYOR.id, "水位 > 2m")
    await slack.wait_message(CHANNEL, "app_mention: <@")
    await slack.wait_message(MAYOR.id, "message: 水位 &gt; 2m")
    assert len(slack.calls_to("chat.postMessage")) == 2


async def test_a_shortcut_carries_its_message(slack, app):
    @app.message_shortcut("report")
    async def report(ack, shortcut, client):
        await ack()
        await client.views_open(
            trigger_id=shortcut["trigger_id"], view=modal(section(shortcut["message"]["text"]))
        )

    await slack.shortcut(OFFICER, await slack.say(MAYOR, CHANNEL, "堤防から漏水"), "report")
    assert "堤防から漏水" in (await slack.wait_modal(OFFICER)).all_text


async def test_closing_is_told_only_for_a_modal_that_asks(slack, app):
    closed = asyncio.Queue()

    @app.view_closed(re.compile(".*"))
    async def record(ack, body):
        closed.put_nowait(body)
        await ack()

    asking = modal(section("…"), title="次") | {"notify_on_close": True}
    await open_form(slack, app, modal(section("…")), {"response_action": "push", "view": asking})
    await slack.submit(MAYOR)
    await slack.close_modal(MAYOR)
    await slack.close_modal(MAYOR)
    body = await asyncio.wait_for(closed.get(), 5)
    assert (body["view"]["title"]["text"], body["is_cleared"], "trigger_id" in body) == ("次", False, False)
    assert closed.empty()
