"""Every condition that the package defines, tried from its own examples. A half-added one fails here."""

import inspect
import re
from collections import Counter, defaultdict
from copy import copy
from datetime import timedelta
from typing import get_args

import pytest

from hansho.authoring.lint import lint
from hansho.authoring.tables import outline
from hansho.criteria import Fact, describe, load_plan, what_it_takes
from hansho.criteria.conditions import subclasses
from hansho.criteria.conditions.logic import Leaf, Not, OrderCause, Referable, Writable
from hansho.criteria.facts import DataFact, Evidence
from hansho.criteria.loading.tree import parse
from hansho.criteria.results import _MOST_SPECIFIC_FIRST
from hansho.criteria.view import TIMELESS_INPUTS
from hansho.language import Words
from tests.support.manual import ROOT
from tests.support.plans import NOON, SMALL_PLAN, assessed

LANGUAGES = (Words("ja"), Words("en"))
LEAVES = [each for each in subclasses(Leaf) if each not in (Writable, Referable)]
WRITABLE = [each for each in subclasses(Writable) if each is not Referable]
# Any condition may stand under suggested_by in a lift. The second target has the lift that every plan gets.
PLAN = (
    SMALL_PLAN.replace("gauges:", '  tsunami_areas: {"100": 見本沿岸}\n  centre: [35, 135]\ngauges:')
    + """\
      4-1: {kikikuru: 紫}
    lift: {ask: 確認しましたか, suggested_by: {any: [{%s}, {rain: {of: now, below: 1}}]}}
  支流: {gauge: 見本橋}
"""
)
# What the conditions that the engine adds by itself need, to be true and false.
OTHER_CASES = ("confirmed: {見本川: [lift]}, reports: {支流: [overflow]}", "denied: {見本川: [lift]}")


def name_of(each):
    return each.__name__


def plan_with(example, folder):
    (folder / "plan.yaml").write_text(PLAN % example, "utf-8")
    return load_plan(folder)


def views(plan, met_by):
    """The data that meets a condition, a calm day, that data missing, and that data half a day later."""
    met, issued = parse(f"{{{met_by}}}"), {"issued": dict.fromkeys(plan.targets, 3)}
    for given, hours in ((met, 0), ({}, 0), (dict.fromkeys(met), 0), (met, 5), (met, 12)):
        yield (
            assessed(
                plan,
                given | {"issued": issued["issued"] | (given.get("issued") or {})},
                now=NOON + timedelta(hours=hours),
            )
            .targets["見本川"]
            .lift.view
        )


@pytest.fixture(scope="module")
def tried(tmp_path_factory):
    """For each class of leaf, its instances in the examples, each with a view of some data."""
    found, folder = defaultdict(list), tmp_path_factory.mktemp("plan")
    cases = [(example, each.met_by) for each in WRITABLE for example in each.examples]
    for example, met_by in (*cases, *(("during: night", each) for each in (*OTHER_CASES, "reports: null"))):
        plan = plan_with(example, folder)
        leaves = [
            node for _, clause in plan.clauses() for node in clause.when.walk() if isinstance(node, Leaf)
        ]
        for view in views(plan, met_by):
            for leaf in leaves:
                found[type(leaf)].append((leaf, view))
    return found


def is_whole(text):
    return text.strip() and not re.search("None|[{}]", text)


def test_a_timeless_condition_needs_neither_the_clock_nor_a_gauge_that_it_does_not_name(tried):
    """The assessor keeps its result while only those change."""
    checked = set()
    for leaf, view in (each for instances in tried.values() for each in instances):
        kind, _, name = leaf.input.partition(":")
        if kind in TIMELESS_INPUTS and not leaf.children():
            blind = copy(view)
            del blind.now, blind.clock, blind.levels
            blind._parts, blind._expected = {}, {}
            if kind == "water":
                blind.levels = {name: view.levels[name]} if name in view.levels else {}
            for ask in (leaf.truth, leaf.fact, leaf.cause, leaf.waits_for):
                assert ask(blind) == ask(view)
            checked.add(kind)
    assert checked == TIMELESS_INPUTS


@pytest.mark.parametrize("kind", LEAVES, ids=name_of)
def test_a_condition_is_worded_and_stored_in_every_state(kind, tried):
    truths = {leaf.truth(view) for leaf, view in tried[kind]}
    reads_data = any(isinstance(leaf.fact(view), DataFact) for leaf, view in tried[kind])
    assert truths >= ({True, False, None} if reads_data else {True, False})
    for leaf, view in tried[kind]:
        assert leaf.cause(view) in get_args(OrderCause)
        for each in (leaf, Not(leaf)):
            fact = each.fact(view)
            assert Fact.model_validate_json(fact.model_dump_json()) == fact
            # A card says what an unknown would take by wording it as false.
            needs = [fact, fact.model_copy(update={"truth": False})] if fact.TELLS_NEED else [fact]
            for words in LANGUAGES:
                said = [each.phrase(words), describe(fact, words, view.now)]
                said += [what_it_takes(need, words) for need in needs]
                assert all(map(is_whole, said)), said


@pytest.mark.parametrize("kind", WRITABLE, ids=name_of)
def test_its_examples_can_be_shown_compared_and_checked(kind, tmp_path):
    for example in kind.examples:
        plan = plan_with(example, tmp_path)
        for words in LANGUAGES:
            meanings = {row.meaning for section in outline(plan, words) for row in section.rows}
            assert meanings == {
                row.meaning for each in outline(load_plan(tmp_path), words) for row in each.rows
            }
            assert all(is_whole(finding.message) for finding in lint(plan, words))


def test_every_kind_of_evidence_has_one_class_and_comes_from_an_example(tried):
    classes = [each for each in subclasses(Evidence) if not each.__subclasses__()]
    assert [each for each in classes if inspect.isabstract(each)] == []
    facts = [leaf.fact(view) for pairs in tried.values() for leaf, view in pairs]
    assert {type(fact) for fact in facts} == set(classes)
    kinds = Counter(kind for each in classes for kind in get_args(each.model_fields["kind"].annotation))
    assert kinds == dict.fromkeys((fact.kind for fact in facts), 1)
    assert [each for each in classes if list(each.model_fields) != list(Fact.model_fields)] == []


def test_every_key_has_one_class_and_is_in_the_manual():
    keys = Counter(
        key for each in WRITABLE for key in {example.partition(":")[0] for example in each.examples}
    )
    assert set(keys.values()) == {1}
    manual = (ROOT / "docs/plans.md").read_text("utf-8")
    assert [key for key in keys if f"`{key}:" not in manual] == []


def test_every_cause_has_a_rank():
    assert sorted(_MOST_SPECIFIC_FIRST) == sorted(get_args(OrderCause))


def test_a_fact_built_by_hand_keeps_every_field_and_is_worded_by_its_kind():
    fact = Fact(kind="warning", input="warnings", truth=False, wanted="暴風警報", value=3)
    assert (isinstance(fact, Fact), fact.value, fact.lasting, len(fact.model_dump())) == (True, 3, None, 18)
    assert what_it_takes(fact, Words()) == "暴風警報が発表される"
    with pytest.raises(ValueError, match="kind"):
        Fact(kind="nothing", input="", truth=True)
