"""Which real events stop a drill."""

from hansho.headquarters.events import Event
from hansho.headquarters.orders.events import Proposed
from hansho.headquarters.orders.issuing import Issued
from hansho.headquarters.orders.questions import QuestionsAsked
from hansho.headquarters.staffing.callups.events import CalledUp, SafetyReported
from hansho.headquarters.staffing.deadlines.events import DeadlineAlerted
from hansho.headquarters.staffing.reports.aid import AidProposed
from hansho.headquarters.staffing.reports.filing import ReportFiled
from hansho.headquarters.watch.bulletins import BulletinChanged, WarningsChanged
from hansho.headquarters.watch.marks import Crossing
from hansho.observations.seismic import Quake, Tsunami
from hansho.observations.weather import FloodFightingAlert, Grade, Notice, RiverBulletin

_NEED_A_PERSON = (Proposed, Issued, QuestionsAsked, CalledUp, ReportFiled, DeadlineAlerted, AidProposed)


def is_alarming(event: Event) -> bool:
    """Advisories, releases and falling rivers are told as usual, and the drill goes on."""
    match event:
        case WarningsChanged():
            return event.grade >= Grade.WARNING
        case Crossing():
            return event.rising
        case BulletinChanged(bulletin=seen) if seen.is_valid(event.time):
            return _is_alarming_bulletin(seen)
        case SafetyReported():
            return event.safety.needs_help
    return isinstance(event, _NEED_A_PERSON)


def _is_alarming_bulletin(seen: object) -> bool:
    match seen:
        case Quake():
            return not seen.cancelled
        case Tsunami():
            return seen.grade is not None
        case RiverBulletin():
            return seen.level > 0
        case FloodFightingAlert():
            return seen.stage != "解除"
        case Notice():
            return seen.urgent and not seen.ended
    return False
