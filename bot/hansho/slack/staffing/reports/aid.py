"""The mutual-aid proposal, with its sums shown."""

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.reports import aid
from hansho.headquarters.staffing.reports.ledger import AidProposal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.visit import Visit

routes = Routes()


def _title(scene: Scene) -> str:
    name = scene.plan.aid.name if scene.plan.aid else scene.words("damage.aid.name")
    return f"🚒 {scene.words('damage.aid.title', name=name)}"


@routes.card("aid")
def card(scene: Scene, message: Message) -> Card | None:
    proposal = next((each for each in scene.state.staffing.reports.aid if str(each.id) == message.ref), None)
    if proposal is None or (proposal.outcome and not message.only_update):
        return None
    sums = scene.words.join(aid.sum_line(line, scene.words) for line in proposal.case.lines)
    return Card(f"{_title(scene)}\n{_outcome(scene, proposal) or sums}", aid_blocks(scene, proposal))


def _outcome(scene: Scene, proposal: AidProposal) -> str:
    if proposal.outcome is None:
        return ""
    time = scene.time(proposal.decided_at) if proposal.decided_at else ""
    return scene.words(f"damage.aid.{proposal.outcome}", time=time, by=proposal.decided_by)


def aid_blocks(scene: Scene, proposal: AidProposal) -> list[Block]:
    words, case = scene.words, proposal.case
    body = [
        blocks.header(_title(scene)),
        *blocks.sections(
            blocks.labelled(words("deadlines.why"), *case.reasons),
            blocks.labelled(
                words("damage.aid.sums"), *(f"・{aid.sum_line(line, words)}" for line in case.lines)
            ),
        ),
    ]
    if proposal.outcome:
        return [*body, blocks.row(blocks.bold(_outcome(scene, proposal)))]
    deciders = blocks.join((scene.mention(each.id, each.name) for each in proposal.asked), " ")
    buttons = [
        blocks.button(
            words("damage.aid.request"), "aid:request", scene.value(proposal.version, "request"), "primary"
        ),
        blocks.button(words("damage.aid.decline"), "aid:decline", scene.value(proposal.version, "decline")),
    ]
    asked = blocks.sections(blocks.labelled(words("damage.aid.decider"), deciders) if deciders else "")
    return [*body, *asked, blocks.actions(*buttons), blocks.context(words("damage.aid.rounded"))]


@routes.action("aid")
async def decide(visit: Visit) -> Reply:
    given = visit.actor, visit.number(0), visit.part(1) == "request"
    await visit.decide(lambda turn: aid.decide_aid(turn, *given))
    return None
