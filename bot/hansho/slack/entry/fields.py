"""What the quick forms share: a choice of the plan's names, a figure, and how long the entry holds."""

import unicodedata
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from decimal import Decimal, InvalidOperation

from hansho.headquarters.turn import Refusal, Turn
from hansho.headquarters.watch.intake import enter
from hansho.observations.kinds import Observation
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.scene import Form, Scene
from hansho.slack.visit import FieldError, Visit

_HOLDS_MINUTES = (30, 60, 180, 360, 720, 1440)
_LARGEST_FIGURE = 10_000


def targets_reading(scene: Scene, kind: str) -> list[str]:
    """The targets whose clauses read this kind of data."""
    if names := [name for name, target in scene.plan.targets.items() if kind in target.inputs]:
        return names
    raise Refusal("entry.not_read")


def names_field(name: str, label: str, names: Sequence[str], many: bool = False) -> Block:
    choices, only = [(each, each) for each in names], list(names) if len(names) == 1 else []
    if many:
        return blocks.choose_many(name, label, choices, only)
    return blocks.choose_one(name, label, choices, next(iter(only), None))


def holds_field(scene: Scene, minutes: int) -> Block:
    choices = [(str(n), scene.words.span(timedelta(minutes=n))) for n in _HOLDS_MINUTES]
    label, hint = scene.words("entry.holds"), scene.words("entry.holds_hint")
    return blocks.choose_one("holds", label, choices, str(minutes), hint=hint)


def form(scene: Scene, name: str, *fields: Block) -> Form:
    return Form(f"enter_{name}", scene.words(f"entry.menu.{name}"), fields, scene.words("entry.submit"))


def one_of(visit: Visit, name: str, known: Collection[str]) -> str:
    if (chosen := visit.chosen(name)) not in known:
        raise FieldError(name, visit.words("refusal.choose_one"))
    return chosen


def chosen_targets(visit: Visit) -> list[str]:
    chosen = visit.all_chosen("targets")
    if not chosen or not visit.desk.charter.plan.targets.keys() >= set(chosen):
        raise FieldError("targets", visit.words("refusal.choose_one"))
    return chosen


def figure(visit: Visit, name: str) -> Decimal | None:
    """None for an empty field. Rain and indices are never negative."""
    if not (typed := unicodedata.normalize("NFKC", visit.typed(name))):
        return None
    try:
        value = Decimal(typed.removesuffix("/h").removesuffix("mm").strip())
    except InvalidOperation:
        value = None
    if value is None or not value.is_finite() or not 0 <= value < _LARGEST_FIGURE:
        raise FieldError(name, visit.words("entry.not_a_figure"))
    return value


def period(visit: Visit) -> tuple[datetime, datetime]:
    """When the entry is made, and when it expires."""
    now = visit.desk.clock.now()
    return now, now + timedelta(minutes=min(visit.chosen_number("holds"), max(_HOLDS_MINUTES)))


async def store(visit: Visit, observations: Sequence[Observation]) -> None:
    def act(turn: Turn) -> None:
        enter(turn, visit.actor, observations)

    await visit.decide(act)
