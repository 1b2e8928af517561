"""What people type is data. It is tidied here, and never rendered as a template."""

import re

# 二〇〇〇 is a number. A single mark is a blank only before a unit, since lists use it as a bullet.
_PLACEHOLDER = re.compile(r"(?<![一二三四五六七八九〇])[●○〇◯△▲□×✕＿]{2,}|_{3,}|[●○◯△□](?:時|分|丁目)(?!間)")
ADDRESS = re.compile(
    r"(?:https?://|www\.)[!-~]+"
    r"|(?<![\w.+-])(?:[\w.+-]+@)?(?:[a-z0-9-]+\.)+[a-z]{2,}(?:/[!-~]*)?",
    re.ASCII | re.IGNORECASE,
)
# Controls that XML forbids, and the invisible marks that reorder or hide what is shown.
_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_SENTENCE = re.compile(r"[^。！？]+[。！？]*|[。！？]+")


def one_line(text: str) -> str:
    return " ".join(_UNSEEN.sub("", text).split())


def placeholder_in(text: str) -> str | None:
    """The blank left from a model sentence, such as ●● or 〇〇, if there is one."""
    found = _PLACEHOLDER.search(text)
    return found[0] if found else None


def sentences(text: str) -> list[str]:
    return _SENTENCE.findall(text)


def as_sentence(text: str) -> str:
    return text if not text or text.endswith(tuple("。！？.!?")) else f"{text}。"
