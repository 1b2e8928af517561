"""One deployment, three headquarters, two workspaces: none sees or acts for another."""

import asyncio
import contextlib
import json
from dataclasses import replace
from types import SimpleNamespace

import aiohttp
import pytest
from aiohttp import web

from hansho.app import serve
from hansho.clock import ScriptedClock
from hansho.observations.weather import Warnings
from hansho.outbox.turns import PLACES
from hansho.sandbox.feeds import ScriptedFeeds
from hansho.sandbox.slack import SandboxSlack, SandboxUser
from hansho.sandbox.telegrams import warning_named, write
from hansho.service.site import load_site
from hansho.service.tenant import for_each
from hansho.settings import Settings
from tests.support.store import until
from tests.support.town import NIGHT

# `far` is in a workspace of its own, where a channel and a mayor happen to have the same ids as in `east`.
TOWNS = {"east": ("C0EAST", "U0EAST"), "west": ("C0WEST", "U0WEST"), "far": ("C0EAST", "U0EAST")}
TABLE = """[[headquarters]]
id = "{id}"
plan = "noboribetsu"
channel = "{channel}"
roster = "{id}.csv"
api_token_env = "TOKEN_{name}"
workspace = "{workspace}"
sources = {{ kikikuru = false, rain = false, amedas = false }}
"""
FAR = '[workspaces.far]\nbot_token_env = "FAR_BOT"\napp_token_env = "FAR_APP"\n'


async def one_address_for(workspaces, http, stack):
    """As at Slack, the token says which workspace a call is for."""

    async def forward(request):
        token = request.headers["Authorization"].removeprefix("Bearer ")
        slack = next(each for each in workspaces if token in (each.bot_token, each.app_token))
        headers = {k: v for k, v in request.headers.items() if k in ("Authorization", "Content-Type")}
        url, data = slack.api_url + request.path_qs.removeprefix("/api/"), await request.read()
        async with http.request(request.method, url, data=data, headers=headers) as reply:
            return web.json_response(await reply.json(), status=reply.status)

    runner = web.ServerRunner(web.Server(forward))
    await runner.setup()
    stack.push_async_callback(runner.cleanup)
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    return f"http://127.0.0.1:{runner.addresses[0][1]}/api/"


def write_site(folder):
    tables = []
    for id, (channel, mayor) in TOWNS.items():
        (folder / f"{id}.csv").write_text(
            f"氏名,所属,役職,Slack ID\n見本 {id},,市長,{mayor}\n", encoding="utf-8"
        )
        tables.append(
            TABLE.format(
                id=id, name=id.upper(), channel=channel, workspace="far" if id == "far" else "default"
            )
        )
    (folder / "hansho.toml").write_text("".join(tables) + FAR, encoding="utf-8")
    return load_site(folder / "hansho.toml")


@pytest.fixture
async def region(tmp_path, redis_url, monkeypatch):
    people = [
        SandboxUser(id, "見本", mail=f"{id}@example.org".lower()) for id in ("U0EAST", "U0WEST", "U0GUEST")
    ]
    channels, clock = dict.fromkeys(("C0EAST", "C0WEST", "C0LOBBY"), "hq"), ScriptedClock(NIGHT)
    async with contextlib.AsyncExitStack() as stack:
        near = await stack.enter_async_context(SandboxSlack(people, channels))
        far = await stack.enter_async_context(SandboxSlack(people, channels, team_id="T0FAR"))
        http, feeds = await stack.enter_async_context(aiohttp.ClientSession()), ScriptedFeeds(clock)
        await feeds.start()
        stack.push_async_callback(feeds.stop)
        variables = {"FAR_BOT": far.bot_token, "FAR_APP": far.app_token, "REDIS_URL": redis_url, "PORT": "0"}
        variables |= {"SLACK_BOT_TOKEN": near.bot_token, "SLACK_APP_TOKEN": near.app_token}
        variables |= {"SLACK_API_URL": await one_address_for([near, far], http, stack)}
        variables |= {"HANSHO_FEED_URL": feeds.url, "HANSHO_SLACK_PACE": "unlimited"}
        variables |= {"HANSHO_API_TOKEN": "token-all"} | {
            f"TOKEN_{id.upper()}": f"token-{id}" for id in TOWNS
        }
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        service = await stack.enter_async_context(serve(write_site(tmp_path), Settings(), clock))
        await near.connected()
        await far.connected()
        await service.poller.keep_lease()
        await service.poller.settle()

        async def ask(who, path, **options):
            method, headers = "POST" if options else "GET", {"Authorization": f"Bearer token-{who}"}
            async with http.request(method, service.url + path, headers=headers, **options) as reply:
                answer = reply.status, await reply.text()
            assert await service.settle()
            return answer

        async def each(key, who="all"):
            towns = json.loads((await ask(who, "/status"))[1])["headquarters"]
            return {town["id"]: len(town[key]) for town in towns}

        yield SimpleNamespace(service=service, near=near, far=far, feeds=feeds, ask=ask, each=each)
        assert near.violations == far.violations == []


FLOOD = [{"gauge": "来福橋", "time": NIGHT.isoformat(), "metres": 2.25}]


def carrying(card, old, new):
    return replace(card, blocks=json.loads(json.dumps(card.blocks).replace(old, new)))


async def test_a_token_opens_its_own_headquarters_and_a_telegram_is_fetched_once_for_all(region):
    assert (await region.ask("east", "/readings", json=FLOOD))[0] == 200
    assert await region.each("proposals") == {"east": 1, "west": 0, "far": 0}
    assert await region.each("proposals", "west") == {"west": 0}
    assert "2.25m" in (await region.ask("east", "/board"))[1]
    assert "2.25m" not in (await region.ask("west", "/board"))[1]
    for path in ("/status", "/board", "/board/picture"):
        assert (await region.ask("west", f"{path}?headquarters=east"))[0] == 404
    assert (await region.ask("west", "/readings?headquarters=far", json=FLOOD))[0] == 404
    elsewhere = [*region.near.messages("C0WEST"), *region.far.messages("C0EAST"), *region.far.dms("U0EAST")]
    assert [each.text for each in elsewhere if "2.25" in each.all_text] == []

    territory = region.service.tenants["east"].config.plan.territory
    rain, gale = (
        write([Warnings(time=NIGHT, area="0123000", family=each.family, in_force=(each,))], territory)[0]
        for each in map(warning_named, ("レベル3大雨警報", "暴風警報"))
    )
    assert (await region.ask("far", "/bulletins", data=gale))[0] == 200
    assert await region.each("warnings") == {"east": 0, "west": 0, "far": 1}
    path = region.feeds.publish(rain, office="015000")
    await region.service.poller.poll_feeds()
    await region.service.poller.settle()
    assert await region.each("warnings") == {"east": 1, "west": 1, "far": 2}
    assert region.feeds.requests.count(path) == 1


async def test_nobody_acts_for_or_looks_into_another_headquarters(region):
    near, far = region.near, region.far
    await region.ask("all", "/readings", json=FLOOD)
    east = await near.wait_message("C0EAST", button="approve")
    western_dm = await near.wait_message("U0WEST", button="approve")
    distant = await far.wait_message("C0EAST", button="approve")

    await near.press("U0WEST", east, "approve")
    for action in ("approve", "all_texts"):
        await near.press("U0WEST", carrying(western_dm, "west|", "east|"), action)
        await far.press("U0EAST", carrying(distant, "far|", "east|"), action)
    await near.command("U0WEST", "/hq 点呼", "C0EAST")
    await near.command("U0GUEST", "/hq status", "C0LOBBY")
    assert await region.each("orders") == await region.each("roll_calls") == dict.fromkeys(TOWNS, 0)
    assert ["名簿に載っていない" in each.text for each in near.ephemerals("U0WEST")] == [True] * 4
    assert ["受け付けられません" in each.text for each in far.ephemerals("U0EAST")] == [True] * 2
    assert "どの本部" in near.ephemerals("U0GUEST")[0].text
    assert near.modal("U0WEST") is far.modal("U0EAST") is None

    await far.press("U0EAST", distant, "approve")
    await near.command("U0WEST", "/hq 点呼", "C0LOBBY")
    assert await region.each("orders") == {"east": 0, "west": 0, "far": 1}
    assert await region.each("roll_calls") == {"east": 0, "west": 1, "far": 0}


async def test_a_workspace_that_is_slow_to_name_its_people_keeps_no_other_from_knowing_its_mayor(
    region, tmp_path
):
    slow, other = region.service.workspaces
    (region.far if slow.name == "far" else region.near).faults.rate_limit(
        "users.lookupByEmail", retry_after=60
    )
    for id, (_, mayor) in TOWNS.items():
        roster = f"氏名,所属,役職,メール\n見本 {id},,市長,{mayor}@example.org\n"
        (tmp_path / f"{id}.csv").write_text(roster, encoding="utf-8")
    for _ in range(2):
        await region.service.reloader.reload_files()
    matching = asyncio.create_task(region.service.reloader.match_accounts())
    await until(lambda: all(each.config.deciders[0].slack_id for each in other.tenants.values()))
    matching.cancel()
    await asyncio.wait([matching])


async def test_an_input_goes_before_the_timers_that_were_already_waiting(region):
    tenants, still_due = list(region.service.tenants.values()), []
    turns = tenants[0].processor.turns
    held = [turns.take(0, None) for _ in range(PLACES)]
    for tenant in tenants:
        tenant.adopt(tenant.config)

    async def note(_):
        still_due.extend(each.is_due for each in tenants)

    ticking = asyncio.create_task(region.service.tick())
    await asyncio.sleep(0.05)
    taking = asyncio.create_task(for_each(tenants[:1], note))
    await asyncio.sleep(0.05)
    held.pop().close()
    await asyncio.gather(ticking, taking)
    for turn in held:
        turn.close()
    assert still_due == [True] * len(tenants)
