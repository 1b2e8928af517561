"""`/hq review [NUMBER] [訓練]`"""

import asyncio

from hansho.chronicle.after_action import page
from hansho.chronicle.after_action.occasions import Occasion, occasions
from hansho.chronicle.record import written
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.record.files import DRILL_WORDS, record_for, send, typed_words
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.visit import Visit

routes = Routes()

_MOST_OFFERED = 5
_REAL = "real"


@routes.subcommand(
    "review", "after-action", "振り返り", "振返り", "ふりかえり", label="record.menu.review", group="see"
)
async def review(visit: Visit) -> Reply:
    """The latest occasion, real or a drill, unless one is named; and buttons for those before it."""
    words, typed = visit.words, typed_words(visit)
    found = [each for drill in (False, True) for each in occasions(await record_for(visit, drill))]
    found.sort(key=lambda each: each.start, reverse=True)
    chosen = _chosen(found, typed, visit.desk.drill)
    title = chosen.record.title("record.review.title", words)
    html = await asyncio.to_thread(page.render, chosen.record, words)
    await send(visit, chosen.record, title, {"review.html": html.encode(errors="replace")})
    scene, said = await visit.scene(), words("record.sent", title=title)
    body = blocks.sections(said, _label(chosen, scene))
    if others := [_offer(each, scene) for each in found if each is not chosen][:_MOST_OFFERED]:
        body += [blocks.divider(), blocks.context(words("record.review.others")), *others]
    return Card(said, body)


def _chosen(newest_first: list[Occasion], typed: list[str], in_drill: bool) -> Occasion:
    if not newest_first:
        raise Refusal("record.refusal.nothing_to_review")
    if not typed and not in_drill:
        return newest_first[0]
    drill = _REAL not in typed and (in_drill or any(word in DRILL_WORDS for word in typed))
    numbers = [word for word in typed if word not in (*DRILL_WORDS, _REAL)]
    for each in newest_first:
        if each.record.drill == drill and numbers in ([], [str(each.number)]):
            return each
    raise Refusal("record.refusal.no_drill" if drill and not numbers else "record.refusal.no_such_occasion")


def _label(occasion: Occasion, scene: Scene) -> str:
    stamp = scene.words("common.drill") if occasion.record.drill else ""
    what = blocks.clip(occasion.label(scene.words), 200)
    return f"{stamp}#{occasion.number}　{written(occasion.start)}　{what}"


def _offer(occasion: Occasion, scene: Scene) -> Block:
    value = scene.value("review", DRILL_WORDS[0] if occasion.record.drill else _REAL, occasion.number)
    return blocks.row(
        _label(occasion, scene), blocks.button(scene.words("record.review.get"), "menu:review", value)
    )
