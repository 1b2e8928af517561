"""Who a request is from, and which headquarters it is for."""

import asyncio
import hashlib
import json
import time
from collections.abc import Sequence

from hansho.headquarters.staff import Actor
from hansho.headquarters.turn import Refusal
from hansho.service.office import Office
from hansho.slack.requests import Body, Request, channel_of, user_of
from hansho.slack.scene import Address
from hansho.slack.visit import Visit

_MATCHING_SECONDS = 1.5


class Visitors:
    def __init__(self, offices: Sequence[Office]) -> None:
        self._offices = {office.id: office for office in offices}
        self._by_channel = {office.site.channel: office for office in offices}

    async def visit(self, body: Body, request: Request) -> Visit:
        """Raises a Refusal if the request has no headquarters that this person may reach."""
        user, channel, address = user_of(body), channel_of(body), self._address_of(request)
        named = self._offices[address.headquarters] if address else self._by_channel.get(channel or "")
        await _until_matched(user, [named] if named else list(self._offices.values()))
        office = named or self._office_of(user)
        person = office.charter.staff.by_slack_id.get(user)
        if person is None and address and office.is_matching:
            raise Refusal("service.not_matched_yet")
        # Where headquarters share a workspace, a stranger's button counts only in their own channel.
        if person is None and len(self._offices) > 1 and channel != office.site.channel:
            raise Refusal("refusal.not_on_roster")
        actor = Actor.of(person) if person else Actor(id=f"slack:{user}", name=user, slack_id=user)
        desk, parts = (office.desk_for(address.drill), address.parts) if address else (office.desk_in_use, ())
        return Visit(office, desk, actor, _input_id(body), body, parts, request.text)

    def _address_of(self, request: Request) -> Address | None:
        if request.address is None:
            return None
        address = Address.parse(request.address)
        if address is None or address.headquarters not in self._offices:
            raise Refusal("refusal.bad_request")
        return address

    def _office_of(self, user: str) -> Office:
        theirs = [office for office in self._offices.values() if user in office.charter.staff.by_slack_id]
        if len(candidates := theirs or list(self._offices.values())) > 1:
            raise Refusal("refusal.which_headquarters")
        return candidates[0]


def _input_id(body: Body) -> str:
    return body.get("event_id") or hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()[:32]


async def _until_matched(user: str, offices: Sequence[Office]) -> None:
    """In the first moments after a start, the mayor may still be only a mail address."""
    deadline = time.monotonic() + _MATCHING_SECONDS
    while any(office.is_matching for office in offices) and time.monotonic() < deadline:
        if any(user in office.charter.staff.by_slack_id for office in offices):
            return
        await asyncio.sleep(0.05)
