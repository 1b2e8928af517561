"""Out of hours in Slack: the request to acknowledge, the receipt slip and the morning's handover."""

from datetime import timedelta

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing import forms
from hansho.headquarters.staffing.duty import receiving
from hansho.headquarters.staffing.duty.ledger import Handover, Receipt
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.staffing import tellings
from hansho.slack.visit import Visit

routes = Routes()

_MOST_ROWS = 40


@routes.card("receipt")
@routes.card("receipt_again")
def card(scene: Scene, message: Message) -> Card | None:
    receipt = scene.state.staffing.duty.receipts.get(int(message.ref.partition(".")[0]))
    if receipt is None or (message.topic == "receipt_again" and receipt.head):
        return None
    words, body = scene.words, receipt_blocks(scene, receipt, message.to.partition(":")[2])
    if message.topic == "receipt_again":
        lead = f"🔔 {words('duty.again', what=receipt.what)}"
        return Card(lead, [blocks.row(lead), *body])
    names = {"municipality": scene.plan.municipality, "what": receipt.what}
    return Card(f"🌙 {words('duty.notification', time=scene.time(receipt.issued), **names)}", body)


def receipt_blocks(scene: Scene, receipt: Receipt, viewer: str) -> list[Block]:
    words = scene.words
    lines = [
        blocks.bold(f"🌙 {words('duty.title', what=receipt.what)}"),
        words("duty.issued", time=scene.time(receipt.issued)),
        blocks.labelled(words("duty.on_duty"), _on_duty(scene, receipt)),
        blocks.labelled(words("duty.head"), _head(scene, receipt)),
    ]
    buttons = [_slip_button(scene, receipt), *tellings.buttons(scene)]
    is_head = any(each.id == viewer for each in receipt.heads)
    if receipt.head is None if is_head else receipt.taken_by is None:
        buttons.insert(
            0, blocks.button(words("duty.button.acknowledge"), "receipt", scene.value(receipt.id), "primary")
        )
    to_telephone = [] if is_head or receipt.head else _to_telephone(scene, receipt)
    return [*blocks.sections(*lines), blocks.actions(*buttons), *to_telephone]


def _on_duty(scene: Scene, receipt: Receipt) -> str:
    if receipt.taken_by and receipt.taken_at:
        return scene.words("duty.seen", person=receipt.taken_by, time=scene.time(receipt.taken_at))
    return scene.words("duty.waiting", people=scene.words.join(receipt.on_duty[:5])).strip()


def _head(scene: Scene, receipt: Receipt) -> str:
    if receipt.head and receipt.head_at:
        form = "duty.seen_by_telephone" if receipt.by_telephone else "duty.seen"
        return scene.words(form, person=receipt.head, time=scene.time(receipt.head_at))
    return scene.words("duty.waiting", people=scene.words.join(receipt.heads)).strip()


def _to_telephone(scene: Scene, receipt: Receipt) -> list[Block]:
    words, rows = scene.words, []
    for head in receiving.heads(scene.charter)[:3]:
        told = blocks.button(words("duty.button.telephoned"), "receipt", scene.value(receipt.id, head.id))
        rows.append(
            blocks.row(f"{head.post} {head.name}\n📞 {head.phone or words('callup.list.no_phone')}", told)
        )
    patience = words.span(timedelta(minutes=scene.charter.policy.silence_minutes))
    return [blocks.context(words("duty.telephone", span=patience)), *rows] if rows else []


def _slip_button(scene: Scene, receipt: Receipt) -> Block:
    return blocks.button(scene.words("duty.button.slip"), "receipt_slip", scene.value(receipt.id))


def _rows(scene: Scene, receipts: list[Receipt]) -> list[Block]:
    words, rows = scene.words, []
    if len(receipts) > _MOST_ROWS:
        rows.append(blocks.context(words("duty.earlier", count=len(receipts) - _MOST_ROWS)))
    for receipt in receipts[-_MOST_ROWS:]:
        state = words("duty.unacknowledged" if receipt.is_urgent else "duty.lesser")
        if receipt.head and receipt.head_at:
            state = words("duty.acknowledged", person=receipt.head, time=scene.time(receipt.head_at))
        text = blocks.join([blocks.labelled(scene.time(receipt.issued), receipt.what), state])
        rows.append(blocks.row(text, _slip_button(scene, receipt)))
    return rows


@routes.card("handover")
def handover_card(scene: Scene, message: Message) -> Card | None:
    duty, words = scene.state.staffing.duty, scene.words
    if (handover := duty.handovers.get(int(message.ref))) is None:
        return None
    receipts = [each for each in duty.receipts.values() if each.handover == handover.id]
    title = f"🌅 {words('duty.handover', count=len(receipts))}"
    in_force = words("watch.in_force", names=words.join(scene.state.watch.warnings) or words("common.none"))
    body = [
        blocks.header(title),
        *_rows(scene, receipts),
        *blocks.sections(in_force),
        handover_row(scene, handover),
    ]
    return Card(f"{title}\n{words.join(dict.fromkeys(each.what for each in receipts))}", body)


def handover_row(scene: Scene, handover: Handover) -> Block:
    words = scene.words
    if handover.taken_by and handover.taken_at:
        taken = words("duty.seen", person=handover.taken_by, time=scene.time(handover.taken_at))
        return blocks.row(blocks.labelled(words("duty.handover_to"), taken))
    take = blocks.button(words("duty.button.take"), "handover", scene.value(handover.id), "primary")
    return blocks.row(
        blocks.labelled(words("duty.handover_to"), str(handover.to or words("duty.head"))), take
    )


@routes.action("receipt")
async def acknowledge(visit: Visit) -> Reply:
    given = visit.actor, visit.number(0), visit.part(1) if len(visit.parts) > 1 else None
    await visit.decide(lambda turn: receiving.acknowledge(turn, *given))
    return None


@routes.action("handover")
async def take(visit: Visit) -> Reply:
    handover = visit.number(0)
    await visit.decide(lambda turn: receiving.take_handover(turn, visit.actor, handover))
    return None


@routes.action("receipt_slip")
async def slip(visit: Visit) -> Reply:
    scene = await visit.scene()
    if (receipt := scene.state.staffing.duty.receipts.get(visit.number(0))) is None:
        raise Refusal("duty.refusal.gone")
    return Card(
        scene.words("duty.slip"), blocks.verbatim(forms.receipt_slip(scene.state, scene.plan, receipt))
    )


@routes.subcommand("receipts", "slips", "受理票", "引継", "引き継ぎ", label="duty.menu", group="see")
async def listing(visit: Visit) -> Reply:
    scene = await visit.scene()
    if not (receipts := list(scene.state.staffing.duty.receipts.values())):
        return Card.saying(scene.words("duty.none"))
    return Card(scene.words("duty.slip"), _rows(scene, receipts))
