"""The README files and the pages under docs/, parsed as GitHub would."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])
MARKDOWN = MarkdownIt("commonmark").enable("table")


@dataclass(frozen=True)
class Example:
    page: Path
    line: int
    language: str
    is_fragment: bool
    """Marked so after the language, as in ```yaml fragment."""
    text: str

    def __str__(self):
        return f"{name_of(self.page)}:{self.line}"


def name_of(page):
    return str(page.relative_to(ROOT))


@cache
def _tokens(page):
    return MARKDOWN.parse(page.read_text(encoding="utf-8"))


def inline(page, *kinds):
    return [child for token in _tokens(page) for child in token.children or () if child.type in kinds]


def examples(*languages, pages=PAGES):
    found = []
    for page in pages:
        for token in _tokens(page):
            language, *marks = token.info.split() or [""]
            if token.type == "fence" and language in languages:
                found.append(Example(page, token.map[0] + 1, language, "fragment" in marks, token.content))
    return found


def anchors(page):
    tokens, seen, found = _tokens(page), Counter(), set()
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            title = "".join(child.content for child in heading.children)
            slug = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
            seen[slug] += 1
    return found
