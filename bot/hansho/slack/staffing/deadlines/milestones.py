"""Setting up and closing the headquarters, and the checklists that make a report due."""

from hansho.headquarters.staffing.deadlines import milestones, upward
from hansho.headquarters.staffing.deadlines.ledger import Milestone
from hansho.headquarters.turn import Refusal, Turn
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Form, Scene
from hansho.slack.staffing import tellings
from hansho.slack.visit import Visit

routes = Routes()

_DECLARED: dict[str, Milestone] = {
    each: each for each in ("headquarters_opened", "headquarters_closed", "response_ended")
}


@routes.subcommand(
    "headquarters", "本部", "本部設置", "本部廃止", "設置", "廃止", label="deadlines.desk.menu", group="staff"
)
async def headquarters(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    deadlines = scene.state.staffing.deadlines
    lead, change = words("deadlines.desk.not_standing"), "headquarters_opened"
    if deadlines.headquarters:
        since = scene.time(deadlines.milestones["headquarters_opened"])
        lead = words("deadlines.desk.standing", headquarters=deadlines.headquarters, time=since)
        change = "headquarters_closed"
    buttons = [_button(scene, change), _button(scene, "response_ended"), *tellings.buttons(scene)]
    return Card(lead, [blocks.row(lead), blocks.actions(*buttons)])


def _button(scene: Scene, milestone: str) -> Block:
    words, label = scene.words, scene.words(f"deadlines.desk.{milestone}")
    sure = blocks.confirmation(label, words("deadlines.desk.sure"), words("menu.yes"), words("menu.no"))
    return blocks.button(label, f"milestone:{milestone}", scene.value(milestone), confirm=sure)


@routes.action("milestone")
async def declare(visit: Visit) -> Reply:
    if (milestone := _DECLARED.get(visit.part(0))) is None:
        raise Refusal("refusal.bad_request")
    await visit.decide(lambda turn: milestones.declare(turn, visit.actor, milestone))
    return None


@routes.subcommand("sokuho", "checklist", "即報", "直接即報", label="deadlines.form.checklist", group="enter")
async def ask_checklist(visit: Visit) -> Reply:
    words = visit.words
    lists = [
        blocks.choose_many(
            rule.name,
            rule.to or rule.name,
            [(str(n), item) for n, item in enumerate(rule.checklist)],
            optional=True,
        )
        for rule in visit.desk.charter.plan.report_to
        if rule.checklist
    ]
    if not lists:
        raise Refusal("deadlines.refusal.no_checklist")
    body = [blocks.row(words("deadlines.form.checklist_lead")), *lists]
    return Form("checklist", words("deadlines.form.checklist"), body, words("callup.button.record"))


@routes.form("checklist")
async def checklist(visit: Visit) -> Reply:
    ticked = {
        rule.name: [item for n, item in enumerate(rule.checklist) if str(n) in visit.all_chosen(rule.name)]
        for rule in visit.desk.charter.plan.report_to
    }
    if not any(ticked.values()):
        return Card.saying(visit.words("deadlines.form.nothing_ticked"))

    def act(turn: Turn) -> None:
        for name, items in ticked.items():
            if items:
                upward.tick_checklist(turn, visit.actor, name, items)

    await visit.decide(act)
    return None
