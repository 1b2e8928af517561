import asyncio
from datetime import UTC, datetime, timedelta

import structlog

from hansho.service import jobs as module
from hansho.service.jobs import Jobs
from tests.support.store import until


async def test_a_job_with_a_bug_goes_on_and_is_logged_once():
    jobs, runs = Jobs(), []

    async def job():
        runs.append(1)
        raise ZeroDivisionError

    jobs.every(0.01, job)
    with structlog.testing.capture_logs() as logged:
        jobs.start()
        await until(lambda: len(runs) >= 3)
        await jobs.stop()
    assert [each["log_level"] for each in logged].count("error") == 1


async def test_jobs_go_on_when_the_clock_is_put_back(monkeypatch):
    monkeypatch.setattr(module, "_CLOCK_CHECK_SECONDS", 0.01)
    jobs, ran = Jobs(), asyncio.Event()

    async def job():
        ran.set()

    jobs.every(0.01, job)
    jobs.start()
    await ran.wait()
    # This is how the schedule looks once the clock has gone back.
    jobs._scheduler.get_jobs()[0].modify(next_run_time=datetime.now(UTC) + timedelta(hours=9))
    ran.clear()
    await until(ran.is_set, 5)
    await jobs.stop()
