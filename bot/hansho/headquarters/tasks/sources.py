"""The table of every kind of task, and what is open now."""

from collections.abc import Callable, Iterable
from functools import partial

from hansho.headquarters.care import chasing as care_chasing
from hansho.headquarters.orders import deputies, questions, route_owners
from hansho.headquarters.patrols import chasing as patrol_chasing
from hansho.headquarters.staffing.callups import after_orders, by_telephone, command, passing_on, summoning
from hansho.headquarters.staffing.deadlines import alerts
from hansho.headquarters.staffing.duty import receiving, telling, waking
from hansho.headquarters.staffing.reports import aid, handling
from hansho.headquarters.step import Step
from hansho.headquarters.tasks import asking
from hansho.headquarters.tasks.ledger import TaskKind
from hansho.headquarters.tasks.task import Task

SOURCES: dict[TaskKind, Callable[[Step], Iterable[Task]]] = {
    "decision": deputies.decision_tasks,
    "telephone": deputies.telephone_tasks,
    "routes": route_owners.tasks,
    "facilities": care_chasing.tasks,
    "patrols": patrol_chasing.tasks,
    "wake_up": waking.tasks,
    "judgement": questions.tasks,
    "call_up": by_telephone.call_up_tasks,
    "call_list": summoning.list_tasks,
    "call_news": passing_on.call_tasks,
    "pass_on": passing_on.list_tasks,
    "stand_down": command.stand_down_tasks,
    "call_in": after_orders.tasks,
    "deadline": alerts.tasks,
    "receipt": receiving.head_tasks,
    "receipt_duty": receiving.duty_tasks,
    "handover": receiving.handover_tasks,
    "aid": aid.tasks,
    "report": handling.tasks,
    "telling": telling.tasks,
}
"""A source lists the tasks that should exist. It only reads, since cards are drawn from it too."""


def reconcile(step: Step) -> None:
    found = asking.note_new_accounts(step)
    step.run_apart(partial(_reconcile_kind, kind, found) for kind in SOURCES)


def _reconcile_kind(kind: TaskKind, found: set[str], step: Step) -> None:
    asking.reconcile(step, kind, list(SOURCES[kind](step)), found)


def open_tasks(step: Step) -> list[Task]:
    """Every open task, the most urgent first."""
    tasks = (
        task for kind, source in SOURCES.items() if step.state.tasks.open.get(kind) for task in source(step)
    )
    return sorted(tasks, key=lambda task: (task.priority, task.due or step.now))
