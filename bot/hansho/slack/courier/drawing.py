"""What a parcel looks like in Slack, and where it was put."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from hansho.journal.calls import FORMAT, check_format, to_json
from hansho.slack.blocks import SECTION_LIMIT, clip

# chat.update refuses more.
LONGEST_TEXT = 4000


@dataclass(frozen=True, slots=True)
class Drawing:
    channel: str
    """A channel's id, or a user's for a DM or their Home tab."""
    text: str
    blocks: Sequence[Mapping[str, Any]] | None = None
    thread: str | None = None
    """The key of the parcel whose message is the parent."""
    only_update: bool = False
    """If the message was never posted, there is nothing to do."""
    home: bool = False
    file: tuple[str, str, Callable[[], bytes]] | None = None
    """Name, title, and what makes the content: in a thread, and only once nothing else is in its way."""

    def digest(self) -> str:
        words = to_json([self.text, self.blocks, self.file and self.file[:2]])
        return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:20]

    def fallbacks(self) -> Iterator[Self]:
        """For when Slack refuses the blocks. A card keeps its buttons if it can: someone must press them."""
        if not self.blocks:
            return
        plain, buttons = self.plain(), [block for block in self.blocks if block.get("type") == "actions"]
        if buttons and not self.home:
            yield replace(plain, blocks=[_section(plain.text), *buttons])
        yield plain

    def plain(self) -> Self:
        """The same words with no layout."""
        text = "\n".join(dict.fromkeys(filter(None, [self.text, *_words_in(self.blocks)])))
        if self.home:
            return replace(self, blocks=[_section(text)])
        return replace(self, text=text, blocks=None)


@dataclass(frozen=True, slots=True)
class Posted:
    channel: str
    """As Slack named it: a DM's is a `D…`, which chat.update needs."""
    ts: str
    asked: str
    """The channel or user that the drawing named."""
    digest: str
    thread_ts: str = ""

    @classmethod
    def parse(cls, receipt: str | None) -> Self | None:
        if receipt is None:
            return None
        fields = json.loads(receipt)
        check_format(fields.pop("format"), "the note of a posted message")
        return cls(**fields)

    def receipt(self) -> str:
        return to_json({"format": FORMAT, **asdict(self)})


def _section(text: str) -> dict[str, Any]:
    return {
        "type": "section",
        "text": {"type": "mrkdwn", "text": clip(text, SECTION_LIMIT), "verbatim": True},
    }


def _words_in(part: object) -> Iterator[str]:
    if isinstance(part, Mapping):
        kind, text = part.get("type"), part.get("text")
        if kind == "mrkdwn" and isinstance(text, str):
            yield text
        elif kind in ("plain_text", "text") and isinstance(text, str):
            yield text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        elif kind != "actions":
            yield from _words_in([text, part.get("fields"), part.get("elements")])
    elif isinstance(part, list | tuple):
        for each in part:
            yield from _words_in(each)
