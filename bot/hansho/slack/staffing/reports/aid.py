"""The mutual-aid proposal, with its sums shown."""

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.reports import aid
from hansho.headquarters.staffing.reports.ledger import AidProposal
from hansho.headquarters.tasks.task import Task
from hansho.observations.staff import Person
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.cards import Card, RenderContext
from hansho.slack.handlers import Handlers
from hansho.slack.interaction import Interaction

handlers = Handlers()


def _title(context: RenderContext) -> str:
    name = context.plan.aid.name if context.plan.aid else context.words("damage.aid.name")
    return f"🚒 {context.words('damage.aid.title', name=name)}"


@handlers.card("aid")
def card(context: RenderContext, message: Message) -> Card | None:
    proposal = next(
        (each for each in context.state.staffing.reports.aid if str(each.id) == message.ref), None
    )
    if proposal is None or (proposal.outcome and not message.only_update):
        return None
    sums = context.words.join(aid.sum_line(line, context.words) for line in proposal.case.lines)
    return Card(f"{_title(context)}\n{_outcome(context, proposal) or sums}", aid_blocks(context, proposal))


@handlers.task("aid")
def on_home(context: RenderContext, task: Task, person: Person) -> list[Block]:
    return aid_blocks(context, context.state.staffing.reports.aid[-1])


def _outcome(context: RenderContext, proposal: AidProposal) -> str:
    if proposal.outcome is None:
        return ""
    time = context.time(proposal.decided_at) if proposal.decided_at else ""
    return context.words(f"damage.aid.{proposal.outcome}", time=time, by=proposal.decided_by)


def aid_blocks(context: RenderContext, proposal: AidProposal) -> list[Block]:
    words, case = context.words, proposal.case
    body = [
        blocks.header(_title(context)),
        *blocks.sections(
            blocks.labelled(words("deadlines.why"), *case.reasons),
            blocks.labelled(
                words("damage.aid.sums"), *(f"・{aid.sum_line(line, words)}" for line in case.lines)
            ),
        ),
    ]
    if proposal.outcome:
        return [*body, blocks.row(blocks.bold(_outcome(context, proposal)))]
    deciders = blocks.join((context.mention(each.id, each.name) for each in proposal.asked), " ")
    buttons = [
        context.button("damage.aid.request", "aid:request", proposal.version, "request", style="primary"),
        context.button("damage.aid.decline", "aid:decline", proposal.version, "decline"),
    ]
    ranks = context.config.hierarchy
    has_stand_in = ranks.commanders and not all(ranks.is_commander(each.id) for each in proposal.asked)
    asked = blocks.sections(
        blocks.labelled(words("damage.aid.decider"), deciders) if deciders else "",
        words("damage.aid.stand_in") if has_stand_in else "",
    )
    return [*body, *asked, blocks.actions(*buttons), blocks.context(words("damage.aid.rounded"))]


@handlers.action("aid")
async def decide(interaction: Interaction) -> None:
    await interaction.decide(aid.decide_aid, interaction.number(0), interaction.part(1) == "request")
