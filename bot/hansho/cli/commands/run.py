"""`hansho run`."""

import asyncio
import gc
import sys
import tempfile
from pathlib import Path
from typing import Annotated

import structlog
import typer

from hansho.app import serve
from hansho.cli.options import LangOption, SiteOption
from hansho.cli.serving import until_stopped
from hansho.clock import WallClock
from hansho.service.site import DEFAULT_SITE, Site, load_site
from hansho.settings import Settings, load_settings
from hansho.telemetry import configure_logging

log = structlog.get_logger()


def command(
    site: SiteOption = DEFAULT_SITE,
    sandbox: Annotated[
        bool, typer.Option("--sandbox", help="Real feeds, and a local page in place of Slack.")
    ] = False,
    lang: LangOption = None,
) -> None:
    """Run the service."""
    settings = load_settings()
    if lang:
        settings = settings.model_copy(update={"lang": lang.value})
    configure_logging(settings.log_level, settings.log_format)
    asyncio.run((_run_in_sandbox if sandbox else _run)(load_site(site), settings))


async def _run(site: Site, settings: Settings) -> None:
    # A full collection walks every plan and library, and would stall a decision while it does.
    gc.set_threshold(20_000, 20, 100)
    # A chart is drawn in a thread, which must hand the interpreter back quickly.
    sys.setswitchinterval(0.001)
    async with serve(site, settings, WallClock()) as service:
        gc.collect()
        gc.freeze()
        log.info("started", url=service.url, headquarters=len(service.offices))
        await until_stopped(service)
        log.info("stopping")


async def _run_in_sandbox(site: Site, settings: Settings) -> None:
    from hansho.sandbox.stage import kept_inside, pointed_at, stand_in_for

    site = kept_inside(site)
    # A store of its own: what is pressed on the page must never enter the real record.
    with tempfile.TemporaryDirectory(prefix="hansho-") as folder:
        apart = {
            "redis_url": None,
            "data_dir": Path(folder),
            "allow_throwaway_disk": True,
            "heartbeat_url": None,
        }
        async with stand_in_for(site, settings) as slack:
            print(f"The sandbox (not Slack) is at {slack.page_url}", flush=True)
            await _run(site, pointed_at(slack, settings.model_copy(update=apart)))
