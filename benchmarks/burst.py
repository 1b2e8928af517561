"""1,500 staff answer a roll call in one burst, and a river crosses its mark in the middle of it."""

import asyncio
import sys
import time

from benchmarks.rig import rig, staff, until_quiet, verdict
from tests.support.town import CHANNEL, MAYOR

PEOPLE = 1500


async def main():
    async with rig(PEOPLE) as bot:
        slack = bot.slack
        await bot.start()
        await slack.command(MAYOR, "/hq rollcall", CHANNEL)
        card = await slack.wait_message(CHANNEL, button="rollcall:coming")
        await until_quiet(slack, 1)

        async def proposal_meanwhile():
            await asyncio.sleep(0.1)
            posted = time.monotonic()
            await bot.reads("来福橋", 2.25)
            await slack.wait_message(CHANNEL, button="approve", timeout=60)
            return next(call.at for call in slack.calls[first:] if "承認して発令" in str(call.args)) - posted

        first, started = len(slack.calls), time.monotonic()
        proposal = asyncio.create_task(proposal_meanwhile())
        acks = await asyncio.gather(*(slack.press(person, card, card.buttons[0]) for person in staff(PEOPLE)))
        seconds, waited = time.monotonic() - started, await proposal
        await bot.kill()
        await bot.start()
        stored, acknowledged = (await bot.status())["roll_calls"][-1]["answered"], sum(ack.ok for ack in acks)
    measured = f"{acknowledged:,} acknowledged in {seconds:.2f} s; {stored:,} still there after SIGKILL"
    return all(
        [
            verdict(
                f"{PEOPLE:,} answers at once",
                measured,
                "all, in 3 s",
                stored == acknowledged == PEOPLE and seconds <= 3,
            ),
            verdict("a proposal raised meanwhile", f"{waited:.2f} s", "1 s", waited <= 1),
        ]
    )


if __name__ == "__main__":
    sys.exit(not asyncio.run(main()))
