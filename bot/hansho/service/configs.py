"""Loads a headquarters' plan, roster, lists and templates, and reloads them when they change."""

import asyncio
import logging
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from redis.asyncio import Redis

from hansho.announcements import Announcer
from hansho.announcements.announcer import SiteTemplates
from hansho.criteria import Facility, Plan, load_plan
from hansho.criteria.areas import DistrictAreas
from hansho.criteria.loading.loader import find_plan
from hansho.errors import InputError
from hansho.headquarters.config import FileKind, HeadquartersConfig, deciders_of
from hansho.headquarters.staff import Staff
from hansho.headquarters.staffing.coverage import unknown_postures
from hansho.journal import open_configured_store
from hansho.journal.kept_files import KeptFiles, digest_of, pack
from hansho.language import Language, LazyText, Words
from hansho.observations.staff import Person
from hansho.service.shared_gauges import clashing_names
from hansho.service.site import HeadquartersSite, Site
from hansho.service.watched_file import WatchedFile
from hansho.settings import Settings
from hansho.sources.areas import read_areas
from hansho.sources.facilities import match_facilities, read_facilities
from hansho.sources.roster import RosterFile, read_roster
from hansho.sources.shelters import read_shelters

# Not structlog: in a command that sets up no logging, it would write into the command's output.
log = logging.getLogger(__name__)
_KEPT_AT_ONCE = 100


class Accounts(dict[str, str | None]):
    """Maps a mail address to its Slack id, or to None if it has none. An absent one is not looked up yet."""

    refusal = ""
    """Slack's error, if it refused the last lookup."""


class ConfigLoader:
    """Builds each headquarters' config. A file that several of them name is read only once."""

    def __init__(
        self,
        site: Site,
        language: Language = "ja",
        unset_for_twilio: Sequence[str] = (),
        read_plan: Callable[[Path], Plan] = load_plan,
    ) -> None:
        self._read_plan = read_plan
        self._folder, self._language, self._unset_for_twilio = site.folder, language, unset_for_twilio
        self._files: dict[object, WatchedFile[Any]] = {}
        self._has_dropped_copies = False
        self._readers_of: dict[str, list[HeadquartersSite]] = defaultdict(list)
        for each in site.headquarters:
            for place in each.sources.places:
                self._readers_of[place].append(each)

    async def load(self, sites: Sequence[HeadquartersSite], settings: Settings) -> None:
        """Reads every file, or the store's copy of a bad one. Raises InputError for one that has no copy."""
        files = dict.fromkeys(file for site in sites for file in self._files_of(site).values())
        if not (doubtful := [file for file in files if not file.was_good]):
            return
        copies: dict[str, tuple[str, bytes]] = {}
        try:
            async with open_configured_store(settings) as redis:
                copies = await KeptFiles(redis).get([file.name for file in doubtful])
        except (InputError, OSError) as failure:
            # Before the first start there is no store, and it is the file that has to be mended.
            log.debug("the stored copies of the files cannot be read: %s", failure)
        for file in doubtful:
            digest, packed = copies.get(file.name, (None, None))
            if not file.mistake:
                file.check_unless(digest)
            if file.mistake and packed:
                file.fall_back_on(packed)
            file.require()

    async def keep(self, redis: Redis) -> None:
        """Stores a copy of each good file that has been read since the last call, if it has changed."""
        store, read = KeptFiles(redis), [file for file in self._files.values() if file.needs_keeping]
        for start in range(0, len(read), _KEPT_AT_ONCE):
            files = read[start : start + _KEPT_AT_ONCE]
            digests = await store.digests([file.name for file in files])
            if changed := await asyncio.to_thread(_changed_copies, files, digests):
                await store.put(changed)
            for file in files:
                file.needs_keeping = False
        if not self._has_dropped_copies:
            await store.drop_all_but({file.name for file in self._files.values()})
            self._has_dropped_copies = True

    def build(self, site: HeadquartersSite, accounts: Accounts | None = None) -> HeadquartersConfig:
        """Raises InputError only for a file that has never been read."""
        words, files = Words(site.language or self._language), self._files_of(site)
        accounts = Accounts() if accounts is None else accounts
        read = {kind: file.require() for kind, file in files.items()}
        plan, roster, shelters = read["plan"], read["roster"], read.get("shelters")
        problems = [*roster.problems, *(shelters.problems if shelters else ())]
        areas = DistrictAreas()
        if "districts" in read:
            areas = DistrictAreas(read["districts"], plan.districts, plan.territory.areas)
        facilities: tuple[Facility, ...] = ()
        if own := site.facilities:
            matched = match_facilities(read["facilities"].facilities, plan, words)
            facilities = matched.facilities
            problems += [*(f"{own.name} {each}" for each in read["facilities"].problems), *matched.problems]
        staff = Staff(_matched(person, accounts) for person in roster.people)
        refused = {
            kind: words("watch.old_file_in_force", cause=file.mistake)
            for kind, file in files.items()
            if file.is_old and file.mistake
        }
        gaps, refusal = _staffing_gaps(plan, staff, words), _lookup_refusal(staff, accounts, words)
        problems[:0] = [
            *refused.values(),
            *self._name_clashes(site, plan, words),
            *gaps,
            *unknown_postures(plan, staff, words),
            *([refusal] if refusal else _unmatched(staff, accounts, words)),
            *(words("watch.missing_secret", name=name) for name in _missing_secrets(site)),
            *(words("telephone.unset", name=name) for name in self._unset_for_twilio if site.telephone),
        ]
        return HeadquartersConfig(
            plan=plan,
            staff=staff,
            announcer=Announcer(read.get("templates"), site.limits, plan.pronunciations, words),
            words=words,
            policy=site.policy,
            shelters=shelters.shelters if shelters else (),
            areas=areas,
            listed_facilities=facilities,
            outlets=site.names,
            problems=tuple(problems),
            refused_files=refused,
            staffing_gaps=tuple(gaps),
            lookup_refusal=refusal,
            telephone=None if self._unset_for_twilio else site.telephone,
        )

    def mails(self, sites: Iterable[HeadquartersSite]) -> set[str]:
        """Returns the mail addresses of the people on these rosters who have no Slack id."""
        keys = {("roster", site.roster, site.language or self._language) for site in sites}
        people = (person for key in keys for person in self._files[key].require().people)
        return {person.mail.lower() for person in people if person.mail and not person.slack_id}

    def refresh(self) -> bool:
        """Reads what has changed, and says whether anything has. A bad file leaves the old one in force."""
        if not (changed := [file for file in self._files.values() if file.refresh()]):
            return False
        for file in self._files.values():
            # A roster is checked against its plan, so mending the plan may mend it.
            if file.mistake and file.check and file not in changed:
                file.load(checked=True)
        return True

    def _name_clashes(self, site: HeadquartersSite, plan: Plan, words: Words) -> list[str]:
        """Warns where headquarters read one folder or URL, and mean different gauges by one name."""
        names: set[str] = set()
        for place in site.sources.places:
            keys = (("plan", each.plan, each.language or self._language) for each in self._readers_of[place])
            plans = frozenset(
                file.contents for key in keys if (file := self._files.get(key)) and file.contents
            )
            names |= clashing_names(plans) & plan.gauges.keys() if len(plans) > 1 else set()
        return [words("outage.shared_source", names=words.join(sorted(names)))] if names else []

    def _files_of(self, site: HeadquartersSite) -> dict[FileKind, WatchedFile[Any]]:
        named: dict[FileKind, Path | str | None] = {
            "plan": site.plan,
            "roster": site.roster,
            "shelters": site.shelters,
            "districts": site.districts,
            "facilities": site.facilities,
            "templates": site.templates,
        }
        return {kind: self._file(kind, written, site) for kind, written in named.items() if written}

    def _file(self, kind: FileKind, written: Path | str, site: HeadquartersSite) -> WatchedFile[Any]:
        language = site.language or self._language
        if (key := (kind, written, language)) not in self._files:
            folder, words = self._folder, Words(language)
            readers: dict[FileKind, Callable[[Path], Any]] = {
                "plan": self._read_plan,
                "roster": partial(read_roster, words=words),
                "shelters": partial(read_shelters, words=words),
                "districts": read_areas,
                "facilities": partial(read_facilities, words=words),
                "templates": _read_templates,
            }
            locate = partial(find_plan, written, folder) if kind == "plan" else lambda: folder / written
            file = self._files[key] = WatchedFile(f"{kind}:{written}", locate, readers[kind])
            if kind == "templates":
                file.check = SiteTemplates.require_sound
            elif kind == "roster":
                file.check = partial(_require_decider, self._file("plan", site.plan, site), written)
            # The test of templates is slow, so it waits until `load` knows whether they have changed.
            file.load(checked=kind != "templates")
        return self._files[key]


def _changed_copies(
    files: Iterable[WatchedFile[Any]], digests: dict[str, str]
) -> dict[str, tuple[str, bytes]]:
    found = ((file.name, saved, digest_of(saved)) for file in files if (saved := file.as_loaded()))
    return {name: (digest, pack(saved)) for name, saved, digest in found if digest != digests.get(name)}


def _missing_secrets(site: HeadquartersSite) -> list[str]:
    own = [site.api_token_env] if site.api_token_env else []
    return [*site.missing_secrets(), *(name for name in own if not os.environ.get(name, "").strip())]


def _read_templates(path: Path) -> SiteTemplates:
    if not path.is_dir():
        raise InputError(LazyText("template.no_folder"), file=path)
    return SiteTemplates.read(path)


def _matched(person: Person, accounts: Accounts) -> Person:
    found = None if person.slack_id else accounts.get(person.mail.lower())
    return person.model_copy(update={"slack_id": found}) if found else person


def _require_decider(plan: WatchedFile[Plan], name: Path | str, roster: RosterFile) -> None:
    if plan.contents and not deciders_of(plan.contents, Staff(roster.people)):
        raise InputError(LazyText("watch.no_decider"), file=name)


def _staffing_gaps(plan: Plan, staff: Staff, words: Words) -> list[str]:
    gaps = [] if deciders_of(plan, staff) else [words("watch.no_decider")]
    chains = (plan.deciders, *plan.chains.values())
    if unfilled := dict.fromkeys(post for chain in chains for post in staff.unfilled(chain)):
        gaps.append(words("watch.no_roster_post", post=words.join(unfilled)))
    return gaps if staff.duty_officers else [*gaps, words("watch.no_duty_officer")]


def _lookup_refusal(staff: Staff, accounts: Accounts, words: Words) -> str:
    matters = accounts.refusal and any(each.mail and not each.slack_id for each in staff.people)
    return words("service.lookup_refused", cause=accounts.refusal) if matters else ""


def _unmatched(staff: Staff, accounts: Accounts, words: Words) -> list[str]:
    unmatched = (each for each in staff.people if not each.slack_id and each.mail.lower() in accounts)
    return [words("watch.unmatched", name=each.name) for each in unmatched]
