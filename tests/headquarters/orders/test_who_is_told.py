"""Who is asked, reminded and chased, and when. An edit makes no sound, so a new message must."""

from dataclasses import replace
from datetime import timedelta

import pytest

from hansho.headquarters.messages import Priority
from hansho.headquarters.orders import deciding, delivery, deputies, questions
from hansho.headquarters.staff import Staff
from hansho.headquarters.staffing.duty import waking
from hansho.headquarters.tasks import asking
from tests.support.headquarters import Headquarters
from tests.support.orders import BRANCH, COAST, MAIN, PEOPLE, SmallTown, refusal, shown
from tests.support.staffing import posted


@pytest.fixture
def hq():
    return SmallTown(outlets=("mail",))


def away(hq, who, hours=3):
    return hq.do(deputies.declare_absence, hq.officer, who, hours)


def asked(hq):
    return [each.id for each in hq.proposals[0].asked]


def priorities(step, topic):
    return {each.priority for each in step.messages.values() if each.topic == topic}


class TestTheChain:
    def test_a_proposal_goes_to_the_channel_and_the_mayor_first_of_all_messages(self, hq):
        step = hq.rivers(4)
        assert (posted(step, "proposal"), posted(step, "telephone")) == (["channel", "mayor"], ["officer"])
        assert (priorities(step, "proposal"), posted(step, "consult")) == ({Priority.DECISION}, ["channel"])
        assert step.wake_at == hq.now + timedelta(minutes=5)

    def test_each_silence_brings_in_one_more_and_reminds_those_before(self, hq):
        hq.rivers(4)
        for chain in (["mayor"], ["mayor", "deputy"], *[["mayor", "deputy", "third"]] * 2):
            assert posted(hq.wait(minutes=4), "reminder") == []
            step = hq.wait(minutes=1)
            assert (posted(step, "reminder"), posted(step, "telephone")) == (chain, ["officer"])
            assert shown(step, "proposal") == {"channel", *asked(hq)}
        reminders = [each.key for each in hq.messages if each.topic == "reminder" and not each.only_update]
        assert len(set(reminders)) == len(reminders)

    def test_a_lifting_waits_longer_and_has_nobody_telephoned(self, hq):
        hq.by_hand("order", 4, MAIN)
        hq.propose("lift", 0, MAIN)
        hq.wait(minutes=29)
        assert asked(hq) == ["mayor"]
        assert (posted(hq.wait(minutes=1), "telephone"), asked(hq)) == ([], ["mayor", "deputy"])

    def test_a_tsunami_waits_one_minute(self, hq):
        assert hq.wave("津波警報").wake_at == hq.now + timedelta(minutes=1)

    def test_whoever_is_away_is_passed_over_until_they_are_back(self, hq):
        assert shown(away(hq, "mayor"), "news") == {"channel"}
        hq.rivers(4)
        assert (asked(hq), hq.of_kind("decider_asked")[0].cause) == (["deputy"], "absence")
        hq.approve(hq.deputy)
        away(hq, "mayor", 0)
        hq.wait(minutes=30)
        hq.rivers(5)
        assert (asked(hq), hq.of_kind("decider_asked")[1].cause) == (["mayor"], "first")

    def test_the_chain_does_not_run_through_people_who_are_all_away(self, hq):
        for who in ("mayor", "deputy", "third"):
            away(hq, who)
        hq.rivers(4)
        hq.wait(seconds=1)
        assert asked(hq) == ["mayor"]

    def test_anyone_may_say_that_they_themselves_are_away(self, hq):
        hq.do(deputies.declare_absence, hq.clerk, "clerk", 3)
        assert list(hq.state.absent) == ["clerk"]

    def test_a_hold_wakes_the_bot_when_it_ends_and_the_decider_gets_a_fresh_five_minutes(self, hq):
        hq.rivers(3)
        hq.do(waking.acknowledge, hq.officer, hq.state.seq)
        step = hq.hold(minutes=10)
        assert (shown(step, "proposal"), step.wake_at) == (
            {"channel", "mayor"},
            hq.now + timedelta(minutes=10),
        )
        step = hq.wait(minutes=10)
        assert (posted(step, "reminder"), asked(hq)) == (["mayor"], ["mayor"])
        assert shown(step, "proposal") == {"channel", "mayor"}


class TestTheCard:
    @pytest.mark.parametrize("how", ["approved", "declined", "superseded"])
    def test_a_closed_card_is_updated_everywhere_and_nobody_is_left_to_ring_about_it(self, hq, how):
        hq.rivers(3)
        card = hq.card
        hq.wait(minutes=5)
        acts = {"approved": lambda: hq.do(deciding.approve, hq.mayor, *card), "declined": hq.decline}
        step = acts.get(how, lambda: hq.rivers(4, after=1))()
        ours = {(m.topic, m.to): m.only_update for m in step.messages.values() if m.ref.startswith(card[0])}
        assert ours["proposal", "channel"] is (how == "superseded")
        assert ours["proposal", "person:mayor"] and ours["reminder", "person:mayor"]
        assert ours["telephone", "person:officer"]

    def test_an_edit_redraws_the_card(self, hq):
        hq.rivers(4)
        assert shown(hq.edit(note="橋は通れません。"), "proposal") == {"channel", "mayor"}

    def test_new_values_redraw_a_card_quietly_but_a_new_clause_does_so_first_of_all(self, hq):
        hq.rivers(4)
        assert shown(hq.wait(seconds=1), "proposal") == set()
        step = hq.rivers("3.10", after=1)
        assert (priorities(step, "proposal"), shown(step, "joined")) == ({Priority.NEWS}, set())
        step = hq.reports("dam_release")
        assert (priorities(step, "proposal"), shown(step, "worsened")) == ({Priority.DECISION}, set())
        assert [each.permanent for each in hq.of_kind("redrafted")] == [False, True]

    def test_the_decider_hears_of_a_river_that_joins(self, hq):
        hq.rivers(4)
        assert posted(hq.rivers(branch=4, after=1), "joined") == ["channel", "mayor"]

    def test_at_level_5_the_decider_hears_of_each_new_danger_and_of_no_mere_reading(self, hq):
        hq.rivers(5)
        assert posted(hq.rivers("3.51", after=0.1), "worsened") == []
        assert posted(hq.reports("overflow"), "worsened") == ["mayor"]

    def test_whoever_was_asked_to_lift_hears_that_the_danger_is_back(self, hq):
        hq.ordered(3)
        hq.rivers(0)
        assert "mayor" in posted(hq.rivers(3), "news")

    def test_an_author_hears_when_one_of_their_rivers_leaves_the_card(self, hq):
        hq.propose("order", 3, MAIN, BRANCH)
        assert "officer" in posted(hq.rivers(4, after=1), "news")
        assert hq.open_cards == [("order", 3, BRANCH), ("order", 4, MAIN)]

    def test_an_earlier_orders_card_is_updated_when_it_stops_standing(self, hq):
        first = hq.ordered(3)
        step = hq.do(deciding.approve, hq.mayor, *hq.propose("order", 4, MAIN))
        cards = {
            m.ref: m.only_update for m in step.messages.values() if (m.topic, m.to) == ("proposal", "channel")
        }
        assert cards == {first.id: True, "20260810-2": False}


class TestTheChecklist:
    def test_it_names_the_facilities_and_agencies_that_the_hazard_concerns(self, hq):
        flood, wave = hq.by_hand("order", 4, MAIN), hq.by_hand("order", 4, COAST)
        assert [each.name for each in flood.tasks[2:]] == ["mail", "川端園", "振興局"]
        assert [each.name for each in wave.tasks[2:]] == ["mail", "振興局", "漁協"]

    def test_a_plan_with_no_routes_still_gets_the_usual_ones(self, hq):
        hq.config = replace(hq.config, plan=replace(hq.config.plan, routes=()))
        assert [t.medium for t in hq.ordered(4).tasks if t.kind == "route"] == [
            "radio",
            "cell",
            "mail",
            "lalert",
        ]

    def test_every_text_is_posted_under_it_with_the_radios_first(self, hq):
        order = hq.ordered(4)
        (checklist,) = (each for each in hq.messages if each.topic == "checklist")
        texts = [each for each in hq.messages if each.topic == "texts"]
        assert (checklist.ref, checklist.priority) == (f"{order.id}/0", Priority.DECISION)
        assert {each.under for each in texts} == {checklist.key}
        assert [each.ref.split("/")[1] for each in texts[:2]] == ["radio", "van"]
        assert {each.ref for each in texts} == {f"{order.id}/{text.medium}/0" for text in order.texts[0]}

    def test_each_medium_has_its_own_text_and_the_radios_is_the_one_that_was_shown(self, hq):
        hq.rivers(4)
        (draft,) = hq.proposals[0].drafts
        seen = draft.broadcasts[0].model_copy(update={"parts": ("見せた文",)})
        hq.proposals[0].drafts = [draft.model_copy(update={"broadcasts": (seen,)})]
        (texts,) = hq.approve().texts
        assert [each.medium for each in texts if each.parts == seen.parts] == ["radio"]

    def test_long_texts_are_paged_whole_and_in_order(self, hq):
        order = hq.ordered(4)
        text, parts = order.texts[0][0], tuple(letter * 3000 for letter in "あいうえお")
        order.texts = tuple((text.model_copy(update={"parts": each}),) for each in (parts[:3], parts[3:]))
        pages = [[each.parts for each in page] for page in delivery.text_pages(order, text.medium)]
        assert pages == [[parts[:2]], [parts[2:3], parts[3:4]], [parts[4:]]]

    def test_a_failed_outlet_is_announced_once_and_shown_until_it_has_sent(self, hq):
        order = hq.ordered(4)
        steps = [hq.do(delivery.mark_failed, order.id, 2, cause) for cause in ("down", "down", "refused")]
        assert [posted(each, "news") for each in steps] == [["channel"], [], []]
        assert [posted(each, "checklist") for each in steps] == [["channel"], [], ["channel"]]
        assert (order.failures, 2 in order.undone) == ({2: "refused"}, True)
        assert posted(hq.do(delivery.mark_sent, None, order.id, 2), "checklist") == ["channel"]
        hq.do(delivery.mark_failed, order.id, 2, "late")
        hq.do(delivery.mark_sent, hq.officer, order.id, 2)
        assert (order.failures, order.done) == ({}, {2: (hq.now, None)})

    def test_the_officer_and_the_owners_chief_are_chased_ever_more_slowly_for_a_day(self, hq):
        order = hq.by_hand("order", 4, MAIN)
        step = hq.wait(minutes=10)
        assert (posted(step, "news"), posted(step, "routes")) == (["channel"], ["mayor", "officer", "roads"])
        assert step.wake_at == hq.now + timedelta(minutes=10)
        for minutes in (9, 1, 10, 14, 1, 22 * 60, 2 * 60, 13 * 60):
            hq.wait(minutes=minutes)
        waited = [each.waited / timedelta(minutes=1) for each in hq.of_kind("routes_chased")]
        assert (waited, len(order.undone)) == ([10, 20, 30, 45, 22 * 60 + 45], 5)

    def test_an_order_that_is_done_does_not_stop_the_next_from_being_chased(self, hq):
        done, undone = hq.by_hand("order", 4, MAIN), hq.by_hand("order", 4, COAST)
        assert posted(hq.do(delivery.close_checklist, hq.officer, done.id, "電話で伝えた"), "checklist")
        hq.wait(minutes=10)
        assert [each.order for each in hq.of_kind("routes_chased")] == [undone.id]

    def test_a_shelter_that_fills_is_announced_and_flagged_on_unsent_texts_at_once(self, hq):
        hq.shelters("open", "高台", "公民館")
        order = hq.ordered(4)
        step = hq.shelters("full", "高台")
        assert (posted(step, "checklist"), delivery.closed_shelters(hq.state, order)) == (
            ["channel"],
            ("高台",),
        )
        told = [(m.news.kind, m.under) for m in step.messages.values() if m.news and m.to == "channel"]
        assert told == [("shelters", None), ("routes_chased", None)]

    def test_the_rest_of_an_overtaken_order_keeps_its_unsent_tasks_and_its_own_texts(self, hq):
        hq.by_hand("order", 3, BRANCH, districts={BRANCH: ("栄町",)})
        first = hq.by_hand("order", 3, MAIN)
        assert [each.districts for each in first.draft.announcements] == [("本町", "川端"), ("栄町",)]
        hq.do(delivery.mark_sent, hq.officer, first.id, 0)
        hq.wait(minutes=1)
        hq.by_hand("order", 4, MAIN, districts={MAIN: ("本町", "川端")})
        rest = hq.state.orders.issued[hq.of_kind("order_reissued")[0].order]
        assert (first.undone, [each.districts for each in rest.draft.announcements]) == ([], [("栄町",)])
        tasks = [(each.name, each.announcement) for each in rest.tasks]
        assert tasks == [("広報車", None), ("mail", 0), ("川端園", None), ("振興局", None)]
        assert (rest.first_decided, rest.draft.targets) == (first.time, (MAIN,))
        assert f"{rest.id}/1" in [each.ref for each in hq.messages if each.topic == "publication"]

    def test_an_overtaken_text_is_found_behind_one_that_is_still_right(self, hq):
        wave, flood = hq.by_hand("order", 4, COAST), hq.by_hand("order", 3, MAIN)
        hq.by_hand("order", 5, MAIN)
        assert (bool(wave.undone), flood.undone) == (True, [])

    def test_neither_a_notice_of_shelters_nor_another_rivers_correction_stops_an_order(self, hq):
        order = hq.by_hand("order", 4, MAIN)
        hq.shelters("open", "高台")
        hq.approve()
        hq.by_hand("order", 4, BRANCH)
        hq.by_hand("correct", 0, BRANCH, note="橋は通れます。")
        assert order.undone

    def test_a_correction_stops_the_text_that_it_corrects_even_at_the_same_level(self, hq):
        order = hq.by_hand("order", 4, MAIN, note="橋は通れます。")
        hq.by_hand("correct", 0, MAIN, note="橋は通れません。")
        assert order.undone == []

    def test_outlets_are_told_what_an_announcement_replaces_until_the_lifting(self, hq):
        first, second = hq.by_hand("order", 3, MAIN), hq.by_hand("order", 4, MAIN)
        lifting, next_flood = hq.by_hand("lift", 0, MAIN), hq.by_hand("order", 3, MAIN)
        assert lifting.replaces == (((f"{first.id}.1", first.time), (f"{second.id}.1", second.time)),)
        assert next_flood.replaces == ((),)


class TestQuestions:
    @pytest.fixture
    def card(self, hq):
        step = hq.reports("brigade_request")
        assert posted(step, "questions") == ["channel", "officer"]
        return hq.state.orders.questions[0].card

    def test_only_an_officer_says_no_to_the_rest_and_a_yes_stays(self, hq, card):
        with refusal("not_an_officer"):
            hq.do(questions.deny_the_rest, hq.clerk, card)
        hq.do(questions.answer, hq.officer, MAIN, "3-2", True, card)
        hq.reports("brigade_request", BRANCH)
        hq.do(questions.deny_the_rest, hq.officer, card)
        assert [each.answer for each in hq.state.orders.questions] == [True, None]
        hq.do(questions.deny_the_rest, hq.officer, hq.state.orders.questions[1].card)
        assert [each.answer for each in hq.state.orders.questions] == [True, False]
        assert hq.open_cards == [("order", 3, MAIN)]

    def test_an_answer_closes_its_own_question_and_no_other(self, hq, card):
        hq.reports("brigade_request", BRANCH)
        step = hq.do(questions.answer, hq.officer, MAIN, "3-2", False)
        assert [each.answer for each in hq.state.orders.questions] == [False, None]
        assert (shown(step, "questions"), posted(step, "questions")) == ({"channel", "officer"}, [])
        assert posted(step, "news") == ["channel"]

    def test_an_unanswered_question_lapses_and_is_asked_afresh_the_next_time(self, hq, card):
        hq.reports("brigade_request", standing=False)
        hq.now = hq.state.orders.questions[0].expires
        step = hq.do()
        assert (shown(step, "questions"), posted(step, "questions")) == ({"channel", "officer"}, [])
        assert posted(hq.reports("brigade_request"), "questions") == ["channel", "officer"]
        with refusal("question_expired"):
            hq.do(questions.answer, hq.officer, MAIN, "3-2", True, card)

    def test_questions_that_overflow_one_card_go_on_the_next(self, hq, monkeypatch):
        monkeypatch.setattr(questions, "_QUESTIONS_A_CARD", 1)
        hq.sees(*(hq.sign("brigade_request", target) for target in (MAIN, BRANCH)))
        assert len({each.card for each in hq.state.orders.questions}) == len(hq.state.orders.questions) == 2


def test_an_order_is_recalled_once_a_day_to_the_decider_who_is_there(hq):
    hq.by_hand("order", 4, MAIN)
    away(hq, "mayor", 30)
    recalls = [posted(hq.wait(hours=hours), "recall") for hours in (23, 1, 23, 1)]
    assert recalls == [[], ["channel", "deputy", "officer"], [], ["channel", "mayor", "officer"]]


def test_an_approval_dies_with_its_givers_place_in_the_chain():
    hq = SmallTown(two_people=True)
    hq.rivers(4)
    hq.approve()
    hq.config = SmallTown(people=PEOPLE[1:], two_people=True).config
    hq.do()
    assert hq.proposals[0].status == "waiting"


def with_account(hq, person_id, slack_id):
    people = (
        p.model_copy(update={"slack_id": slack_id}) if p.id == person_id else p
        for p in hq.config.staff.people
    )
    hq.config = replace(hq.config, staff=Staff(people))
    return hq.do()


def sent_to(step, person_id):
    return {
        each.key
        for each in step.messages.values()
        if each.to == f"person:{person_id}" and not each.only_update
    }


@pytest.mark.parametrize("person_id", ["mayor", "officer"])
@pytest.mark.parametrize("first", [None, "U0MISTYPED"])
def test_someone_whom_dms_missed_is_sent_their_open_tasks_once_their_account_is_known(person_id, first):
    hq = Headquarters()
    with_account(hq, person_id, first)
    missed = sent_to(hq.reads(来福橋="2.25"), person_id)
    hq.do(asking.note_undelivered, person_id)
    assert not sent_to(hq.wait(seconds=30), person_id)
    again = sent_to(with_account(hq, person_id, "U0FOUND"), person_id)
    assert {key.partition("/")[0] for key in again} >= {key.partition("/")[0] for key in missed} != set()
    assert asking.can_reach(hq.do(), hq.config.staff.by_id[person_id])
    assert not sent_to(hq.wait(seconds=30), person_id)
    assert hq.refolded() == hq.state
