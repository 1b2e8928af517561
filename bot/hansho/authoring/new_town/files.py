"""The files of a new site, from the templates in templates/new_town."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hansho.authoring.new_town.gauge_table import GaugeRow
from hansho.authoring.new_town.municipalities import Municipality
from hansho.authoring.new_town.rivers import forecast_rivers, gauged_rivers
from hansho.criteria import Plan, compact_districts
from hansho.exports import Sheet, to_csv
from hansho.resources import bundled

SAMPLE_CHANNEL = "C0123456789"


def _quoted(text: str) -> str:
    """As a string that YAML and TOML both read."""
    return json.dumps(text, ensure_ascii=False)


def _scalar(text: str) -> str:
    """Quoted only where YAML needs it, since people will edit the file."""
    is_plain = re.fullmatch(r"[^\W\d][\w()・〜-]*", text) and text.lower() not in ("null", "true", "false")
    return text if is_plain else _quoted(text)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(bundled("templates") / "new_town"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(y=_scalar, quoted=_quoted, compact=compact_districts)
    environment.globals["cm"] = Decimal("0.01")
    return environment


def _render(template: str, **values: object) -> str:
    return _environment().get_template(f"{template}.j2").render(values)


def draft_plan(town: Municipality, gauges: Sequence[GaugeRow], plan_file: str) -> tuple[str, str]:
    """A plan on the national pattern, and its cases."""
    gauged = gauged_rivers(town, gauges)
    values = {"town": town, "gauged": gauged, "forecast": forecast_rivers(town, gauged), "file": plan_file}
    return _render("plan.yaml", **values), _render("cases.yaml", **values)


def site_file(plan: Plan, plan_name: str, channel: str, roster: str) -> str:
    return _render("hansho.toml", plan=plan, plan_name=plan_name, channel=channel, roster=roster)


def env_example() -> str:
    return _render("env.example")


def sample_roster(plan: Plan) -> bytes:
    """One plainly invented person for each post that decides, then an officer and two of the staff."""
    head = f"{plan.municipality[-1]}長"
    posts = [next((title for title in post if title.endswith(head)), post[0]) for post in plan.deciders]
    people = [(post, "", post, "") for post in posts]
    people += [("防災担当", "総務課防災係", "係長", "防災担当 当直 管理者"), ("課長", "建設課", "課長", "")]
    people += [("職員", "福祉課", "主事", "")]
    rows = [
        (f"見本 {name}", department, post, "", f"sample{number}@example.com", roles, "")
        for number, (name, department, post, roles) in enumerate(people, 1)
    ]
    return to_csv(Sheet("", ("氏名", "所属", "役職", "Slack ID", "メール", "役割", "電話"), rows))
