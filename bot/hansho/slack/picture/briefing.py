"""The card of the dusk briefing."""

from datetime import timedelta

from hansho.headquarters.messages import Message
from hansho.headquarters.picture.briefing import Briefed
from hansho.headquarters.shortening import at_most
from hansho.slack import blocks
from hansho.slack.picture.layout import overview_of, river_in_brief, spaced, standing_lines
from hansho.slack.routes import Routes
from hansho.slack.scene import Card, Scene

routes = Routes()

_WORTH_SENDING_FOR = timedelta(hours=3)
_MOST_LINES = 12


@routes.card("briefing")
def briefing(scene: Scene, message: Message) -> Card | None:
    event, words = message.news, scene.words
    if not isinstance(event, Briefed) or scene.now - event.time > _WORTH_SENDING_FOR:
        return None
    overview = overview_of(scene)
    title = f"🌆 {words('picture.briefing.title', place=event.municipality)}"
    reasons = [f"・{each}" for each in at_most(event.reasons, _MOST_LINES, words)]
    groups = [standing_lines(names, standing, words) for standing, names in overview.alike_targets()]
    rivers = at_most(
        [river_in_brief(each, with_age=False) for each in overview.high_rivers], _MOST_LINES, words
    )
    blind = words.join(at_most(overview.blind, _MOST_LINES, words))
    body = [
        blocks.header(title),
        *blocks.sections(*reasons),
        blocks.row(blocks.bold(words("picture.briefing.advice"))),
        blocks.divider(),
        *spaced(groups, 8, words("picture.more_targets")),
        *blocks.sections(*rivers),
        blocks.divider(),
        *blocks.sections(
            blocks.labelled(words("picture.briefing.deciders"), _deciders(scene)),
            _shelters(scene),
            blind and blocks.join([blocks.bold(f"❓ {words('picture.blind')}"), blind]),
        ),
        blocks.context(words("picture.as_of", time=words.date_and_time(scene.now))),
    ]
    return Card(blocks.join([title, *reasons[:3]]), body)


def _deciders(scene: Scene) -> str:
    chain = [
        scene.words("picture.briefing.absent", post=each.post, time=scene.time(scene.state.absent[each.id]))
        if scene.state.is_absent(each.id, scene.now)
        else each.post
        for each in scene.charter.deciders
    ]
    return " → ".join(at_most(chain, _MOST_LINES, scene.words)) or scene.words("watch.no_decider")


def _shelters(scene: Scene) -> str:
    if not scene.charter.shelters:
        return ""
    words = scene.words
    names = [name for name, status in scene.state.orders.shelters.items() if status == "open"]
    listed = words.join(at_most(names, _MOST_LINES, words)) or words("orders.no_shelter")
    return blocks.labelled(words("orders.field.shelters"), listed)
