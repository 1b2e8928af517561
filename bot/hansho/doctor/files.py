"""Checks the plan, the roster, the lists and the templates by reading them as the bot does."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hansho.criteria import compact_districts
from hansho.doctor.findings import Notes
from hansho.errors import InputError
from hansho.headquarters.config import HeadquartersConfig
from hansho.headquarters.staffing.coverage import coverage, empty_postures
from hansho.language import Language
from hansho.service.configs import ConfigLoader
from hansho.service.site import HeadquartersSite, Site
from hansho.sources.facilities import read_facilities
from hansho.sources.roster import read_roster
from hansho.sources.shelters import read_shelters


@dataclass(frozen=True)
class Headquarters:
    site: HeadquartersSite
    config: HeadquartersConfig


def read_files(notes: Notes, site: Site, language: Language) -> list[Headquarters]:
    """Returns the headquarters whose files could be read."""
    configs, readable = ConfigLoader(site, language), []
    for each in site.headquarters:
        try:
            readable.append(Headquarters(each, configs.build(each)))
        except InputError as mistake:
            notes.about("files", each.id).fail("mistake", cause=mistake)
        else:
            _note_problems(notes.about("files", each.id), readable[-1])
            _note_lists(notes.about("files", each.id), readable[-1], site.folder)
    return readable


def _note_problems(notes: Notes, headquarters: Headquarters) -> None:
    config, plan = headquarters.config, headquarters.config.plan
    notes.ok("files", plan=plan.id, people=len(config.staff.people), shelters=len(config.shelters))
    if config.facilities:
        notes.ok("facilities", count=len(config.facilities))
    for owner in dict.fromkeys(each.owner for each in config.listed_facilities):
        if owner and not config.hierarchy.department(owner):
            notes.warn("in_a_file", cause=notes.words("care.no_staff", owner=owner))
    if not config.deciders:
        posts = notes.names("/".join(post) for post in plan.deciders)
        notes.about("decider").fail("no_decider", posts=posts)
    if headquarters.site.districts:
        _note_districts(notes, config)
    told_elsewhere = {
        config.words("watch.no_decider"),
        *(config.words("watch.missing_secret", name=name) for name in headquarters.site.missing_secrets()),
    }
    for problem in config.problems:
        if problem not in told_elsewhere:
            notes.warn("in_a_file", cause=problem)


def _note_lists(notes: Notes, headquarters: Headquarters, folder: Path) -> None:
    """Shows what was understood of each list, since only its author can tell that this is wrong."""
    site, config, words = headquarters.site, headquarters.config, notes.words
    roster = read_roster(folder / site.roster, words).understood
    understood = [(site.roster, (*roster, *coverage(config.plan, config.staff, words)))]
    if site.shelters:
        understood.append((site.shelters, read_shelters(folder / site.shelters, words).understood))
    if site.facilities:
        understood.append((site.facilities, read_facilities(folder / site.facilities, words).understood))
    for file, lines in understood:
        for line in lines:
            notes.ok("understood", file=file.name, text=line)
    for problem in empty_postures(config.plan, config.staff, words):
        notes.warn("in_a_file", cause=problem)
    for hazard in dict.fromkeys(target.hazard for target in config.plan.targets.values()):
        if config.shelters and not any(each.suits(hazard) for each in config.shelters):
            notes.warn(
                "in_a_file", cause=words("lists.no_shelter_for", hazard=words(f"lists.hazard.{hazard}"))
            )


def _note_districts(notes: Notes, config: HeadquartersConfig) -> None:
    planned, areas = config.plan.districts, config.areas
    found = [name for name in planned if areas.is_whole(name)]
    notes.ok("districts", found=len(found), planned=len(planned))
    if lacking := [name for name in planned if name not in found]:
        notes.warn("districts_lacking", names=notes.names(compact_districts(lacking)))
    if uncounted := [name for name in found if None in areas.counts([name]).values()]:
        notes.warn("districts_uncounted", names=notes.names(compact_districts(uncounted)))


def check_templates(notes: Notes, readable: Sequence[Headquarters]) -> None:
    """Rendering takes half a second, so headquarters with the same plan and templates share it."""
    faults: dict[object, list[str]] = {}
    for each in readable:
        plan, here = each.config.plan, notes.about("templates", each.site.id)
        if (key := (plan.version, each.site.templates, each.site.limits)) not in faults:
            districts = dict.fromkeys(name for target in plan.targets.values() for name in target.districts)
            faults[key] = each.config.announcer.check(plan.speaker, list(districts))
        for fault in faults[key]:
            here.fail("template", cause=fault)
        if not faults[key]:
            here.ok("templates")
