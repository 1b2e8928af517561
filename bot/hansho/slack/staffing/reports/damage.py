"""Damage totals in Slack, and the draft of form 4 that they fill."""

import re
import unicodedata

from hansho.criteria import Plan
from hansho.headquarters.permissions import require
from hansho.headquarters.staffing import forms
from hansho.headquarters.staffing.reports import damage
from hansho.headquarters.staffing.reports.damage import FACILITIES, FOR_AID, PEOPLE_AND_HOMES
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.cards import Card, Form, RenderContext
from hansho.slack.handlers import Handlers, Reply
from hansho.slack.interaction import FieldError, Interaction

handlers = Handlers()

_UNCONFIRMED = ("未確認", "不明", "?", "unconfirmed", "unknown")
_COUNT = re.compile(
    r"([0-9]{1,3}(?:,[0-9]{3}){1,2}|[0-9]{1,9})\s*(?:人|名|件|棟|戸|隻|隊|回線|世帯|[かヶ箇]所)?"
)


def _page(plan: Plan, page: str) -> tuple[str, ...]:
    return FACILITIES if page == "facilities" else (*(FOR_AID if plan.aid else ()), *PEOPLE_AND_HOMES)


def _source_name(context: RenderContext, source: str) -> str:
    return source or context.words("damage.own_beside" if context.plan.stations else "damage.own")


@handlers.subcommand("damage", "被害", "被害集計", "被害状況", label="damage.menu", group="enter")
async def totals(interaction: Interaction) -> Reply:
    context, words = await interaction.context(), interaction.words
    sheet = context.state.staffing.reports.totals
    names = (*_page(context.plan, "main"), *(name for name in FACILITIES if sheet.total(name) is not None))
    silent = [each.name for each in context.plan.stations if not sheet.sources.get(each.name)]
    small_print = [
        words("damage.updated", time=context.time(sheet.updated)) if sheet.updated else "",
        words("damage.unconfirmed_rest"),
        words("damage.silent", stations=words.join(silent)) if silent else "",
    ]
    clear = words("damage.clear")
    sure = context.yes_or_no(clear, "damage.sure_clear")
    body = [
        blocks.header(words("damage.menu")),
        *blocks.sections(*(damage.figure_line(name, sheet.total(name), words) for name in names)),
        blocks.context(*small_print),
        *_entry_buttons(context, interaction.actor.id),
        blocks.actions(
            context.button("deadlines.button.draft", "menu:form4", "form4"),
            blocks.button(clear, "damage_clear", context.value(), confirm=sure),
        ),
    ]
    return Card(words("damage.menu"), body)


def _entry_buttons(context: RenderContext, viewer: str) -> list[Block]:
    """A station's people enter their own station's figures; headquarters may enter anyone's."""
    words, person = context.words, context.config.staff.by_id.get(viewer)
    own = context.config.hierarchy.station_of(person) if person else None
    sources = [own] if own else damage.sources(context.plan)
    rows = []
    for page in ("main", "facilities"):
        label = words(f"damage.{page}")
        buttons = [
            blocks.button(
                _source_name(context, source) if context.plan.stations else words("damage.enter"),
                f"damage_enter:{page}:{place}",
                context.value(page, source),
            )
            for place, source in enumerate(sources)
        ]
        rows += [blocks.context(label), *blocks.button_rows(buttons)]
    return rows


@handlers.action("damage_enter")
async def ask(interaction: Interaction) -> Reply:
    context = await interaction.context()
    words = interaction.words
    page = interaction.part(0)
    source = interaction.part(1)
    given = context.state.staffing.reports.totals.sources.get(source, {})
    body = [blocks.row(words("damage.lead", source=_source_name(context, source)))]
    for name in _page(context.plan, page):
        label = words(f"damage.figure.{name}")
        hint = words("damage.current", value=damage.figure_value(name, given.get(name), words))
        if name == "collapses":
            answers = [
                ("1", words("questions.yes")),
                ("0", words("questions.no")),
                ("?", words("damage.unconfirmed")),
            ]
            body.append(blocks.choose_one(name, label, answers, optional=True, hint=hint))
        else:
            body.append(blocks.text_input(name, label, optional=True, limit=20, hint=hint))
    return Form("damage", words("damage.menu"), body, words("callup.button.record"), (page, source))


@handlers.form("damage")
async def submit(interaction: Interaction) -> Reply:
    names, source = _page(interaction.config.plan, interaction.part(0)), interaction.part(1)
    typed = {
        name: unicodedata.normalize("NFKC", interaction.typed(name) or interaction.chosen(name))
        for name in names
    }
    figures = {name: _count(interaction, name, text) for name, text in typed.items() if text}
    if not figures:
        raise FieldError(names[0], interaction.words("damage.nothing"))
    await interaction.decide(damage.report_damage, source, figures)
    return Card.saying(interaction.words("callup.saved"))


def _count(interaction: Interaction, name: str, text: str) -> int | None:
    if text.lower() in _UNCONFIRMED:
        return None
    if (match := _COUNT.fullmatch(text)) is None:
        raise FieldError(name, interaction.words("damage.not_a_count"))
    return int(match[1].replace(",", ""))


@handlers.action("damage_clear")
async def clear(interaction: Interaction) -> Reply:
    await interaction.decide(damage.clear)
    return interaction.saved_notice()


@handlers.subcommand("form4", "第4号様式", "4号様式", "様式", label="damage.draft", group="enter")
async def draft(interaction: Interaction) -> Reply:
    context = await interaction.context()
    require(context.config, interaction.actor, "draft_form")
    pages = forms.form_4(context.state, context.plan, interaction.actor, context.now)
    lead = context.words("damage.draft_lead")
    return Card(lead, [blocks.row(lead), *(block for page in pages for block in blocks.verbatim(page))])
