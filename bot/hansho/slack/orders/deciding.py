"""The buttons of a proposal's card, and their short forms."""

from functools import partial

from hansho.headquarters.orders import deciding, deputies, wording
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.orders.checklist import text_blocks
from hansho.slack.orders.proposal_card import proposal_card
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Form, Scene
from hansho.slack.visit import Visit

routes = Routes()

_HOLD_MINUTES = (10, 20, 30, 60, 120)
_ABSENCE_HOURS = (1, 3, 6, 12, 24, 72)
_MOST_FORM_BLOCKS = 95


def find_proposal(scene: Scene, visit: Visit) -> Proposal:
    if (proposal := scene.state.orders.proposals.get(visit.part(0))) is None:
        raise Refusal("refusal.no_such_proposal")
    return proposal


def _subject(scene: Scene, visit: Visit) -> list[Block]:
    """The version that the button came from, by name."""
    proposal = find_proposal(scene, visit)
    draft = proposal.version(visit.part(1)) or proposal.draft
    return blocks.sections(blocks.bold(wording.title(proposal.action, draft, scene.words)))


@routes.action("approve")
async def approve(visit: Visit) -> Reply:
    try:
        await visit.decide(
            partial(deciding.approve, by=visit.actor, proposal_id=visit.part(0), token=visit.part(1))
        )
    except Refusal as refusal:
        if refusal.key != "refusal.not_your_turn":
            raise
        scene, said = await visit.scene(), visit.words(refusal.key, **refusal.values)
        act = blocks.button(
            scene.words("orders.button.deputise"), "deputise", scene.value(*visit.parts), "danger"
        )
        return Card(said, [*blocks.sections(said), *_subject(scene, visit), blocks.actions(act)])
    return None


@routes.action("deputise")
async def deputise(visit: Visit) -> Reply:
    proposal_id, token = visit.part(0), visit.part(1)
    await visit.decide(lambda turn: deciding.approve(turn, visit.actor, proposal_id, token, "unreachable"))
    return None


@routes.action("show_proposal")
async def show(visit: Visit) -> Reply:
    scene = await visit.scene()
    return proposal_card(scene, find_proposal(scene, visit))


@routes.action("all_texts")
async def all_texts(visit: Visit) -> Reply:
    scene = await visit.scene()
    proposal = find_proposal(scene, visit)
    draft = proposal.version(visit.part(1)) or proposal.draft
    written = [scene.charter.announcer.write_all(each, scene.now) for each in draft.announcements]
    texts = [text for texts in written for text in texts]
    body = [
        b for text in sorted(texts, key=lambda text: text.medium != "radio") for b in text_blocks(scene, text)
    ]
    if len(body) > _MOST_FORM_BLOCKS:
        body[_MOST_FORM_BLOCKS:] = [blocks.context(scene.words("orders.more_texts"))]
    return Form("notice", scene.words("orders.form.all_texts"), [*_subject(scene, visit), *body])


async def _reason_form(visit: Visit, name: str, *more: Block) -> Form:
    scene, words = await visit.scene(), visit.words
    reason = blocks.text_input("reason", words("orders.form.reason"), hint=words(f"orders.form.{name}_hint"))
    label = words(f"orders.form.{name}")
    return Form(name, label, [*_subject(scene, visit), reason, *more], label, visit.parts)


@routes.action("hold")
async def ask_hold(visit: Visit) -> Reply:
    lengths = [(str(n), visit.words("common.minutes", minutes=n)) for n in _HOLD_MINUTES]
    return await _reason_form(
        visit, "hold", blocks.choose_one("minutes", visit.words("orders.form.for"), lengths, "20")
    )


@routes.form("hold")
async def hold(visit: Visit) -> Reply:
    given = visit.actor, visit.part(0), visit.part(1), visit.typed("reason"), visit.chosen_number("minutes")
    await visit.decide(lambda turn: deciding.hold(turn, *given))
    return None


@routes.action("decline")
async def ask_decline(visit: Visit) -> Reply:
    return await _reason_form(visit, "decline")


@routes.form("decline")
async def decline(visit: Visit) -> Reply:
    given = visit.actor, visit.part(0), visit.part(1), visit.typed("reason")
    await visit.decide(lambda turn: deciding.decline(turn, *given))
    return None


@routes.action("alone")
async def ask_alone(visit: Visit) -> Reply:
    return await _reason_form(visit, "alone")


@routes.form("alone")
async def alone(visit: Visit) -> Reply:
    given = visit.actor, visit.part(0), visit.part(1), visit.typed("reason")
    await visit.decide(lambda turn: deciding.issue_alone(turn, *given))
    return None


@routes.action("telephone")
async def ask_telephone(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    if not scene.charter.deciders:
        raise Refusal("watch.no_decider")
    chain = [(person.id, str(Actor.of(person))) for person in scene.charter.deciders]
    who = blocks.choose_one(
        "decider", words("orders.form.who_approved"), chain, hint=words("orders.form.telephone_hint")
    )
    title = words("orders.form.telephone")
    return Form("telephone", title, [*_subject(scene, visit), who], words("orders.form.record"), visit.parts)


@routes.form("telephone")
async def telephone(visit: Visit) -> Reply:
    given = visit.actor, visit.part(0), visit.part(1), visit.chosen("decider")
    await visit.decide(lambda turn: deciding.record_approval(turn, *given))
    return None


@routes.subcommand("absent", "away", "absence", "不在", "在席", label="orders.menu.absent", group="decide")
async def ask_absence(visit: Visit) -> Reply:
    words, charter = visit.words, visit.desk.charter
    chains = (charter.plan.deciders, *charter.plan.chains.values())
    people = {p.id: str(Actor.of(p)) for chain in chains for p in charter.staff.chain(chain)}
    if not people:
        raise Refusal("watch.no_decider")
    lengths = [
        ("0", words("orders.form.back")),
        *((str(n), words("common.hours", hours=n)) for n in _ABSENCE_HOURS),
    ]
    fields = [
        blocks.choose_one("person", words("orders.form.who"), list(people.items()), visit.actor.id),
        blocks.choose_one("hours", words("orders.form.away_for"), lengths, "3"),
    ]
    return Form("absent", words("orders.menu.absent"), fields, words("orders.form.record"))


@routes.form("absent")
async def absence(visit: Visit) -> Reply:
    given = visit.actor, visit.chosen("person"), min(visit.chosen_number("hours"), max(_ABSENCE_HOURS))
    await visit.decide(lambda turn: deputies.declare_absence(turn, *given))
    return None
