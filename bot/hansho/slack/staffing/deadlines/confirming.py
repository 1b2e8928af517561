"""A deadline's buttons and forms."""

from dataclasses import replace

from hansho.headquarters.staffing.deadlines import confirming
from hansho.headquarters.staffing.deadlines.ledger import Deadline
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Form
from hansho.slack.staffing.deadlines.cards import found_by
from hansho.slack.staffing.feedback import recorded
from hansho.slack.visit import Visit

routes = Routes()


async def _pressed(visit: Visit) -> tuple[Deadline, str]:
    deadline = found_by(await visit.scene(), visit)
    if visit.number(1) >= len(deadline.terms.units):
        raise Refusal("refusal.bad_request")
    return deadline, deadline.terms.units[visit.number(1)]


async def _confirm(visit: Visit, note: str) -> Reply:
    deadline, unit = await _pressed(visit)
    await visit.decide(lambda turn: confirming.confirm(turn, visit.actor, deadline.id, unit, note))
    return recorded(visit)


@routes.action("deadline_done")
async def done(visit: Visit) -> Reply:
    return await _confirm(visit, "")


@routes.action("deadline_no_damage")
async def no_damage(visit: Visit) -> Reply:
    return await _confirm(visit, visit.words("deadlines.no_damage"))


@routes.action("deadline_report")
async def ask_report(visit: Visit) -> Reply:
    (deadline, unit), words = await _pressed(visit), visit.words
    states = [("none", words("deadlines.no_damage")), ("some", words("deadlines.button.damage"))]
    hint = words("deadlines.form.note_hint")
    body = [
        blocks.row(blocks.bold(unit)),
        blocks.choose_one("state", words("deadlines.form.state"), states),
        blocks.text_input("note", words("deadlines.form.note"), optional=True, limit=150, hint=hint),
    ]
    return Form("deadline_report", deadline.name, body, words("reports.form.send"), visit.parts)


@routes.form("deadline_report")
async def report(visit: Visit) -> Reply:
    state = visit.words(
        "deadlines.no_damage" if visit.chosen("state") == "none" else "deadlines.button.damage"
    )
    return await _confirm(visit, f"{state} {visit.typed('note')}".strip())


@routes.action("deadline_undo")
async def ask_undo(visit: Visit) -> Reply:
    deadline, words = found_by(await visit.scene(), visit), visit.words
    if not deadline.confirmed:
        raise Refusal("deadlines.refusal.over")
    choices = [(str(deadline.terms.units.index(unit)), unit or deadline.name) for unit in deadline.confirmed]
    body = [blocks.choose_one("unit", deadline.name, choices, choices[-1][0])]
    return Form(
        "deadline_undo",
        words("deadlines.button.undo"),
        body,
        words("deadlines.button.untick"),
        (deadline.id,),
    )


@routes.form("deadline_undo")
async def undo(visit: Visit) -> Reply:
    deadline, unit = await _pressed(replace(visit, parts=(visit.part(0), visit.chosen("unit"))))
    await visit.decide(lambda turn: confirming.undo(turn, visit.actor, deadline.id, unit))
    return None


@routes.action("deadline_re_entry")
async def ask_re_entry(visit: Visit) -> Reply:
    deadline, words = found_by(await visit.scene(), visit), visit.words
    if not deadline.barred:
        raise Refusal("deadlines.refusal.over")
    choices = [(str(deadline.terms.units.index(unit)), unit or deadline.name) for unit in deadline.barred]
    body = [
        *blocks.sections(blocks.bold(f"⚠️ {words('deadlines.still_warned')}") if deadline.stands else ""),
        blocks.choose_many("units", words("deadlines.form.stations"), choices),
        blocks.text_input("reason", words("deadlines.form.reason"), limit=150),
    ]
    title, submit = words("deadlines.button.re_entry"), words("deadlines.form.order")
    return Form("deadline_re_entry", title, body, submit, (deadline.id,))


@routes.form("deadline_re_entry")
async def re_entry(visit: Visit) -> Reply:
    deadline, chosen = found_by(await visit.scene(), visit), visit.all_chosen("units")
    units = [unit for place, unit in enumerate(deadline.terms.units) if str(place) in chosen]
    given = visit.actor, deadline.id, units, visit.typed("reason")
    await visit.decide(lambda turn: confirming.order_re_entry(turn, *given))
    return None
