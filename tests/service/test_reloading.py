"""Plans and rosters change under a running bot."""

import re

import pytest

from hansho.journal.kept_files import KEPT_FILES
from hansho.sandbox.slack import SandboxSlack, SandboxUser
from hansho.slack import directory
from hansho.slack.directory import look_up
from tests.support.bolt import web_client
from tests.support.dms import (
    CALL_IN,
    DELIVER,
    TELEPHONE,
    WAKE_UP,
    allow_deliveries,
    allow_proposals,
    allow_wake_ups,
)
from tests.support.town import CHANNEL, CLERK, MAYOR, ROSTER

SMALL_PLAN = """id: sample
municipality: 見本市
source: {title: 見本の計画}
territory: {areas: {"0123000": 見本市}, offices: ["015000"]}
gauges:
  東橋: {river: 東川, marks: {避難判断: 2.00, 氾濫危険: 3.00}}
  西橋: {river: 西川, marks: {避難判断: 2.00, 氾濫危険: 3.00}}
targets:
  東川: {gauge: 東橋, districts: 東町, clauses: {4-1: {label: 危険水位, water: {reaches: 氾濫危険}}}}
  西川: {gauge: 西橋, districts: 西町, clauses: {4-1: {label: 危険水位, water: {reaches: 氾濫危険}}}}
"""
BY_MAIL = """氏名,所属,役職,メール
見本 首長,,市長,Mayor@example.org
見本 代理,,副市長,deputy@example.org
見本 当直,防災課,主査,duty@example.org
"""


@pytest.fixture
def open_small_town(open_town):
    return lambda **options: open_town(plan="plan.yaml", files={"plan.yaml": SMALL_PLAN}, **options)


async def change(town, name, text):
    (town.folder / name).write_text(text, encoding="utf-8")
    for _ in range(2):
        await town.service.reloader.reload_files()
    await town.service.tick()
    await town.settle()


async def test_a_changed_plan_loads_a_bad_one_does_not_and_each_order_names_its_version(open_small_town):
    town = await open_small_town()
    allow_deliveries(town)
    allow_wake_ups(town)
    town.channel.allow("mに到達", "伝達チェックリスト")
    allow_proposals(town)
    await town.readings({"東橋": 3.10, "西橋": 2.60})
    await town.mayor.press(await town.channel.expect("東川", button="approve"), "approve")
    first = (await town.status())["plan_version"]

    for bad in (SMALL_PLAN.replace("reaches: 氾濫危険", "reaches: 氾濫危倹"), "", "gauges: ["):
        await change(town, "plan.yaml", bad)
        await town.threads.expect("前の内容のまま", "plan.yaml")
        await town.officer.expect_dm("前の内容のまま", "plan.yaml")
        assert (await town.status())["plan_version"] == first

    await change(town, "plan.yaml", SMALL_PLAN.replace("3.00", "2.50"))
    second = (await town.status())["plan_version"]
    await town.threads.expect(second, "読み込みました")
    await town.threads.expect("解消しました")
    await town.mayor.press(await town.channel.expect("西川", "2.50m", button="approve"), "approve")
    assert [order.draft.plan_version for order in await town.events("order")] == [first, second]
    assert first != second


async def test_an_order_outlives_its_target_and_gauge_and_can_still_be_lifted(open_small_town):
    town = await open_small_town()
    allow_deliveries(town)
    allow_wake_ups(town)
    town.channel.allow("mに到達", "伝達チェックリスト")
    allow_proposals(town)
    await town.readings({"東橋": 3.10})
    await town.mayor.press(await town.channel.expect("東川", button="approve"), "approve")
    await town.readings({"西橋": 3.10})
    waiting = await town.channel.expect("西川", button="approve")

    await change(town, "plan.yaml", re.sub("東|西", lambda found: "南北"["東西".index(found[0])], SMALL_PLAN))
    assert await town.orders() == [("東川", 4, MAYOR)]
    await town.channel.expect("東川", "計画にありません")
    assert "計画からなくなりました" in town.slack.latest(waiting).all_text
    for line in ("/hq status", "/river", "/hq why"):
        await town.officer.types(line)
        assert "内部エラー" not in (await town.officer.expect_whisper()).all_text
    assert "東川" in (await town.request("GET", "/board"))[1]

    await town.officer.types("/hq 解除")
    await town.officer.submit({"targets": ["東川"]})
    await town.mayor.press(await town.channel.expect("解除", "東町", button="approve"), "approve")
    assert await town.orders() == []


async def test_a_plan_that_no_longer_fits_the_sources_is_told(open_small_town):
    sources = "[headquarters.sources]\nkikikuru = false\nrain = false\namedas = false\n"
    town = await open_small_town(settings=f'{sources}targets."東川".amedas = ["21111"]')
    await change(town, "plan.yaml", SMALL_PLAN.replace("東川", "南川"))
    await town.service.poller.poll_sources()
    await town.service.poller.settle()
    await town.channel.expect("sources", "東川")


async def test_a_new_roster_moves_the_authority_and_a_broken_one_does_not(town):
    allow_deliveries(town)
    allow_wake_ups(town)
    town.channel.allow("mに到達", "伝達チェックリスト")
    allow_proposals(town)
    await town.gauge("来福橋").reads("2.25")
    card = await town.channel.expect(button="approve")
    roster = ROSTER.format(head="市長")
    await change(town, "staff.csv", roster.replace(",,市長", ",,前市長").replace("税務課,主事", ",市長"))
    await change(town, "staff.csv", "")
    await town.threads.expect("前の内容のまま", "staff.csv")
    await town.officer.expect_dm("前の内容のまま", "staff.csv")

    await town.mayor.press(card, "approve")
    await town.mayor.expect_whisper("承認者ではない")
    await town.clerk.press(await town.clerk.expect_dm("避難指示", button="approve"), "approve")
    assert [by for _, _, by in await town.orders()] == [CLERK]
    await town.clerk.expect_dm(CALL_IN)


@pytest.mark.parametrize("wanted", [3, 450])
@pytest.mark.parametrize("refused", [None, "users.list", "users.lookupByEmail"])
async def test_addresses_are_matched_either_way_across_pages_and_rate_limits(wanted, refused):
    users = [
        SandboxUser(f"U{n:04}", "見本", mail=f"Staff{n}@example.org", deactivated=n == 449)
        for n in range(450)
    ]
    mails = [f"staff{n}@example.org" for n in range(451 - (wanted if refused != "users.list" else 25), 451)]
    async with SandboxSlack(users, {"C1": "hq"}) as slack:
        if refused:
            slack.faults.error(refused, "missing_scope", times=None)
        slack.faults.rate_limit(times=int(not refused and wanted > 3))
        found = await look_up(web_client(slack), mails)
    assert found == {mail: f"U{n:04}" if (n := int(mail[5:-12])) < 449 else None for mail in mails}


async def test_a_mayor_known_by_mail_is_asked_once_slack_is_back_and_remembered_after(open_town, redis):
    town = await open_town(roster=BY_MAIL)
    town.channel.allow("mに到達", "伝達チェックリスト")
    mayor = town.member("U0SANDBOX0")
    await town.stop()
    await redis.delete("hansho:accounts:default")
    town.slack.faults.server_error("users.lookupByEmail", times=None)
    await town.start()
    now = town.clock.now().isoformat()
    await town.request("POST", "/readings", json=[{"gauge": "来福橋", "time": now, "metres": 2.25}])
    await town.slack.wait_message(CHANNEL, button="approve")
    assert town.slack.dms(mayor.id) == []
    town.slack.faults.clear()
    await town.service.reloader.match_accounts()
    card = await mayor.expect_dm("避難指示", button="approve")
    # Nobody could be reached when it was proposed, so the deputy was asked as well.
    await town.member("U0SANDBOX1").expect_dm("避難指示", button="approve")
    town.member("U0SANDBOX2").dms.allow(TELEPHONE, WAKE_UP, DELIVER)

    await town.stop()
    town.slack.faults.server_error("users.lookupByEmail", times=None)
    await town.start()
    await mayor.press(card, "approve")
    assert [by for _, _, by in await town.orders()] == [mayor.id]
    await mayor.expect_dm(CALL_IN)
    await town.channel.expect("避難指示")
    keys = set(await redis.keys()) - {KEPT_FILES.encode()}
    assert "example.org" not in str([await redis.dump(key) for key in keys])


async def test_a_missing_scope_is_named_forgets_nobody_and_mends_without_a_restart(open_town, monkeypatch):
    for name in ("_FOUND_SECONDS", "_REFUSED_SECONDS"):
        monkeypatch.setattr(directory, name, 0)
    town = await open_town(roster=BY_MAIL)

    async def look_again():
        await town.service.reloader.match_accounts()
        await town.service.tick()

    await look_again()
    town.slack.scopes.remove("users:read.email")
    await change(town, "staff.csv", f"{BY_MAIL}見本 新任,税務課,主事,new@example.org")
    await look_again()
    await town.threads.expect("users:read.email")
    assert len(town.tenant.config.staff.by_slack_id) == 3

    town.slack.scopes.add("users:read.email")
    await look_again()
    assert "users:read.email" not in (await town.threads.expect("見本 新任さんのSlackアカウント")).text
    town.slack.violations.clear()


async def test_a_mayor_whom_slack_will_not_look_up_fails_readyz_and_is_told_by_dm(open_town):
    town = await open_town(roster=BY_MAIL)
    await town.service.reloader.match_accounts()
    town.slack.scopes.remove("users:read.email")
    await change(town, "staff.csv", BY_MAIL.replace("Mayor@", "new-mayor@"))
    await town.service.reloader.match_accounts()
    await town.service.tick()
    assert "users:read.email" in str(await town.service.readiness.problems())
    await town.threads.expect("users:read.email")
    await town.member("U0SANDBOX2").expect_dm("users:read.email")
    town.slack.violations.clear()


async def test_a_card_names_only_those_who_may_still_decide(open_small_town):
    town = await open_small_town()
    allow_wake_ups(town)
    allow_proposals(town)
    town.channel.allow("mに到達")
    town.threads.allow("承認を依頼", "設定に確認", "水位グラフ", "助言を求める先")
    town.officer.dms.allow("設定に確認")
    await town.readings({"東橋": 3.10})
    card = await town.channel.expect("東川", button="approve")
    assert f"<@{MAYOR}>" in card.all_text
    await change(town, "staff.csv", ROSTER.format(head="市長").replace(",市長,", ",参与,"))
    assert f"<@{MAYOR}>" not in town.slack.latest(card).all_text
    await town.deputy.expect_dm("東川", button="approve")
