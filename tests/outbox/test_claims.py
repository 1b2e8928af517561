"""What each outcome of one try leaves in Redis, and what the loop starts next."""

import asyncio
import json
import math
from dataclasses import replace

import pytest

from hansho.delivery import TryLater, Undeliverable
from hansho.errors import InputError
from hansho.outbox import Courier, Outbox, storage
from hansho.outbox.courier import PATIENT_TRIES, BaseCourier, Claim, NotYet, Throttled
from hansho.outbox.entries import OutboxEntry, parcel_id
from hansho.outbox.limits import RateLimit
from hansho.outbox.loop import AT_ONCE
from hansho.outbox.turns import Turn
from hansho.redis_calls import StoreUnavailable
from tests.support.store import parcel, running, until

CARD, POST = parcel_id("town", "card"), ("post",)


class Sender(BaseCourier):
    """Its clock stands still, and `act(claim)` does the delivering."""

    def __init__(self, redis):
        self.now, self.told, self.late, self.act = 100.0, [], [], None
        self.clock = lambda: self.now
        super().__init__(redis, "lane", self.tell, lambda _bucket: RateLimit(1, 1), None)

    async def tell(self, each, cause):
        self.told.append(cause)

    async def _deliver(self, claim):
        if isinstance(self.act, Exception):
            raise self.act
        await self.act(claim)

    async def _sent_too_late(self, claim):
        self.late.append(claim.entry.id)

    async def tries(self, act, reserved=(), **state):
        """One try of a decision that is in this state. Returns what is left of it."""
        await self.outbox.enqueue([parcel("card", priority=0)])
        entry, _ = await self.outbox.claim(CARD, "earlier")
        await self.outbox.put_back(entry, 0, "", **state)
        await self._mirror._load()
        self.act = act
        self._limiter.take(reserved)
        self.needs = await self._send_entry(entry, reserved, Turn())
        return await self.outbox.slip("town", "card")


@pytest.fixture
def sender(redis):
    return Sender(redis)


@pytest.mark.parametrize(
    ("failure", "tries", "expected"),
    [
        (TryLater("down"), 0, (200, 1, False, "")),
        (TryLater("down"), 2, (800, 3, False, "")),
        (TryLater("down"), PATIENT_TRIES - 2, (12_800, PATIENT_TRIES - 1, False, "")),
        (TryLater("down"), PATIENT_TRIES - 1, (15_000, PATIENT_TRIES, True, "down")),
        (TryLater("busy", 30), PATIENT_TRIES, (30_000, PATIENT_TRIES + 1, False, "busy")),
        (StoreUnavailable("away"), 0, (200, 1, False, "")),
        (Undeliverable("no access", mendable=True), 0, (1000, 1, True, "no access")),
        (Undeliverable("no access", mendable=True), 99, (30_000, 100, True, "no access")),
        (Throttled(POST), 0, (0, 0, False, "")),
        (NotYet(), 0, (pytest.approx(120, abs=100), 0, True, "")),
    ],
)
async def test_a_failed_decision_is_kept_and_pauses_no_longer_than_it_must(sender, failure, tries, expected):
    left = await sender.tries(failure, tries=tries)
    assert (left.due - left.tried, left.tries, left.aside, left.problem) == expected
    assert (left.holder, sender.needs) == ("", getattr(failure, "buckets", ()))


async def test_a_request_that_may_have_arrived_is_remembered_as_such(sender):
    async def lose_the_reply(claim):
        claim.unsure = True
        raise TryLater("no reply")

    assert not (await sender.tries(TryLater("down", 0), unsure=False)).unsure
    await sender.outbox.redis.flushall()
    assert (await sender.tries(lose_the_reply)).unsure


async def test_a_sent_card_leaves_its_receipt_for_the_next_edit(sender):
    receipts = []

    async def post(claim):
        receipts.append(claim.receipt)
        claim.receipt = "ts 1"

    assert [await sender.tries(post), await sender.tries(post)] == [None, None]
    assert (receipts, sender.late) == ([None, "ts 1"], [])
    assert [await sender.outbox.receipt("town", key) for key in ("card", "other")] == ["ts 1", None]


async def test_a_token_that_a_try_did_not_spend_is_given_back(sender):
    await sender.tries(TryLater("down"), reserved=POST)
    assert sender._limiter.wait(POST, 0) == 0
    sender._limiter.take(POST)
    assert await sender._send_entry(OutboxEntry("gone", parcel("gone"), 0, 0, 0, 0), POST, Turn()) == POST
    assert sender._limiter.wait(POST, 0) == 0


async def lose_the_claim(sender, claim):
    await sender.outbox.put_back(claim.entry, 0, "")
    await sender.outbox.claim(CARD, "other")


async def test_a_sender_that_was_paused_sends_nothing_that_another_has_taken_over(redis):
    sent, now = [], [100.0]

    async def send(each):
        sent.append(each)

    courier = Courier(redis, "lane", send)
    courier.clock = lambda: now[0]
    await courier.outbox.enqueue([parcel("card")])
    claim = await courier._claim(await courier.outbox.slip("town", "card"), (), Turn())
    now[0] += storage.CLAIM_SECONDS * 0.6
    await courier._deliver(claim)
    await lose_the_claim(courier, claim)
    now[0] += storage.CLAIM_SECONDS * 0.6
    with pytest.raises(TryLater):
        await courier._deliver(claim)
    assert len(sent) == 1


async def test_a_late_sender_removes_nothing_and_knows_that_it_was_late(sender):
    left = await sender.tries(lambda claim: lose_the_claim(sender, claim))
    assert (left.holder, sender.late) == ("other", [CARD])


async def test_a_claim_and_its_renewal_keep_others_off_for_seconds_only(sender):
    await sender.outbox.enqueue([parcel("card")])
    entry, _ = await sender.outbox.claim(CARD, "ours")
    assert await sender.outbox.renew(entry)
    now, _, (renewed,) = await sender.outbox.contents()
    assert 0 < entry.due - now <= renewed.due - now <= storage.CLAIM_SECONDS * 1000
    assert await sender.outbox.claim(CARD, "theirs") is None


async def test_a_refused_parcel_is_not_dropped_until_people_have_been_told(sender):
    async def away(_parcel, _cause):
        raise StoreUnavailable("away")

    sender._on_failure = away
    assert await sender.tries(Undeliverable("no such channel")) is not None


async def test_an_entry_of_a_later_format_is_not_misread(redis):
    await Outbox(redis, "lane").enqueue([parcel("card")])
    stored = json.loads(await redis.hget("hansho:outbox:lane:waiting", CARD))
    with pytest.raises(InputError, match="形式2"):
        OutboxEntry.parse(json.dumps(stored | {"format": 2}))


class Starter(Sender):
    """Notes what the loop starts, and sends nothing."""

    def __init__(self):
        super().__init__(None)
        self.started, self.release, self._running = [], asyncio.Event(), True

    async def _send_entry(self, entry, reserved, turn):
        turn.close()
        self.started.append(entry.id)
        await self.release.wait()
        self._mirror.queue.remove(entry.id)
        return ()

    def waiting(self, key, needs=(), after=0, priority=0):
        entry = OutboxEntry(key, parcel(key, key, priority), priority, 0, 0, 0)
        self._mirror.queue.put(replace(entry, due=self._mirror.now() + after * 1000))
        self._needs[key] = needs

    async def looks(self, priority=0):
        seconds = self._start_due(priority)
        for _ in range(2):
            await asyncio.sleep(0)
        return seconds

    async def finishes(self):
        self.release.set()
        await asyncio.gather(*self._sending.values())
        self.release.clear()


async def test_a_decision_that_may_go_is_held_up_by_none_that_must_wait():
    loop = Starter()
    loop._limiter.block("edit", 30)
    loop._limiter.block("channel", 20)
    loop.waiting("edit 1", ("edit",))
    loop.waiting("edit 2", ("edit",))
    loop.waiting("busy channel", ("post", "channel"))
    loop.waiting("paused", after=5)
    loop.waiting("first", ("post", "quiet"))
    loop.waiting("second")
    assert (await loop.looks(), loop.started) == (5, ["first", "second"])
    assert loop._limiter.wait(POST, 0) == 1
    await loop.finishes()


async def test_a_place_is_free_again_as_soon_as_a_sending_ends():
    loop = Starter()
    for n in range(AT_ONCE[1] * 2 + 1):
        loop.waiting(str(n), priority=1)
    for count in (AT_ONCE[1], AT_ONCE[1] * 2, AT_ONCE[1] * 2 + 1):
        assert (await loop.looks(1), len(loop.started)) == (math.inf, count)
        await loop.finishes()
        assert loop._woken.is_set()


async def test_a_loop_that_can_no_longer_read_its_lane_stops_loudly(sender):
    await sender.outbox.redis.hset(f"{sender.outbox.key}:waiting", CARD, '{"format": 2}')
    with pytest.raises(InputError):
        await asyncio.wait_for(sender.run(), 3)


async def test_a_replica_follows_the_lane_and_the_others_calls_without_loading_afresh(sender):
    async def post(claim):
        claim.spend(POST)

    other = Sender(sender.outbox.redis)
    async with running(other._mirror):
        await until(lambda: other._mirror.serial == 0, 3)
        queue = other._mirror.queue
        await sender.tries(post)
        await sender.outbox.enqueue([parcel("next")])
        await until(lambda: list(queue.entries) == [parcel_id("town", "next")], 3)
    assert other._limiter.wait(POST, 0) == 1


async def test_a_claim_is_not_renewed_after_its_try(sender, monkeypatch):
    ended = asyncio.Event()

    async def renew_for_ever(_claim):
        try:
            await asyncio.Event().wait()
        finally:
            ended.set()

    monkeypatch.setattr(Claim, "keep_renewing", renew_for_ever)
    await sender.tries(TryLater("down"))
    assert ended.is_set()
