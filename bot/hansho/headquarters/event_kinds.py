"""The table of every kind of event, and the form in which events are stored."""

from hansho.headquarters import messages
from hansho.headquarters.care import early_word, recording
from hansho.headquarters.drills import events as drill_events
from hansho.headquarters.events import FORMAT, Event
from hansho.headquarters.orders import (
    delivery,
    deputies,
    issuing,
    long_standing,
    overtaking,
    questions,
    shelters,
)
from hansho.headquarters.orders import events as order_events
from hansho.headquarters.patrols import events as patrol_events
from hansho.headquarters.staffing.callups import after_orders, command, heads_up, shifts, tsunami
from hansho.headquarters.staffing.callups import events as callup_events
from hansho.headquarters.staffing.deadlines import events as deadline_events
from hansho.headquarters.staffing.deadlines import milestones, steps
from hansho.headquarters.staffing.duty import events as duty_events
from hansho.headquarters.staffing.duty import telling, waking
from hansho.headquarters.staffing.reports import aid, damage, filing
from hansho.headquarters.status import briefing, gaps, refreshing, viewers
from hansho.headquarters.tasks import call_events
from hansho.headquarters.tasks import events as task_events
from hansho.headquarters.watch import (
    bulletins,
    catch_up,
    dates,
    health,
    indices,
    intake,
    marks,
    presses,
    site_files,
)

EVENTS: tuple[type[Event], ...] = (
    drill_events.DrillBegan,
    drill_events.DrillPaused,
    drill_events.DrillResumed,
    drill_events.DrillPaced,
    drill_events.DrillEnded,
    drill_events.DrillPlayed,
    drill_events.DrillInjected,
    drill_events.DrillTelegramTaken,
    messages.Attachment,
    task_events.TaskAsked,
    task_events.TaskEnded,
    task_events.PersonNotReached,
    task_events.AccountsFound,
    call_events.CallBegun,
    call_events.CallPlaced,
    call_events.CallStalled,
    call_events.CallEnded,
    call_events.CallsHeldUp,
    delivery.LineDone,
    delivery.LineUndone,
    delivery.LineFailed,
    delivery.Chased,
    delivery.ChecklistClosed,
    deputies.DeciderAsked,
    deputies.Reminded,
    deputies.AbsenceDeclared,
    order_events.Proposed,
    order_events.Redrafted,
    order_events.Superseded,
    order_events.Held,
    order_events.HoldEnded,
    order_events.Declined,
    order_events.DeclineLapsed,
    order_events.Endorsed,
    issuing.Issued,
    long_standing.MetLevelsChanged,
    long_standing.OrdersRecalled,
    overtaking.Reissued,
    questions.QuestionsAsked,
    questions.QuestionAnswered,
    questions.QuestionsLapsed,
    questions.QuestionsPassed,
    shelters.SheltersChanged,
    early_word.FacilitiesWatched,
    recording.FacilitiesReported,
    recording.FacilitiesSafe,
    recording.StandingsLapsed,
    patrol_events.PatrolSent,
    patrol_events.PatrolDeclined,
    patrol_events.PatrolRearmed,
    patrol_events.PatrolReported,
    patrol_events.PatrolDangerChanged,
    patrol_events.PatrolSilent,
    briefing.DuskFell,
    briefing.Briefed,
    gaps.GapsChanged,
    refreshing.Refreshed,
    viewers.HomeOpened,
    callup_events.CalledUp,
    callup_events.CausesMet,
    callup_events.CausesPassed,
    callup_events.Redirected,
    callup_events.Answered,
    callup_events.SafetyReported,
    callup_events.SilentReminded,
    callup_events.SilentListed,
    callup_events.CommandTaken,
    callup_events.StandDownAsked,
    callup_events.CarriedOn,
    callup_events.StoodDown,
    after_orders.CallInAsked,
    after_orders.CallInDropped,
    command.DeputyNamed,
    shifts.ShiftsDrawn,
    shifts.ShiftChanged,
    tsunami.TsunamiTold,
    callup_events.NewsHeard,
    heads_up.HeadsUpGiven,
    heads_up.HeadsUpSettled,
    deadline_events.DeadlineSet,
    deadline_events.DeadlineMoved,
    deadline_events.DeadlineAlerted,
    deadline_events.DeadlineConfirmed,
    deadline_events.ConfirmationUndone,
    deadline_events.ReEntryOrdered,
    deadline_events.DeadlineCausePassed,
    deadline_events.DeadlineDropped,
    milestones.MilestoneReached,
    steps.StepsCalledFor,
    steps.StepTicked,
    steps.StepsPassed,
    waking.WakeUpRaised,
    waking.WakeUpSeen,
    duty_events.Received,
    duty_events.HeadAsked,
    duty_events.Acknowledged,
    duty_events.HandedOver,
    duty_events.HandoverTaken,
    telling.GroundsChanged,
    telling.TellingCalledFor,
    telling.TellingDone,
    aid.AidProposed,
    aid.AidAsked,
    aid.AidDecided,
    aid.AidPassed,
    damage.DamageReported,
    damage.DamageCleared,
    filing.ReportFiled,
    filing.ReportMarked,
    filing.ReportAssigned,
    bulletins.WarningsChanged,
    bulletins.BulletinChanged,
    catch_up.Backlogged,
    catch_up.CaughtUp,
    site_files.PlanLoaded,
    site_files.ProblemsFound,
    site_files.Undelivered,
    presses.GhostsCounted,
    dates.Postponed,
    dates.ArrivedLate,
    health.WentStale,
    health.Returned,
    indices.IndicesAssessed,
    indices.CriteriaReached,
    intake.Observed,
    intake.NotRead,
    marks.Crossing,
)
_BY_KIND = {event.kind: event for event in EVENTS}


class UnknownEventError(Exception):
    """The journal holds a record that only a later version of Hansho can read."""


def encode(event: Event) -> str:
    if _BY_KIND.get(event.kind) is not type(event):
        raise TypeError(f"{type(event).__name__} is not in the table of events, so it could not be read back")
    return event.model_dump_json()


def decode(kind: str, body: str) -> Event:
    if kind not in _BY_KIND:
        raise UnknownEventError(f"the journal holds a '{kind}' record, written by a later version of Hansho")
    event = _BY_KIND[kind].model_validate_json(body)
    if event.format > FORMAT:
        raise UnknownEventError(f"the journal is in format {event.format}; this version reads up to {FORMAT}")
    return event
