"""Archives to replay, and a small plan to replay them against."""

import json
from datetime import datetime, timedelta

from hansho.sandbox.telegrams import write

MIDNIGHT = datetime.fromisoformat("2025-07-01T00:00+09:00")
PLAN = """\
id: sample
municipality: 見本町
source: {title: 見本の計画}
territory:
  areas: {"9990100": 見本町}
gauges:
  見本橋:
    marks: {氾濫注意: 1.00, 避難判断: 2.00, 氾濫危険: 3.00}
  第二橋:
    marks: {氾濫注意: 1.00, 避難判断: 2.00, 氾濫危険: 3.00}
targets:
  見本川:
    gauge: 見本橋
    districts: 中央町1～3丁目
    clauses:
      3-1: {water: {reaches: 避難判断}}
      4-1: {water: {reaches: 氾濫危険}}
  第二川:
    gauge: 第二橋
    districts: 東町
    clauses:
      3-1: {water: {reaches: 避難判断}}
"""
CALM = [0.5 + n % 2 / 100 for n in range(40)]
"""Six hours and forty minutes of it."""
FLOOD = [0.5, 1.2, 2.1, 2.6, 3.1, 3.3, 2.5, 1.8, 1.1, *CALM]
"""Level 3 after twenty minutes, the danger mark after forty."""
SCARE = [0.5, 1.2, 2.1, 2.4, 1.8, 1.1, *CALM]


def plan_file(folder, text=PLAN, name="plan.yaml"):
    (folder / name).write_text(text, "utf-8")
    return folder / name


def table(folder, levels, gauge="見本橋", start=MIDNIGHT, name=None):
    """Levels ten minutes apart. None is a gap."""
    times = (start + timedelta(minutes=10 * n) for n in range(len(levels)))
    rows = [
        f"{gauge},{t:%Y/%m/%d %H:%M},{'欠測' if m is None else m}" for t, m in zip(times, levels, strict=True)
    ]
    file = folder / (name or f"{gauge}-{start:%Y%m%d%H%M}.csv")
    file.write_text("\n".join(["観測所名,日時,水位", *rows]), "cp932")
    return file


def telegrams(folder, plan, *observations):
    files = []
    for seen in observations:
        for xml in write([seen], plan.territory):
            files.append(folder / f"telegram-{len(list(folder.iterdir()))}")
            files[-1].write_bytes(xml)
    return files


def lines(ran, kind=None):
    return [line for line in map(json.loads, ran.out.splitlines()) if kind in (None, line["kind"])]


def proposals(ran):
    assert ran.status == 0, ran.err
    return [(line["time"][:16], line["target"], line["level"]) for line in lines(ran, "proposal")]
