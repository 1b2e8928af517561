"""The plan's steps, as a list to tick off."""

from hansho.headquarters.messages import Message
from hansho.headquarters.staffing.deadlines import steps
from hansho.headquarters.staffing.deadlines.ledger import Steps
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.routes import Reply, Routes
from hansho.slack.scene import Card, Scene
from hansho.slack.visit import Visit

routes = Routes()

_MOST_WITH_BUTTONS = 40


@routes.card("steps")
def card(scene: Scene, message: Message) -> Card | None:
    lists = scene.state.staffing.deadlines.steps.values()
    known = next((each for each in lists if str(each.id) == message.ref), None)
    if known is None or not (known.stands or message.only_update):
        return None
    title = f"📋 {known.progress}"
    state = known.reasons if known.stands else (scene.words("deadlines.steps_over"),)
    rows = [_row(scene, known, place) for place in range(min(len(known.steps), _MOST_WITH_BUTTONS))]
    rest = blocks.sections(*(f"・{step}" for step in known.steps[_MOST_WITH_BUTTONS:]))
    return Card("\n".join([title, *state]), [*blocks.sections(blocks.bold(title), *state), *rows, *rest])


def _row(scene: Scene, known: Steps, place: int) -> Block:
    step, done = known.steps[place], known.done.get(place)
    text = f"✅ {step}（{scene.time(done.time)} {done.by}）" if done else f"⬜ {step}"
    label = scene.words("deadlines.button.untick" if done else "deadlines.button.done")
    button = blocks.button(label, "step", scene.value(known.id, place, "undo" if done else "done"))
    return blocks.row(text, button if known.stands else None)


@routes.action("step")
async def tick(visit: Visit) -> Reply:
    given = visit.actor, visit.number(0), visit.number(1), visit.part(2) == "done"
    await visit.decide(lambda turn: steps.tick(turn, *given))
    return None
