"""The plan, the roster, the shelters and the templates, read as the bot reads them."""

from collections.abc import Sequence
from dataclasses import dataclass

from hansho.doctor.findings import Notes
from hansho.errors import InputError
from hansho.headquarters.charter import Charter
from hansho.language import Language
from hansho.service.charters import Charters
from hansho.service.site import HeadquartersSite, Site


@dataclass(frozen=True)
class Headquarters:
    site: HeadquartersSite
    charter: Charter


def read_files(notes: Notes, site: Site, language: Language) -> list[Headquarters]:
    """The headquarters whose files could be read."""
    charters, readable = Charters(site, language), []
    for each in site.headquarters:
        try:
            readable.append(Headquarters(each, charters.build(each)))
        except InputError as mistake:
            notes.about("files", each.id).fail("mistake", cause=mistake)
        else:
            _note_problems(notes.about("files", each.id), readable[-1])
    return readable


def _note_problems(notes: Notes, headquarters: Headquarters) -> None:
    charter, plan = headquarters.charter, headquarters.charter.plan
    notes.ok("files", plan=plan.id, people=len(charter.staff.people), shelters=len(charter.shelters))
    if not charter.deciders:
        posts = notes.names("/".join(post) for post in plan.deciders)
        notes.about("decider").fail("no_decider", posts=posts)
    told_elsewhere = {
        charter.words("watch.no_decider"),
        *(charter.words("watch.missing_secret", name=name) for name in headquarters.site.missing_secrets()),
    }
    for problem in charter.problems:
        if problem not in told_elsewhere:
            notes.warn("in_a_file", cause=problem)


def check_templates(notes: Notes, readable: Sequence[Headquarters]) -> None:
    """Rendering takes half a second, so headquarters with the same plan and templates share it."""
    faults: dict[object, list[str]] = {}
    for each in readable:
        plan, here = each.charter.plan, notes.about("templates", each.site.id)
        if (key := (plan.version, each.site.templates, each.site.limits)) not in faults:
            districts = dict.fromkeys(name for target in plan.targets.values() for name in target.districts)
            faults[key] = each.charter.announcer.check(plan.speaker, list(districts))
        for fault in faults[key]:
            here.fail("template", cause=fault)
        if not faults[key]:
            here.ok("templates")
