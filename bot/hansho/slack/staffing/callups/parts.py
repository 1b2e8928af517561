"""Pieces that several cards of a call-up share."""

from hansho.criteria import describe
from hansho.headquarters.staffing.callups import surroundings
from hansho.headquarters.staffing.callups.events import answer_label
from hansho.headquarters.staffing.callups.ledger import Answer, CallUp, Member
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.cards import RenderContext

ANSWERS: tuple[Answer, ...] = ("coming", "here", "unable")
_MOST_DEPUTIES = 12


def running_call(context: RenderContext) -> CallUp:
    """The call-up behind an open task."""
    return context.state.staffing.call_ups.recent[-1]


def name(context: RenderContext, call: CallUp) -> str:
    return call.posture or context.words("callup.roll_call")


def reasons(context: RenderContext, call: CallUp) -> list[str]:
    lines = list(dict.fromkeys(describe(fact, context.words, context.now) for fact in call.facts))
    lines += [context.words("callup.by_hand", by=call.by)] if call.by else []
    return [*lines, *filter(None, [call.note]), *call.situation]


def title(context: RenderContext, call: CallUp) -> str:
    return context.words("callup.standby.title" if call.standby else "callup.title", name=name(context, call))


def to_avoid(context: RenderContext) -> str:
    places = surroundings.to_avoid(context.step)
    return blocks.labelled(context.words("callup.avoid"), *places) if places else ""


def deputies(context: RenderContext, call: CallUp) -> str:
    words = context.words
    lines = [f"{seat}：{each.person or words('callup.no_deputy')}" for seat, each in call.deputies.items()]
    return blocks.labelled(words("callup.deputies"), *words.at_most(lines, _MOST_DEPUTIES)) if lines else ""


def duties(context: RenderContext, posture: str | None) -> str:
    steps = next((each.duties for each in context.plan.postures if each.name == posture), ())
    lines = [f"・{step}" for step in steps] if len(steps) > 1 else steps
    return blocks.labelled(context.words("callup.duties"), *lines) if steps else ""


def commander(context: RenderContext, call: CallUp) -> str:
    if call.commander is None:
        return ""
    who, chain = str(call.commander), context.config.hierarchy.commanders
    if chain and chain[0].id != call.commander.id:
        who = context.words("callup.acting", person=who, first=chain[0].post)
    member = call.members.get(call.commander.id)
    return who if member and member.answer == "here" else f"{who}　{context.words('callup.not_in_yet')}"


def answer_buttons(context: RenderContext, call: CallUp, member: Member | None = None) -> list[Block]:
    said = member.answer if member else None
    next_step = {None: "coming", "coming": None if call.standby else "here"}.get(said)
    labels = {each: answer_label(each, call.standby, context.words) for each in ANSWERS}
    if said == "coming" and not call.standby:
        labels["here"] = context.words("callup.button.arrived")
    return [
        blocks.button(
            label, f"rollcall:{each}", context.value(call.id, each), "primary" if each == next_step else None
        )
        for each, label in labels.items()
    ]


def details_button(context: RenderContext, call: CallUp) -> Block:
    return context.button("callup.button.details", "callup_details", call.id)


def stand_down_button(context: RenderContext, call: CallUp) -> Block:
    words = context.words
    label = words("callup.button.stand_down")
    sure = blocks.confirmation(
        words("callup.menu.stand_down"), words("callup.menu.confirm_stand_down"), label, words("menu.no")
    )
    return blocks.button(label, "callup_stand_down", context.value(call.id), confirm=sure)


def ending(context: RenderContext, call: CallUp) -> str:
    if call.ended is None:
        return ""
    form = "callup.ended" if call.ended_by else "callup.replaced"
    return context.words(form, time=context.time(call.ended), by=call.ended_by)
