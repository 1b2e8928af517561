"""Clauses that no source feeds. Reports and judgements are meant to come from people, and do not count."""

from hansho.authoring.lint.findings import Findings
from hansho.criteria import Clause, Plan, Target
from hansho.criteria.conditions.logic import Condition
from hansho.criteria.conditions.risk import HeavyRain, Index, Rainfall, Shows
from hansho.criteria.conditions.water import Forecast, ForecastRise, Trend, Water
from hansho.criteria.conditions.weather import Bulletin, Expected, InForce
from hansho.criteria.plan import Rule
from hansho.names import normal
from hansho.sources.maps.kikikuru import ELEMENTS
from hansho.sources.settings import SourceSettings, TargetSettings


def check_feeds(findings: Findings, sources: SourceSettings | None) -> None:
    """One warning for each thing that is lacking. Without a site, gauges are taken to be fed."""
    unfed: dict[str, dict[str, Clause]] = {}
    for rule, clause in findings.plan.clauses():
        for node in () if clause.national else clause.when.walk():
            if lack := _lack(node, rule, findings.plan, sources):
                unfed.setdefault(lack, {}).setdefault(rule.name, clause)
    for lack, clauses in unfed.items():
        line = min(clause.line for clause in clauses.values())
        findings.add(f"no_source.{lack}", line, subjects=findings.words.join(clauses))


def _lack(node: Condition, rule: Rule, plan: Plan, sources: SourceSettings | None) -> str | None:
    match node:
        case Index():
            return "index"
        case Shows(map="risk_line"):
            return "risk_line"
        case Shows() | Rainfall() | HeavyRain() if isinstance(rule, Target):
            return _lack_of_maps(node, rule, sources or SourceSettings())
        case InForce() | Expected() if not plan.territory.areas:
            return "areas"
        case Bulletin() if not node.sections:
            return "sections"
        case Forecast() | ForecastRise() if node.gauge not in plan.territory.stations.values():
            return "forecast_station"
        case Water() | Trend() if sources and not (sources.folder or sources.urls or sources.kawabou):
            return "gauges"
    return None


def _lack_of_maps(node: Condition, target: Target, sources: SourceSettings) -> str | None:
    site = next((s for name, s in sources.targets.items() if normal(name) == target.name), TargetSettings())
    is_placed = bool(target.points or site.points or site.area)
    if isinstance(node, Shows):
        is_on = sources.kikikuru
    else:
        is_total = isinstance(node, Rainfall) and node.measure == "total"
        is_on = sources.amedas if is_total else sources.rain
        is_placed = is_placed or bool(
            site.upstream_points or site.upstream_area or (is_total and site.amedas)
        )
    if not is_on or target.hazard not in ELEMENTS:
        return "maps"
    return None if is_placed else "points"
