import re
from collections import Counter
from pathlib import Path
from string import Formatter

import hansho
from hansho.language import catalogue
from hansho.slack.features import ROUTES


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_both_languages_have_the_same_entries_and_placeholders():
    japanese, english = (
        {key: placeholders(text) for key, text in catalogue(lang).items()} for lang in ("ja", "en")
    )
    assert japanese == english


def test_every_key_that_the_code_spells_out_is_in_the_catalogue():
    source = "".join(file.read_text("utf-8") for file in Path(hansho.__file__).parent.rglob("*.py"))
    used = set(re.findall(r"""(?:words\(|Refusal\(|label=|confirm=)\s*["']([a-z_]+\.[\w.]+)["']""", source))
    assert len(used) > 300
    assert used - catalogue("ja").keys() == set()


def test_no_word_names_two_subcommands():
    words = Counter(word for subcommand in ROUTES.subcommands.values() for word in set(subcommand.words))
    assert [word for word, count in words.items() if count > 1] == []
