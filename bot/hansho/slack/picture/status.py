"""The status card, edited in place, and `/hq status`."""

from hansho.headquarters.messages import Message
from hansho.headquarters.picture.overview import Decision, Overview
from hansho.headquarters.picture.people import DueLine
from hansho.headquarters.picture.review import refresh_every
from hansho.headquarters.shortening import at_most
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.picture.layout import (
    overview_of,
    quoted,
    river_in_brief,
    signed,
    spaced,
    standing_lines,
    within,
)
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.visit import Visit

routes = Routes()

_MOST_DECISIONS = 6
_MOST_TARGET_BLOCKS = 14
_MOST_LISTED = 12
_MOST_ORDERS = 5


@routes.card("status")
def posted(scene: Scene, message: Message) -> Card:
    patience = scene.words.span(2 * refresh_every(scene.state))
    return status_card(scene, scene.words("picture.kept_up", span=patience))


@routes.subcommand("status", "状況", "状態", "現況", label="picture.menu", group="see")
async def asked(visit: Visit) -> Reply:
    return status_card(await visit.scene())


def status_card(scene: Scene, promise: str = "") -> Card:
    words, overview = scene.words, overview_of(scene)
    title = words("picture.title", place=scene.plan.speaker)
    buttons = (
        [blocks.button(words("river.menu"), "menu:river", scene.value("river"))] if scene.plan.gauges else []
    )
    buttons.append(blocks.button(words("picture.why.menu"), "menu:why", scene.value("why")))
    body = [blocks.header(title), *picture_blocks(scene, overview, promise), blocks.actions(*buttons)]
    text = words("picture.notification", title=title, time=scene.time(scene.now), text=overview.headline)
    return Card(text, body)


def picture_blocks(scene: Scene, overview: Overview, promise: str = "") -> list[Block]:
    """At most 43 blocks, whatever the plan."""
    words = scene.words
    as_of = words("picture.as_of", time=words.date_and_time(scene.now))
    decisions = [_decision(scene, each) for each in overview.decisions[: _MOST_DECISIONS + 1]]
    parts = [
        within(decisions, _MOST_DECISIONS, words("picture.more_decisions")),
        _targets(overview),
        within(_surroundings(overview), 6, words("picture.more_on_board")),
        within(_work(overview), 8, words("picture.more_on_board")),
        _blind(overview),
    ]
    head = [
        blocks.row(blocks.join(blocks.bold(signed(each)) for each in overview.headlines)),
        blocks.context(f"{as_of}　{promise}".strip()),
    ]
    return [*head, *(block for part in parts if part for block in (blocks.divider(), *part))]


def _decision(scene: Scene, decision: Decision) -> Block:
    show = blocks.button(
        scene.words("orders.button.show"), "show_proposal", scene.value(decision.proposal.id)
    )
    title = blocks.bold(blocks.clip(signed(decision.title), 300))
    return blocks.row(blocks.join([title, decision.detail]), show if decision.proposal.is_open else None)


def _targets(overview: Overview) -> list[Block]:
    words = overview.words
    groups = [standing_lines(names, standing, words) for standing, names in overview.alike_targets()]
    body = spaced(groups, _MOST_TARGET_BLOCKS, words("picture.more_targets"))
    if any(each.criteria.level is None for each in overview.targets.values()):
        body.append(blocks.context(words("picture.unknown_means")))
    return body


def _surroundings(overview: Overview) -> list[Block]:
    words = overview.words
    bulletins = at_most([signed(each) for each in overview.bulletins], 2 * _MOST_LISTED, words)
    body = blocks.sections(blocks.labelled(words("picture.bulletins"), *bulletins or [words("common.none")]))
    rivers = [river_in_brief(each, with_age=False) for each in overview.high_rivers]
    return body + blocks.sections(*at_most(rivers, _MOST_LISTED, words))


def _work(overview: Overview) -> list[Block]:
    words, posture = overview.words, overview.posture
    counts = "・".join(f"{label} {count}" for label, count in posture.counts)
    lines = [blocks.labelled(words("picture.people.title"), posture.name), counts, *posture.notes]
    body = blocks.sections(*lines)
    if due := [_deadline(each) for each in overview.deadlines]:
        body += blocks.sections(
            blocks.bold(words("picture.deadline.title")), *at_most(due, _MOST_LISTED, words)
        )
    orders = [
        f"📣 {blocks.clip(each.title, 100)}　{each.progress}\n{words.join(at_most(each.undone, 6, words))}"
        for each in overview.deliveries
    ]
    if orders:
        body += blocks.sections(
            blocks.bold(words("picture.deliveries")), *at_most(orders, _MOST_ORDERS, words)
        )
    return body


def _deadline(line: DueLine) -> str:
    return blocks.join([f"{'⚠️' if line.is_overdue else '⏰'} {line.text}", quoted(line.detail)])


def _blind(overview: Overview) -> list[Block]:
    if not overview.blind:
        return []
    words = overview.words
    listed = words.join(at_most(overview.blind, 2 * _MOST_LISTED, words))
    return [blocks.row(blocks.join([blocks.bold(f"❓ {words('picture.blind')}"), listed]))]
