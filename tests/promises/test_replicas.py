"""Two whole bots on one Redis. Killing and pausing them is the fault run's part."""

import asyncio
import contextlib
import signal

import pytest

from chaos.processes import RedisServer
from hansho.app import serve
from hansho.service import peers
from hansho.service.site import load_site
from tests.support.dms import (
    REMINDER,
    TELEPHONE,
    WAKE_UP,
    allow_deliveries,
    allow_judgements,
    allow_proposals,
    allow_wake_ups,
    expect_proposal,
)
from tests.support.store import until
from tests.support.town import CHANNEL, DEPUTY, MAYOR, ROSTER, running_town, write_site


@contextlib.asynccontextmanager
async def second_replica(town, site=None):
    async with serve(site or town.site, town.settings, town.clock) as service:
        await town.slack.connected(2)
        await look(town.service, service)
        yield service


async def look(*services):
    """What each does every second."""
    for service in services:
        await service.poller.keep_lease()
    await asyncio.gather(*(service.tick() for service in services))
    for service in services:
        await service.poller.settle()
        assert await service.settle()


async def test_replicas_share_presses_but_not_polling_timers_or_orders(town):
    allow_deliveries(town)
    allow_wake_ups(town)
    town.channel.allow("mに到達")
    allow_judgements(town)
    async with second_replica(town) as other:
        assert (town.service.poller.lease.held, other.poller.lease.held) == (True, False)
        await town.gauge("来福橋").reads("2.25")
        card = await town.channel.expect("避難指示", button="approve")
        await expect_proposal(town, "避難指示")

        await asyncio.gather(town.clock.advance(minutes=5), other.tick())
        await look(town.service, other)
        assert [each.cause for each in await town.events("decider_asked")] == ["first", "silence"]
        await town.mayor.expect_dm(REMINDER)
        await expect_proposal(town, "避難指示", town.deputy)

        # Slack gives each socket a press in turn.
        presses = await asyncio.gather(*(town.slack.press(id, card, "approve") for id in (MAYOR, DEPUTY)))
        await look(town.service, other)
        assert [each.ok for each in presses] == [True, True]
        assert len(await town.events("order")) == 1
        await town.channel.expect("伝達チェックリスト")
        told = [each.text for id in (MAYOR, DEPUTY) for each in town.slack.ephemerals(id)]
        assert ["承認済み" in text for text in told] == [True]

        await other.poller.poll_feeds()
        await town.agency_warns("レベル3大雨警報")
        await town.channel.expect("登別市：レベル3大雨警報 発表")
        await town.stop()
        town.service = other
        await look(other)
        await town.agency_warns("レベル4大雨危険警報")
        await town.channel.expect("レベル4大雨危険警報 発表")
        downloads = [path for path in town.feeds.requests if path.startswith("/data/")]
        assert len(downloads) == len(set(downloads)) == 2


async def test_replicas_with_different_files_do_not_fight_and_the_newer_rules(town, tmp_path, monkeypatch):
    allow_wake_ups(town)
    monkeypatch.setattr(peers, "_HANDOVER_MS", 0)
    town.channel.allow("mに到達", "計画の変更により")
    folder, old = tmp_path / "newer", town.tenant.config.plan
    folder.mkdir()
    plan = old.path.read_text("utf-8").replace("氾濫危険: 2.22", "氾濫危険: 2.00")
    roster = ROSTER.format(head="市長").replace(",当直\n", ",\n")
    write_site(folder, "plan.yaml", roster, f'id = "{town.tenant.id}"', {"plan.yaml": plan})

    async with second_replica(town, load_site(folder / "hansho.toml")) as newer:
        await look(town.service, newer)
        loads = len(await town.events("plan_loaded"))
        # The older replica takes the reading. By its own plan, this is level 3.
        await town.gauge("来福橋").reads("2.10")
        await look(town.service, newer)
        await town.channel.expect("避難指示", "2.00m", button="approve")
        # The newer roster has no duty officer to wake, or to ask to telephone.
        await town.mayor.expect_dm("名簿に当直・防災担当がいない")
        await town.mayor.expect_dm(WAKE_UP)
        await town.mayor.expect_dm("避難指示", "2.00m", button="approve")
        settled = (await town.tenant.processor.current()).seq
        for _ in range(3):
            await look(town.service, newer)
        assert (await town.tenant.processor.current()).seq == settled
        assert len(await town.events("plan_loaded")) == loads
        assert "より新しいファイル" in str(await town.request("GET", "/readyz"))

    await look(town.service)
    assert (await town.events("plan_loaded"))[-1].version == old.version
    await town.channel.expect("高齢者等避難", "1.93m", button="approve")
    await town.mayor.expect_dm("高齢者等避難", button="approve")
    town.officer.dms.allow(TELEPHONE)
    assert (await town.request("GET", "/readyz"))[0] == 200


@pytest.fixture
async def sentinel(tmp_path):
    primary = RedisServer(tmp_path, "repl-diskless-sync-delay 0", name="primary")
    standby = RedisServer(tmp_path, f"replicaof 127.0.0.1 {primary.port}", name="standby")
    watch = (f"sentinel monitor town 127.0.0.1 {primary.port} 1", "sentinel down-after-milliseconds town 500")
    watcher = RedisServer(tmp_path, *watch, name="sentinel", is_sentinel=True)

    async def is_copying():
        return b"connected" in await standby.ask("ROLE")

    async with contextlib.AsyncExitStack() as stack:
        for server in (primary, standby, watcher):
            stack.push_async_callback(server.stop)
            if server is watcher:
                await until(is_copying)
            await server.start()
        yield f"redis+sentinel://127.0.0.1:{watcher.port}/town/0", primary, standby


async def test_after_a_sentinel_failover_only_what_was_not_copied_is_lost(sentinel, tmp_path):
    url, primary, standby = sentinel

    async def is_caught_up():
        heads = [
            await each.ask("HGET", "hansho:journal:noboribetsu:head", "seq") for each in (primary, standby)
        ]
        return heads[0] == heads[1]

    async def is_ready():
        return (await town.request("GET", "/readyz"))[0] == 200

    async with running_town(tmp_path, url) as town:
        town.channel.allow("mに到達", "伝達チェックリスト")
        allow_proposals(town)
        allow_judgements(town)
        allow_deliveries(town)
        allow_wake_ups(town)
        await town.gauge("来福橋").reads("2.25")
        card = await town.channel.expect("避難指示", button="approve")
        await until(is_caught_up)
        # From here the standby cannot reach the primary, which goes on taking writes.
        await primary.ask("ACL", "SETUSER", "default", "-psync", "-sync")
        await primary.ask("CLIENT", "KILL", "TYPE", "replica")
        await town.gauge("相生橋").reads("3.05")
        await primary.stop(signal.SIGKILL)

        await until(is_ready, 40)
        await town.mayor.press(card, "approve")
        await town.slack.wait_message(CHANNEL, "伝達チェックリスト")
        assert [by for _, _, by in await town.orders()] == [MAYOR]
        assert list((await town.tenant.processor.current()).situation.water) == ["来福橋"]
        await town.agency_warns("レベル3大雨警報")
        await town.channel.expect("登別市：レベル3大雨警報 発表")
        await town.expect_nothing_else()
