"""The drill's own card, with the controller's buttons, and the notices that it has stopped or gone on."""

from hansho.headquarters.drills import showing
from hansho.headquarters.drills.events import DrillEnded, DrillPaused, DrillResumed, speed_name
from hansho.headquarters.drills.ledger import Drill
from hansho.headquarters.messages import Message
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Routes
from hansho.slack.scene import Card, Scene

routes = Routes()


class _AboutTheDrill(Card):
    """Its first words are the stamp. It has no "this is a drill" banner: it may tell of a real event."""

    def finished(self, scene: Scene) -> tuple[str, list[Block]]:
        return blocks.escape(self.text), list(self.blocks)


def _about(scene: Scene, title: str, *lines: str, more: tuple[Block, ...] = ()) -> Card:
    title = scene.words("common.drill") + title
    text = blocks.join([title, *lines[:1]])
    return _AboutTheDrill(text, [blocks.header(title), *blocks.sections(*lines), *more])


@routes.card(showing.CARD)
def posted(scene: Scene, message: Message) -> Card:
    drill = scene.state.drills.current()
    if str(drill.number) != message.ref:
        return _about(scene, scene.words("drills.notice.ended"))
    return panel(scene, drill)


def panel(scene: Scene, drill: Drill) -> Card:
    words = scene.words
    title = words(f"drills.status.{drill.status}", title=drill.script.title)
    facts = words(
        "drills.facts",
        controller=drill.controller,
        start=words.date_and_time(drill.script.start),
        speed=speed_name(drill.speed, words),
    )
    if drill.status == "ended":
        return _about(scene, title, facts)
    return _about(scene, title, words(f"drills.while.{drill.status}"), facts, more=(_buttons(scene, drill),))


def _buttons(scene: Scene, drill: Drill) -> Block:
    words, value = scene.words, scene.value(drill.number)
    names = ("inject", "pause", "speed") if drill.is_running else ("resume", "speed")
    buttons = [blocks.button(words(f"drills.button.{name}"), f"drill_{name}", value) for name in names]
    end = words("drills.button.end")
    sure = blocks.confirmation(end, words("drills.sure_to_end"), words("menu.yes"), words("menu.no"))
    buttons.append(blocks.button(end, "drill_end", value, confirm=sure))
    if drill.is_running:
        buttons.append(blocks.button(words("drills.button.real"), "drill_real", value, "danger"))
    return blocks.actions(*buttons)


@routes.card(showing.NOTICE)
def notice(scene: Scene, message: Message) -> Card | None:
    event, words = message.news, scene.words
    match event:
        case None:
            return None
        case DrillPaused(cause=cause):
            name, now = "interrupted" if cause == "real_event" else "paused", "paused"
        case DrillResumed():
            name, now = "resumed", "running"
        case DrillEnded():
            name, now = "ended", "ended"
        case _:
            return Card.saying(event.summary(words))
    return _about(scene, words(f"drills.notice.{name}"), event.summary(words), words(f"drills.while.{now}"))
