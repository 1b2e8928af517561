"""Evidence in plain words."""

from datetime import datetime
from decimal import Decimal

from hansho.criteria.facts import Fact, compare
from hansho.criteria.gauge import mark_label
from hansho.language import Words

_SIGNS = {"reaches": ("≧", "＜"), "above": ("＞", "≦"), "below": ("＜", "≧")}
_CENTIMETRE = Decimal("0.01")


def describe(fact: Fact, words: Words, now: datetime) -> str:
    """One line: what was read, how it stands to the plan's words, and when it was observed."""
    if fact.kind in ("judgement", "hours", "clause"):
        state = {True: "yes", False: "no", None: "open"}[fact.truth]
        if fact.kind == "judgement" and fact.truth is False and fact.time is None:
            state = "unasked"
        text = words(f"criteria.fact.{fact.kind}.{state}", wanted=fact.wanted, seen=fact.seen)
        return _with_notes(text, [words.time(fact.time, now)] if fact.time else [], words)
    if fact.truth is None:
        return _unknown(fact, words, now)
    return _with_notes(_known(fact, words), _notes(fact, words, now), words)


def what_it_takes(fact: Fact, words: Words) -> str:
    """What would have to change for this fact to hold."""
    name = _input_name(fact, words)
    if fact.kind in ("judgement", "hours", "clause"):
        return words(f"criteria.takes.{fact.kind}", wanted=fact.wanted, seen=fact.seen)
    if fact.truth is None:
        return words("criteria.takes.data", name=name)
    if fact.negated:
        return words("criteria.takes.ended", what=_wanted(fact, words))
    if fact.kind == "water" and fact.value is not None and fact.limit is not None:
        if fact.lasting and compare(fact.value, fact.relation, fact.limit):
            return words("criteria.takes.lasting", name=fact.subject, span=words.span(fact.lasting))
        gap = abs(fact.limit - fact.value) + (0 if fact.relation == "reaches" else _CENTIMETRE)
        return words(
            f"criteria.takes.{'fall' if fact.relation == 'below' else 'rise'}",
            name=fact.subject,
            gap=_metres(gap),
        )
    if fact.kind in ("water_forecast", "rain", "index", "outlook", "damage") and fact.measure != "collapses":
        return words(f"criteria.takes.{fact.relation}", name=name, limit=_limit(fact, words))
    if fact.kind in ("rising", "falling"):
        name = fact.subject
    return words(f"criteria.takes.{_TAKES.get(fact.kind, fact.kind)}", name=name, what=_wanted(fact, words))


_TAKES = {
    **dict.fromkeys(("warning", "bulletin", "flood_fighting", "tsunami"), "issued"),
    **dict.fromkeys(("report", "disaster", "damage"), "reported"),
}


def _input_name(fact: Fact, words: Words) -> str:
    kind = {"rising": "trend", "falling": "trend", "forecast_rise": "water_forecast"}.get(
        fact.kind, fact.kind
    )
    measured = fact.kind in ("colour", "rain", "index", "outlook", "damage")
    return words(
        f"criteria.input.{kind}.{fact.measure}" if measured else f"criteria.input.{kind}",
        subject=fact.subject,
    )


def _wanted(fact: Fact, words: Words) -> str:
    if fact.kind == "report":
        return words(f"criteria.sign.{fact.wanted}")
    if fact.kind == "colour":
        return words(f"criteria.colour.{fact.wanted}")
    if fact.kind in ("bulletin", "flood_fighting", "intensity", "disaster"):
        return words(f"criteria.wanted.{fact.kind}", wanted=fact.wanted, level=fact.limit)
    if fact.lasting and fact.kind != "water":
        by = words("criteria.wanted.by", metres=_metres(fact.limit)) if fact.limit else ""
        return words(f"criteria.wanted.{fact.kind}", span=words.span(fact.lasting), by=by)
    return fact.wanted or _input_name(fact, words)


def _metres(value: Decimal) -> str:
    return f"{value:.2f}m" if value == round(value, 2) else f"{value.normalize():f}m"


def _amount(fact: Fact, value: Decimal, words: Words) -> str:
    if fact.kind in ("water", "water_forecast", "forecast_rise", "rising", "falling"):
        return _metres(value)
    if fact.kind == "outlook":
        return words("criteria.level", level=value)
    unit = "" if fact.kind != "rain" else "mm" if fact.measure == "total" else "mm/h"
    return f"{value.normalize():,f}{unit}"


def _limit(fact: Fact, words: Words) -> str:
    amount = "" if fact.limit is None else _amount(fact, fact.limit, words)
    if fact.kind == "forecast_rise":
        return words("criteria.present_level", metres=amount).strip()
    return f"{mark_label(fact.wanted)} {amount}" if fact.wanted else amount


def _known(fact: Fact, words: Words) -> str:
    holds = fact.truth != fact.negated
    name, state = _input_name(fact, words), "yes" if holds else "no"
    if fact.kind in ("rising", "falling") and fact.value is not None:
        what = _wanted(fact, words)
        return words(f"criteria.fact.trend.{state}", name=fact.subject, value=_metres(fact.value), what=what)
    if fact.measure == "collapses":
        return words(f"criteria.fact.report.{state}", seen=name, what=name)
    if fact.kind != "bulletin" and fact.value is not None and fact.limit is not None:
        sign = _SIGNS[fact.relation][not compare(fact.value, fact.relation, fact.limit)]
        subject = fact.subject if fact.kind == "water" else name
        text = f"{subject} {_amount(fact, fact.value, words)} {sign} {_limit(fact, words)}"
        return (
            words(f"criteria.fact.lasting.{state}", text=text, span=words.span(fact.lasting))
            if fact.lasting
            else text
        )
    if fact.kind in ("water_forecast", "forecast_rise"):
        return words("criteria.fact.no_forecast", name=name)
    what = _wanted(fact, words)
    if fact.kind in ("report", "disaster"):
        seen = words(f"criteria.sign.{fact.seen}") if fact.seen else ""
        return words(f"criteria.fact.report.{state}", seen=f"{seen} {fact.subject}", what=what)
    if fact.kind == "colour":
        seen = words(f"criteria.colour.{fact.seen}")
        return words(f"criteria.fact.colour.{state}", name=name, seen=seen, what=what)
    seen = _seen(fact, words)
    key = "yes" if holds else "lower" if seen else "no"
    return words(
        f"criteria.fact.{'felt' if fact.kind == 'intensity' else 'issued'}.{key}", seen=seen, what=what
    )


def _seen(fact: Fact, words: Words) -> str:
    if fact.kind == "bulletin" and fact.value is not None:
        return f"{fact.subject} {fact.seen or words('criteria.wanted.bulletin', level=fact.value)}"
    if fact.seen and fact.kind in ("flood_fighting", "intensity"):
        seen = words(f"criteria.wanted.{fact.kind}", wanted=fact.seen.removeprefix("震度"))
        return f"{fact.subject} {seen}".strip()
    return f"{fact.subject} {fact.seen}".strip() if fact.seen else ""


def _notes(fact: Fact, words: Words, now: datetime) -> list[str]:
    notes = []
    if fact.time:
        kind: str = (
            fact.kind if fact.kind in ("report", "intensity") else "entered" if fact.author else "other"
        )
        kind = "observed" if kind == "other" and fact.input.startswith("water:") else kind
        notes.append(words(f"criteria.note.{kind}", time=words.time(fact.time, now)))
    if fact.change is not None and fact.change_over:
        change = f"{'-' if fact.change < 0 else '+' if fact.change else '±'}{_metres(abs(fact.change))}"
        notes.append(words("criteria.note.change", span=words.span(fact.change_over), change=change))
    if fact.doubts:
        doubts = words.join(words(f"common.doubt.{doubt}") for doubt in fact.doubts)
        notes.append(words("criteria.note.doubtful", doubts=doubts))
    return notes


def _unknown(fact: Fact, words: Words, now: datetime) -> str:
    name = _input_name(fact, words)
    if fact.kind == "intensity" and (fact.measure == "region" or "未入電" in fact.seen):
        key = "region" if fact.measure == "region" else "silent_meter"
        return words(f"criteria.unknown.{key}", place=fact.subject, seen=fact.seen)
    if fact.time is None or fact.kind == "bulletin" or (fact.value is None and fact.kind != "colour"):
        return _with_notes(name, [words("criteria.unknown.no_data")], words)
    time = words.time(fact.time, now)
    if fact.value is None:
        return _with_notes(name, [words("criteria.unknown.since", time=time)], words)
    key = "history" if fact.lasting else "last" if fact.kind == "water" else "partly"
    notes = [words(f"criteria.unknown.{key}", time=time, value=_amount(fact, fact.value, words))]
    return _with_notes(name, notes + _notes(fact, words, now)[-1:] if fact.doubts else notes, words)


def _with_notes(text: str, notes: list[str], words: Words) -> str:
    return words("criteria.with_notes", text=text, notes=words.join(notes)) if notes else text
