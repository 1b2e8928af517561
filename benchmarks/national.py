"""1,741 headquarters in one process, and a national snapshot that changes the warnings of them all."""

import asyncio
import sys
import time
from datetime import datetime

from benchmarks.rig import memory_mb, rig, verdict
from hansho.observations.territory import Territory
from hansho.observations.weather import SNAPSHOT, Warnings
from hansho.records import JST
from hansho.resources import bundled
from hansho.sandbox.telegrams import warning_named, write
from tests.support.store import until
from tests.support.town import NO_MAPS

MUNICIPALITIES = int(sys.argv[1]) if sys.argv[1:] else 1741
CODES = [f"{10000 + number}00" for number in range(MUNICIPALITIES)]


def write_site(folder):
    """Each has a plan file of its own: Noboribetsu's ten river sections, under another code."""
    plan, tables = (bundled("rules") / "noboribetsu" / "plan.yaml").read_text("utf-8"), []
    for code in CODES:
        (folder / f"{code}.yaml").write_text(plan.replace("0123000", code), "utf-8")
        tables.append(
            f'[[headquarters]]\nplan = "{code}.yaml"\nchannel = "C{code}"\nroster = "staff.csv"\n{NO_MAPS}'
        )
    (folder / "hansho.toml").write_text("\n".join(tables), "utf-8")


def snapshot(*names):
    now, in_force = datetime.now(JST), tuple(map(warning_named, names))
    stamps = {each.family: now for each in in_force}
    areas = [
        Warnings(time=now, area=code, family=SNAPSHOT, in_force=in_force, stamps=stamps) for code in CODES
    ]
    return write(areas, Territory())[0]


async def main():
    async with rig(channels=[f"C{code}" for code in CODES], HANSHO_SLACK_PACE="slack") as bot:
        write_site(bot.folder)
        started = time.monotonic()
        await bot.start(wait=False)
        await until(bot.is_up, 1800)
        print(f"       start with {MUNICIPALITIES:,} plan files: {time.monotonic() - started:.0f} s")
        await asyncio.sleep(20)
        telegram, started = snapshot("レベル3大雨警報", "雷注意報"), time.monotonic()
        assert (await bot.request("POST", "/bulletins", data=telegram))[0] == 200
        seconds, peak = time.monotonic() - started, memory_mb(bot.process.pid, "VmHWM")
        changed = sum(
            len(each["warnings"]) == 2 for each in (await bot.request("GET", "/status"))[1]["headquarters"]
        )
    return all(
        [
            verdict(
                f"{changed:,} headquarters assessed and queued",
                f"{seconds:.1f} s",
                "5 s",
                seconds <= 5 and changed == MUNICIPALITIES,
            ),
            verdict("peak resident", f"{peak:.0f} MB", "600 MB", peak <= 600),
        ]
    )


if __name__ == "__main__":
    sys.exit(not asyncio.run(main()))
