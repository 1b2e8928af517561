"""The card that reports a single event, such as a new warning or a river passing a mark."""

from datetime import timedelta

from hansho.headquarters.events import Event
from hansho.headquarters.messages import Message
from hansho.headquarters.orders.delivery import Chased, LineFailed
from hansho.headquarters.orders.deputies import DeciderAsked
from hansho.headquarters.watch.bulletins import BulletinChanged, WarningsChanged
from hansho.headquarters.watch.dates import ArrivedLate, Postponed
from hansho.headquarters.watch.health import WentStale
from hansho.headquarters.watch.intake import NotRead
from hansho.headquarters.watch.marks import Crossing
from hansho.headquarters.watch.presses import GhostsCounted
from hansho.headquarters.watch.site_files import ProblemsFound, Undelivered
from hansho.observations.seismic import Quake, Tsunami
from hansho.observations.weather import RiverBulletin
from hansho.slack.cards import Card, RenderContext
from hansho.slack.handlers import Handlers

handlers = Handlers()

LEVEL_SIGNS = {2: "🟨", 3: "🟥", 4: "🟪", 5: "⬛"}
"""The official colours of the levels. They are shown beside the words, never in place of them."""

_LATE_AFTER = timedelta(minutes=15)
# Outdated news is still posted if it is younger than this. Older news was delayed, and is dropped.
_WORTH_TELLING_FOR = timedelta(minutes=2)


def _is_outdated(context: RenderContext, event: Event) -> bool:
    if isinstance(event, Crossing | WarningsChanged | BulletinChanged):
        return context.state.watch.latest_news.get(event.subject, 0) > event.seq
    if isinstance(event, WentStale):
        return all(outage.source not in context.state.watch.blind for outage in event.outages)
    if isinstance(event, DeciderAsked):
        proposal = context.state.orders.proposals.get(event.proposal)
        return proposal is None or proposal.status == "superseded"
    if isinstance(event, Chased):
        order = context.state.orders.issued.get(event.order)
        asking = context.state.tasks.find("routes", event.order)
        return order is None or not order.undone or (asking is not None and asking.asked_at > event.time)
    return False


def is_overtaken(context: RenderContext, event: Event) -> bool:
    """True for news that was delayed, for example by an outage, and is no longer true."""
    return context.now - event.time >= _WORTH_TELLING_FOR and _is_outdated(context, event)


@handlers.card("undelivered")
@handlers.card("news")
def news(context: RenderContext, message: Message) -> Card | None:
    event, words = message.news, context.words
    if event is None or is_overtaken(context, event):
        return None
    text, caveat = f"{_sign(event)} {event.summary(words)}".strip(), ""
    if _is_outdated(context, event):
        caveat = words("watch.outdated")
    elif context.now - event.time >= _LATE_AFTER:
        caveat = words("watch.delayed", time=context.time(event.time))
    return Card.saying(caveat, text)


def _sign(event: Event) -> str:
    match event:
        case Crossing(rising=True):
            return LEVEL_SIGNS.get(event.marks[-1].level, "🔼")
        case Crossing(by_new_plan=False):
            return "🔽"
        case WarningsChanged():
            return LEVEL_SIGNS.get(event.grade, "")
        case BulletinChanged(bulletin=RiverBulletin(level=level)):
            return LEVEL_SIGNS.get(level, "")
        case BulletinChanged(bulletin=Tsunami()):
            return "🌊"
        case BulletinChanged(bulletin=Quake()):
            return "📳"
        case WentStale() | NotRead() | ArrivedLate() | Postponed() | Undelivered() | LineFailed() | Chased():
            return "⚠️"
        case ProblemsFound(problems=problems) | GhostsCounted(loses_presses=problems):
            return "⚠️" if problems else ""
    return ""
