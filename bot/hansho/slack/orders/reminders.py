"""Around a waiting proposal: reminders to the decider, whom to consult, and whom to telephone."""

from hansho.headquarters.messages import Message
from hansho.headquarters.orders import showing, wording
from hansho.headquarters.orders.events import ProposalEvent
from hansho.headquarters.orders.ledger import Proposal
from hansho.slack import blocks
from hansho.slack.routes import Routes
from hansho.slack.scene import Card, Scene

routes = Routes()


def _still_waiting(scene: Scene, message: Message) -> Proposal | None:
    """None when it has been decided, held or asked about again since this message was queued."""
    if not isinstance(event := message.news, ProposalEvent):
        return None
    proposal = scene.state.orders.proposals.get(event.proposal)
    is_waiting = proposal and proposal.status in ("waiting", "endorsed") and proposal.asked_at <= event.time
    return proposal if is_waiting else None


def _with_button(scene: Scene, proposal: Proposal, *lines: str) -> Card:
    show = blocks.button(
        scene.words("orders.button.show"), "show_proposal", scene.value(proposal.id), "primary"
    )
    return Card(blocks.join(lines), [*blocks.sections(*lines), blocks.actions(show)])


@routes.card("reminder")
def reminder(scene: Scene, message: Message) -> Card | None:
    if (proposal := _still_waiting(scene, message)) is None:
        return None
    words = scene.words
    title = wording.title_of(proposal, words)
    form = "orders.remind_second" if proposal.endorsement else "orders.remind"
    return _with_button(
        scene, proposal, f"🔔 {words(form, title=title, waited=words.span(scene.now - proposal.opened))}"
    )


@routes.card("joined")
def joined(scene: Scene, message: Message) -> Card | None:
    proposal = scene.state.orders.proposals.get(message.ref.partition("/")[0])
    if proposal is None or not proposal.is_open:
        return None
    words, draft = scene.words, proposal.draft
    title = f"{wording.measure(proposal.action, draft, words)}　{words.join(draft.targets)}"
    return _with_button(scene, proposal, f"🔔 {words('orders.joined', title=title)}")


@routes.card("consult")
def consult(scene: Scene, message: Message) -> Card | None:
    proposal = scene.state.orders.proposals.get(message.ref)
    if proposal is None or not proposal.is_open:
        return None
    title = wording.title_of(proposal, scene.words)
    agencies = (f"・{each.name} {each.phone}".strip() for each in showing.to_consult(scene.plan, proposal))
    return Card.saying(scene.words("orders.consult", title=title), *agencies)


@routes.card("telephone")
def telephone(scene: Scene, message: Message) -> Card | None:
    if (proposal := _still_waiting(scene, message)) is None:
        return None
    words, staff = scene.words, scene.charter.staff
    lines = [f"📞 {words('orders.telephone', title=wording.title_of(proposal, words))}"]
    for asked in reversed(proposal.asked):
        person = staff.by_id.get(asked.id)
        lines.append(
            blocks.labelled(str(asked), person.phone if person and person.phone else words("orders.no_phone"))
        )
    if not proposal.asked:
        lines.append(words("watch.no_decider"))
    return _with_button(scene, proposal, *lines, words("orders.telephone_why"))
