"""A deadline's card, and the list of those that are open."""

from datetime import timedelta

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.deadlines.ledger import WHOLE, Confirmation, Deadline
from hansho.headquarters.staffing.people import hierarchy
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import MOST_BLOCKS, Card, Scene
from hansho.slack.visit import Visit

routes = Routes()


def title(scene: Scene, deadline: Deadline) -> str:
    left = deadline.due - scene.now
    if deadline.dropped:
        sign, form = "➖", "dropped"
    elif not deadline.missing:
        sign, form = ("⛔", "all_out") if deadline.barred else ("✅", "done")
    elif left.total_seconds() > 0:
        sign, form = "⏰", "by"
    else:
        sign, form = "🚨", "now" if left.total_seconds() > -60 else "late"
    text = scene.words(f"deadlines.{form}", name=deadline.name, due=scene.time(deadline.due))
    return f"{sign} {text}"


def line(scene: Scene, deadline: Deadline) -> str:
    words, units = scene.words, deadline.terms.units
    if units == (WHOLE,):
        detail = deadline.owner
    elif deadline.missing:
        detail = words("deadlines.missing_count", missing=len(deadline.missing), count=len(units))
    else:
        detail = words("deadlines.barred_count", count=len(deadline.barred))
    return f"{title(scene, deadline)}　{detail}".strip()


@routes.card("deadline")
def card(scene: Scene, message: Message) -> Card | None:
    deadline_id, number, name = message.ref.split(".", 2)
    deadline = scene.state.staffing.deadlines.find(int(deadline_id))
    if deadline is None or deadline.card != int(number):
        stale = scene.words("deadlines.superseded", name=name)
        return Card(stale, [blocks.context(stale)]) if message.only_update else None
    if not (deadline.is_open or message.only_update):
        return None
    kind, _, person_id = message.to.partition(":")
    return full(scene, deadline, person_id if kind == "person" else None)


def full(scene: Scene, deadline: Deadline, viewer: str | None) -> Card:
    words, terms = scene.words, deadline.terms
    heading = title(scene, deadline)
    if deadline.dropped:
        return Card.saying(heading)
    moved = deadline.moved_from and words(
        "deadlines.moved", earlier=scene.time(deadline.moved_from), due=scene.time(deadline.due)
    )
    lines = [
        _time_left(scene, deadline),
        blocks.bold(terms.label) if terms.label else "",
        moved or "",
        blocks.labelled(words("deadlines.why"), *terms.reasons) if terms.reasons else "",
        blocks.labelled(words("deadlines.owner"), terms.owner) if terms.owner else "",
        _phones(scene, deadline),
    ]
    body = [blocks.header(heading), *blocks.sections(*lines), *_progress(scene, deadline)]
    body += buttons(scene, deadline, viewer)
    return Card(blocks.join([heading, _time_left(scene, deadline), terms.label]), body)


def _time_left(scene: Scene, deadline: Deadline) -> str:
    """Always with the time it was true at, since a card does not count down by itself."""
    if not deadline.missing or scene.now >= deadline.due:
        return ""
    # To the nearest minute: a warning that is sent a moment after its time still says five minutes.
    span = scene.words.span(deadline.due - scene.now + timedelta(seconds=30))
    return scene.words("deadlines.left", time=scene.time(scene.now), span=span)


def _phones(scene: Scene, deadline: Deadline) -> str:
    phones = next((each.phones for each in scene.plan.report_to if each.name == deadline.name), {})
    numbers = [f"{when} {number}" for when, number in phones.items()]
    return blocks.labelled(scene.words("deadlines.phones"), *numbers) if numbers else ""


def _said(scene: Scene, what: str, word: Confirmation) -> str:
    return " ".join(filter(None, [what, scene.time(word.time), word.note, f"（{word.by}）"]))


def _progress(scene: Scene, deadline: Deadline) -> list[Block]:
    words = scene.words
    missing = words.join(filter(None, deadline.missing))
    lines = [blocks.labelled(f"❗{words('deadlines.missing')}", missing) if missing else ""]
    lines += [_said(scene, f"✅ {unit}".strip(), word) for unit, word in deadline.confirmed.items()]
    lines += [
        _said(scene, f"↩️ {unit} {words('deadlines.released')}", w) for unit, w in deadline.released.items()
    ]
    if deadline.barred:
        then = (
            deadline.then if scene.now >= deadline.due else words("deadlines.afterwards", then=deadline.then)
        )
        lines += [f"⛔ {then}", "" if deadline.stands else words("deadlines.cause_over")]
    return blocks.sections(*lines)


def buttons(scene: Scene, deadline: Deadline, viewer: str | None) -> list[Block]:
    """Someone at one of its stations gets that station's buttons alone."""
    person = scene.charter.staff.by_id.get(viewer or "")
    own = hierarchy(scene.charter).station_of(person) if person else None
    if own in deadline.terms.units:
        found = _own_buttons(scene, deadline, own) if own in deadline.missing else []
    else:
        found = [_station_button(scene, deadline, unit) for unit in deadline.missing]
    more = _further_buttons(scene, deadline)
    groups = [found + more] if len(found) <= 2 else [found, more]
    is_for_any = own not in deadline.terms.units and any(deadline.missing)
    hint = [blocks.context(scene.words("deadlines.press_station"))] if is_for_any else []
    return [*hint, *(row for group in groups for row in blocks.button_rows(group))]


def _value(scene: Scene, deadline: Deadline, unit: str) -> str:
    return scene.value(deadline.id, deadline.terms.units.index(unit))


def _station_button(scene: Scene, deadline: Deadline, unit: str) -> Block:
    words, value, place = scene.words, _value(scene, deadline, unit), deadline.terms.units.index(unit)
    if unit == WHOLE:
        label = words(
            "deadlines.button.reported" if deadline.terms.origin == "report" else "deadlines.button.done"
        )
        return blocks.button(label, "deadline_done", value, "primary")
    if not deadline.terms.then:
        return blocks.button(unit, f"deadline_report:{place}", value)
    out = words("deadlines.button.out")
    sure = blocks.confirmation(out, words("deadlines.form.sure_out", station=unit), out, words("menu.no"))
    return blocks.button(unit, f"deadline_done:{place}", value, confirm=sure)


def _own_buttons(scene: Scene, deadline: Deadline, unit: str) -> list[Block]:
    words, value = scene.words, _value(scene, deadline, unit)
    if deadline.terms.then:
        return [blocks.button(f"{unit} {words('deadlines.button.out')}", "deadline_done", value, "primary")]
    return [
        blocks.button(f"{unit} {words('deadlines.no_damage')}", "deadline_no_damage", value),
        blocks.button(words("deadlines.button.damage"), "deadline_report", value, "danger"),
    ]


def _further_buttons(scene: Scene, deadline: Deadline) -> list[Block]:
    words, value, found = scene.words, scene.value(deadline.id), []
    if deadline.terms.origin == "report" and deadline.missing:
        found.append(blocks.button(words("deadlines.button.draft"), "menu:form4", scene.value("form4")))
    if deadline.barred and (scene.now >= deadline.due or deadline.confirmed):
        found.append(blocks.button(words("deadlines.button.re_entry"), "deadline_re_entry", value, "danger"))
    if deadline.confirmed:
        found.append(blocks.button(words("deadlines.button.undo"), "deadline_undo", value))
    return found


def row(scene: Scene, deadline: Deadline) -> Block:
    opener = blocks.button(scene.words("deadlines.button.open"), "deadline_open", scene.value(deadline.id))
    return blocks.row(line(scene, deadline), opener)


def found_by(scene: Scene, visit: Visit) -> Deadline:
    if (deadline := scene.state.staffing.deadlines.find(visit.number(0))) is None:
        raise Refusal("deadlines.refusal.over")
    return deadline


@routes.subcommand("deadlines", "deadline", "due", "期限", "締切", label="deadlines.menu", group="staff")
async def listing(visit: Visit) -> Reply:
    scene = await visit.scene()
    if not (deadlines := scene.state.staffing.deadlines.open()):
        return Card.saying(scene.words("deadlines.none"))
    rows = [row(scene, each) for each in deadlines[: MOST_BLOCKS - 1]]
    if hidden := len(deadlines) - len(rows):
        rows.append(blocks.context(scene.words("common.more", count=hidden)))
    return Card(scene.words("deadlines.menu"), rows)


@routes.action("deadline_open")
async def opened(visit: Visit) -> Reply:
    scene = await visit.scene()
    return full(scene, found_by(scene, visit), visit.actor.id)
