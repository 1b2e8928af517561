"""Editing a proposal: districts, extent, shelters and wording. The texts are then drawn again."""

from hansho.headquarters.orders import deciding
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.orders.model import Draft, Edits
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.orders import fields
from hansho.slack.orders.deciding import find_proposal
from hansho.slack.orders.proposal_card import headline
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Form, Scene
from hansho.slack.visit import Visit

routes = Routes()


def _districts(proposal: Proposal, draft: Draft) -> dict[str, tuple[str, ...]]:
    return {part.target: part.districts for part in draft.parts if proposal.action in ("order", "correct")}


def _shelters(proposal: Proposal, draft: Draft) -> list[str]:
    names = (name for part in draft.parts for name in part.shelters_open)
    return [] if proposal.action == "lift" else list(dict.fromkeys(names))


@routes.action("edit")
async def ask(visit: Visit) -> Reply:
    scene, words = await visit.scene(), visit.words
    proposal = find_proposal(scene, visit)
    if not proposal.is_open:
        raise Refusal("refusal.closed")
    draft, edits = proposal.draft, proposal.edits
    body = blocks.sections(blocks.bold(headline(scene, proposal)))
    if proposal.action == "order":
        body += fields.extent_field(scene, draft.targets, edits.extent)
    hint = words("orders.form.districts_hint")
    body += fields.district_fields(scene, _districts(proposal, draft), hint, proposal.action == "correct")
    if shelters := _shelters(proposal, draft):
        choices = [(str(place), name) for place, name in enumerate(shelters)]
        named = [place for place, name in choices if edits.shelters is None or name in edits.shelters]
        body.append(
            blocks.choose_many("shelters", words("orders.form.shelters"), choices, named, optional=True)
        )
    body += fields.wording_fields(scene, edits)
    return Form(
        "edit", words("orders.form.edit"), body, words("orders.form.redraw"), (proposal.id, draft.token)
    )


@routes.form("edit")
async def edit(visit: Visit) -> Reply:
    scene = await visit.scene()
    proposal = find_proposal(scene, visit)
    edits = _edits(scene, visit, proposal, proposal.version(visit.part(1)) or proposal.draft)
    await visit.decide(lambda turn: deciding.edit(turn, visit.actor, proposal.id, visit.part(1), edits))
    return None


def _edits(scene: Scene, visit: Visit, proposal: Proposal, shown: Draft) -> Edits:
    earlier = proposal.edits
    offered = [
        f["element"]["initial_option"]["value"]
        for f in fields.extent_field(scene, shown.targets, earlier.extent)
    ]
    is_new_extent = bool(visit.chosen("extent")) and [visit.chosen("extent")] != offered
    districts = {} if is_new_extent else dict(earlier.districts)
    shelters = _shelters(proposal, shown)
    kept = tuple(name for place, name in enumerate(shelters) if str(place) in visit.all_chosen("shelters"))
    return Edits(
        districts=districts | fields.changed_districts(visit, _districts(proposal, shown)),
        extent=visit.chosen("extent") if is_new_extent else earlier.extent,
        shelters=None if len(kept) == len(shelters) else kept,
        reason=visit.typed("reason"),
        note=visit.typed("note"),
    )
