"""Pieces that several cards of a call-up share."""

from hansho.criteria import describe
from hansho.headquarters.staffing.callups.ledger import Answer, CallUp, Member
from hansho.headquarters.staffing.people import hierarchy
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.scene import Scene

ANSWERS: tuple[Answer, ...] = ("coming", "here", "unable")


def name(scene: Scene, call: CallUp) -> str:
    return call.posture or scene.words("callup.roll_call")


def reasons(scene: Scene, call: CallUp) -> list[str]:
    lines = list(dict.fromkeys(describe(fact, scene.words, scene.now) for fact in call.facts))
    lines += [scene.words("callup.by_hand", by=call.by)] if call.by else []
    return [*lines, call.note] if call.note else lines


def duties(scene: Scene, posture: str | None) -> str:
    steps = next((each.duties for each in scene.plan.postures if each.name == posture), ())
    return blocks.labelled(scene.words("callup.duties"), *bulleted(steps)) if steps else ""


def bulleted(lines: tuple[str, ...] | list[str]) -> list[str]:
    return [f"・{line}" for line in lines] if len(lines) > 1 else list(lines)


def commander(scene: Scene, call: CallUp) -> str:
    if call.commander is None:
        return ""
    who, chain = str(call.commander), hierarchy(scene.charter).commanders
    if chain and chain[0].id != call.commander.id:
        who = scene.words("callup.acting", person=who, first=chain[0].post)
    member = call.members.get(call.commander.id)
    return who if member and member.answer == "here" else f"{who}　{scene.words('callup.not_in_yet')}"


def answer_buttons(scene: Scene, call: CallUp, member: Member | None = None) -> list[Block]:
    said = member.answer if member else None
    next_step = {None: "coming", "coming": "here"}.get(said)
    labels = {each: scene.words(f"callup.answer.{each}") for each in ANSWERS}
    if said == "coming":
        labels["here"] = scene.words("callup.button.arrived")
    return [
        blocks.button(
            label, f"rollcall:{each}", scene.value(call.id, each), "primary" if each == next_step else None
        )
        for each, label in labels.items()
    ]


def details_button(scene: Scene, call: CallUp) -> Block:
    return blocks.button(scene.words("callup.button.details"), "callup_details", scene.value(call.id))


def stand_down_button(scene: Scene, call: CallUp) -> Block:
    words = scene.words
    label = words("callup.button.stand_down")
    sure = blocks.confirmation(
        words("callup.menu.stand_down"), words("callup.menu.confirm_stand_down"), label, words("menu.no")
    )
    return blocks.button(label, "callup_stand_down", scene.value(call.id), confirm=sure)


def ending(scene: Scene, call: CallUp) -> str:
    if call.ended is None:
        return ""
    form = "callup.ended" if call.ended_by else "callup.replaced"
    return scene.words(form, time=scene.time(call.ended), by=call.ended_by)
