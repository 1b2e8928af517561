"""Staffing as it stands."""

from dataclasses import asdict

from pydantic import Field

from hansho.headquarters.staffing.callups.ledger import CallUps
from hansho.headquarters.staffing.deadlines.ledger import Deadlines
from hansho.headquarters.staffing.duty.ledger import Duty
from hansho.headquarters.staffing.reports.ledger import Reports
from hansho.records import JST, Ledger


class Staffing(Ledger):
    call_ups: CallUps = Field(default_factory=CallUps)
    deadlines: Deadlines = Field(default_factory=Deadlines)
    duty: Duty = Field(default_factory=Duty)
    reports: Reports = Field(default_factory=Reports)

    def roll_calls(self) -> list[dict[str, object]]:
        """For `GET /status`: counts of people, newest last."""
        return [
            {
                "id": call.id,
                "posture": call.posture,
                "started": call.started.astimezone(JST).isoformat(timespec="seconds"),
                "ended": call.ended and call.ended.astimezone(JST).isoformat(timespec="seconds"),
                **asdict(call.tally(call.active_at)),
            }
            for call in self.call_ups.recent
        ]
