"""Ways to the kinds of event that lie too deep to be stumbled on. Each begins a day."""

from datetime import timedelta

from hansho.headquarters.staff import Actor
from hansho.headquarters.staffing.callups.calling import stand_down
from hansho.observations.weather import Warnings
from tests.support.drills import begin_drill
from tests.support.staffing import quake, tsunami
from tests.support.store import until
from tests.support.telephone import Watched
from tests.support.town import CHANNEL


async def _press(town, person, action):
    def has_it(message):
        return next((each for each in message.buttons if f"{each.action_id}:".startswith(f"{action}:")), None)

    await town.settle()
    shown = [*town.slack.messages(CHANNEL), *town.slack.dms(person.id), *town.slack.ephemerals(person.id)]
    message = max(filter(has_it, shown), key=lambda each: each.ts)
    await person.press(message, has_it(message))


async def mutual_aid(town, wanderer):
    for fires in ("20", "0"):
        await town.officer.types("/hq damage")
        await _press(town, town.officer, "damage_enter:main")
        await town.officer.submit({"spreading_fires": fires})
        await town.slack.close_modal(town.officer.id)
        if fires != "0":
            await _press(town, town.mayor, "aid:request")
    await town.officer.types("/hq damage")
    await _press(town, town.officer, "damage_clear")


async def a_night_on_duty(town, wanderer):
    await town.agency_warns("レベル3大雨警報")
    for _ in range(2):
        await town.clock.advance(minutes=5)
    await _press(town, town.officer, "receipt")
    await town.clock.advance(hours=8)
    await _press(town, town.officer, "handover")


async def a_question_left_open(town, wanderer):
    await town.agency_warns("レベル3大雨警報")
    await town.agency_warns()
    await town.clock.advance(hours=4)


async def a_drill(town, wanderer):
    await begin_drill(town)
    await _press(town, town.officer, "drill_pause")
    await _press(town, town.officer, "drill_resume")
    await wanderer.warn()


async def an_order_left_standing(town, wanderer):
    await town.readings({"上鷲別橋": "3.10"})
    await _press(town, town.mayor, "approve")
    await town.officer.types("/hq 発令")
    await town.officer.submit({"targets": ["富岸川"], "level": "5"})
    await _press(town, town.mayor, "approve")
    await town.clock.advance(hours=25)


async def wrong_clocks(town, wanderer):
    await town.agency_warns("レベル3大雨警報")
    now, area = town.clock.now(), "0123000"
    late = {"gauge": "来福橋", "time": (now - timedelta(hours=9)).isoformat(), "metres": 1}
    await town.request("POST", "/readings", json=[late])
    await town.agency_sends(Warnings(time=now + timedelta(minutes=29), area=area, family="VPWW55"))


async def a_facility_followed(town, wanderer):
    await town.readings({"東4線橋": "167.80"})
    await _press(town, town.mayor, "approve")
    await _press(town, town.officer, "facility_record")
    await town.officer.submit({"facilities": ["東中小学校（未連絡）"], "stage": "done", "people": "30"})
    await town.officer.types("/hq 解除")
    await town.officer.submit({"targets": ["ベベルイ川"]})
    await _press(town, town.mayor, "approve")


async def a_patrol(town, wanderer):
    await town.readings({"東4線橋": "166.60", "上富良野": "205.53"})
    await _press(town, town.officer, "patrol_decline")
    await town.officer.submit({"reason": "見本"})
    await _press(town, town.officer, "patrol_send")
    await town.officer.submit({"others": "見本分団"})
    await town.clock.advance(hours=7)
    await town.readings({"東4線橋": "168.17"})
    await _press(town, town.officer, "patrol_report:back")


async def a_day_after_a_quake(town, wanderer):
    now = town.clock.now()
    await town.agency_sends(quake(now, "7"))
    await town.agency_sends(tsunami(now, "津波警報", now))
    await _press(town, town.clerk, "rollcall:here")
    head = town.tenant.config.staff.holding(["指揮班長"])[0]
    await _press(town, town.member(head.slack_id), "rollcall:unable")
    for hours in (24, 8):
        await town.clock.advance(hours=hours)


async def an_order_with_nobody_called(town, wanderer):
    await town.readings({"上鷲別橋": "3.10"})
    await _press(town, town.mayor, "approve")
    await _press(town, town.mayor, "callup_call_in:no")


async def a_call_to_the_mayor(town, wanderer):
    twilio = Watched(town.slack.studio)
    twilio.outage = 503
    await town.readings({"来福橋": "3.20"})
    await until(lambda: town.events("calls_held_up"))
    twilio.outage = None
    (await until(lambda: town.slack.studio.ringing))[0].end("1")
    await until(lambda: town.events("call_ended"))


async def a_tick_taken_back(town, wanderer):
    town.slack.faults.error("chat.postMessage", "user_disabled", channel=town.mayor.id)
    await town.readings({"上鷲別橋": "3.10"})
    for person, action in [
        (town.mayor, "approve"),
        *((town.officer, each) for each in ("route_sent", "route_unsent")),
    ]:
        await _press(town, person, action)
    await _press(town, town.officer, "wake_up_seen")


async def a_stand_down_passed_on(town, wanderer):
    town.slack.faults.error("chat.postMessage", "user_disabled", channel=town.clerk.id)
    await town.agency_sends(quake(town.clock.now(), "6弱"))
    await town.settle()
    await town.tenant.processor.submit(lambda step: stand_down(step, Actor.of(step.config.deciders[0])))
    await _press(town, town.officer, "callup_heard")


async def a_ghost_socket(town, wanderer):
    town.slack.faults.ghost_sockets()
    await town.slack.wait_message(CHANNEL, "もう一度押して")
    town.slack.faults.forget_ghosts()


async def a_slack_id_corrected(town, wanderer):
    town.slack.faults.error("chat.postMessage", "user_not_found", channel=town.mayor.id)
    await town.readings({"上鷲別橋": "3.10"})
    roster = town.folder / "staff.csv"
    roster.write_text(roster.read_text("utf-8").replace(town.mayor.id, "U0CORRECTED"), "utf-8")
    for _ in range(2):
        await town.service.reloader.reload_files()
    await town.service.tick()
    await town.settle()


async def a_gale(town, wanderer):
    await town.clerk.types("/hq 風速")
    await town.clerk.submit({"wind|深川市|0": "19"})


ERRANDS = [
    ("criteria_", "fukagawa", a_gale),
    ("call_up_news", "kobe", a_stand_down_passed_on),
    ("call_begun", "noboribetsu", a_call_to_the_mayor),
    ("route_unsent", "noboribetsu", a_tick_taken_back),
    ("facilit", "kamifurano", a_facility_followed),
    ("patrol_", "kamifurano", a_patrol),
    ("order", "noboribetsu", an_order_left_standing),
    ("late_", "noboribetsu", wrong_clocks),
    ("aid_", "kobe", mutual_aid),
    ("handover", "fukagawa", a_night_on_duty),
    ("questions_", "noboribetsu", a_question_left_open),
    ("drill_", "noboribetsu", a_drill),
    ("shift", "kobe", a_day_after_a_quake),
    ("call_in_", "noboribetsu", an_order_with_nobody_called),
    ("ghost_", "noboribetsu", a_ghost_socket),
    ("accounts_", "noboribetsu", a_slack_id_corrected),
]
"""Run when a kind that starts so is missing."""
