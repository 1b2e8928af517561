"""The head count: in brief on the call-up's card, and in full on request."""

from dataclasses import asdict
from typing import Literal

from hansho.headquarters.staffing.callups.ledger import CallUp, Tally
from hansho.headquarters.turn import Refusal
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.staffing.callups import parts
from hansho.slack.visit import Visit

routes = Routes()

_GROUPS: tuple[Literal["department", "station"], ...] = ("department", "station")
_ROWS_ON_THE_CARD = 12
_ROWS_A_PAGE = 60


def headline(scene: Scene, tally: Tally) -> str:
    line = scene.words("callup.tally.line", **asdict(tally))
    needs = f"🆘 {scene.words('callup.tally.help', count=tally.needing_help)}" if tally.needing_help else ""
    return f"{line}　{needs}".strip()


def _totals(scene: Scene, tally: Tally) -> list[str]:
    words, counts = scene.words, asdict(tally)
    return [
        blocks.bold(headline(scene, tally)),
        words("callup.tally.rest", silent=tally.called - tally.answered, **counts),
        words("callup.tally.expected", **counts),
        words("callup.tally.volunteers", count=tally.volunteers) if tally.volunteers else "",
    ]


def _rows(scene: Scene, call: CallUp, group: Literal["department", "station"]) -> list[str]:
    words, tallies = scene.words, call.tally_by(group, scene.now)
    rows = []
    for name, tally in tallies.items() if any(tallies) else ():
        counts = asdict(tally)
        cells = [
            words("callup.tally.row", name=blocks.clip(name, 40) or words("callup.tally.unnamed"), **counts)
        ]
        cells += [words("callup.tally.row_expected", **counts)] if tally.within_240 else []
        cells += [f"🆘{tally.needing_help}"] if tally.needing_help else []
        rows.append("・".join(cells))
    return rows


def _small_print(scene: Scene, call: CallUp, tally: Tally) -> Block:
    words = scene.words
    times = words("callup.started", time=scene.time(call.started)), parts.ending(scene, call)
    expected = (words("callup.tally.as_of", time=scene.time(scene.now)), words("callup.tally.key"))
    return blocks.context("　".join(filter(None, [*times, *(expected if tally.within_240 else ())])))


def brief(scene: Scene, call: CallUp) -> list[Block]:
    words, tally = scene.words, call.tally(scene.now)
    body = blocks.sections(*_totals(scene, tally))
    for group in _GROUPS:
        rows = _rows(scene, call, group)
        if len(rows) > _ROWS_ON_THE_CARD:
            rows[_ROWS_ON_THE_CARD:] = [words("callup.tally.more", count=len(rows) - _ROWS_ON_THE_CARD)]
        if rows:
            body.append(blocks.context(blocks.bold(words(f"callup.tally.{group}")), *rows))
    return [*body, _small_print(scene, call, tally)]


def full(scene: Scene, call: CallUp, page: int = 0, lead: str = "") -> Card:
    words, tally = scene.words, call.tally(scene.now)
    title = f"{words('callup.tally.title')}　{parts.name(scene, call)}"
    command = (
        blocks.labelled(words("callup.commander"), parts.commander(scene, call)) if call.commander else ""
    )
    body = [*blocks.sections(lead), blocks.header(title), *blocks.sections(command, *_totals(scene, tally))]
    first, last, has_more = page * _ROWS_A_PAGE, (page + 1) * _ROWS_A_PAGE, False
    for group in _GROUPS:
        rows = _rows(scene, call, group)
        has_more = has_more or len(rows) > last
        if rows[first:last]:
            body += blocks.sections(blocks.bold(words(f"callup.tally.{group}")), *rows[first:last])
    buttons = []
    if has_more:
        buttons.append(
            blocks.button(words("callup.button.next"), "callup_tally", scene.value(call.id, page + 1))
        )
    if call.ended is None:
        buttons += [
            blocks.button(
                words("callup.button.silent"), "callup_list:silent", scene.value(call.id, "all", 0)
            ),
            blocks.button(words("callup.button.by_telephone"), "callup_telephone", scene.value(call.id)),
            blocks.button(
                words("callup.button.safety"), "callup_list:safety", scene.value(call.id, "safety", 0)
            ),
        ]
    body += [_small_print(scene, call, tally), *([blocks.actions(*buttons)] if buttons else [])]
    return Card(f"{lead}{title}：{headline(scene, tally)}", body)


@routes.subcommand("tally", "headcount", "参集状況", "点呼状況", label="callup.menu.tally", group="staff")
async def latest(visit: Visit) -> Reply:
    scene = await visit.scene()
    if not (recent := scene.state.staffing.call_ups.recent):
        raise Refusal("callup.refusal.none_running")
    return full(scene, recent[-1])


@routes.action("callup_tally")
async def pressed(visit: Visit) -> Reply:
    scene = await visit.scene()
    if (call := scene.state.staffing.call_ups.find(visit.number(0))) is None:
        raise Refusal("callup.refusal.over")
    return full(scene, call, visit.number(1))
