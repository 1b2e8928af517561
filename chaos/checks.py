"""The counts that must be zero. Each check yields a line for every case that it finds."""

import hashlib
import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime

from chaos.evidence import Evidence
from chaos.storm import Press
from chaos.world import PLAN
from hansho.headquarters.orders.events import Proposed, Redrafted, Superseded
from hansho.headquarters.orders.issuing import Issued
from hansho.headquarters.orders.ledger import Order
from hansho.headquarters.orders.model import ChecklistLine
from hansho.headquarters.staffing.callups.events import Answered, CalledUp, StoodDown
from hansho.headquarters.tasks.call_events import CallEnded, CallPlaced
from hansho.headquarters.watch.bulletins import WarningsChanged
from hansho.headquarters.watch.intake import Observed
from hansho.headquarters.watch.marks import Crossing
from hansho.observations.seismic import Quake
from hansho.observations.water import Reading
from hansho.observations.weather import Warnings
from hansho.outlets.publication import plain
from hansho.records import JST


def lost_records(evidence: Evidence) -> Iterator[str]:
    owed = evidence.acknowledged
    seen = [each for event in evidence.of(Observed) for each in event.observations]
    readings = {(each.gauge, each.time) for each in seen if isinstance(each, Reading)}
    warnings = {each.time for each in seen if isinstance(each, Warnings)}
    quakes = {each.event_id for each in seen if isinstance(each, Quake)}
    numbers = {event.seq for event in evidence.events}
    yield from (f"entry {seq}" for seq in range(1, evidence.head + 1) if seq not in numbers)
    yield from (f"reading of {g} at {time}" for g, time in owed.readings if (g, time) not in readings)
    yield from (f"warning of {time}" for time in owed.warnings if time not in warnings)
    yield from (f"quake {id}" for id in owed.quakes if id not in quakes)
    yield from (f"approval: {press}" for press in owed.approvals if not _was_decided(evidence, press))
    yield from (f"answer: {press}" for press in owed.answers if not _was_answered(evidence, press))
    outcomes = _call_outcomes(evidence)
    yield from (f"key 1 on call {sid}" for sid in owed.keys if outcomes.get(sid) != "key")


def _call_outcomes(evidence: Evidence) -> dict[str, str]:
    """How the journal says that each of Twilio's executions ended. It is empty for one that has not."""
    ringing, outcomes = dict[str, str](), dict[str, str]()
    for event in evidence.events:
        if isinstance(event, CallPlaced):
            ringing[event.person.id], outcomes[event.execution] = event.execution, ""
        elif isinstance(event, CallEnded) and event.person.id in ringing:
            outcomes[ringing.pop(event.person.id)] = event.outcome
    return outcomes


def _publications(evidence: Evidence) -> dict[tuple[str, str], bool]:
    """Each outlet and id that an order calls for, and whether it is owed: a later order may withdraw it."""
    found: dict[tuple[str, str], bool] = {}
    for order in evidence.orders:
        for number, line in enumerate(order.tasks):
            if line.kind == "outlet" and line.name in evidence.heard:
                key = line.name, _id_at(line, order)
                found[key] = found.get(key, False) or number in order.done or number in order.undone
    return found


def _id_at(line: ChecklistLine, order: Order) -> str:
    """The id by which the receiver tells a repeat."""
    name, time = f"{order.id}.{(line.announcement or 0) + 1}", order.time
    if line.name == "line" and order.first_decided:
        name, time = f"{order.approved_id}.{line.approved_announcement + 1}", order.first_decided
    id = f"{PLAN}-{time.astimezone(JST):%Y%m%dT%H%M%S}-{plain(name)}"
    if line.name == "line":
        return str(uuid.uuid5(uuid.NAMESPACE_URL, f"hansho:{id}"))
    return hashlib.sha256(id.encode()).hexdigest()[:20] if line.name == "mail" else id


def _was_decided(evidence: Evidence, press: Press) -> bool:
    """True if, when the press was acknowledged, the order stood or that version had been withdrawn."""
    proposal, token = press.parts
    is_decided = False
    for event in evidence.events:
        if getattr(event, "proposal", None) != proposal or event.time > press.acknowledged:
            continue
        if isinstance(event, Issued | Superseded):
            return True
        if isinstance(event, Redrafted) and event.draft.token == token and event.time < press.sent:
            is_decided = False
        elif isinstance(event, Redrafted) and event.withdraws:
            is_decided = True
    return is_decided


def _was_answered(evidence: Evidence, press: Press) -> bool:
    """True if the answer stood at some time between press and acknowledgement, or the roll call ended."""
    call_up, said = int(press.parts[0]), press.parts[1]
    if (ended := _endings(evidence).get(call_up)) and ended <= press.acknowledged:
        return True
    theirs = [e for e in evidence.of(Answered) if (e.call_up, e.person.slack_id) == (call_up, press.user)]
    before = [each for each in theirs if each.time < press.sent][-1:]
    during = [each for each in theirs if press.sent <= each.time <= press.acknowledged]
    return any(each.answer == said for each in before + during)


def double_orders(evidence: Evidence) -> Iterator[str]:
    decided, in_force = set[str](), dict[str, int]()
    for order in evidence.of(Issued):
        level, targets = order.draft.level, order.draft.targets
        # Only level 5 may be ordered twice, which happens when things get worse.
        is_repeat = order.action == "order" and level < 5 and any(in_force.get(t) == level for t in targets)
        if order.proposal in decided or is_repeat:
            yield f"order {order.proposal}, entry {order.seq}"
        decided.add(order.proposal)
        in_force |= dict.fromkeys(targets, 0 if order.action == "lift" else level)


def undelivered(evidence: Evidence) -> Iterator[str]:
    yield from (f"{key} still waits" for key in evidence.waiting)
    messages = {(message.channel, message.ts): message for message in evidence.messages}
    shown = {key: messages.get((each.channel, each.ts)) for key, each in evidence.receipts.items() if each.ts}
    for key in sorted(shown.keys() | _owed(evidence)):
        if shown.get(key) is None:
            yield f"{key} is not in Slack"
    owed = (key for key, is_owed in _publications(evidence).items() if is_owed)
    yield from (f"{id} never left by {outlet}" for outlet, id in owed if id not in evidence.heard[outlet])
    placed = {each.sid for each in evidence.calls}
    yield from (f"call {sid} never rang" for sid in _call_outcomes(evidence) if sid not in placed)
    closed = {each.proposal for each in evidence.events if isinstance(each, Issued | Superseded)}
    for key, message in shown.items():
        is_closed = key.removeprefix("proposal/").partition("@")[0] in closed and key.startswith("proposal/")
        if is_closed and message and any(button.action_id == "approve" for button in message.buttons):
            yield f"{key} was not edited, and still asks for approval"


def _endings(evidence: Evidence) -> dict[int, datetime]:
    """When each call-up was stood down, or replaced by a new round."""
    replaced = {each.replaces: each.time for each in evidence.of(CalledUp) if each.replaces}
    return replaced | {each.call_up: each.time for each in evidence.of(StoodDown)}


def _is_alarming(news: Crossing | WarningsChanged) -> bool:
    return isinstance(news, Crossing) and news.rising and any(mark.level >= 3 for mark in news.marks)


def _owed(evidence: Evidence) -> set[str]:
    """Works out which messages the journal calls for, without consulting the outbox."""
    superseded = {each.proposal for each in evidence.of(Superseded)}
    ended = _endings(evidence)
    keys = {f"proposal/{e.proposal}@channel" for e in evidence.of(Proposed) if e.proposal not in superseded}
    keys |= {f"checklist/{each.proposal}/0@channel" for each in evidence.of(Issued)}
    news = [each for each in evidence.events if isinstance(each, Crossing | WarningsChanged)]
    latest = {each.subject: each.seq for each in news}
    # Lesser news that waited for Slack's limit until it was overtaken is dropped on purpose.
    keys |= {f"news/{e.seq}@channel" for e in news if e.seq == latest[e.subject] or _is_alarming(e)}
    for call in evidence.of(CalledUp):
        keys.add(f"call_up/{call.call_up}@channel")
        if call.call_up not in ended:
            keys |= {f"summons/{call.call_up}@person:{each.person.id}" for each in call.called}
    return keys


def duplicate_posts(evidence: Evidence) -> Iterator[str]:
    """A post's id starts with a digest of its key, and a key is posted once."""
    posted = set()
    for message in evidence.messages:
        if message.metadata:
            key = message.channel, message.metadata["event_payload"]["id"].partition("-")[0]
            if key in posted:
                yield f"{message.ts} in {message.channel}: {message.text[:60]!r}"
            posted.add(key)
    # A map is told by its name. It gets no receipt if its proposal closes while a reply is lost.
    files = [(each, each.files[0].name) for each in evidence.messages if each.files]
    maps = Counter(name for _, name in files if name.startswith("map-"))
    yield from (name for name, count in maps.items() if count > 1)
    uploads = Counter((each.channel, each.thread_ts or "") for each, name in files if name not in maps)
    uploads -= Counter((each.channel, each.thread_ts) for each in evidence.receipts.values() if not each.ts)
    yield from (f"a file under {thread_ts} in {channel}" for channel, thread_ts in uploads.elements())
    # Mail and webhooks are sent at least once, so only a repeat under another id counts.
    known = _publications(evidence)
    for outlet, ids in evidence.heard.items():
        yield from (f"{id} by {outlet}, which no order calls for" for id in ids if (outlet, id) not in known)
    calls = Counter(each.parameters["call"] for each in evidence.calls)
    yield from (f"call {id} rang {count} times" for id, count in calls.items() if count > 1)


def unasked_minutes(evidence: Evidence) -> Iterator[str]:
    for need in evidence.needs:
        ending = "" if need.was_asked else ", and never was"
        yield from [f"{need.what}: nobody asked for {need.seconds:.0f} s{ending}"] * need.unasked_minutes


CHECKS: dict[str, Callable[[Evidence], Iterator[str]]] = {
    "lost records": lost_records,
    "double orders": double_orders,
    "undelivered": undelivered,
    "duplicate posts": duplicate_posts,
    "unasked minutes": unasked_minutes,
}
