"""Reaching a headquarters' record from the command line, whether or not the bot is running."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path

from hansho.clock import WallClock
from hansho.errors import InputError
from hansho.headquarters.turn import Refusal
from hansho.journal import open_configured_store
from hansho.service.charters import Charters
from hansho.service.office import Office
from hansho.service.opening import open_office
from hansho.service.site import load_site
from hansho.settings import load_settings
from hansho.slack.directory import Directory


@asynccontextmanager
async def stored_office(site_file: Path, headquarters: str | None) -> AsyncIterator[Office]:
    settings, site = load_settings(), load_site(site_file)
    ours, charters = site.one(headquarters), Charters(site, settings.lang)
    charter = charters.build(ours)
    async with open_configured_store(settings) as redis:
        directory = Directory(redis, ours.workspace)
        await directory.recall(charters.mails([ours]))
        office = open_office(redis, ours, charter, WallClock())
        # Telling the channel about the site's files is the running bot's job.
        told = (await office.desk.current()).watch.problems
        office.adopt(replace(charters.build(ours, directory.accounts), problems=told))
        try:
            yield office
        except Refusal as refusal:
            raise InputError(charter.words(refusal.key, **refusal.values)) from refusal
