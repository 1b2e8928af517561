"""Setting up a headquarters' desks on the store."""

from pathlib import Path

from redis.asyncio import Redis

from hansho.clock import Clock
from hansho.headquarters.charter import Charter
from hansho.journal import Journal
from hansho.service.desk import Desk
from hansho.service.drill_desk import DrillDesk
from hansho.service.office import Office
from hansho.service.parcels import slack_lane
from hansho.service.site import HeadquartersSite


def open_office(
    redis: Redis, site: HeadquartersSite, charter: Charter, clock: Clock, folder: Path | None = None
) -> Office:
    lane = slack_lane(site.workspace)
    desk = Desk(Journal(redis, site.id), charter, clock, lane)
    return Office(site, desk, DrillDesk(redis, desk, lane), folder)
