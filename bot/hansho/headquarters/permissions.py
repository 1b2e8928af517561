"""Who may do what: the one table of roles by action."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.staff import Actor
from hansho.headquarters.step import Refusal

Role = Literal["staff", "officer", "named_officer", "chief", "commander", "decider"]
"""What the roster and the plan make a person. If the roster names no officer, all its people are officers."""

Tie = Literal["in_turn", "author", "asked", "themselves", "their_chief"]
"""How a person is connected to the thing that they act on. The calling rule works out which hold."""


class Permission(NamedTuple):
    allowed: tuple[Role | Tie, ...]
    refusal: str = "refusal.not_an_officer"


_STAFF = Permission(("staff",))
_OFFICERS = Permission(("officer",))
_COMMAND = Permission(("commander", "officer"), "callup.refusal.not_in_command")
_COMMAND_OR_AUTHOR = _COMMAND._replace(allowed=(*_COMMAND.allowed, "author"))

PERMISSIONS = {
    # Orders.
    "decide": Permission(("decider",), "refusal.not_the_decider"),
    "approve": Permission(("in_turn",), "refusal.not_your_turn"),
    "hold": Permission(("in_turn",), "refusal.not_your_turn"),
    "decline": Permission(("in_turn", "author"), "refusal.not_your_turn"),
    "second": Permission(("officer",), "refusal.not_the_decider"),
    "issue_alone": Permission(("author",), "refusal.not_the_first_approver"),
    "record_approval": Permission(("decider", "named_officer")),
    "propose": _OFFICERS,
    "edit": _OFFICERS,
    "judge": _OFFICERS,
    "mark_absent": Permission(("officer", "themselves")),
    "set_shelters": _STAFF,
    "tick_checklist": Permission(("asked", "officer"), "delivery.not_theirs"),
    "close_checklist": _OFFICERS,
    "record_facility": _STAFF,
    # Data.
    "enter_data": _STAFF,
    "strike_reading": _OFFICERS,
    "accept_reading": _OFFICERS,
    # Call-ups.
    "call_up": _STAFF,
    "open_call_up": _STAFF,
    "answer_call_up": Permission(("themselves", "their_chief", "officer"), "callup.refusal.not_their_chief"),
    "pass_on_news": Permission(
        ("themselves", "their_chief", "asked", "officer"), "callup.refusal.not_their_chief"
    ),
    "list_contacts": Permission(("chief", "commander"), "callup.refusal.chiefs_only"),
    "stand_down": _COMMAND_OR_AUTHOR,
    "command": _COMMAND,
    "acknowledge_receipt": Permission(("asked", "officer")),
    "tick_telling": Permission(("asked", "officer")),
    # Deadlines and reports.
    "confirm_deadline": Permission(("asked", "commander", "officer"), "deadlines.refusal.not_theirs"),
    "order_re_entry": Permission(("in_turn",), "deadlines.refusal.not_the_commander"),
    "tick_step": _STAFF,
    "report_upward": _OFFICERS,
    "file_report": _STAFF,
    "mark_report": _COMMAND_OR_AUTHOR,
    "assign_report": _COMMAND._replace(allowed=(*_COMMAND.allowed, "themselves")),
    "enter_damage": _STAFF,
    "draft_form": _STAFF,
    "decide_aid": Permission(("in_turn",), "refusal.not_the_decider"),
    # Patrols.
    "send_patrol": Permission(("asked", "chief", "officer"), "patrols.refusal.not_theirs"),
    "report_patrol": Permission(("themselves", "asked", "chief", "officer"), "patrols.refusal.not_theirs"),
    # Drills and the record.
    "pause_drill": _STAFF,
    "run_drill": _OFFICERS,
    "read_record": _OFFICERS,
}


def may(config: HeadquartersConfig, by: Actor, action: str, ties: Mapping[Tie, bool] | None = None) -> bool:
    """Whether this person may do this. Someone who is not on the roster may do nothing."""
    held = {tie for tie, holds in (ties or {}).items() if holds}
    allowed = PERMISSIONS[action].allowed if by.id in config.staff.by_id else ()
    return any(each in held or _has_role(config, by.id, each) for each in allowed)


def require(
    config: HeadquartersConfig,
    by: Actor,
    action: str,
    ties: Mapping[Tie, bool] | None = None,
    whose: object = "",
) -> None:
    """Raises the action's refusal, which may say `whose` the thing is."""
    if not may(config, by, action, ties):
        is_staff = by.id in config.staff.by_id
        raise Refusal(PERMISSIONS[action].refusal if is_staff else "refusal.not_on_roster", whose=whose)


def _has_role(config: HeadquartersConfig, person_id: str, role: Role | Tie) -> bool:
    match role:
        case "staff":
            return True
        case "officer":
            return config.is_officer(person_id)
        case "named_officer":
            return any(each.id == person_id for each in config.staff.officers)
        case "chief":
            return any(config.hierarchy.may_see(person_id, each) for each in config.staff.people)
        case "commander":
            return config.hierarchy.is_commander(person_id)
        case "decider":
            return config.is_decider(person_id)
    return False
