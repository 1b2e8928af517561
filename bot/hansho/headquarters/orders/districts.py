"""Who holds each district, and so what each district must be told."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from hansho.announcements import Announcement
from hansho.headquarters.orders.model import Action, Draft, Holding, Part
from hansho.observations.shelters import Hazard


@dataclass(frozen=True)
class Effect:
    """What one announcement will say to whom."""

    kind: str
    hazard: Hazard
    level: int
    previous_level: int | None = None
    targets: tuple[str, ...] = ()
    districts: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()

    def is_told_by(self, announcement: Announcement) -> bool:
        return all(getattr(announcement, name) == value for name, value in vars(self).items())


def levels(holdings: Iterable[Holding]) -> dict[str, int]:
    """The level in force in each district: that of its highest holder."""
    in_force: dict[str, int] = {}
    for holding in holdings:
        for district in holding.districts:
            in_force[district] = max(in_force.get(district, 0), holding.level)
    return in_force


def ordered_by(holding: Holding, holdings: Mapping[str, Holding]) -> tuple[str, ...]:
    """The districts that stand under this target's own order, and not under one it followed up."""
    if holding.hazard == "tsunami":
        return holding.districts
    earlier = []
    for other in holdings.values():
        if other.order == holding.order:
            break
        if other.hazard != "tsunami":
            earlier.append(other)
    covered = levels(earlier)
    return tuple(each for each in holding.districts if covered.get(each, 0) < holding.level)


def effects(
    action: Action, level: int, parts: Sequence[Part], holdings: Mapping[str, Holding]
) -> list[Effect]:
    match action:
        case "order":
            found = _of_ordering(level, parts, holdings)
        case "lift" | "lower":
            found = _of_easing(level if action == "lower" else 0, parts, holdings)
        case "correct":
            found = _of_correcting(parts, holdings)
        case "shelters":
            found = [
                Effect("shelters", p.hazard, holdings[p.target].level, None, (p.target,), p.districts)
                for p in parts
            ]
    return _merged(found)


def are_told_by(told: Sequence[Effect], draft: Draft) -> bool:
    return len(told) == len(draft.announcements) and all(map(Effect.is_told_by, told, draft.announcements))


def is_overtaken(action: Action, draft: Draft, holdings: Mapping[str, Holding]) -> bool:
    """Whether a later decision would make this draft order or release a district that it does not show."""
    if any(is_decided_since(action, draft.level, part, holdings) for part in draft.parts):
        return True
    told = effects(action, draft.level, draft.parts, holdings)
    if action != "order":
        return not are_told_by(told, draft)
    shown = {name for each in draft.announcements if each.kind == "order" for name in each.districts}
    return any(each.kind == "order" and not shown.issuperset(each.districts) for each in told)


def is_decided_since(action: Action, level: int, part: Part, holdings: Mapping[str, Holding]) -> bool:
    """An order is still wanted after a lower one; anything else rests on the order it was drafted for."""
    holding = holdings.get(part.target)
    if (holding.order if holding else None) == part.follows:
        return False
    return action != "order" or (holding is not None and holding.level >= level)


def _of_ordering(level: int, parts: Sequence[Part], holdings: Mapping[str, Holding]) -> list[Effect]:
    # A tsunami order stands apart: it is never held back by another, and holds none back.
    in_force = levels(each for each in holdings.values() if each.hazard != "tsunami")
    ordered_for: dict[str, Hazard] = {}
    found = []
    for part in parts:
        for district in part.districts:
            standing = 0 if part.hazard == "tsunami" else in_force.get(district, 0)
            is_new = standing < level and ordered_for.setdefault(district, part.hazard) == part.hazard
            kind = "order" if is_new else "follow_up"
            found.append(Effect(kind, part.hazard, max(level, standing), None, (part.target,), (district,)))
    return found


def _of_easing(level: int, parts: Sequence[Part], holdings: Mapping[str, Holding]) -> list[Effect]:
    eased = {part.target for part in parts}
    before = levels(holdings.values())
    others = levels(each for each in holdings.values() if each.target not in eased)
    found = []
    for part in parts:
        for district in holdings[part.target].districts:
            was, after = before[district], max(level, others.get(district, 0))
            if after == 0:
                found.append(Effect("lift", part.hazard, was, None, (part.target,), (district,)))
            elif after < was and part.hazard != "tsunami":
                found.append(Effect("lower", part.hazard, after, was, (part.target,), (district,)))
    return found


def _of_correcting(parts: Sequence[Part], holdings: Mapping[str, Holding]) -> list[Effect]:
    corrected = {part.target for part in parts}
    still_held = {district for part in parts for district in part.districts}
    still_held.update(levels(each for each in holdings.values() if each.target not in corrected))
    return [
        Effect(
            "correction",
            part.hazard,
            holdings[part.target].level,
            targets=(part.target,),
            districts=part.districts,
            withdrawn=tuple(each for each in holdings[part.target].districts if each not in still_held),
        )
        for part in parts
    ]


def _merged(found: Iterable[Effect]) -> list[Effect]:
    """One announcement for all that are told the same thing; orders before follow-ups."""
    groups: dict[Effect, list[Effect]] = {}
    for effect in found:
        if effect.districts or effect.withdrawn:
            groups.setdefault(
                Effect(effect.kind, effect.hazard, effect.level, effect.previous_level), []
            ).append(effect)
    merged = [
        replace(
            shared,
            targets=tuple(dict.fromkeys(name for each in group for name in each.targets)),
            districts=tuple(dict.fromkeys(name for each in group for name in each.districts)),
            withdrawn=tuple(dict.fromkeys(name for each in group for name in each.withdrawn)),
        )
        for shared, group in groups.items()
    ]
    return sorted(merged, key=lambda effect: effect.kind == "follow_up")
