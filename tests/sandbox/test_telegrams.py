import pytest
from lxml import etree

from hansho.observations.seismic import Quake, Tsunami
from hansho.observations.water import Reading
from hansho.observations.weather import Outlook, OutlookSlot, RiverBulletin
from hansho.sandbox.telegrams import write
from hansho.sources.jma import read_telegram
from tests.support.telegrams import NOON, SECTION, TERRITORY, TOWN, minute, warnings, xml

SLOTS = tuple(
    OutlookSlot(start=minute(180 * step), end=minute(180 * step + 180), level=level)
    for step, level in enumerate((1, 2, 3, 4, 5, None))
)
OBSERVATIONS = [
    warnings("レベル4土砂災害危険警報"),
    warnings("雷注意報", "濃霧注意報", drill=True),
    warnings(corrected=True),
    warnings("大雨警報", "洪水警報", family="VPWW53", legacy=True),
    warnings("土砂災害警戒情報", family="VXWW50", legacy=True),
    warnings("レベル3大雨警報", family="VPWS50", stamps={"VPWW55": minute(-30)}),
    Outlook(time=NOON, area=TOWN, hazard="土砂災害", slots=SLOTS),
    RiverBulletin(
        time=NOON, section=SECTION, level=4, river="見本川", areas=(TOWN,), text="水位が上がっています"
    ),
    RiverBulletin(time=NOON, section=SECTION, level=0),
    RiverBulletin(time=NOON, section=SECTION, level=0, cancelled=True),
    Quake(time=NOON, event_id="1", origin=minute(-2), regions={"146": "5強"}),
    Quake(time=NOON, event_id="1", origin=minute(-2), epicentre="見本沖", magnitude="M7.1"),
    Quake(time=NOON, event_id="1", intensities={TOWN: "震度5弱以上未入電"}, regions={"146": "6弱"}),
    Quake(time=NOON, event_id="1", cancelled=True),
    Tsunami(time=NOON, area="102", grade="大津波警報", height="巨大", arrival=minute(30), origin=minute(-3)),
    Tsunami(
        time=NOON,
        area="102",
        grade="津波警報",
        height="3m",
        arrival_note="第1波の到達を確認",
        source="VTSE51",
    ),
    Tsunami(time=NOON, area="102", grade=None, previous="津波注意報"),
    Tsunami(time=NOON, area="102", grade=None, cancelled=True),
]


@pytest.mark.parametrize("seen", OBSERVATIONS, ids=lambda each: each.kind)
def test_what_is_written_is_read_back(seen):
    [read] = read_telegram(xml(seen)).for_territory(TERRITORY)
    assert read.model_dump(include=seen.model_fields_set) == seen.model_dump(include=seen.model_fields_set)


def test_what_is_written_is_valid_by_the_agencys_schema(corpus):
    schema = etree.XMLSchema(file=str(corpus / "jma/schema/jmx.xsd"))
    for seen in OBSERVATIONS:
        schema.assertValid(etree.fromstring(xml(seen)))
    assert not schema.validate(etree.fromstring(xml(OBSERVATIONS[0]).replace(b"Item>", b"Thing>")))


def test_areas_share_a_telegram_and_families_do_not():
    things = warnings("レベル3大雨警報"), warnings("雷注意報"), warnings(area="0120500")
    assert [len(read_telegram(each).observations) for each in write(things, TERRITORY)] == [2, 1]


def test_what_has_no_telegram_is_refused():
    with pytest.raises(ValueError, match="reading"):
        write([Reading(time=NOON, gauge="見本橋", metres=None)], TERRITORY)
