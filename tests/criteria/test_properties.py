"""Rules that hold for every plan, in situations drawn at random around its own thresholds."""

import random
from datetime import timedelta
from decimal import Decimal
from itertools import islice

import pytest

from hansho.criteria import Fact, assess, bundled_plans, describe, what_it_takes
from hansho.criteria.assessment import Assessor
from hansho.criteria.cases.outcome import truths
from hansho.criteria.conditions.risk import Index
from hansho.criteria.conditions.water import Water
from hansho.language import Words
from hansho.observations.reports import SIGNS
from hansho.observations.water import Reading
from tests.support.plans import NOON, assessed, plan_named, situation_of

ROUNDS = 25
COLOURS = ["白", "黄", "赤", "紫", "黒"]
GRADES = ["注意報", "警報", "危険警報", "特別警報"]
WARNINGS = [
    *(
        [f"レベル{level}{hazard}{grade}" for level, grade in enumerate(GRADES, 2)]
        for hazard in ("大雨", "土砂災害")
    ),
    ["強風注意報", "暴風警報", "暴風特別警報"],
    [f"水防警報({stage})" for stage in ("待機", "準備", "出動", "警戒")],
]
ABSENT = object()


def scales(plan):
    """For each input, by its path in `given`, its possible values from mildest to worst."""
    found = {("warnings", index): [ABSENT, *names] for index, names in enumerate(WARNINGS)}
    for name, gauge in plan.gauges.items():
        near = sorted({mark + Decimal(step) / 100 for mark in gauge.marks.values() for step in (-1, 0, 1)})
        found["water", name] = near
        found["water_forecast", name] = [ABSENT, *near]
    for name in plan.targets:
        found["kikikuru", name] = found["risk_line", name] = COLOURS
        found["river_bulletins", name] = [*[ABSENT] * 6, "氾濫警戒情報", "氾濫危険情報", "氾濫発生情報"]
        found.update({("rain", name, each): ["0", "1", "20", "50"] for each in ("now", "forecast", "total")})
        found.update({("reports", name, sign): [*[ABSENT] * 9, sign] for sign in SIGNS})
    for hazard in ("大雨", "土砂災害"):
        found["overnight", hazard] = found["outlook", hazard] = [1, 2, 3, 4]
    for _, clause in plan.clauses():
        rivers = (node.river for node in clause.when.walk() if isinstance(node, Index) and node.river)
        found.update({("index", "basin", river): ["0", "8", "17", "50"] for river in rivers})
    found["index", "surface"], found["index", "soil"] = ["0", "5", "8", "16"], ["0", "85", "150"]
    found["intensity", plan.municipality] = ["3", "4", "未入電", "5強", "7"]
    found["tsunami", "兵庫県瀬戸内海沿岸"] = [ABSENT, "津波注意報", "津波警報"]
    found["damage", "spreading_fires"], found["damage", "collapses"] = [0, 15], [False, True]
    return found


def given_of(values):
    """Warnings and reports are lists, which one null makes null as a whole."""
    given = {}
    for path, value in values.items():
        is_listed = path[0] in ("warnings", "reports")
        *parents, key = path[:-1] if is_listed else path
        table = given
        for parent in parents:
            table = table.setdefault(parent, {})
        if value is None or (value is not ABSENT and not is_listed):
            table[key] = value
        elif value is not ABSENT and table.setdefault(key, []) is not None:
            table[key].append(value)
    return given


def draws(name):
    """A seeded source of chance, each input's scale, a mild-leaning place on it, and the rest of a case."""
    plan, chance = plan_named(name), random.Random(name)
    ladders = scales(plan)
    for _ in range(ROUNDS):
        bias = chance.choice([1, 3, 8])
        steps = {path: int(len(ladder) * chance.random() ** bias) for path, ladder in ladders.items()}
        rest = {"confirmed": {}, "issued": {target: chance.choice([3, 4, 5]) for target in plan.targets}}
        for subject, clause, _ in plan.judgements():
            if chance.random() < 0.2:
                rest["confirmed"].setdefault(subject, []).append(clause)
        yield chance, ladders, steps, rest, NOON + timedelta(hours=chance.choice([0, 5]))


def values_of(ladders, steps):
    return {path: ladders[path][step] for path, step in steps.items()}


@pytest.mark.parametrize("name", bundled_plans())
def test_worse_input_never_lowers_a_level_or_a_posture(name):
    plan, raised = plan_named(name), 0
    ranks = {None: 0} | {posture.name: posture.rank for posture in plan.postures}
    for chance, ladders, steps, rest, at in draws(name):
        worse = {
            path: chance.randint(step, len(ladders[path]) - 1) if chance.random() < 0.3 else step
            for path, step in steps.items()
        }
        for gauge in plan.gauges:
            # A forecast starts from the level of its time, so a higher river has a higher forecast.
            if worse["water", gauge] > steps["water", gauge] and steps["water_forecast", gauge]:
                worse["water_forecast", gauge] = len(ladders["water_forecast", gauge]) - 1
        before, after = (
            assessed(plan, given_of(values_of(ladders, s)) | rest, at=at) for s in (steps, worse)
        )
        rises = [(after.targets[t].level or 0) - (before.targets[t].level or 0) for t in plan.targets]
        assert min(*rises, ranks[after.posture] - ranks[before.posture]) >= 0, (steps, worse)
        raised += max(rises) > 0
    assert raised


@pytest.mark.parametrize("name", bundled_plans())
def test_removing_data_can_only_turn_a_clause_unknown(name):
    plan, blinded = plan_named(name), 0
    for chance, ladders, steps, rest, at in draws(name):
        some = {path: None if chance.random() < 0.1 else v for path, v in values_of(ladders, steps).items()}
        less = {path: None if chance.random() < 0.1 else value for path, value in some.items()}
        before, after = (truths(assessed(plan, given_of(each) | rest, at=at)) for each in (some, less))
        changed = {key: (before[key], truth) for key, truth in after.items() if truth is not before[key]}
        assert [each for each in changed.items() if each[1][1] is not None] == []
        blinded += len(changed)
    assert blinded


@pytest.mark.parametrize("name", bundled_plans())
def test_every_result_has_evidence_that_can_be_stored_and_said_in_both_languages(name):
    plan, facts = plan_named(name), set()
    for chance, ladders, steps, rest, at in list(draws(name))[:8]:
        values = {path: None if chance.random() < 0.1 else v for path, v in values_of(ladders, steps).items()}
        found = assessed(plan, given_of(values) | rest, at=at)
        results = [target.lift for target in found.targets.values()]
        for rule in (*found.targets.values(), *found.postures.values(), *found.others.values()):
            results += rule.clauses
        for result in results:
            evidence = result.facts()
            assert any(fact.truth is result.truth for fact in evidence), result
            facts.update(evidence)
    for fact in facts:
        assert Fact.model_validate_json(fact.model_dump_json()) == fact
        for words in (Words("ja"), Words("en")):
            said = describe(fact, words, NOON) + what_it_takes(fact, words)
            assert "None" not in said and "{" not in said, said


def every_result(assessment):
    rules = (*assessment.targets.values(), *assessment.postures.values(), *assessment.others.values())
    return [each for rule in rules for each in rule.clauses]


def findings(assessment):
    return (
        assessment,
        [each.facts() for each in every_result(assessment)],
        [q.facts for q in assessment.questions],
    )


@pytest.mark.parametrize("name", bundled_plans())
def test_judging_only_what_changed_finds_all_that_judging_afresh_does(name):
    plan = plan_named(name)
    assessor = Assessor(plan)
    for chance, ladders, steps, rest, now in islice(draws(name), 6):
        situation = situation_of(plan, given_of(values_of(ladders, steps)) | rest, at=now)
        for minutes in (0, 0.1, 1, 5, 5, 20, 20, 20, 60, 300):
            now += timedelta(minutes=minutes)
            for gauge in (each for each in plan.gauges if chance.random() < 0.3):
                situation.add(Reading(gauge=gauge, time=now, metres=chance.choice(ladders["water", gauge])))
            found = assessor.assess(situation, now, rest["issued"])
            assert findings(found) == findings(assess(plan, situation, now, rest["issued"]))


def test_a_reading_has_only_its_own_gauges_clauses_judged_again(monkeypatch):
    plan, judged, truth = plan_named("noboribetsu"), set(), Water.truth
    assessor, situation = Assessor(plan), situation_of(plan, {})
    assessor.assess(situation, NOON, {})
    monkeypatch.setattr(Water, "truth", lambda leaf, view: judged.add(id(leaf)) or truth(leaf, view))
    situation.add(Reading(gauge="来福橋", time=NOON + timedelta(minutes=1), metres=Decimal("2.25")))
    assert (
        assessor.assess(situation, NOON + timedelta(minutes=1), {}).targets["胆振幌別川(ダム下流)"].level == 4
    )
    at_marks = {name: target.clauses[0].when for name, target in plan.targets.items()}
    assert [name for name, leaf in at_marks.items() if id(leaf) in judged] == ["胆振幌別川(ダム下流)"]
