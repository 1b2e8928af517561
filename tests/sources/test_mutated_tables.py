"""Whatever is done to a file, it is read or cleanly refused, in bounded time and memory."""

import json
import os
import random
import tracemalloc

import pytest

from hansho.errors import InputError
from hansho.sources.gauges import read_readings
from hansho.sources.roster import read_roster
from hansho.sources.shelters import read_shelters
from tests.support.workbooks import unzipped, workbook, zipped

ROUNDS = int(os.environ.get("MUTATION_ROUNDS", "150"))
TIME = "2026/06/30 24:00"
HOURS = "".join(f",{hour}時," for hour in range(1, 25))
DAYS = "".join(f",{day}日," for day in range(1, 32))
POINT = {"type": "Point", "coordinates": [141.1, 42.4]}
SAMPLES = {
    "long": f"観測所,日時,水位(cm),フラグ\n東橋,{TIME},225,*\n西橋,R8.7.1 1:00,欠測,$\n",
    "wide": "令和8年6月30日\n,東橋,,西橋\n時刻,水位,雨量,水位\n23:00,1.5,3,-0.6\n24:00,2.25,4,\n",
    "parts": "観測所名,東橋\n年,月,日,時,分,水位\n2026,6,30,23,0,1.5\n",
    "sideways": f"観測所名,{TIME},2026-07-01T01:00+09:00\n東橋,1,2\n",
    "hours": f"観測所名,東橋\n{HOURS}\n2026/06/30{', 1.5, ' * 24}\n",
    "days": f"観測所名,東橋\n{DAYS}\n2026年\n2月{', 1.5, ' * 31}\n",
    "json": json.dumps([{"gauge": "東橋", "time": "2026-07-01T01:00:00+09:00", "metres": 2.25}]),
    "kawabou": json.dumps({"name": "a", "min10Values": [{"obsTime": TIME, "stg": 0, "stgCcd": 140}]}),
    "roster": "氏名,所属,役職,Slack ID,メール,役割\n見本 一郎,総務課,課長,U01,a@example.jp,当直\n",
    "shelters": json.dumps({"features": [{"properties": {"name": "a", "capacity": 1}, "geometry": POINT}]}),
}
PIECES = [
    *',,\n\n"\t;:/-.0199[]{}\0²①年月時',
    "9" * 30,
    "1e999",
    "null",
    "日時",
    "水位",
    "\\ud800",
    "0000",
    "",
]


def mutated(text, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        piece = chance.choice(PIECES) if chance.random() < 0.8 else text[other : other + 12]
        text = text[:at] + piece + text[at + chance.choice((0, 0, 1, 2, 8)) :]
    return text


def damaged(data, chance):
    at = chance.randrange(len(data) + 1)
    return data[:at] + chance.randbytes(1) + (data[at + 1 :] if chance.random() < 0.8 else b"")


def outcome(kind, data, path):
    path.write_bytes(data)
    try:
        {"roster": read_roster, "shelters": read_shelters}.get(kind, lambda _: read_readings(data, "file"))(
            path
        )
    except InputError as refusal:
        assert refusal.file
        assert len(str(refusal).encode()) < 2000
        return "refused"
    return "read"


@pytest.fixture
def capped_memory():
    tracemalloc.start()
    yield
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000_000


@pytest.mark.timeout(60)
@pytest.mark.parametrize("kind", SAMPLES)
def test_mutated_text(kind, tmp_path, capped_memory):
    chance, outcomes = random.Random(kind), set()
    assert outcome(kind, SAMPLES[kind].encode(), tmp_path / "file") == "read"
    for _ in range(ROUNDS):
        data = mutated(SAMPLES[kind], chance).encode(chance.choice(("utf-8", "cp932", "utf-16")), "replace")
        outcomes.add(
            outcome(kind, damaged(data, chance) if chance.random() < 0.2 else data, tmp_path / "file")
        )
    assert "refused" in outcomes


@pytest.mark.timeout(60)
def test_mutated_workbooks(tmp_path, capped_memory):
    chance, outcomes = random.Random(1), set()
    whole = workbook({"a": [line.split(",") for line in SAMPLES["long"].splitlines()]})
    for _ in range(ROUNDS // 8):
        members = unzipped(whole)
        name = chance.choice(["xl/worksheets/sheet1.xml", *members])
        members[name] = mutated(members[name].decode(), chance).encode()
        outcomes |= {
            outcome("long", data, tmp_path / "file") for data in (zipped(members), damaged(whole, chance))
        }
    assert outcomes == {"read", "refused"}
