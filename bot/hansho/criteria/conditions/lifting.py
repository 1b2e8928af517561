"""What every lifting needs, whatever else the plan asks."""

from dataclasses import dataclass

from hansho.criteria.conditions.logic import Ask, Condition, Leaf, Truth
from hansho.criteria.facts import Fact
from hansho.criteria.view import View

LIFT = "lift"
"""The clause id of a target's lifting criteria, and of the judgement in them."""


@dataclass(frozen=True, slots=True)
class NoClauseHolds(Leaf):
    """No clause at the issued level or above is met, or kept open by missing data."""

    target: str
    clauses: tuple[tuple[str, int, Condition], ...]
    """Id, level and condition."""

    @property
    def input(self) -> str:
        return "clauses"

    def _in_the_way(self, view: View) -> tuple[Truth, list[str]]:
        issued = view.issued.get(self.target, 0)
        held, blind = [], []
        for clause, level, when in self.clauses:
            truth = when.truth(view) if level >= issued else False
            if truth:
                held.append(clause)
            elif truth is None and not all(isinstance(leaf, Ask) for leaf in when.deciding(view)):
                blind.append(clause)
        return (False, held) if held else (None, blind) if blind else (True, [])

    def truth(self, view: View) -> Truth:
        return self._in_the_way(view)[0]

    def fact(self, view: View) -> Fact:
        truth, clauses = self._in_the_way(view)
        return Fact(
            kind="clause", input=self.input, truth=truth, subject=self.target, seen=", ".join(clauses)
        )
