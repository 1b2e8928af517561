"""When a later decision makes the unsent texts of an earlier one wrong."""

from hansho.headquarters.orders.ledger import Order


def is_made_wrong(earlier: Order, by: Order) -> bool:
    return (_contradicts(by, earlier) and _covers(by, earlier)) or _would_send_home(earlier, by)


def _contradicts(latest: Order, earlier: Order) -> bool:
    if latest.action == "shelters":
        return False
    return latest.action == "correct" or _measure(latest) != _measure(earlier)


def _measure(order: Order) -> object:
    return order.action, order.draft.level, {each.tsunami_grade for each in order.draft.announcements}


def _covers(latest: Order, earlier: Order) -> bool:
    """Whether all whom the earlier one was to tell will hear the latest."""
    return set(earlier.draft.targets) <= set(latest.draft.targets) and _told(earlier) <= _told(latest)


def _told(order: Order) -> set[str]:
    return {name for each in order.draft.announcements for name in (*each.districts, *each.withdrawn)}


def _would_send_home(earlier: Order, latest: Order) -> bool:
    """One such district is enough: a release that goes untold elsewhere costs no life."""
    ordering = (each for each in latest.draft.announcements if each.kind != "lift")
    levels = {name: each.level for each in ordering for name in each.districts}
    return any(levels.get(name, 0) > level for name, level in _eased_to(earlier).items())


def _eased_to(order: Order) -> dict[str, int]:
    """By district: the level that it is told to come down to, or 0."""
    levels: dict[str, int] = {}
    for said in order.draft.announcements:
        levels |= dict.fromkeys(said.withdrawn, 0)
        if said.kind in ("lift", "lower"):
            levels |= dict.fromkeys(said.districts, said.level if said.kind == "lower" else 0)
    return levels
