"""The HTTP routes that need a bearer token: `POST /readings`, `POST /bulletins` and `GET /status`."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, TypeVar

from aiohttp import BodyPartReader, web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from hansho.announcements.announcement import StageWords
from hansho.errors import InputError
from hansho.headquarters.state import State
from hansho.headquarters.watch.dates import ArrivedLate, late_readings
from hansho.journal import StoreUnavailable
from hansho.language import LazyText
from hansho.observations.base import CLOCK_SKEW
from hansho.observations.health import Unreadable
from hansho.observations.kinds import Observation
from hansho.observations.water import Reading
from hansho.records import JST
from hansho.service.access import Access
from hansho.service.http_errors import plain, reply
from hansho.service.shared_gauges import Dealt, deal
from hansho.service.tenant import MOST_OF_A_GAUGE, Tenant, for_each
from hansho.sources.gauges import read_readings
from hansho.sources.jma import TELEGRAM_LIMIT, read_telegram
from hansho.telemetry import INPUTS

_Read = TypeVar("_Read")

READINGS_LIMIT = 10_000_000
# Anything larger is parsed off the event loop, so that a press is not kept waiting.
_SMALL = 20_000
_MOST_NAMES = 20
_BODY_SECONDS = 60


async def _status_of(tenant: Tenant) -> dict[str, Any]:
    state = await tenant.processor.current()
    return {
        "id": tenant.id,
        "plan": tenant.config.plan.id,
        "plan_version": tenant.config.plan.version,
        "orders": _orders(state),
        "proposals": [
            {
                "id": each.id,
                "action": each.action,
                "level": each.draft.level,
                **_stage(each.draft.parts[0].stage),
                "targets": each.draft.targets,
                "status": each.status,
            }
            for each in state.orders.open_proposals()
        ],
        "roll_calls": state.staffing.roll_calls(),
        "warnings": list(state.watch.warnings),
        "stale": list(state.watch.blind),
    }


def api_routes(access: Access) -> list[web.RouteDef]:
    def locked(handler: Callable[[web.Request, list[Tenant]], Awaitable[web.Response]]) -> Handler:
        async def checked(request: web.Request) -> web.Response:
            outcome = "refused"
            try:
                response = await handler(request, access.tenants(request))
                outcome = "taken" if response.status < 300 else "refused"
                return response
            except StoreUnavailable:
                outcome = "not_stored"
                raise
            finally:
                if request.method == "POST":
                    INPUTS.labels(request.path.strip("/"), outcome).inc()

        return checked

    return [
        web.post("/readings", locked(_readings)),
        web.post("/bulletins", locked(_bulletin)),
        web.get("/status", locked(_status)),
    ]


async def read_body(request: web.Request, limit: int) -> bytes:
    """Returns the body, or the file in it if it is a multipart form. Raises an HTTP error or InputError."""
    if (request.content_length or 0) > limit:
        raise web.HTTPRequestEntityTooLarge(limit, request.content_length or 0)
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            if request.content_type == "multipart/form-data":
                return await _only_file(request, limit)
            return await request.clone(client_max_size=limit).read()
    except TimeoutError:
        raise web.HTTPRequestTimeout(text=plain(LazyText("http.slow_body", seconds=_BODY_SECONDS))) from None
    except (web.RequestPayloadError, HttpProcessingError, ConnectionError) as failure:
        raise InputError(LazyText("http.cut_short")) from failure


async def _only_file(request: web.Request, limit: int) -> bytes:
    files = []
    try:
        async for part in await request.multipart():
            data = bytearray()
            while isinstance(part, BodyPartReader) and (chunk := await part.read_chunk()):
                data += chunk
                if request.content.total_bytes > limit:
                    raise web.HTTPRequestEntityTooLarge(limit, request.content.total_bytes)
            files.append(bytes(data))
            if len(files) > 1:
                break
    except ValueError as failure:
        raise InputError(LazyText("http.bad_form")) from failure
    if len(files) != 1:
        raise InputError(LazyText("http.one_file"))
    return files[0]


async def _parsed(data: bytes, read: Callable[[bytes], _Read]) -> _Read:
    is_small = len(data) < _SMALL and not data.startswith(b"PK")
    return read(data) if is_small else await asyncio.to_thread(read, data)


async def _readings(request: web.Request, tenants: list[Tenant]) -> web.Response:
    body = await read_body(request, READINGS_LIMIT)
    plans = {tenant: tenant.config.plan for tenant in tenants}
    planned = {name: gauge for plan in plans.values() for name, gauge in plan.gauges.items()}

    def read(data: bytes) -> tuple[list[Reading], Dealt]:
        found = read_readings(data, str(LazyText("http.request")), request.query.get("gauge"), planned)
        return found, deal(found, set(plans.values()))

    readings, dealt = await _parsed(body, read)
    by_plan, unknown, ambiguous = dealt.readings, dealt.unknown, sorted(dealt.ambiguous)

    async def take(tenant: Tenant) -> None:
        ours: list[Observation] = [*by_plan[plans[tenant]]]
        if unknown and (ours or len(tenants) == 1):
            ours.append(_not_taken(tenant, unknown, LazyText("watch.unknown_gauge")))
        if shared := [name for name in ambiguous if plans[tenant] in dealt.ambiguous[name]]:
            ours.append(_not_taken(tenant, shared, LazyText("outage.shared_name")))
        if ours:
            await tenant.take(ours)

    await for_each(tenants, take)
    counts: dict[str, object] = {**_counts(readings, {*unknown, *ambiguous})}
    tenant, now = tenants[0], tenants[0].processor.clock.now()
    late = {each.gauge: each for plan, ours in by_plan.items() for each in late_readings(plan, ours, now)}
    ahead = sorted({each.gauge for ours in by_plan.values() for each in ours if each.time > now + CLOCK_SKEW})
    takers = Counter(gauge for plan in plans.values() for gauge in {each.gauge for each in by_plan[plan]})
    if shared := sorted(gauge for gauge, count in takers.items() if count > 1):
        counts["shared"] = shared[:100]
    if ahead:
        counts |= {"ahead": ahead[:100], "warning": tenant.config.words("watch.ahead")}
    if late:
        warning = ArrivedLate(time=now, readings=tuple(late.values())[:_MOST_NAMES]).summary(
            tenant.config.words
        )
        counts |= {"late": list(late)[:100], "warning": warning}
    if ambiguous:
        counts |= {"ambiguous": ambiguous[:100], "error": tenant.config.words("outage.shared_name")}
    status = 200 if not (unknown or ambiguous) else 207 if counts["stored"] else 422
    if not unknown:
        return reply(counts, status=status)
    known = sorted({gauge for plan in by_plan for gauge in plan.gauges})[:100]
    error = tenant.config.words("http.no_gauge", names=tenant.config.words.join(unknown[:_MOST_NAMES]))
    return reply(
        counts | {"unknown": unknown[:100], "error": error, "gauges": known},
        status=status,
    )


def _counts(readings: list[Reading], unknown: set[str]) -> dict[str, int]:
    given = Counter(reading.gauge for reading in readings if reading.gauge not in unknown)
    stored = sum(min(count, MOST_OF_A_GAUGE) for count in given.values())
    return {"stored": stored} | ({"too_old": given.total() - stored} if given.total() > stored else {})


def _not_taken(tenant: Tenant, names: list[str], cause: LazyText) -> Unreadable:
    words = tenant.config.words
    listed = words.join(name[:50] for name in names[:_MOST_NAMES])
    return Unreadable(time=tenant.processor.clock.now(), source="api", name=listed, cause=cause.render(words))


async def _bulletin(request: web.Request, tenants: list[Tenant]) -> web.Response:
    telegram = await _parsed(
        await read_body(request, TELEGRAM_LIMIT), partial(read_telegram, name=str(LazyText("http.request")))
    )
    await for_each(tenants, lambda tenant: tenant.take_telegram(telegram))
    return reply(
        {
            "type": telegram.type,
            "title": telegram.title,
            "drill": telegram.drill,
            "passed_over": telegram.passed_over,
        }
    )


async def _status(request: web.Request, tenants: list[Tenant]) -> web.Response:
    found = {}

    async def look(tenant: Tenant) -> None:
        found[tenant] = await _status_of(tenant)

    await for_each(tenants, look)
    return reply({"headquarters": [found[each] for each in tenants]})


def _stage(stage: StageWords | None) -> dict[str, str]:
    """Marks what is no evacuation order, with the town's name for it."""
    return {"stage": stage.name} if stage else {}


def _orders(state: State) -> list[dict[str, Any]]:
    """Lists one entry for each target and level, under the latest order that put districts there."""
    ledger, entries = state.orders.districts, dict[tuple[str, int], dict[str, Any]]()
    for active, districts in ledger.in_force().items():
        order = state.orders.issued[active.id]
        entry = entries.setdefault((active.target, active.level), {"districts": [], "followed_up": []})
        entry |= {
            "id": order.id,
            "target": active.target,
            "hazard": active.hazard,
            "level": active.level,
            **_stage(active.stage),
            "approved_by": order.approval.by.slack_id,
            "time": order.time.astimezone(JST).isoformat(timespec="seconds"),
        }
        for name in districts:
            entry["followed_up" if ledger.was_followed_up(name, active) else "districts"].append(name)
    return list(entries.values())
