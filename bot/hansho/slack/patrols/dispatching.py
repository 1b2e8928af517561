"""The forms that send or decline a patrol, and the buttons by which it reports."""

from dataclasses import replace
from typing import get_args

from hansho.criteria.plan import PatrolRule
from hansho.headquarters.patrols import chasing, sending
from hansho.headquarters.patrols.ledger import PatrolWord
from hansho.headquarters.step import Refusal
from hansho.observations.staff import Person
from hansho.slack import blocks
from hansho.slack.cards import Form, RenderContext
from hansho.slack.handlers import Handlers, Reply
from hansho.slack.interaction import FieldError, Interaction
from hansho.slack.patrols.cards import places
from hansho.slack.staffing.reports import filing

handlers = Handlers()

_MOST_OFFERED = 300
_WORDS: tuple[PatrolWord, ...] = get_args(PatrolWord)


def _rule(context: RenderContext, interaction: Interaction) -> PatrolRule:
    names = {blocks.option_value(rule.name): rule.name for rule in context.plan.patrols}
    return sending.rule_to_send(context.step, interaction.actor, names.get(interaction.part(0), ""))


def _by_code(context: RenderContext, rule: PatrolRule) -> dict[str, Person]:
    """The owner's people come first."""
    people = (*context.config.hierarchy.department(rule.owner), *context.config.staff.people)
    return {blocks.option_value(person.id): person for person in people}


@handlers.action("patrol_send")
async def ask_who(interaction: Interaction) -> Reply:
    context, words = await interaction.context(), interaction.words
    rule = _rule(context, interaction)
    danger = chasing.danger(context.step, rule)
    people = list(_by_code(context, rule).items())[:_MOST_OFFERED]
    choices = [(code, f"{each.name}（{each.department or each.post}）") for code, each in people]
    body = [
        *blocks.sections(
            blocks.bold(rule.name),
            f"🚨 {words('patrols.danger', level=danger)}" if danger else "",
            places(context, rule.places),
            words("patrols.form.lead", span=words.span(rule.report_every)),
        ),
        blocks.choose_many("members", words("patrols.form.members"), choices, optional=True),
        blocks.text_input("others", words("patrols.form.others"), optional=True, limit=100),
    ]
    return Form(
        "patrol_send", words("patrols.send"), body, words("orders.form.record"), (interaction.part(0), danger)
    )


@handlers.form("patrol_send")
async def send(interaction: Interaction) -> None:
    context = await interaction.context()
    rule = _rule(context, interaction)
    people, codes = _by_code(context, rule), interaction.all_chosen("members")
    if not (codes or interaction.typed("others")) or not people.keys() >= set(codes):
        raise FieldError("members", interaction.words("patrols.refusal.nobody"))
    members = [people[code].id for code in codes]
    await interaction.decide(
        sending.send, rule.name, members, interaction.typed("others"), interaction.number(1)
    )


@handlers.action("patrol_decline")
async def ask_why(interaction: Interaction) -> Reply:
    rule, words = _rule(await interaction.context(), interaction), interaction.words
    body = [
        *blocks.sections(blocks.bold(rule.name)),
        blocks.text_input("reason", words("orders.form.reason")),
    ]
    return Form(
        "patrol_decline", words("patrols.decline"), body, words("orders.form.record"), interaction.parts
    )


@handlers.form("patrol_decline")
async def decline(interaction: Interaction) -> None:
    rule = _rule(await interaction.context(), interaction)
    await interaction.decide(sending.decline, rule.name, interaction.typed("reason"))


@handlers.action("patrol_report")
async def report(interaction: Interaction) -> Reply:
    if (word := next((each for each in _WORDS if each == interaction.part(1)), None)) is None:
        raise Refusal("refusal.bad_request")
    await interaction.decide(sending.report, interaction.number(0), word)
    # What a patrol finds is a field report, which the plan's clauses read.
    return await filing.ask(replace(interaction, text="")) if word == "found" else interaction.saved_notice()
