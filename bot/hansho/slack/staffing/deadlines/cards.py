"""A deadline's card, and the list of those that are open."""

from dataclasses import replace
from datetime import timedelta

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.deadlines.ledger import WHOLE, Confirmation, RunningDeadline
from hansho.headquarters.step import Refusal
from hansho.headquarters.tasks.asking import owners
from hansho.headquarters.tasks.task import Task
from hansho.observations.staff import Person
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.cards import MOST_BLOCKS, Card, RenderContext
from hansho.slack.handlers import Handlers, Reply
from hansho.slack.interaction import Interaction
from hansho.slack.tasks.prompts import find_task, is_overtaken

handlers = Handlers()


def title(context: RenderContext, deadline: RunningDeadline) -> str:
    left = deadline.due - context.now
    if deadline.dropped:
        sign, form = "➖", "dropped"
    elif not deadline.missing:
        sign, form = ("⛔", "all_out") if deadline.barred else ("✅", "done")
    elif left.total_seconds() > 0:
        sign, form = "⏰", "by"
    else:
        sign, form = "🚨", "now" if left.total_seconds() > -60 else "late"
    text = context.words(f"deadlines.{form}", name=deadline.name, due=context.time(deadline.due))
    return f"{sign} {text}"


def line(context: RenderContext, deadline: RunningDeadline) -> str:
    words, units = context.words, deadline.terms.units
    if units == (WHOLE,):
        detail = deadline.owner
    elif deadline.missing:
        detail = words("deadlines.missing_count", missing=len(deadline.missing), count=len(units))
    else:
        detail = words("deadlines.barred_count", count=len(deadline.barred))
    return f"{title(context, deadline)}　{detail}".strip()


@handlers.card("deadline")
def card(context: RenderContext, message: Message) -> Card | None:
    deadline_id, number, name = message.ref.split(".", 2)
    deadline = context.state.staffing.deadlines.find(int(deadline_id))
    if deadline is None or deadline.card != int(number):
        return _superseded(context, name) if message.only_update else None
    if not (deadline.is_open or message.only_update):
        return None
    kind, _, person_id = message.to.partition(":")
    return full(context, deadline, person_id if kind == "person" else None)


@handlers.card("deadline_prompt")
def prompt(context: RenderContext, message: Message) -> Card:
    deadline_id, name = message.ref.rpartition("/")[0].split(".", 1)
    deadline, viewer = context.state.staffing.deadlines.find(int(deadline_id)), message.to.partition(":")[2]
    task = find_task(context, "deadline", deadline_id)
    if deadline is None or (task and is_overtaken(context, message, "deadline", deadline_id)):
        return _superseded(context, name)
    is_theirs = task is not None and any(each.id == viewer for each in owners(context.step, task))
    return replace(full(context, deadline, viewer), is_history=not is_theirs)


@handlers.task("deadline")
def on_home(context: RenderContext, task: Task, person: Person) -> list[Block]:
    deadline = next(each for each in context.state.staffing.deadlines.open() if str(each.id) == task.ref)
    return [blocks.row(line(context, deadline)), *buttons(context, deadline, person.id)]


def _superseded(context: RenderContext, name: str) -> Card:
    stale = context.words("deadlines.superseded", name=name)
    return Card(stale, [blocks.context(stale)], is_history=True)


def full(context: RenderContext, deadline: RunningDeadline, viewer: str | None) -> Card:
    words, terms = context.words, deadline.terms
    heading = title(context, deadline)
    if deadline.dropped:
        return Card.saying(heading)
    moved = deadline.moved_from and words(
        "deadlines.moved", earlier=context.time(deadline.moved_from), due=context.time(deadline.due)
    )
    lines = [
        _time_left(context, deadline),
        blocks.bold(terms.label) if terms.label else "",
        moved or "",
        blocks.labelled(words("deadlines.why"), *terms.reasons) if terms.reasons else "",
        blocks.labelled(words("deadlines.owner"), terms.owner) if terms.owner else "",
        _phones(context, deadline),
    ]
    body = [blocks.header(heading), *blocks.sections(*lines), *_progress(context, deadline)]
    body += buttons(context, deadline, viewer)
    return Card(blocks.join([heading, _time_left(context, deadline), terms.label]), body)


def _time_left(context: RenderContext, deadline: RunningDeadline) -> str:
    """Gives the time left and the time of drawing, since a card does not count down by itself."""
    if not deadline.missing or context.now >= deadline.due:
        return ""
    # Round to the nearest minute, so that a five-minute warning sent a moment late still says five.
    span = context.words.span(deadline.due - context.now + timedelta(seconds=30))
    return context.words("deadlines.left", time=context.time(context.now), span=span)


def _phones(context: RenderContext, deadline: RunningDeadline) -> str:
    phones = next((each.phones for each in context.plan.report_to if each.name == deadline.name), {})
    numbers = [f"{when} {number}" for when, number in phones.items()]
    return blocks.labelled(context.words("deadlines.phones"), *numbers) if numbers else ""


def _said(context: RenderContext, what: str, word: Confirmation) -> str:
    return " ".join(filter(None, [what, context.time(word.time), word.note, f"（{word.by}）"]))


def _progress(context: RenderContext, deadline: RunningDeadline) -> list[Block]:
    words = context.words
    missing = words.join(filter(None, deadline.missing))
    lines = [blocks.labelled(f"❗{words('deadlines.missing')}", missing) if missing else ""]
    lines += [_said(context, f"✅ {unit}".strip(), word) for unit, word in deadline.confirmed.items()]
    lines += [
        _said(context, f"↩️ {unit} {words('deadlines.released')}", w) for unit, w in deadline.released.items()
    ]
    if deadline.barred:
        then = (
            deadline.then
            if context.now >= deadline.due
            else words("deadlines.afterwards", then=deadline.then)
        )
        lines += [f"⛔ {then}", "" if deadline.stands else words("deadlines.cause_over")]
    return blocks.sections(*lines)


def buttons(context: RenderContext, deadline: RunningDeadline, viewer: str | None) -> list[Block]:
    """Someone at one of its stations gets that station's buttons alone."""
    person = context.config.staff.by_id.get(viewer or "")
    own = context.config.hierarchy.station_of(person) if person else None
    if own in deadline.terms.units:
        found = _own_buttons(context, deadline, own) if own in deadline.missing else []
    else:
        found = [_station_button(context, deadline, unit) for unit in deadline.missing]
    more = _further_buttons(context, deadline)
    groups = [found + more] if len(found) <= 2 else [found, more]
    is_for_any = own not in deadline.terms.units and any(deadline.missing)
    hint = [blocks.context(context.words("deadlines.press_station"))] if is_for_any else []
    return [*hint, *(row for group in groups for row in blocks.button_rows(group))]


def _value(context: RenderContext, deadline: RunningDeadline, unit: str) -> str:
    return context.value(deadline.id, deadline.terms.units.index(unit))


def _station_button(context: RenderContext, deadline: RunningDeadline, unit: str) -> Block:
    words, value, place = context.words, _value(context, deadline, unit), deadline.terms.units.index(unit)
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


def _own_buttons(context: RenderContext, deadline: RunningDeadline, unit: str) -> list[Block]:
    words, value = context.words, _value(context, deadline, unit)
    if deadline.terms.then:
        return [blocks.button(f"{unit} {words('deadlines.button.out')}", "deadline_done", value, "primary")]
    return [
        blocks.button(f"{unit} {words('deadlines.no_damage')}", "deadline_no_damage", value),
        blocks.button(words("deadlines.button.damage"), "deadline_report", value, "danger"),
    ]


def _further_buttons(context: RenderContext, deadline: RunningDeadline) -> list[Block]:
    words, value, found = context.words, context.value(deadline.id), []
    if deadline.terms.origin == "report" and deadline.missing:
        found.append(context.button("deadlines.button.draft", "menu:form4", "form4"))
    if deadline.barred and (context.now >= deadline.due or deadline.confirmed):
        found.append(blocks.button(words("deadlines.button.re_entry"), "deadline_re_entry", value, "danger"))
    if deadline.confirmed:
        found.append(blocks.button(words("deadlines.button.undo"), "deadline_undo", value))
    return found


def row(context: RenderContext, deadline: RunningDeadline) -> Block:
    opener = context.button("deadlines.button.open", "deadline_open", deadline.id)
    return blocks.row(line(context, deadline), opener)


def found_by(context: RenderContext, interaction: Interaction) -> RunningDeadline:
    if (deadline := context.state.staffing.deadlines.find(interaction.number(0))) is None:
        raise Refusal("deadlines.refusal.over")
    return deadline


@handlers.subcommand("deadlines", "deadline", "due", "期限", "締切", label="deadlines.menu", group="staff")
async def listing(interaction: Interaction) -> Reply:
    context = await interaction.context()
    if not (deadlines := context.state.staffing.deadlines.open()):
        return Card.saying(context.words("deadlines.none"))
    rows = [row(context, each) for each in deadlines[: MOST_BLOCKS - 1]]
    if hidden := len(deadlines) - len(rows):
        rows.append(blocks.context(context.words("common.more", count=hidden)))
    return Card(context.words("deadlines.menu"), rows)


@handlers.action("deadline_open")
async def opened(interaction: Interaction) -> Reply:
    context = await interaction.context()
    return full(context, found_by(context, interaction), interaction.actor.id)
