"""One process serves many headquarters and lanes, most urgent first."""

import asyncio
import threading
from dataclasses import replace

from hansho.outbox import Courier
from hansho.outbox.loop import AT_ONCE
from hansho.outbox.turns import PLACES, Turns
from tests.support.store import parcel, running, until


def every_place(turns):
    return [turns.take(4, lambda: None) for _ in range(PLACES)]


class Lanes:
    """Couriers that share their turns, and whose receivers answer only when released."""

    def __init__(self, redis, count):
        self.turns, self.sent, self.release = Turns(), [], asyncio.Event()
        self.couriers = [Courier(redis, f"lane{n}", self.send, turns=self.turns) for n in range(count)]

    async def send(self, each):
        self.sent.append(each.key)
        await self.release.wait()

    async def queue(self, lane, key, priority):
        courier = self.couriers[lane]
        await courier.outbox.enqueue([replace(parcel(key, key, priority), lane=f"lane{lane}")])
        serial = await courier.outbox.serial()
        await until(lambda: courier._mirror.serial >= serial)


async def test_a_free_place_goes_to_the_most_urgent_entry_of_any_lane_and_a_decision_needs_none(redis):
    lanes = Lanes(redis, 3)
    held = every_place(lanes.turns)
    async with running(*lanes.couriers):
        await lanes.queue(0, "bulk", 4)
        await lanes.queue(0, "edit", 4)
        await lanes.queue(1, "call-up", 3)
        await lanes.queue(2, "alert", 1)
        await lanes.queue(0, "edit", 0)
        await until(lambda: lanes.sent == ["edit"])
        held[0].close()
        await until(lambda: len(lanes.sent) == 4)
        lanes.release.set()
    assert lanes.sent == ["edit", "alert", "call-up", "bulk"]


async def test_receivers_that_hang_hold_no_place(redis):
    lanes = Lanes(redis, 2)
    async with running(*lanes.couriers):
        for n in range(AT_ONCE[1]):
            await lanes.queue(0, f"hangs {n}", 1)
        await lanes.queue(1, "bulk", 4)
        await until(lambda: "bulk" in lanes.sent)
        lanes.release.set()


async def test_work_that_is_cancelled_keeps_no_place_whether_or_not_it_had_been_given_one():
    turns = Turns()
    held = every_place(turns)

    async def work():
        async with turns.of(1):
            await asyncio.Event().wait()

    given, waiting = asyncio.create_task(work()), asyncio.create_task(work())
    await asyncio.sleep(0)
    held[0].close()
    given.cancel()
    waiting.cancel()
    await asyncio.wait([given, waiting])
    for turn in held:
        turn.close()
    assert all(every_place(turns))
    assert turns.take(1, lambda: None) is None


async def test_the_event_loop_runs_between_any_two_steps():
    turns, happened = Turns(), []

    async def step():
        await turns.between_steps()
        happened.append("step")
        asyncio.get_running_loop().call_soon(happened.append, "sockets")

    await asyncio.gather(step(), step(), step())
    assert happened == ["step", "sockets"] * 3


async def test_pictures_are_drawn_one_at_a_time_and_each_waits_for_more_urgent_work():
    turns, happened, may_end = Turns(), [], threading.Event()

    def picture():
        happened.append("picture")
        may_end.wait(30)
        return b"picture"

    drawing = asyncio.gather(turns.in_thread(picture, 4), turns.in_thread(picture, 4))
    await until(lambda: happened)
    held = every_place(turns)[:-1]
    turns.take(1, lambda: held.append(turns.take(1, None)))
    may_end.set()
    await until(lambda: len(held) == PLACES)
    await asyncio.sleep(0.05)
    assert happened == ["picture"]
    held[0].close()
    assert await drawing == [b"picture"] * 2
