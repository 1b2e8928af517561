from datetime import timedelta

from hansho.chronicle.after_action.curve import Curve
from hansho.chronicle.after_action.decisions import decisions
from hansho.chronicle.after_action.occasions import occasions
from hansho.chronicle.after_action.outages import outages
from hansho.chronicle.roll_calls import roll_calls
from hansho.headquarters.orders import deciding
from hansho.headquarters.orders.model import Edits
from hansho.language import Words
from tests.support.headquarters import NIGHT, Headquarters
from tests.support.records import flood_night, record_from


def test_a_clause_is_met_when_its_evidence_was_read_not_when_it_arrived():
    (decision,) = decisions(record_from(flood_night()))
    assert (decision.met, decision.raised[0].time) == (NIGHT, NIGHT + timedelta(minutes=4))


def test_a_target_that_joins_a_card_is_timed_from_its_own_evidence():
    hq = Headquarters()
    hq.reads(来福橋="2.25", after=1)
    gauge = next(
        each for each in hq.charter.plan.gauges.values() if each.name != "来福橋" and "氾濫危険" in each.marks
    )
    hq.reads({gauge.name: gauge.marks["氾濫危険"]}, after=10)
    (decision,) = decisions(record_from(hq))
    assert [each.met - NIGHT for each in decision.raised] == [timedelta(minutes=1), timedelta(minutes=11)]


def test_a_proposal_by_hand_met_no_clause():
    hq = Headquarters()
    hq.do(deciding.propose, hq.officer, "order", 3, ["登別川"], Edits())
    assert [each.met for each in decisions(record_from(hq))] == [None]


def test_events_are_apart_after_a_quiet_day_but_not_while_an_order_stands():
    hq = Headquarters()
    hq.reads(来福橋="2.25")
    hq.do(deciding.decline, hq.mayor, *hq.card, "水位計の故障")
    hq.reads(来福橋="1.00", after=10)
    hq.reads(来福橋="2.25", after=3 * 24 * 60)
    hq.approve()
    hq.reads(来福橋="3.20", after=3 * 24 * 60)
    first, second = (decisions(each.record) for each in occasions(record_from(hq)))
    assert [each.outcome.kind for each in first] == ["declined"]
    assert [each.draft.level for each in second] == [4, 5]


def test_an_outage_that_began_long_before_an_event_is_in_its_report():
    hq = Headquarters()
    hq.wait(hours=1)
    hq.reads(来福橋="2.25", after=3 * 24 * 60)
    (occasion,) = occasions(record_from(hq))
    blind = {each.outage.source: each for each in outages(occasion.record)}
    assert (blind["water:来福橋"].noticed, blind["water:来福橋"].ended) == (
        NIGHT + timedelta(hours=1),
        hq.now,
    )
    assert any(each.ended is None for each in blind.values())


def test_the_response_curve_counts_first_answers_and_arrivals():
    (call,) = roll_calls(record_from(flood_night()))
    assert Curve(call, Words()).sheet.rows == [
        [5, 4, 2, "50%", 1],
        [10, 4, 2, "50%", 1],
        [15, 4, 3, "75%", 1],
        [30, 4, 3, "75%", 2],
    ]
