"""A bad file, a store that takes no writes, a name that two towns use, and a record that was altered."""

import asyncio
import io
import json
import resource
from datetime import datetime, timedelta

import openpyxl
import pytest

from hansho import redis_calls
from hansho.clock import ScriptedClock
from hansho.criteria import load_plan
from hansho.errors import InputError
from hansho.journal import StoreUnavailable, open_store
from hansho.journal.causes import cause_of
from hansho.journal.kept_files import KEPT_FILES
from hansho.records import JST
from hansho.redis_calls import command
from hansho.service.configs import ConfigLoader
from hansho.service.shared_gauges import deal
from hansho.service.site import load_site
from hansho.settings import Settings
from hansho.slack import start_alarm, store_alarm
from hansho.sources.gauges import read_readings
from tests.service.test_reloading import SMALL_PLAN, change
from tests.support.dms import allow_deliveries, allow_proposals, allow_wake_ups
from tests.support.store import free_port, until
from tests.support.town import CHANNEL, MAYOR, NO_MAPS, OFFICER, ROSTER, write_site

LISTS = {
    "plan.yaml": SMALL_PLAN,
    "shelters.csv": "名称\n見本小学校\n",
    "facilities.csv": "施設名,対象\n見本園,東川\n",
    "own/phrases/caller.j2": "見本の言い回し\n",
}
NAMED = 'shelters = "shelters.csv"\nfacilities = "facilities.csv"\ntemplates = "own"\n'


@pytest.fixture
def open_small_town(open_town, redis_url, monkeypatch, tmp_path):
    monkeypatch.setenv("REDIS_URL", redis_url)
    monkeypatch.chdir(tmp_path)

    async def open_one(**options):
        files = {"plan.yaml": SMALL_PLAN}
        town = await open_town(plan="plan.yaml", files=files, start=datetime.now(JST), **options)
        for allow in (allow_deliveries, allow_wake_ups, allow_proposals):
            allow(town)
        town.channel.allow("mに到達", "伝達チェックリスト")
        return town

    return open_one


async def test_a_typo_stops_neither_a_restart_nor_a_decision_on_the_server(open_small_town, hansho):
    town = await open_small_town()
    await change(town, "plan.yaml", better := SMALL_PLAN.replace("3.00", "2.50"))
    await change(town, "plan.yaml", better.replace("reaches: 氾濫危険", "reaches: 氾濫危倹"))
    await town.officer.expect_dm("前の内容のまま", "plan.yaml:9", "氾濫危倹")
    await town.stop()
    (town.folder / "staff.csv").write_text("")
    await town.start()
    assert "plan.yaml" not in (await town.officer.expect_dm("前の内容のまま", "staff.csv")).text
    status, body = await town.request("GET", "/readyz")
    assert (status, [line.split()[1][:2] for line in body["problems"]]) == (503, ["計画", "名簿"])

    await town.readings({"東橋": 2.60})
    await town.channel.expect("東川", button="approve")
    for words in (["approve"], ["issue", "西川", "--level", "4"]):
        ran = await asyncio.to_thread(hansho, *words, "--by", "市長", "--yes")
        assert (ran.status, "氾濫危倹" in ran.err) == (0, True)
    assert await town.orders() == [("東川", 4, MAYOR), ("西川", 4, MAYOR)]
    town.channel.allow("発令中")

    await change(town, "plan.yaml", better)
    await change(town, "staff.csv", ROSTER.format(head="市長"))
    assert (await town.request("GET", "/readyz"))[0] == 200


async def test_a_typo_in_a_deciders_post_is_told_and_never_leaves_nobody_to_decide(open_small_town, hansho):
    town = await open_small_town()
    await change(town, "staff.csv", ROSTER.format(head="市長").replace("副市長", "副市町"))
    await town.officer.expect_dm("副市長", "名簿にいない")
    await town.stop()
    (town.folder / "staff.csv").write_text(ROSTER.format(head="市町"), encoding="utf-8")
    await town.start()
    await town.officer.expect_dm("前の内容のまま", "staff.csv: 承認できる人が名簿にいません")
    assert (await town.request("GET", "/readyz"))[0] == 503
    ran = await asyncio.to_thread(hansho, "issue", "西川", "--level", "4", "--by", "市長", "--yes")
    assert (ran.status, await town.orders()) == (0, [("西川", 4, MAYOR)])
    town.channel.allow("発令中")

    await change(town, "plan.yaml", SMALL_PLAN + "chains: {首長: [市町, 副市町]}\ndeciders: 首長\n")
    assert not town.tenant.config.refused_files


async def test_a_plan_that_no_longer_fits_the_sources_does_not_stop_a_restart(open_small_town):
    town = await open_small_town(settings=f'{NO_MAPS}folder = "."\ntargets."東川".amedas = ["21111"]')
    await town.stop()
    (town.folder / "plan.yaml").write_text(SMALL_PLAN.replace("東川", "束川"), encoding="utf-8")
    await town.start()
    await town.channel.expect("sources", "東川")
    assert "folder" in town.service.poller.source_names(town.tenant)


async def started(folder, redis_url, redis):
    site = load_site(folder / "hansho.toml")
    configs = ConfigLoader(site)
    await configs.load(site.headquarters, Settings(REDIS_URL=redis_url))
    await configs.keep(redis)
    return configs.build(site.headquarters[0])


async def test_every_kind_of_file_is_kept_once_and_read_back_but_never_backed_up(
    tmp_path, redis_url, redis, hansho, monkeypatch
):
    write_site(tmp_path, "plan.yaml", settings=NAMED, files=LISTS)
    (tmp_path / "staff.csv").write_text(ROSTER.format(head="市長"), encoding="cp932")
    good = await started(tmp_path, redis_url, redis)
    written = (await redis.info("persistence"))["aof_current_size"]
    await started(tmp_path, redis_url, redis)
    assert (await redis.info("persistence"))["aof_current_size"] == written

    for name in ("plan.yaml", "staff.csv", "shelters.csv", "facilities.csv"):
        (tmp_path / name).unlink()
    (tmp_path / "own/phrases/caller.j2").write_text("{% if %}")
    kept = await started(tmp_path, redis_url, redis)
    assert list(kept.refused_files) == ["plan", "roster", "shelters", "facilities", "templates"]
    assert (kept.plan.version, kept.staff.people) == (good.plan.version, good.staff.people)
    assert (kept.shelters, kept.facilities) == (good.shelters, good.facilities)
    assert kept.announcer._site.overrides["phrases/caller.j2"].text == LISTS["own/phrases/caller.j2"]

    monkeypatch.setenv("REDIS_URL", redis_url)
    assert (await asyncio.to_thread(hansho, "backup", tmp_path / "copy")).status == 0
    assert KEPT_FILES.encode() not in (tmp_path / "copy").read_bytes()

    write_site(tmp_path, "plan.yaml")
    await started(tmp_path, redis_url, redis)
    assert not await redis.hexists(KEPT_FILES, "shelters:shelters.csv")


async def test_a_file_that_was_never_good_is_named_whether_or_not_there_is_a_store(tmp_path, redis_url):
    site = load_site(write_site(tmp_path, "plan.yaml", files={"plan.yaml": "gauges: ["}))
    for settings in (Settings(REDIS_URL=redis_url), Settings(HANSHO_DATA_DIR=tmp_path / "none")):
        with pytest.raises(InputError, match=r"plan\.yaml:1"):
            await ConfigLoader(site).load(site.headquarters, settings)


async def test_a_rise_that_is_stored_just_before_the_store_fails_is_named_in_the_notice(
    open_small_town, redis, monkeypatch
):
    monkeypatch.setattr(store_alarm, "STEADY_SECONDS", 0)
    town = await open_small_town()
    journal, append = town.tenant.processor.journal, town.tenant.processor.journal.append
    courier = town.service.workspaces[0].courier

    async def as_the_last_write(*arguments):
        with monkeypatch.context() as meanwhile:
            meanwhile.setattr(courier, "_start_due", lambda _: 1)
            await append(*arguments)
            await redis.config_set("maxmemory", 1)

    monkeypatch.setattr(journal, "append", as_the_last_write)
    now = town.clock.now().isoformat()
    body = [{"gauge": "東橋", "time": now, "metres": 3.05}, {"gauge": "西橋", "time": now, "metres": 1}]
    try:
        assert (await town.request("POST", "/readings", json=body))[0] == 200
        notice = await town.slack.wait_message(OFFICER, "記録を保存できません")
        assert town.slack.dms(MAYOR) == []
    finally:
        journal.append = append
        await redis.config_set("maxmemory", 0)
    assert notice.text.splitlines()[-2:] == [
        f"・東橋 3.05m（氾濫危険水位以上、{town.clock.now().astimezone(JST):%H:%M}観測）",
        "・承認待ち：警戒レベル4 避難指示　東川",
    ]
    await town.slack.wait_message(MAYOR, button="approve")
    allow_proposals(town)
    allow_wake_ups(town)
    town.channel.allow("mに到達", "避難指示", "記録を保存")
    town.officer.dms.allow("記録を保存")


async def test_without_the_store_people_are_told_why_and_crossings_still_go_out(
    open_small_town, redis, monkeypatch, tmp_path
):
    monkeypatch.setattr(store_alarm, "STEADY_SECONDS", 0)
    (tmp_path / "drop").mkdir()
    town = await open_small_town(settings=f'{NO_MAPS}folder = "drop"')
    slack, poller = town.slack, town.service.poller
    await town.readings({"東橋": 2.10, "西橋": 1.90})
    slack.faults.drop_reply("chat.postMessage")
    await redis.config_set("maxmemory", 1)
    try:
        for metres in (2.20, 3.05, 2.70):
            ScriptedClock.advance(town.clock, timedelta(minutes=1))
            reading = {"gauge": "東橋", "time": town.clock.now().isoformat(), "metres": metres}
            assert (await town.request("POST", "/readings", json=[reading]))[0] == 503
        for name, metres in (("a", 1.95), ("b", 2.05)):
            ScriptedClock.advance(town.clock, timedelta(minutes=1))
            row = {"gauge": "西橋", "time": town.clock.now().isoformat(), "metres": metres}
            (tmp_path / "drop" / f"{name}.json").write_text(json.dumps([row]))
        poller.lease._until = 0
        with pytest.raises(StoreUnavailable):
            await poller.keep_lease()
        for _ in range(2):
            poller._polled_at.clear()
            await poller.poll_sources()
            await poller.settle()
        await until(lambda: len([m for m in slack.dms(OFFICER) if "記録を保存できな" in m.text]) == 2)
        await slack.wait_message(CHANNEL, "記録を保存できません", "maxmemory")
    finally:
        await redis.config_set("maxmemory", 0)
    for place in (CHANNEL, OFFICER):
        await slack.wait_message(place, "保存できるようになりました")
    for expect in (town.channel.expect, town.officer.expect_dm):
        await expect("記録を保存できません", "maxmemory")
        await expect("🟪【未記録】", "東橋", "3.05m")
        await expect("🟥【未記録】", "西橋", "2.05m")
        await expect("保存できるようになりました")
    assert len([m for m in slack.messages(CHANNEL) if "電話で伝えてください" in m.text]) == 2
    # The river has fallen since, but the peak that people were told of is on record and makes its proposal.
    await town.channel.expect("避難指示", "3.05m", button="approve")
    town.channel.allow("下回りました")


@pytest.mark.parametrize(
    ("in_the_way", "cause"),
    [("data/valkey.lock/", "valkey.lock"), ("data", "に書き込めません"), ("", "REDIS_URL")],
)
async def test_a_store_that_will_not_open_is_told_once_however_often_the_bot_is_started(
    open_small_town, tmp_path, monkeypatch, in_the_way, cause
):
    monkeypatch.setattr(start_alarm, "_LATE_SECONDS", 0)
    monkeypatch.setattr(redis_calls, "PATIENCE_SECONDS", 0.1)
    # Templates send the loader to the store too, before the bot opens it.
    (tmp_path / "own").mkdir()
    town = await open_small_town(settings=f'templates = "own"\n{NO_MAPS}')
    await town.stop()
    if in_the_way == "data":
        (tmp_path / "data").touch()
    elif in_the_way:
        for name in (in_the_way, "data/appendonlydir"):
            (tmp_path / name).mkdir(parents=True)
    outside = None if in_the_way else f"redis://127.0.0.1:{free_port()}"
    town.settings = town.settings.model_copy(update={"redis_url": outside, "data_dir": tmp_path / "data"})
    for _ in range(2):
        with pytest.raises((InputError, OSError)):
            await town.start()
    for seen in (town.slack.messages(CHANNEL), town.slack.dms(OFFICER)):
        assert [cause in each.text for each in seen if "起動できません" in each.text] == [True]
    town.channel.allow("起動できません")
    town.officer.dms.allow("起動できません")


async def test_a_full_disk_is_blamed_when_the_embedded_server_cannot_write(tmp_path, monkeypatch, hansho):
    async with open_store(None, data := tmp_path / "data") as redis:
        await command(redis, "SET", "filler", bytes(4_000_000))
    write_site(tmp_path, "plan.yaml", files={"plan.yaml": SMALL_PLAN})
    monkeypatch.setenv("HANSHO_DATA_DIR", str(data))
    monkeypatch.chdir(tmp_path)
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4_000_000, usual[1]))
    try:
        ran = await asyncio.to_thread(hansho, "issue", "東川", "--level", "4", "--by", "市長", "--yes")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert ran.status == 2
    assert f"{data} のディスクに空きがない" in ran.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("MISCONF Errors writing to the AOF file: No space left on device", "disk_full"),
        ("MISCONF Errors writing to the AOF file: Input/output error", "disk_failed"),
        ("You can't write against a read only replica.", "read_only"),
        ("NOREPLICAS Not enough good replicas to write.", "no_replicas"),
        ("invalid username-password pair or user is disabled.", "login"),
        ("Connection closed by server.", "no_answer"),
    ],
)
def test_a_sound_disk_is_not_blamed_for_what_redis_says(said, cause, tmp_path):
    assert cause_of(StoreUnavailable(said), tmp_path).key == f"outage.cause.{cause}"


def test_a_data_folder_that_has_gone_is_named(tmp_path):
    assert cause_of(StoreUnavailable("Error 2"), tmp_path / "gone").key == "outage.cause.folder_gone"


@pytest.mark.parametrize(
    ("ours", "theirs", "code", "takers"),
    [
        ("river: 東川", "river: 北川", "", []),
        ("river: 東川", "river: 東川", "", [0, 1]),
        ("river: 東川, code: '0101'", "river: 東川, code: '0202'", "", []),
        ("river: 東川, code: '0101'", "river: 本流, code: '0101'", "", [0, 1]),
        ("river: 東川, code: '0101'", "river: 北川", "101", [0]),
    ],
)
def test_a_name_goes_to_two_plans_only_if_they_mean_one_gauge(tmp_path, ours, theirs, code, takers):
    plans = []
    for number, gauge in enumerate((ours, theirs)):
        text = SMALL_PLAN.replace("river: 東川", gauge).replace("id: sample", f"id: town{number}")
        (tmp_path / "plan.yaml").write_text(text, encoding="utf-8")
        plans.append(load_plan(tmp_path))
    table = f"観測所名,観測所コード,日時,水位\n東橋,{code},2026-08-10 02:00,3.1\n"
    dealt = deal(read_readings(table.encode(), "table"), plans)
    assert [number for number, plan in enumerate(plans) if dealt.readings[plan]] == takers
    assert list(dealt.ambiguous) == ([] if takers else ["東橋"])


async def test_towns_that_read_one_folder_are_warned_of_a_name_with_two_meanings(tmp_path):
    shared = 'sources = { folder = "drop" }\n'
    other = f'{shared}[[headquarters]]\nplan = "north.yaml"\nchannel = "C0NORTH"\nroster = "staff.csv"\n'
    files = {"plan.yaml": SMALL_PLAN, "north.yaml": SMALL_PLAN.replace("東川", "北川")}
    site = load_site(write_site(tmp_path, "plan.yaml", None, f'{other}{NO_MAPS}folder = "drop"', files))
    await (configs := ConfigLoader(site)).load(site.headquarters, Settings())
    for each in site.headquarters:
        assert "同じ名前を使っています：東橋。" in configs.build(each).problems[0]


async def test_the_global_token_never_feeds_a_shared_name_to_both_rivers(open_town):
    other = f'{NO_MAPS}[[headquarters]]\nplan = "north.yaml"\nchannel = "C0NORTH"\nroster = "staff.csv"\n'
    files = {"plan.yaml": SMALL_PLAN, "north.yaml": SMALL_PLAN.replace("東川", "北川")}
    town = await open_town(plan="plan.yaml", files=files, settings=other + NO_MAPS)
    body = [{"gauge": "東橋", "time": town.clock.now().isoformat(), "metres": 3.1}]
    status, answer = await town.request("POST", "/readings", json=body)
    assert (status, answer["stored"], answer["ambiguous"]) == (422, 0, ["東橋"])
    await town.channel.expect("東橋", "同じ名前", "?headquarters=")
    await town.slack.wait_message("C0NORTH", "東橋", "同じ名前")
    assert [each["proposals"] for each in (await town.request("GET", "/status"))[1]["headquarters"]] == [
        [],
        [],
    ]

    body[0] |= {"gauge": "西橋", "metres": 1.0}
    assert await town.request("POST", "/readings", json=body) == (200, {"stored": 1, "shared": ["西橋"]})


async def test_every_export_of_an_altered_journal_says_so(open_small_town, redis, hansho):
    town = await open_small_town()
    await town.readings({"東橋": 3.10})
    await town.mayor.press(await town.channel.expect("東川", button="approve"), "approve")
    assert (await asyncio.to_thread(hansho, "log")).status == 0
    key = f"hansho:journal:{town.tenant.id}:permanent"
    rows = await redis.xrange(key)
    async with redis.pipeline(transaction=True) as step:
        step.delete(key)
        for row_id, fields in rows:
            forged = fields[b"body"].replace("見本 首長".encode(), "見本 別人".encode())
            step.xadd(key, fields | {b"body": forged}, id=row_id)
        await step.execute()

    warning = "書き換えや欠落"
    for words in (["log"], ["log", "--part", "rollcalls"], ["log", "--format", "html"], ["report"]):
        ran = await asyncio.to_thread(hansho, *words)
        assert (ran.status, warning in ran.err) == (1, True)
        assert warning in ran.out.partition("見本 別人")[0]
    assert warning in (await asyncio.to_thread(hansho, "report", "--list")).err
    copied = await asyncio.to_thread(hansho, "backup")
    assert (copied.status, "書き換えられています" in copied.err) == (0, True)
    assert (
        json.loads((await asyncio.to_thread(hansho, "log", "--json")).out.splitlines()[-1])["intact"] is False
    )

    await town.officer.types("/hq 記録")
    (file,) = (await town.officer.expect_dm(warning)).files
    for tab in openpyxl.load_workbook(io.BytesIO(file.content)):
        assert any(warning in str(cell.value) for cell in tab[2])
    await town.officer.types("/hq 振り返り")
    assert warning in (await town.officer.expect_dm(warning)).files[0].content.decode()
