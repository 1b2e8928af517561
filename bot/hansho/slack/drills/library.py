"""The scenarios that a headquarters can play: the town's own, then those beside its plan."""

from dataclasses import dataclass, field

from hansho.errors import InputError
from hansho.scenarios.files import blank_script, load_scenario, scenarios_in
from hansho.scenarios.script import Script
from hansho.service.office import Office
from hansho.slack.blocks import option_value

BLANK = "blank"


@dataclass
class Library:
    scripts: dict[str, Script] = field(default_factory=dict)
    """By a code that is short enough for an option's value."""
    problems: list[str] = field(default_factory=list)


def read_library(office: Office) -> Library:
    """Read afresh each time, so that a town can mend a file and try again."""
    plan, words, now = office.charter.plan, office.charter.words, office.desk.clock.now()
    folders = dict.fromkeys(folder.resolve() for folder in (office.folder, plan.path.parent) if folder)
    library = Library()
    for path in (path for folder in folders for path in scenarios_in(folder)):
        try:
            script = load_scenario(path, now, words.language, plan).script
        except InputError as mistake:
            library.problems.append(str(InputError(mistake.cause, file=path.name, line=mistake.line)))
        else:
            library.scripts[option_value(str(path))] = script
    library.scripts[BLANK] = blank_script(words("drills.blank"), plan, now)
    return library
