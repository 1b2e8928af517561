"""The fault run in its short form, and proof that each of its checks can fail."""

import asyncio
from dataclasses import replace

import pytest

from chaos import faults
from chaos.checks import CHECKS
from chaos.run import run
from hansho.headquarters.orders.issuing import Issued


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(faults, "_GAP_SECONDS", 0.3)
        return asyncio.run(run(tmp_path_factory.mktemp("chaos"), seed=1, count=10))


def test_one_fault_of_each_kind_loses_and_doubles_nothing(outcome):
    assert outcome.is_clean, outcome.report()
    assert outcome.report().endswith("0 lost records, 0 double orders, 0 undelivered, 0 duplicate posts")
    assert list(outcome.struck.values()) == [1] * 10


def without(evidence, *kinds):
    """As if they had never been written: the journal has no gap to give it away."""
    return replace(evidence, events=[each for each in evidence.events if each.kind not in kinds], head=0)


def posts(evidence):
    return [each for each in evidence.messages if each.metadata]


SABOTAGE = {
    "entry 1": ("lost records", lambda e: replace(e, events=e.events[1:])),
    "reading": ("lost records", lambda e: without(e, "observed")),
    "warning": ("lost records", lambda e: without(e, "observed")),
    "quake": ("lost records", lambda e: without(e, "observed")),
    "approval": ("lost records", lambda e: without(e, "order", "superseded", "redrafted")),
    "answer": ("lost records", lambda e: without(e, "call_up_answer", "stand_down")),
    "order": ("double orders", lambda e: replace(e, events=e.events + e.of(Issued)[-1:])),
    "still waits": ("undelivered", lambda e: replace(e, waiting=["status"])),
    "checklist": ("undelivered", lambda e: replace(e, receipts={})),
    "is not in Slack": ("undelivered", lambda e: replace(e, messages=posts(e)[1:])),
    " in C0HONBU": ("duplicate posts", lambda e: replace(e, messages=e.messages + posts(e)[:1])),
}


@pytest.mark.parametrize("finding", SABOTAGE)
def test_each_check_can_fail(outcome, finding):
    check, spoil = SABOTAGE[finding]
    spoilt = replace(outcome, evidence=spoil(outcome.evidence))
    assert any(finding in line for line in CHECKS[check](spoilt.evidence))
    assert not spoilt.is_clean
