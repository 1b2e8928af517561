"""The answer to `GET /status`."""

from typing import Any

from hansho.headquarters.orders.districts import ordered_by
from hansho.headquarters.state import State
from hansho.records import JST
from hansho.service.office import Office


async def status_of(office: Office) -> dict[str, Any]:
    state = await office.desk.current()
    return {
        "id": office.id,
        "plan": office.charter.plan.id,
        "plan_version": office.charter.plan.version,
        "orders": _orders(state),
        "proposals": [
            {
                "id": each.id,
                "action": each.action,
                "level": each.draft.level,
                "targets": each.draft.targets,
                "status": each.status,
            }
            for each in state.orders.open_proposals()
        ],
        "roll_calls": state.staffing.roll_calls(),
        "warnings": list(state.watch.warnings),
        "stale": list(state.watch.blind),
    }


def _orders(state: State) -> list[dict[str, Any]]:
    holdings = state.orders.holdings
    orders = []
    for holding in holdings.values():
        own = ordered_by(holding, holdings)
        orders.append(
            {
                "id": holding.order,
                "target": holding.target,
                "hazard": holding.hazard,
                "level": holding.level,
                "districts": own,
                "followed_up": [district for district in holding.districts if district not in own],
                "approved_by": holding.approved_by.slack_id,
                "time": holding.since.astimezone(JST).isoformat(timespec="seconds"),
            }
        )
    return orders
