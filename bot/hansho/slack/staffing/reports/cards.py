"""A field report's card, and what can be done with it."""

from typing import get_args

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.reports import filing
from hansho.headquarters.staffing.reports.ledger import FieldReport, Status
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Form, Scene
from hansho.slack.staffing.feedback import recorded
from hansho.slack.visit import FieldError, Visit

routes = Routes()

_STATUSES: tuple[Status, ...] = get_args(Status)
_SIGNS = {"urgent": "🚨", "soon": "📍", "routine": "📝"}
_A_PAGE = 20
_MOST_ORIGINALS = 100


def title(scene: Scene, report: FieldReport) -> str:
    seen, words = report.sighting, scene.words
    name = words("reports.title", number=report.number, heading=seen.heading)
    return f"{_SIGNS[seen.urgency]}［{words(f'reports.urgency.{seen.urgency}')}］{name}"


def _place(report: FieldReport) -> str:
    return f"{report.sighting.target} {report.sighting.place}".strip()


@routes.card("report")
@routes.card("report_assigned")
def card(scene: Scene, message: Message) -> Card | None:
    if (report := scene.state.staffing.reports.filed.get(int(message.ref))) is None:
        return None
    is_theirs = report.assignee and message.to.endswith(f":{report.assignee.id}") and report.status == "open"
    return full(scene, report, scene.words("reports.assigned_to_you") if is_theirs else "")


def full(scene: Scene, report: FieldReport, lead: str = "") -> Card:
    words, seen = scene.words, report.sighting
    status = ""
    if report.status != "open" and report.changed_at:
        what = words(f"reports.status.{report.status}", number=report.duplicate_of)
        status = words(
            "reports.changed", status=what, time=scene.time(report.changed_at), by=report.changed_by
        )
    lines = [
        lead,
        blocks.bold(title(scene, report)),
        blocks.labelled(words("reports.place"), _place(report)),
        seen.text,
        blocks.labelled(words("reports.assignee"), str(report.assignee)) if report.assignee else "",
        blocks.bold(f"☑️ {status}") if status else "",
    ]
    small_print = [words("reports.seen", time=scene.time(seen.seen_at), by=report.by)]
    small_print += [words("reports.assessed")] if _is_assessed(scene, report) else []
    body = [*blocks.sections(*lines), blocks.context(*small_print), blocks.actions(*_buttons(scene, report))]
    return Card(f"{lead}{title(scene, report)}　{_place(report)}　{status}".strip(), body)


def _is_assessed(scene: Scene, report: FieldReport) -> bool:
    target = scene.plan.targets.get(report.sighting.target)
    return report.status == "open" and target is not None and report.sighting.sign in target.signs


def _buttons(scene: Scene, report: FieldReport) -> list[Block]:
    words = scene.words

    def marking(status: Status) -> Block:
        label, sure = words(f"reports.button.{status}"), None
        if _is_assessed(scene, report):
            sure = blocks.confirmation(label, words("reports.form.sure"), label, words("menu.no"))
        return blocks.button(label, f"report_mark:{status}", scene.value(report.number, status), confirm=sure)

    if report.status != "open":
        return [marking("open")]
    return [
        blocks.button(words("reports.button.assign"), "report_assign", scene.value(report.number)),
        marking("resolved"),
        blocks.button(words("reports.button.duplicate"), "report_duplicate", scene.value(report.number)),
        marking("withdrawn"),
    ]


@routes.card("report_photos")
def photos(scene: Scene, message: Message) -> Card | None:
    if (report := scene.state.staffing.reports.filed.get(int(message.ref))) is None:
        return None
    label = scene.words("reports.photos", number=report.number)
    images = [
        {"type": "image", "slack_file": {"id": each}, "alt_text": label} for each in report.sighting.photos
    ]
    return Card(label, images)


@routes.action("report_mark")
async def mark(visit: Visit) -> Reply:
    number, status = visit.number(0), next((each for each in _STATUSES if each == visit.part(1)), None)
    if status is None:
        raise Refusal("refusal.bad_request")
    await visit.decide(lambda turn: filing.mark(turn, visit.actor, number, status))
    return recorded(visit)


@routes.action("report_assign")
async def ask_assignee(visit: Visit) -> Reply:
    words = visit.words
    element = {"type": "users_select", "action_id": "person", "initial_user": visit.actor.slack_id}
    label = blocks.plain(words("reports.form.person"), 2000)
    body = [{"type": "input", "block_id": "person", "label": label, "element": element}]
    return Form(
        "report_assign", words("reports.button.assign"), body, words("callup.button.record"), visit.parts
    )


@routes.form("report_assign")
async def assign(visit: Visit) -> Reply:
    number = visit.number(0)
    person = visit.desk.charter.staff.by_slack_id.get(str(visit.element("person").get("selected_user")))
    if person is None:
        raise FieldError("person", visit.words("callup.refusal.no_such_person"))
    await visit.decide(lambda turn: filing.assign(turn, visit.actor, number, person.id))
    return None


@routes.action("report_duplicate")
async def ask_original(visit: Visit) -> Reply:
    scene, words, number = await visit.scene(), visit.words, visit.number(0)
    others = (each for each in scene.state.staffing.reports.open() if each.number != number)
    nearest = sorted(others, key=lambda each: abs(each.number - number))[:_MOST_ORIGINALS]
    if not nearest:
        raise Refusal("reports.refusal.no_such_original")
    choices = [
        (str(each.number), f"{each.number} {each.sighting.heading} {_place(each)}") for each in nearest
    ]
    body = [blocks.choose_one("original", words("reports.form.original"), choices)]
    return Form(
        "report_duplicate", words("reports.button.duplicate"), body, words("callup.button.record"), (number,)
    )


@routes.form("report_duplicate")
async def duplicate(visit: Visit) -> Reply:
    number, original = visit.number(0), visit.chosen_number("original")
    await visit.decide(lambda turn: filing.mark(turn, visit.actor, number, "duplicate", original))
    return None


def row(scene: Scene, report: FieldReport) -> Block:
    opener = blocks.button(scene.words("deadlines.button.open"), "report_open", scene.value(report.number))
    who = f"{scene.words('reports.assignee')} {report.assignee}" if report.assignee else ""
    return blocks.row(blocks.join([title(scene, report), _place(report), who]), opener)


@routes.action("report_open")
async def opened(visit: Visit) -> Reply:
    scene = await visit.scene()
    if (report := scene.state.staffing.reports.filed.get(visit.number(0))) is None:
        raise Refusal("reports.refusal.no_such_report")
    return full(scene, report)


@routes.subcommand("reports", "報告一覧", label="reports.list", group="see")
@routes.action("report_list")
async def listing(visit: Visit) -> Reply:
    scene, words, page = await visit.scene(), visit.words, visit.number(0) if visit.parts else 0
    if not (reports := scene.state.staffing.reports.open()):
        return Card.saying(words("reports.none"))
    lead, rest = words("reports.count", count=len(reports)), reports[page * _A_PAGE :]
    body = [blocks.row(blocks.bold(lead)), *(row(scene, each) for each in rest[:_A_PAGE])]
    if len(rest) > _A_PAGE:
        body.append(
            blocks.actions(blocks.button(words("callup.button.next"), "report_list", scene.value(page + 1)))
        )
    return Card(lead, body)
