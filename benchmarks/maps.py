"""The service through one ten-minute round of the maps, with every tile full: downloads, memory and time."""

import asyncio
import io
import json
import random
import sys
from collections import Counter
from datetime import datetime

from aiohttp import web
from aiohttp.test_utils import TestServer
from PIL import Image

from benchmarks.rig import cpu_seconds, memory_mb, rig, until_quiet, verdict
from hansho.criteria import load_plan
from hansho.records import JST
from tests.support.maps import storm
from tests.support.town import write_site

PLAN = "fukagawa"
"""The bundled plan that spans the most tiles."""
SECONDS = 600
STATIONS = 1300


def speckled(*colours):
    """No tile may be blank, since a blank one costs less to read."""
    image, saved, chance = Image.new("RGBA", (256, 256)), io.BytesIO(), random.Random(0)
    image.putdata([chance.choice(colours) for _ in range(256 * 256)])
    image.save(saved, "PNG")
    return saved.getvalue()


def amedas(now):
    """Makes AMeDAS files of about the real size."""
    time = now.replace(minute=now.minute // 10 * 10, second=0, microsecond=0)
    elements = {f"precipitation{hours}h": [1.5, 0] for hours in range(12, 25)}
    table = {
        str(10000 + n): {"elems": "11112000", "lat": [43, n % 60], "lon": [142, n // 60], "about": "x" * 140}
        for n in range(STATIONS)
    }
    return {
        "/amedas/data/latest_time.txt": time.isoformat().encode(),
        f"/amedas/data/map/{time:%Y%m%d%H%M%S}.json": dict.fromkeys(table, elements),
        "/amedas/const/amedastable.json": table,
    }


async def main():
    plan, asked, files = load_plan(PLAN), Counter(), {}
    risk = speckled((255, 255, 255, 0), (242, 231, 0, 255))
    rain = speckled((242, 242, 255, 255), (160, 210, 255, 255))

    async def answer(request):
        asked[request.path.rpartition(".")[2]] += 1
        files.update(storm(plan, now := datetime.now(JST), risk, rain) | amedas(now))
        if (body := files.get(request.path)) is None:
            raise web.HTTPNotFound
        return web.Response(body=body if isinstance(body, bytes) else json.dumps(body))

    app = web.Application()
    app.router.add_get("/{path:.*}", answer)
    async with TestServer(app) as maps, rig(HANSHO_JMA_SITE_URL=str(maps.make_url("/"))) as bot:
        roster = (bot.folder / "staff.csv").read_text("utf-8")
        write_site(bot.folder, plan=PLAN, roster=roster, settings="[headquarters.sources]")
        await bot.start()
        await until_quiet(bot.slack, 10)
        print(f"first round: {dict(asked)}", flush=True)
        asked.clear()
        pid = bot.process.pid
        before = cpu_seconds(pid)
        await asyncio.sleep(SECONDS)
        idle, resident = (cpu_seconds(pid) - before) / SECONDS, memory_mb(pid)
        await bot.reads("納内", 59.00)
        await until_quiet(bot.slack, 5)
        drawn = memory_mb(pid)
    return all(
        [
            verdict(f"requests in {SECONDS} s", dict(asked), "some tiles", asked["png"] > 0),
            verdict("resident, idle", f"{resident:.0f} MB", "150 MB", resident <= 150),
            verdict("resident, after drawing a hydrograph", f"{drawn:.0f} MB", "150 MB", drawn <= 150),
            verdict(f"processor time over {SECONDS} s", f"{idle:.2%}", "under 1%", idle < 0.01),
        ]
    )


if __name__ == "__main__":
    sys.exit(not asyncio.run(main()))
