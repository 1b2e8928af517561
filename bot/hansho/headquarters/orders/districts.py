"""The record of what each district has been told."""

from collections.abc import Iterator, Sequence

from pydantic import Field

from hansho.announcements.announcement import FIRST_EVACUATION, StageWords
from hansho.announcements.threats import Threat, threat_of
from hansho.criteria.audiences import Action, Audience, Cover, Covers, Share, audiences
from hansho.headquarters.orders.danger import Danger
from hansho.headquarters.orders.model import TargetDraft
from hansho.observations.shelters import Hazard
from hansho.records import Ledger, Record

_HISTORY_KEPT = 20
"""How many of one target's orders a district can fall back through."""


class ActiveOrder(Record):
    """One order, as it applies to a district because of one target."""

    id: str
    seq: int
    """The number of the event that issued it. A correction takes over the id and keeps the number."""
    target: str
    hazard: Hazard
    level: int
    danger: Danger
    causes: tuple[str, ...] = ()
    stage: StageWords | None = None

    @property
    def threat(self) -> Threat:
        wave = self.danger.wave
        return threat_of(self.hazard, self.level, self.causes, wave.grade if wave else None)

    @property
    def is_grave(self) -> bool:
        return self.level == 5 or self.hazard == "tsunami"

    def is_of(self, target: str, order_id: str | None) -> bool:
        return self.target == target and order_id in (None, self.id)


class Districts(Ledger):
    told: dict[str, tuple[ActiveOrder, ...]] = Field(default_factory=dict)
    """By district, oldest first. Each target's last order stands; the earlier ones are to fall back on."""

    def standing(self, district: str) -> list[ActiveOrder]:
        return list({each.target: each for each in self.told.get(district, ())}.values())

    def is_evacuated(self, district: str) -> bool:
        """Whether it is under an order of level 3 or above, for any target."""
        return any(each.level >= FIRST_EVACUATION for each in self.standing(district))

    def under(self, target: str) -> dict[str, ActiveOrder]:
        """By district: the order that stands for this target."""
        return self.named_by(None, target)

    def named_by(self, order_id: str | None, target: str) -> dict[str, ActiveOrder]:
        """The districts of one order, even where a later one stands. With no id, those of all its orders."""
        return {
            name: each for name, told in self.told.items() for each in told if each.is_of(target, order_id)
        }

    def in_force(self) -> dict[ActiveOrder, list[str]]:
        """Each order that stands somewhere, oldest first, with the districts where it does."""
        found: dict[tuple[str, str, int], tuple[ActiveOrder, list[str]]] = {}
        for district in self.told:
            for each in self.standing(district):
                found.setdefault((each.id, each.target, each.level), (each, []))[1].append(district)
        return dict(sorted(found.values(), key=lambda pair: pair[0].seq))

    def highest(self) -> dict[str, ActiveOrder]:
        """By target: the latest of its highest orders in force."""
        return {each.target: each for each in sorted(self.in_force(), key=lambda each: each.level)}

    def was_followed_up(self, district: str, order: ActiveOrder) -> bool:
        """Whether another target's order had it at this level first, and still does."""

        def reached(active: ActiveOrder) -> int:
            told = self.told[district]
            return min(
                each.seq for each in told if each.target == active.target and each.level >= active.level
            )

        others = (each for each in self.standing(district) if "tsunami" not in (each.hazard, order.hazard))
        return any(each.level >= order.level and reached(each) < reached(order) for each in others)

    def audiences(self, action: Action, level: int, parts: Sequence[TargetDraft]) -> list[Audience]:
        """Who would hear what, if this were decided now."""
        shares = [share for part in parts for share in self._shares(action, level, part)]
        # What an order says depends only on what stood before it.
        after = {} if action == "order" else self.after(action, level, parts).covers()
        return audiences(action, shares, self.covers(), after)

    def _shares(self, action: Action, level: int, part: TargetDraft) -> Iterator[Share]:
        if action != "correct" or part.corrects is None:
            yield Share(Cover(part.target, part.hazard, level), part.districts, self.removed_by(action, part))
            return
        # Each district hears of the order at the level that it was told, which for a follow-up may be higher.
        named, standing = self.named_by(part.corrects, part.target), self.under(part.target)
        for name in dict.fromkeys((*part.districts, *named)):
            cover = Cover(part.target, part.hazard, named[name].level if name in named else level)
            if name in part.districts:
                yield Share(cover, [name])
            elif standing[name].id == part.corrects:
                yield Share(cover, [], [name])

    def removed_by(self, action: Action, part: TargetDraft) -> tuple[str, ...]:
        """The districts that a correction takes out of its order."""
        named = self.named_by(part.corrects, part.target) if action == "correct" else {}
        return tuple(name for name in named if name not in part.districts)

    def covers(self) -> Covers:
        return {name: [Cover(o.target, o.hazard, o.level) for o in self.standing(name)] for name in self.told}

    def after(
        self, action: Action, level: int, parts: Sequence[TargetDraft], order_id: str = "", seq: int = 2**62
    ) -> "Districts":
        """The record as a decision leaves it. The defaults are for one that has not been made yet."""
        told = dict(self.told)
        for part in parts if action != "shelters" else ():
            danger = Danger.model_validate(part.evidence())
            new = ActiveOrder(
                id=order_id,
                seq=seq,
                target=part.target,
                hazard=part.hazard,
                level=level,
                danger=danger,
                causes=part.causes,
                stage=part.stage,
            )
            undone = self.named_by(part.corrects, part.target) if action in ("lift", "correct") else {}
            for name in undone:
                told[name] = tuple(each for each in told[name] if not each.is_of(part.target, part.corrects))
            if part.corrects and undone:
                new = new.model_copy(update={"danger": next(iter(undone.values())).danger})
            for name in part.districts if action != "lift" else ():
                kept = (
                    undone[name].model_copy(update={"id": order_id})
                    if part.corrects and name in undone
                    else None
                )
                told[name] = _with(told.get(name, ()), kept or new, may_lower=action == "lower" or bool(kept))
        return Districts.model_construct(told={name: orders for name, orders in told.items() if orders})


def _with(told: tuple[ActiveOrder, ...], new: ActiveOrder, may_lower: bool) -> tuple[ActiveOrder, ...]:
    own = [each for each in told if each.target == new.target]
    if not may_lower and own and own[-1].level >= new.level:
        # It is a follow-up, which keeps the level and adds to the dangers that residents have heard of.
        heard = tuple(dict.fromkeys((*own[-1].danger.dangers, *new.danger.dangers)))
        danger = new.danger.model_copy(update={"dangers": heard})
        new = new.model_copy(update={"level": own[-1].level, "stage": own[-1].stage, "danger": danger})
    # The oldest stays, so that a district is never released because its history ran out.
    forgotten = own[1:2] if len(own) >= _HISTORY_KEPT else []
    return tuple(sorted((*(each for each in told if each not in forgotten), new), key=lambda each: each.seq))
