"""Who hears what: the one place that turns a decision into the announcement that each district gets."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from hansho.criteria.districts import whole_of
from hansho.criteria.plan import Clause, Plan
from hansho.observations.shelters import Hazard

Action = Literal["order", "lower", "lift", "correct", "shelters"]
AnnouncementKind = Literal["order", "follow_up", "lower", "lift", "correction", "shelters"]


class Cover(NamedTuple):
    """The level of order that a district is under because of one target."""

    target: str
    hazard: Hazard
    level: int


Covers = Mapping[str, Sequence[Cover]]
"""By district, at most one for each target."""


class Share(NamedTuple):
    """One target's part in a decision."""

    cover: Cover
    districts: Sequence[str]
    removed: Sequence[str] = ()
    """The districts that a correction takes out of the order."""


class Audience(NamedTuple):
    """Districts that are all told the same thing."""

    kind: AnnouncementKind
    hazard: Hazard
    level: int
    previous_level: int | None = None
    previous_hazard: Hazard | None = None
    targets: tuple[str, ...] = ()
    districts: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()


def audiences(action: Action, shares: Iterable[Share], before: Covers, after: Covers) -> list[Audience]:
    """`before` and `after` are what the districts stand under on either side of the decision."""
    found: list[Audience | None] = []
    ordered_for: dict[str, Hazard] = {}
    for cover, districts, removed in shares:
        for district in (*districts, *removed):
            was, now = _over(district, cover, before), _over(district, cover, after)
            standing = _level_beside(cover, was)
            said = Audience(
                "order", cover.hazard, cover.level, targets=(cover.target,), districts=(district,)
            )
            if action == "order":
                # A second hazard on the same card is a follow-up, since a district is ordered out once.
                is_new = (
                    standing < cover.level and ordered_for.setdefault(district, cover.hazard) == cover.hazard
                )
                found.append(
                    said if is_new else said._replace(kind="follow_up", level=max(cover.level, standing))
                )
            elif action == "shelters":
                found.append(said._replace(kind="shelters", level=standing))
            elif action != "correct":
                found.append(_after_easing(said._replace(kind="lower"), was, now))
            elif district in removed:
                found.append(_after_easing(said._replace(kind="correction"), was, now))
            elif _level_beside(cover, now) == cover.level:
                found.append(said._replace(kind="correction"))
    return _merged(filter(None, found))


def new_districts(
    plan: Plan, target: str, level: int, issued: Mapping[str, int], met: Sequence[Clause] = ()
) -> tuple[str, ...]:
    """The target's districts that an order at this level would newly order out. `met` picks the extent."""
    covers: dict[str, list[Cover]] = {}
    for name, in_force in issued.items():
        for district in plan.targets[name].districts:
            covers.setdefault(district, []).append(Cover(name, plan.targets[name].hazard, in_force))
    ours = plan.targets[target]
    share = Share(Cover(target, ours.hazard, level), ours.districts_for(met) or ours.districts)
    found = audiences("order", [share], covers, covers)
    return tuple(district for each in found if each.kind == "order" for district in each.districts)


def _over(district: str, own: Cover, covers: Covers) -> Sequence[Cover]:
    """Part of a 丁目 also stands under whatever another target has ordered for the whole of it."""
    whole = covers.get(name, ()) if (name := whole_of(district)) else ()
    return [*covers.get(district, ()), *(each for each in whole if each.target != own.target)]


def _level_beside(cover: Cover, covers: Sequence[Cover]) -> int:
    """A tsunami order is never held back by another kind of order, and holds none back."""
    is_tsunami = cover.hazard == "tsunami"
    return max((each.level for each in covers if (each.hazard == "tsunami") == is_tsunami), default=0)


def _after_easing(said: Audience, before: Sequence[Cover], after: Sequence[Cover]) -> Audience | None:
    """A district hears of whatever it is left under, and is released only when that is nothing."""
    was = max((each.level for each in before), default=said.level)
    left = max(after, key=lambda each: (each.level, each.target in said.targets), default=None)
    is_correction = said.kind == "correction"
    if left is None and is_correction:
        return said._replace(districts=(), withdrawn=said.districts)
    if left is None:
        return said._replace(kind="lift", level=was)
    # When a follow-up is taken back the level stays, but residents were told of a danger that was false.
    if left.level == was and not (is_correction and left.target in said.targets and was == said.level):
        return None
    other_hazard = said.hazard if said.hazard != left.hazard else None
    return said._replace(
        hazard=left.hazard, level=left.level, previous_level=was, previous_hazard=other_hazard
    )


def _merged(found: Iterable[Audience]) -> list[Audience]:
    """One audience for all who are told the same thing, with orders before follow-ups."""
    groups: dict[Audience, list[Audience]] = {}
    for each in found:
        groups.setdefault(each._replace(targets=(), districts=(), withdrawn=()), []).append(each)
    merged = [
        shared._replace(
            targets=tuple(dict.fromkeys(name for each in group for name in each.targets)),
            districts=tuple(dict.fromkeys(name for each in group for name in each.districts)),
            withdrawn=tuple(dict.fromkeys(name for each in group for name in each.withdrawn)),
        )
        for shared, group in groups.items()
    ]
    return sorted(merged, key=lambda audience: audience.kind == "follow_up")
