"""Which clauses cannot be decided while an input is missing."""

from hansho.criteria.plan import Plan


def blind_clauses(plan: Plan, input: str) -> dict[str, list[str]]:
    """By target or posture: the clauses that read this input or one under it."""
    blind: dict[str, list[str]] = {}
    stem = input.rstrip(":")
    for rule in (*plan.targets.values(), *plan.postures):
        for clause in rule.clauses:
            if any(each == stem or each.startswith(f"{stem}:") for each in clause.inputs):
                blind.setdefault(rule.name, []).append(clause.id)
    return blind
