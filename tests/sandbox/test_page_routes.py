"""The page's server keeps strangers out and answers bad requests plainly."""

import aiohttp
import pytest

from tests.support import bolt
from tests.support.bolt import CHANNEL, MAYOR, OFFICER, web_client

slack = bolt.slack
SAY = {"act": "say", "user": MAYOR.id, "channel": CHANNEL, "text": "発言"}


@pytest.fixture
async def session(slack):
    async with aiohttp.ClientSession(slack.page_url) as session:
        yield session


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "localhost.example.org"},
        {"Origin": "https://example.org"},
        {"Origin": "null"},
    ],
)
async def test_a_request_in_another_sites_name_is_refused(slack, session, headers):
    assert (await session.post("/page/act", json=SAY, headers=headers)).status == 403
    assert slack.messages(CHANNEL) == []
    assert (
        await session.post("/page/act", json=SAY, headers={"Origin": slack.page_url.rstrip("/")})
    ).status == 200


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"user": "U0NONE"}, "U0NONE"),
        ({"act": "shout"}, "act"),
        ({"act": "press", "version": "9"}, "never shown"),
        ({"act": "close"}, "no modal"),
    ],
)
async def test_an_impossible_act_names_its_cause(session, change, cause):
    response = await session.post("/page/act", json=SAY | change)
    assert response.status == 400 and cause in await response.text()


async def test_a_person_is_sent_only_their_own_messages_and_each_only_once(slack, session):
    await web_client(slack).chat_postMessage(channel=MAYOR.id, text="市長へ")
    await web_client(slack).chat_postEphemeral(channel=CHANNEL, user=MAYOR.id, text="市長だけに")
    await slack.say(MAYOR, CHANNEL, "全員へ")
    state = await (await session.get("/page/state", params={"user": OFFICER.id})).json()
    assert [each["text"] for each in state["messages"]] == ["全員へ"]
    await slack.say(MAYOR, CHANNEL, "続報")
    state = await (
        await session.get("/page/state", params={"user": OFFICER.id, "after": state["revision"]})
    ).json()
    assert ([each["text"] for each in state["messages"]], len(state["order"])) == (["続報"], 2)


async def test_an_upload_that_could_run_scripts_is_only_a_download(slack, session):
    uploaded = await web_client(slack).files_upload_v2(channel=CHANNEL, content=b"<svg/>", filename="a.svg")
    response = await session.get(f"/page/files/{uploaded['file']['id']}")
    assert response.content_type == "application/octet-stream"
    assert response.headers["Content-Disposition"].startswith("attachment")


async def test_a_permalink_opens_the_page_at_its_message(slack, session):
    message = await slack.say(MAYOR, CHANNEL, "発言")
    link = await web_client(slack).chat_getPermalink(channel=CHANNEL, message_ts=message.ts)
    response = await session.get(link["permalink"])
    assert dict(response.url.query) == {"place": CHANNEL, "thread": message.ts}
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
