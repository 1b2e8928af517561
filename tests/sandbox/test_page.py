"""The page in a real browser with a Bolt app behind it. A browser starts slowly, so each test is a story."""

import asyncio
import io
from dataclasses import replace
from datetime import datetime

import pytest
from PIL import Image

from hansho.records import JST
from hansho.sandbox.slack import DemoStatus, SandboxSlack
from tests.support import bolt, browser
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

expect = pytest.importorskip("playwright.async_api", reason="playwright is not installed").expect
slack, open_page = bolt.slack, browser.open_page
RIVERS = [option("来馬川", "raiba"), option("登別川", "noboribetsu")]


class Storm:
    now = DemoStatus("大雨", datetime(2026, 8, 17, 2, 10, tzinfo=JST), False, 0.4, "発令を押す", MAYOR.id)

    def status(self):
        return self.now

    def pause(self):
        self.now = replace(self.now, paused=True)

    def resume(self):
        self.now = replace(self.now, paused=False)


def png():
    picture = io.BytesIO()
    Image.new("RGB", (900, 20)).save(picture, "PNG")
    return picture.getvalue()


def proposal(version):
    blocks = [
        section(f"第{version}版"),
        actions(button("approve", "発令", value=version, confirm=bolt.CONFIRM)),
    ]
    return {"text": "提案", "blocks": blocks}


def press(scope, name):
    return scope.get_by_role("button", name=name).click()


async def test_on_a_phone_the_hint_leads_to_a_press_that_sends_what_was_shown(slack, open_page):
    slack.director = Storm()
    async with bolt_app(slack) as app:

        @app.action("approve")
        async def approve(ack, action, body, respond):
            await ack()
            await respond(f"{body['user']['id']} が第{action['value']}版を発令", replace_original=False)

        @app.command("/hq")
        async def long_reply(ack):
            await ack(blocks=[section(f"{row}行目") for row in range(1, 41)])

        page = await open_page(slack.page_url, browser.PHONE)
        await expect(page.get_by_role("note")).to_contain_text("Slackではありません")
        await press(page, "一時停止")
        await expect(page.get_by_role("button", name="再開")).to_be_visible()
        assert slack.director.now.paused

        card = await app.client.chat_postMessage(channel=MAYOR.id, **proposal("1"))
        await press(page, "見本 市長に切り替える")
        await press(page.get_by_role("navigation"), "あなた宛て 未読1件")
        await expect(page.get_by_role("navigation")).not_to_contain_text("1")
        await expect(page.get_by_role("article")).to_contain_text("02:10")
        await page.locator("[data-action=approve]").click()
        await app.client.chat_update(channel=card["channel"], ts=card["ts"], **proposal("2"))
        await expect(page.get_by_text("第2版")).to_be_attached()
        await press(page.get_by_role("alertdialog"), "実行")
        await expect(page.get_by_role("article").last).to_contain_text(
            "あなただけに表示U0MAYOR が第1版を発令"
        )

        await app.client.files_upload_v2(
            channel=card["channel"], thread_ts=card["ts"], content=png(), filename="a.png", title="水位図"
        )
        await press(page, "返信1件")
        await expect(page.get_by_role("img", name="水位図")).to_have_js_property("naturalWidth", 900)
        assert await page.evaluate(
            "[...document.querySelectorAll('html, .scroll')].every((e) => e.scrollWidth <= e.clientWidth)"
        )
        await page.get_by_role("textbox", name="返信").fill("了解")
        await page.keyboard.press("Enter")
        assert (await slack.wait_message(MAYOR.id, "了解")).thread_ts == card["ts"]

        await page.locator("#close-thread").click()
        await page.locator("#composer input").fill("/hq 状況")
        await page.locator("#composer .send").click()
        await expect(page.get_by_text("1行目", exact=True)).to_be_in_viewport()
        await expect(page.get_by_text("40行目", exact=True)).not_to_be_in_viewport()
    assert slack.violations == []


def report_form(*first):
    return modal(
        *first,
        field("note", "plain_text_input", "内容", multiline=True),
        field("metres", "number_input", "水位", is_decimal_allowed=True),
        field("river", "static_select", "河川", option_groups=[{"label": plain("二級"), "options": RIVERS}]),
        field("also", "multi_static_select", "関連", options=RIVERS, initial_options=RIVERS[:1]),
        field("urgency", "radio_buttons", options=[option("至急", "high")]),
        field("signs", "checkboxes", options=[option("漏水", "leak")]),
        field("day", "datepicker", initial_date="2026-08-17"),
        field("time", "timepicker", "時刻"),
        field("who", "users_select", "担当"),
        field("photo", "file_input", "写真"),
    )


async def test_a_form_opened_by_a_command_survives_an_update_and_sends_every_kind_of_value(slack, open_page):
    submitted = asyncio.Queue()
    async with bolt_app(slack) as app:

        @app.command("/hq")
        async def show(ack, body, client):
            await ack()
            await client.views_open(trigger_id=body["trigger_id"], view=report_form(section(body["text"])))

        @app.view("form")
        async def take(ack, view):
            values = {id: entry["value"] for id, entry in view["state"]["values"].items()}
            if values["metres"]["value"] == "99":
                return await ack(response_action="errors", errors={"metres": "高すぎます"})
            submitted.put_nowait(values)
            return await ack()

        page = await open_page(slack.page_url)
        box = page.get_by_role("textbox", name="メッセージ")
        await box.fill("／hq s")
        await page.get_by_role("option", name="/hq status").click()
        await slack.say(MAYOR, CHANNEL, "割り込み")
        await expect(page.get_by_text("割り込み")).to_be_visible()
        await expect(box).to_have_value("/hq status ")
        await box.press("Enter")

        form = page.get_by_role("dialog", name="報告")
        await expect(form).to_contain_text("status")
        await form.get_by_label("内容").fill("堤防")
        changed = report_form(section("新しい水位"))
        changed["blocks"][1]["hint"] = plain("見たままを")
        await app.client.views_update(view_id=slack.modal(OFFICER).id, view=changed)
        await expect(form).to_contain_text("見たままを")
        await page.keyboard.insert_text("から漏水")
        await press(form, "送信")
        await expect(form.get_by_role("alert").first).to_have_text("この項目は必須です。")

        await form.get_by_label("水位").fill("99")
        await form.get_by_label("河川").select_option(label="登別川")
        await form.get_by_role("combobox", name="関連").select_option(label="登別川")
        await press(form, "来馬川を外す")
        await form.get_by_label("至急").check()
        await form.get_by_label("漏水").check()
        await form.get_by_label("時刻").fill("02:10")
        await form.get_by_label("担当").select_option(label=MAYOR.name)
        await form.get_by_label("写真").set_input_files(
            {"name": "a.png", "mimeType": "image/png", "buffer": png()}
        )
        await press(form, "送信")
        await expect(form.get_by_role("alert")).to_have_text("高すぎます")
        await form.get_by_label("水位").fill("2.25")
        await press(form, "送信")
        await expect(form).to_be_hidden()

    values = {
        id: next(value for key, value in entry.items() if key != "type")
        for id, entry in submitted.get_nowait().items()
    }
    assert values.pop("photo")[0]["size"] == len(png())
    assert values == {
        "note": "堤防から漏水",
        "metres": "2.25",
        "river": RIVERS[1],
        "also": RIVERS[1:],
        "urgency": option("至急", "high"),
        "signs": [option("漏水", "leak")],
        "day": "2026-08-17",
        "time": "02:10",
        "who": MAYOR.id,
    }


async def test_in_english_text_stays_text_and_menus_and_home_reach_the_app(open_page):
    sandbox = SandboxSlack(
        [OFFICER, MAYOR], {CHANNEL: "hq"}, language="en", shortcuts={"report": "Report this"}
    )
    async with sandbox as slack, bolt_app(slack) as app:

        @app.message_shortcut("report")
        async def report(ack, shortcut, respond):
            await ack()
            await respond(f"reported {shortcut['message']['text']}")

        @app.event("app_home_opened")
        async def home(event, client):
            menu = {"type": "overflow", "action_id": "river", "options": RIVERS}
            await client.views_publish(
                user_id=event["user"], view={"type": "home", "blocks": [section("Rivers", accessory=menu)]}
            )

        @app.action("river")
        async def river(ack, action, client):
            await ack()
            await client.chat_postMessage(channel=CHANNEL, text=f"chose {action['selected_option']['value']}")

        text = (
            "*bold <@U0MAYOR>* `a*b*` 川*が*増 <https://example.org/?a=1&amp;b|plan> "
            "<javascript:void(0)|trap>\n"
            "&gt; quoted\n```*raw* &lt;b&gt;```<img src=x> &lt;@U0MAYOR&gt;"
        )
        outside = {"type": "image", "image_url": f"http://localhost:{slack.port}/a.png", "alt_text": "map"}
        await app.client.chat_postMessage(channel=CHANNEL, text="sample", blocks=[section(text), outside])
        page = await open_page(slack.page_url)
        await expect(page.get_by_role("note")).to_contain_text("This is not Slack")
        body = page.get_by_role("article", name="sample").locator(".body")
        for tag, shown in {
            "strong": "bold @見本 市長",
            "code": "a*b*",
            "a": "plan",
            "blockquote": "quoted",
            "pre": "*raw* <b>",
        }.items():
            await expect(body.locator(tag)).to_have_text([shown])
        await expect(body.get_by_role("link")).to_have_attribute("href", "https://example.org/?a=1&b")
        for literal in ("川*が*増", "<img src=x> <@U0MAYOR>", "not loaded: map"):
            await expect(body).to_contain_text(literal)

        await press(page, "Message actions")
        await page.get_by_role("menuitem", name="Report this").click()
        await expect(page.get_by_text("reported sample")).to_be_visible()
        await press(page, "Home")
        await press(page.get_by_role("region", name="Home"), "More actions")
        await page.get_by_role("menuitem", name="登別川").click()
        await press(page, "hq 1 unread")
        await expect(page.get_by_text("chose noboribetsu")).to_be_visible()

        slack.faults.begin_outage()
        await page.get_by_role("textbox", name="Message").fill("/river")
        await page.keyboard.press("Enter")
        await expect(page.get_by_role("alert")).to_contain_text("did not get this")
        await expect(page.get_by_role("textbox", name="Message")).to_have_value("/river")
