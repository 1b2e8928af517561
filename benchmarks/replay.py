"""How long `hansho replay` takes over a year of ten-minute readings from ten gauges, and over a tenth of it.

python benchmarks/replay.py
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from hansho.criteria import Gauge, load_plan
from hansho.records import JST

PLAN = "noboribetsu"
YEAR = 52_560
STEP = timedelta(minutes=10)
STORM_EVERY = YEAR // 20
TARGET_SECONDS, TARGET_RATIO = 120, 12


def level(gauge: Gauge, step: int, noise: float) -> float:
    """Twenty storms a year; every other one passes the highest mark but one."""
    marks = [float(each) for each in gauge.marks.values()]
    storm, since = divmod(step, STORM_EVERY)
    low, peak = marks[0] - 1, marks[-2:][0] + 0.1 if storm % 2 else marks[0] + 0.1
    return low + (peak - low) * math.exp(-(((since - 500) / 40) ** 2)) + noise


def write_table(file: Path, steps: int) -> int:
    gauges, chance = load_plan(PLAN).gauges.values(), random.Random(1)
    start = datetime(2025, 1, 1, tzinfo=JST)
    with file.open("w", encoding="utf-8") as table:
        table.write("観測所名,日時,水位\n")
        for step in range(steps):
            for gauge in gauges:
                metres = level(gauge, step, chance.uniform(-0.01, 0.01))
                table.write(f"{gauge.name},{start + step * STEP:%Y/%m/%d %H:%M},{metres:.2f}\n")
    return steps * len(gauges)


def measure(folder: Path, steps: int) -> float:
    """Seconds of processor time for the whole command, from starting Python to its last line."""
    table, output = folder / "readings.csv", folder / "lines.jsonl"
    count, began = write_table(table, steps), time.perf_counter()
    command = [sys.executable, "-m", "hansho", "replay", "--plan", PLAN, str(table), "--json"]
    with output.open("wb") as lines:
        process = subprocess.Popen(command, stdout=lines)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("the replay failed")
    wall, cpu = time.perf_counter() - began, usage.ru_utime + usage.ru_stime
    proposals = sum(json.loads(line)["kind"] == "proposal" for line in output.read_bytes().splitlines())
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    cost = f"{cpu:.1f} s CPU, {wall:.1f} s wall, {megabytes:.0f} MB"
    print(f"{count:>8,} readings, {proposals:>3} proposals: {cost}")
    return cpu


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        tenth, year = (measure(Path(folder), steps) for steps in (YEAR // 10, YEAR))
    print(f"a year: {year:.1f} s (target: {TARGET_SECONDS} s at most)")
    print(f"ten times the work: {year / tenth:.1f}x (target: {TARGET_RATIO}x at most)")
    return 0 if year <= TARGET_SECONDS and year / tenth <= TARGET_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
