"""What the map shows, and the sums that come from the same file."""

import io
from dataclasses import replace

import pytest
from PIL import Image

from hansho.board.wall import Wall
from hansho.charts import district_map, map_picture
from hansho.charts.drawing import Shape
from hansho.doctor.files import read_files
from hansho.doctor.findings import Notes
from hansho.headquarters.orders import deciding
from hansho.headquarters.orders.model import Edits
from hansho.headquarters.status.mapping import DistrictLevels, SituationMap
from hansho.headquarters.status.overview import Overview
from hansho.language import Words
from hansho.service.site import load_site
from tests.support.headquarters import Headquarters, plan_named
from tests.support.storms import collection, give_areas, grid_of, report, square, worst_storm
from tests.support.town import write_site

RIVER, NEIGHBOUR = "胆振幌別川(ダム下流)", "来馬川(下流)"


def situation(hq):
    return SituationMap(hq.state, hq.config, hq.now)


@pytest.fixture
def hq(tmp_path):
    hq = Headquarters()
    give_areas(hq, tmp_path, grid_of(name for name in hq.config.plan.districts if name != "カルルス町"))
    return hq


def lalert(order):
    return next(text.body for text in order.texts[0] if text.medium == "lalert")


def test_a_district_is_filled_by_its_order_and_hatched_by_a_higher_one_that_waits(hq):
    hq.reads(来福橋="1.95")
    hq.approve()
    hq.reads(来福橋="2.25", after=30)
    patches = {each.name: (each.in_force, each.waiting) for each in situation(hq).contents.patches}

    assert (patches["中央町1丁目"], patches["鷲別町1丁目"]) == ((3, 4), (0, 0))


def test_a_district_that_the_file_lacks_is_listed_with_its_level_and_spoils_the_sums(hq):
    assert situation(hq).lacking() == [(DistrictLevels(), ["カルルス町"])]
    order = hq.by_hand("order", 4, "登別川")

    assert situation(hq).lacking() == [(DistrictLevels(in_force=4), ["カルルス町"])]
    assert "対象世帯数・人数：未集計" in lalert(order)


def test_a_plan_that_lists_no_districts_is_drawn_at_its_targets_points():
    hq = Headquarters("fukagawa")
    hq.by_hand("order", 4, "石狩川")
    ordered = {each.ground for each in situation(hq).contents.patches if each.in_force}

    assert ordered == set(hq.config.plan.targets["石狩川"].points)


def test_a_report_is_put_at_the_place_that_it_names_and_a_silent_gauge_is_unknown():
    hq = Headquarters()
    hq.reads(小平岸橋="-0.55")
    report(hq, "千歳町二丁目の交差点")
    report(hq, "橋のたもと")
    pins = {each.name: each for each in situation(hq).contents.pins}

    assert pins["#1"].at == hq.config.plan.places["千歳町2丁目"] and "#2" not in pins
    assert pins["小平岸橋"].level == 4
    hq.wait(hours=2)
    assert [each.level for each in situation(hq).contents.pins if each.name == "小平岸橋"] == [None]


def wall(hq):
    return Wall(Overview(hq.state, hq.config, hq.state.assessed(hq.config.assessor, hq.now), hq.now))


def test_a_report_and_a_high_gauge_with_no_position_are_listed():
    hq = Headquarters()
    hq.reads(来福橋="2.25", 相生橋="0.50", 小平岸橋="-0.55")
    report(hq, "千歳町二丁目の交差点")
    report(hq, "橋の下流200m(左岸)")

    assert list(wall(hq).unplaced(situation(hq))) == [
        ("#2", ("道路の冠水", 0)),
        ("来福橋", ("氾濫危険水位", 4)),
    ]


def test_a_gauge_that_sleeps_at_low_water_is_unknown_and_not_low():
    (row,) = (each for each in wall(Headquarters()).rivers() if "小平岸橋" in each.place)

    assert row.state == ("不明（観測値なし）", None)


def test_a_map_that_can_show_none_of_the_orders_gives_way_to_tiles():
    hq = Headquarters("fukagawa")
    assert situation(hq).contents
    hq.warns("暴風雪特別警報")
    hq.approve()

    assert not situation(hq).contents
    assert situation(hq).lacking()[0] == (DistrictLevels(in_force=4), ["災害のおそれがある区域"])


def test_a_nameless_point_is_no_map():
    plan = plan_named("kobe")
    targets = {name: replace(each, points=((34.69, 135.19),)) for name, each in plan.targets.items()}
    hq = Headquarters(replace(plan, targets=targets))

    assert not situation(hq).contents
    assert situation(hq).lacking() == [(DistrictLevels(), list(plan.districts))]


def test_a_district_that_may_have_more_parts_is_drawn_as_far_as_known_and_listed(tmp_path):
    hq = Headquarters()
    give_areas(hq, tmp_path, grid_of([*hq.config.plan.districts, "鉱山町奥"]))

    assert situation(hq).shows("鉱山町") and situation(hq).lacks("鉱山町")


def test_no_shelter_report_or_high_gauge_falls_off_the_map():
    contents = situation(worst_storm("noboribetsu")).contents
    drawn = {each.name for each in district_map.draw(contents, Words()).items if isinstance(each, Shape)}

    assert {each.kind for each in contents.pins} == {"gauge", "shelter", "full_shelter", "report"}
    assert {each.name for each in contents.pins} <= drawn


def test_the_picture_has_the_pages_shapes_and_colours_with_stripes_and_holes():
    hq = Headquarters()
    contents = situation(hq).contents
    ring = ((42.40, 141.10), (42.40, 141.14), (42.43, 141.14), (42.43, 141.10))
    hole = ((42.41, 141.11), (42.41, 141.13), (42.42, 141.13), (42.42, 141.11))
    ground = district_map.Area("", (ring, hole))
    contents = replace(contents, patches=(district_map.Patch(ground, "", 3, 4),), pins=())
    shape = district_map.draw(contents, Words()).items[0]
    (left, bottom), (inner, middle) = shape.outlines[0][0], shape.outlines[1][0]

    picture = Image.open(io.BytesIO(map_picture(contents, "", Words())))

    across = {picture.getpixel((left + x, bottom - 20)) for x in range(10, 200)}
    assert {(255, 40, 0), (170, 0, 170)} <= across
    assert "#" + bytes(picture.getpixel((inner + 20, middle - 20))).hex() == district_map.BACKGROUND


def test_a_district_on_two_rivers_counts_once(hq):
    order = hq.by_hand("order", 4, RIVER, NEIGHBOUR)
    count = len({name for target in (RIVER, NEIGHBOUR) for name in hq.config.plan.targets[target].districts})

    assert f"対象世帯数・人数：{4 * count}世帯・{10 * count}人" in lalert(order)


def test_the_sums_follow_an_edit(hq):
    hq.reads(来福橋="2.25")
    hq.do(deciding.edit, hq.mayor, *hq.card, Edits(districts={RIVER: ("中央町1丁目", "中央町2丁目")}))

    assert "8世帯・20人" in lalert(hq.approve(card=hq.card_for(4)))


def test_the_sums_leave_out_districts_that_another_order_reached_before_the_press(hq):
    hq.reads(来福橋="2.25")
    shown = hq.card
    hq.by_hand("order", 5, RIVER, districts={RIVER: ("中央町1丁目",)})

    (said,) = hq.approve(card=shown).draft.announcements
    assert (len(said.districts), said.people, said.households) == (45, 450, 180)


def test_the_sums_of_a_checklist_that_is_left_leave_out_districts_told_something_else(hq):
    hq.by_hand("order", 3, RIVER)
    hq.by_hand("order", 4, RIVER, districts={RIVER: ("中央町1丁目",)})

    (rest,) = (each for each in hq.state.orders.issued.values() if each.first_decided)
    assert "180世帯・450人" in lalert(rest)


def test_the_doctor_names_districts_that_the_file_lacks_or_does_not_count_and_a_broken_file(tmp_path):
    names = [name for name in plan_named("noboribetsu").districts if name != "カルルス町"]
    text = collection(*(square(name, JINKO=1, SETAI=None if name == "鉱山町" else 1) for name in names))

    def findings(text):
        notes = Notes(Words(), 1)
        site = write_site(tmp_path, settings='districts = "d.geojson"', files={"d.geojson": text})
        read_files(notes, load_site(site), "ja")
        return [(each.status, each.text) for each in notes.findings]

    assert {
        ("warning", "地区のファイルにない地区があります：カルルス町"),
        ("warning", "地区のファイルに人口か世帯数のない地区があります：鉱山町"),
    } <= set(findings(text))
    ((status, cause),) = findings(text[:-9])
    assert status == "failure" and "d.geojson" in cause
