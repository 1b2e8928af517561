"""Who is asked, and in what order, when a task is a department's or anyone's."""

from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.state import State
from hansho.observations.staff import Person

_ASKED_AT_A_TIME = 3


def department_chain(config: HeadquartersConfig, state: State, owner: str) -> list[list[Person]]:
    """Who is asked to act for a department: its chiefs and those who have come in, then the rest by rank."""
    ranks, call = config.hierarchy, state.staffing.call_ups.running
    members = call.members if call else {}
    first, rest = list[Person](), list[Person]()
    for person in ranks.department(owner):
        answer = members[person.id].last_word if person.id in members else None
        if answer != "unable":
            (first if answer == "here" or ranks.is_chief(person) else rest).append(person)
    groups = [first, *(rest[at : at + _ASKED_AT_A_TIME] for at in range(0, len(rest), _ASKED_AT_A_TIME))]
    return [group for group in groups if group]


def anyone_who_can(config: HeadquartersConfig, state: State) -> list[list[Person]]:
    """For what must not stop with a silent officer: the officers, those who are in, then the deciders."""
    call = state.staffing.call_ups.running
    answers = {key: member.answer for key, member in call.members.items()} if call else {}
    staff = config.staff
    here = (staff.by_id[key] for key, said in answers.items() if said == "here" and key in staff.by_id)
    present = config.hierarchy.in_order_of_rank(each for each in here if not config.is_decider(each.id))
    groups = [
        staff.duty_officers,
        staff.officers,
        present[:_ASKED_AT_A_TIME],
        *([each] for each in config.deciders),
    ]
    able = [[person for person in group if answers.get(person.id) != "unable"] for group in groups]
    return able if any(able) else groups
