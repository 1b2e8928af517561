"""What the status card, the Home tab and the wall display say of staffing. Lines are plain text."""

from hansho.headquarters.staffing import overview
from hansho.slack import blocks
from hansho.slack.blocks import Block
from hansho.slack.scene import Scene
from hansho.slack.staffing.callups import cards, parts, tally


def strength_lines(scene: Scene) -> list[str]:
    """Posture, head count and commander. Empty while no call-up is running."""
    if (call := scene.state.staffing.call_ups.running) is None:
        return []
    lines = [f"{parts.name(scene, call)}　{tally.headline(scene, call.tally(scene.now))}"]
    if call.commander:
        lines.append(f"{scene.words('callup.commander')}　{parts.commander(scene, call)}")
    return lines


def deadline_lines(scene: Scene) -> list[str]:
    """One for each open deadline, soonest first."""
    return [f"{each.name} {scene.time(each.due)}" for each in overview.open_deadlines(scene.state)]


def waiting_blocks(scene: Scene, person_id: str) -> list[Block]:
    """What one person has yet to do, with its buttons."""
    waiting, body = overview.waiting_for(scene.state, scene.charter, person_id), []
    if call := waiting.answer:
        title = scene.words("callup.title", name=parts.name(scene, call))
        body += [
            blocks.row(blocks.bold(f"📣 {title}")),
            *cards.own_blocks(scene, call, call.members[person_id]),
        ]
    if call := waiting.stand_down:
        body += cards.question_blocks(scene, call)
    return body
