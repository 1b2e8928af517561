"""Presses on cards of any age, readings and timers, in any order, against an independent tally."""

import random
from contextlib import suppress

import pytest

from hansho.criteria import compact_districts
from hansho.headquarters.decide import review
from hansho.headquarters.orders import deciding
from hansho.headquarters.orders.model import Edits
from hansho.headquarters.orders.shelters import set_shelters
from hansho.headquarters.turn import Refusal, Turn
from hansho.observations.shelters import Shelter
from tests.support.headquarters import Headquarters

LEVELS = {
    "来福橋": ["1.00", "1.95", "2.25", "3.20", None],
    "相生橋": ["1.00", "3.40", "3.70", None],
    "上鷲別橋": ["1.00", "2.90", "3.10", None],
    "富徳橋": ["1.00", "5.61", None],
}
TARGETS = ["胆振幌別川(ダム下流)", "来馬川(下流)", "鷲別川", "富岸川"]


def ordered(draft):
    return {name for each in draft.announcements if each.kind == "order" for name in each.districts}


class Night:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.hq = Headquarters(shelters=(Shelter(name="見本体育館"),), two_people=seed % 4 == 0)
        self.seen = {}
        self.pressed = set()
        self.held = {}

    def step(self):
        hq, pick = self.hq, self.random.choice
        before = len(hq.events)
        move = pick(
            [self.reading] * 3
            + [self.presses] * 5
            + [self.other_verdict, self.by_hand, self.by_hand, self.time]
        )
        with suppress(Refusal):
            move()
        self.seen |= {(p.id, p.draft.token): p.draft for p in hq.proposals}
        for event in hq.events[before:]:
            if event.kind == "order":
                self.check(event)
        self.check_nothing_waits_unseen()

    def any_card(self):
        recent = list(self.seen)[-self.random.choice([1, 2, 4, 30]) :]
        return self.random.choice(recent or [("none", "none")])

    def reading(self):
        gauge = self.random.choice(list(LEVELS))
        self.hq.reads({gauge: self.random.choice(LEVELS[gauge])}, after=self.random.choice([0, 10]))

    def time(self):
        self.hq.wait(minutes=self.random.choice([1, 5, 45, 400]))

    def presses(self):
        """Up to three in the same instant, with no review between them."""
        hq = self.hq

        def at_once(turn):
            for _ in range(self.random.randint(1, 3)):
                by, card = (
                    self.random.choice([hq.mayor, hq.mayor, hq.deputy, hq.officer, hq.clerk]),
                    self.any_card(),
                )
                self.pressed.add((by.id, *card))
                emitted = len(turn.events)
                try:
                    deciding.approve(turn, by, *card)
                except Refusal:
                    assert len(turn.events) == emitted

        hq.do(at_once)

    def other_verdict(self):
        hq, card = self.hq, self.any_card()
        edits = Edits(districts={self.random.choice(TARGETS): ("中央町1丁目", "見本町")})
        self.random.choice(
            [
                lambda: hq.do(deciding.hold, hq.mayor, *card, "確認中", 20),
                lambda: hq.do(deciding.decline, hq.mayor, *card, "様子を見る"),
                lambda: hq.do(deciding.edit, hq.officer, *card, edits),
                lambda: hq.do(set_shelters, hq.clerk, ["見本体育館"], self.random.choice(["open", "closed"])),
            ]
        )()

    def by_hand(self):
        action = self.random.choice(["order", "lift", "lift", "lower", "correct"])
        targets = self.random.sample(TARGETS, self.random.choice([1, 1, 2]))
        edits = Edits(
            districts={targets[0]: self.random.choice([(), ("見本町",)])} if action == "correct" else {}
        )
        self.hq.do(deciding.propose, self.hq.officer, action, self.random.choice([3, 4, 5]), targets, edits)

    def level_of(self, district):
        return max((level for level, names in self.held.values() if district in names), default=0)

    def check(self, order):
        card, draft = (order.proposal, order.draft.token), order.draft
        assert order.approval.by.id in ("mayor", "deputy")
        assert (order.approval.by.id, *card) in self.pressed
        assert draft.parts == self.seen[card].parts
        assert ordered(draft) <= ordered(self.seen[card])
        assert draft == self.seen[card] or any(each.kind == "follow_up" for each in draft.announcements)
        assert [each.proposal for each in self.hq.of_kind("order")].count(order.proposal) == 1
        for said, texts in zip(draft.announcements, order.texts, strict=True):
            (radio,) = (text.body for text in texts if text.medium == "radio")
            assert all(name in radio for name in compact_districts(said.districts))
            if said.kind == "order":
                assert all(self.level_of(district) < said.level for district in said.districts)
            if said.kind == "follow_up":
                assert all(self.level_of(district) == said.level for district in said.districts)
        before = {district: self.level_of(district) for _, names in self.held.values() for district in names}
        self.note(order)
        named = {name for said in draft.announcements for name in said.districts}
        if order.action == "order":
            assert named == {district for part in draft.parts for district in part.districts}
        released = {
            name
            for said in draft.announcements
            for name in (said.districts if said.kind == "lift" else said.withdrawn)
        }
        assert released == {district for district in before if not self.level_of(district)}

    def note(self, order):
        for part in order.draft.parts:
            earlier = self.held.get(part.target, (0, set()))[1]
            if order.action == "lift" or not part.districts:
                del self.held[part.target]
            elif order.action != "shelters":
                kept = earlier if order.action == "order" else set()
                self.held[part.target] = order.draft.level, kept | set(part.districts)

    def check_nothing_waits_unseen(self):
        hq = self.hq
        turn = Turn(hq.state, hq.charter, hq.now)
        review(turn)
        assert (turn.events, turn.faults) == ([], [])
        assert {
            name: (h.level, set(h.districts)) for name, h in hq.state.orders.holdings.items()
        } == self.held
        for name, result in turn.assessment.targets.items():
            proposed = [
                p.draft.level for p in hq.proposals if p.action == "order" and name in p.draft.targets
            ]
            declined = hq.state.orders.declines.get(f"order|{name}")
            assert (result.level or 0) <= max(
                hq.issued.get(name, 0), *proposed, declined.level if declined else 0
            )


@pytest.mark.parametrize("seed", range(12))
def test_no_double_order_no_unapproved_order_and_no_district_astray(seed):
    night = Night(seed)
    for _ in range(150):
        night.step()
    assert len(night.hq.of_kind("order")) > 3
    assert night.hq.refolded() == night.hq.state
    assert type(night.hq.state).model_validate_json(night.hq.state.model_dump_json()) == night.hq.state
