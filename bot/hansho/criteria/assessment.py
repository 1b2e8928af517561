"""Applying a plan to the situation. The same inputs give the same assessment."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from itertools import repeat

from hansho.criteria.conditions.lifting import NoClauseHolds
from hansho.criteria.conditions.logic import Ask, Truth
from hansho.criteria.conditions.reports import damage_total
from hansho.criteria.conditions.seismic import Shaken, highest_tsunami
from hansho.criteria.conditions.typhoon import TyphoonNear
from hansho.criteria.conditions.weather import highest_bulletin
from hansho.criteria.plan import AidRule, Anchor, Clause, DeadlineRule, Plan, Target
from hansho.criteria.results import (
    Aid,
    AidSum,
    Assessment,
    ClauseResult,
    Deadline,
    PostureAssessment,
    Question,
    RuleAssessment,
    TargetAssessment,
)
from hansho.criteria.view import SituationView
from hansho.criteria.vocabulary import WARNED_BY
from hansho.observations.seismic import Tsunami
from hansho.observations.situation import Situation

_NEAR_QUAKE_WARNED_WITHIN = timedelta(minutes=15)
_NEAR_WAVE_ARRIVES_WITHIN = timedelta(hours=3)

_Truths = dict[str, tuple[Truth, ...]]
"""By the name of the rule: the truth of each of its clauses."""


def assess(
    plan: Plan,
    situation: Situation,
    now: datetime,
    issued: Mapping[str, int],
    ordered: Mapping[str, int] | None = None,
) -> Assessment:
    """What the plan calls for now. `issued` is the level in force for each target that has one.

    Where a target's districts stand at two levels, `issued` has the lower and `ordered` the higher.
    """
    return Assessor(plan).assess(situation, now, issued, ordered)


class Assessor:
    """Assesses one plan again and again, and judges afresh only the clauses whose inputs have changed.

    It finds the changes by comparing the data itself, so nothing has to tell it of them. Only truths are
    kept: evidence is always drawn from the data as it now stands.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._last: tuple[SituationView, _Truths] | None = None

    def assess(
        self,
        situation: Situation,
        now: datetime,
        issued: Mapping[str, int],
        ordered: Mapping[str, int] | None = None,
    ) -> Assessment:
        plan = self._plan
        view = SituationView(
            situation,
            now,
            issued,
            settings=plan.settings,
            territory=plan.territory,
            max_ages=plan.max_ages,
            ordered=ordered,
        )
        self._last = view, self._truths(view)
        return _assessment(plan, *self._last)

    def _truths(self, view: SituationView) -> _Truths:
        rules = self._plan.rules()
        if self._last is None or (moved := view.gauges_moved_since(self._last[0])) is None:
            return {rule.name: tuple([each.when.truth(view) for each in rule.clauses]) for rule in rules}
        return {
            rule.name: tuple(
                was if gauges is not None and moved.isdisjoint(gauges) else clause.when.truth(view)
                for clause, gauges, was in zip(
                    rule.clauses, rule.gauges_read, self._last[1][rule.name], strict=True
                )
            )
            for rule in rules
        }


def _assessment(plan: Plan, view: SituationView, truths: _Truths) -> Assessment:
    results = {
        rule.name: tuple(map(ClauseResult, rule.clauses, truths[rule.name], repeat(view)))
        for rule in plan.rules()
    }
    targets = {name: _assess_target(target, results[name], view) for name, target in plan.targets.items()}
    postures = {rule.name: PostureAssessment(rule.name, results[rule.name]) for rule in plan.postures}
    others = {
        name: RuleAssessment(name, clauses)
        for name, clauses in results.items()
        if name not in targets and name not in postures
    }
    called = {name for name, found in (postures | others).items() if found.met}
    posture = next((rule for rule in reversed(plan.postures) if rule.name in called), None)
    replaced = {rule.replaces for rule in plan.notices if rule.name in called}
    undecided = [*list(postures.values())[posture.rank if posture else 0 :], *others.values()]
    return Assessment(
        targets=targets,
        postures=postures,
        posture=posture.name if posture else None,
        questions=[
            *(
                q
                for name, found in targets.items()
                for q in _target_questions(plan.targets[name], found, view)
            ),
            *(q for each in undecided if each.name not in called for q in _questions(each.clauses)),
        ],
        notices=tuple(rule.name for rule in plan.notices if rule.name in called - replaced),
        report_to=tuple(rule.name for rule in plan.report_to if rule.name in called),
        actions=tuple(rule.name for rule in plan.actions if rule.name in called),
        aid=_aid(plan.aid, others[plan.aid.name], view) if plan.aid and plan.aid.name in called else None,
        deadlines={
            rule.name: Deadline(rule, due)
            for rule in plan.deadlines
            if rule.name in called and (due := _due(rule, view))
        },
        others=others,
    )


def _assess_target(
    target: Target, clauses: tuple[ClauseResult, ...], view: SituationView
) -> TargetAssessment:
    level = max([each.clause.level for each in clauses if each.truth], default=None)
    lift = (
        ClauseResult(target.lift, target.lift.when.truth(view), view)
        if view.issued.get(target.name)
        else None
    )
    warnings = map(view.of(target.areas).warnings.get, WARNED_BY.get(target.hazard, ()))
    warned = max([int(each.grade) for each in warnings if each], default=0)
    return TargetAssessment(target.name, clauses, level, _agency_level(target, view, warned), lift, warned)


def _agency_level(target: Target, view: SituationView, warned: int) -> int | None:
    if target.hazard == "tsunami":
        tsunami = highest_tsunami(view)
        return None if tsunami is None else 2 if tsunami.grade == "津波注意報" else 4
    if target.hazard in ("wind", "snow"):
        # These warnings have grades, but stand for no alert level.
        return None
    bulletin = highest_bulletin(view, target.name, target.sections)
    return max(warned, bulletin.level if bulletin else 0) or None


def _target_questions(target: Target, found: TargetAssessment, view: SituationView) -> Iterator[Question]:
    """Questions that would raise the level or widen the extent, and any that a lifting waits for."""
    issued = view.issued.get(target.name, 0)
    lowest = max((found.level or 0) + 1, issued if _waits_for_answers(found.lift) else issued + 1)

    def widens(clause: Clause) -> bool:
        met = target.districts_for(each.clause for each in found.met if each.level >= clause.level)
        return not set(met).issuperset(target.extents[clause.extent])

    unknown = (each for each in found.clauses if each.truth is None)
    asked = [each for each in unknown if each.level >= lowest or (each.clause.extent and widens(each.clause))]
    return _questions([*asked, found.lift] if found.lift else asked)


def _waits_for_answers(lift: ClauseResult | None) -> bool:
    """Whether all that is measured allows a lifting, and only open clauses and questions hold it back."""
    if lift is None or lift.truth is not None:
        return False
    leaves = lift.clause.when.deciding(lift.view)
    return all(isinstance(leaf, NoClauseHolds | Ask) or leaf.waits_for(lift.view) for leaf in leaves)


def _questions(clauses: Iterable[ClauseResult]) -> Iterator[Question]:
    for result in clauses:
        if result.truth is None and (ask := result.clause.when.waits_for(result.view)):
            yield Question(ask, result)


def _aid(rule: AidRule, found: RuleAssessment, view: SituationView) -> Aid:
    sums = {}
    for unit in rule.units:
        amount = damage_total(view, unit.of)
        count = None if amount is None else math.ceil(amount * unit.times / unit.per)
        sums[unit.name] = AidSum(unit, amount, count)
    return Aid(found.met, sums)


def _due(rule: DeadlineRule, view: SituationView) -> datetime | None:
    moments: dict[Anchor, datetime] = {}
    # An arrival note with no time means that the wave is arriving or has arrived.
    if arrivals := [each.arrival or each.time for each in view.tsunamis if each.arrival or each.arrival_note]:
        moments["tsunami_arrival"] = min(arrivals)
    nodes = (node for clause in rule.clauses for node in clause.when.walk() if isinstance(node, TyphoonNear))
    if closest := min(filter(None, (node.arrival(view) for node in nodes)), default=None):
        moments["typhoon_arrival"] = closest
    if origin := _origin(rule, view):
        moments["quake"] = origin
    # If the telegrams give no time to count from, count from when the first of them was issued.
    heard = [each.time for each in view.tsunamis or view.quakes[-1:]]
    return rule.due(moments) or (rule.due({"quake": min(heard)}) if heard else None)


def _is_distant(tsunami: Tsunami, origin: datetime, view: SituationView) -> bool:
    """Whether the wave comes from so far off that its quake starts no clock."""
    if tsunami.time - origin <= _NEAR_QUAKE_WARNED_WITHIN:
        return False
    if tsunami.arrival is None and any(quake.event_id in tsunami.event_id.split() for quake in view.quakes):
        return False
    return (tsunami.arrival or tsunami.time) - origin > _NEAR_WAVE_ARRIVES_WITHIN


def _origin(rule: DeadlineRule, view: SituationView) -> datetime | None:
    """The time of the quake that started this deadline. Aftershocks do not move it."""
    shaken = [node for clause in rule.clauses for node in clause.when.walk() if isinstance(node, Shaken)]
    times = [quake.struck for quake in view.quakes if any(node.meets(quake) for node in shaken)]
    for tsunami in view.tsunamis:
        behind = (quake.origin for quake in view.quakes if quake.event_id in tsunami.event_id.split())
        if (origin := tsunami.origin or next(behind, None)) and not _is_distant(tsunami, origin, view):
            times.append(origin)
    first = None
    for time in sorted(times, reverse=True):
        if first is not None and first - time > view.settings.quake_counts_for:
            break
        first = time
    return first
