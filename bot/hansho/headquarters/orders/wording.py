"""Proposals and orders in words, for the chronology and the cards alike."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from hansho.criteria import compact_districts, describe
from hansho.headquarters.orders.ledger import Order, Proposal
from hansho.headquarters.orders.model import Action, Approval, Draft, Holding
from hansho.language import Words

_NAMED_IN_A_HEADING = 3


def districts(names: Iterable[str], words: Words) -> str:
    return words.join(compact_districts(tuple(names))) or words("common.none")


def few(names: Sequence[str], words: Words) -> str:
    """For a heading, which must leave room on a lock screen for what follows it."""
    if len(names) <= _NAMED_IN_A_HEADING + 1:
        return words.join(names)
    more = words("common.more", count=len(names) - _NAMED_IN_A_HEADING)
    return f"{words.join(names[:_NAMED_IN_A_HEADING])} {more}"


def measure(action: Action, draft: Draft, words: Words) -> str:
    """What is being decided: `警戒レベル4 避難指示`, or its lifting, and so on."""
    name = words("orders.tsunami") if draft.is_tsunami else words(f"common.level.{draft.level}")
    if draft.is_tsunami and any(each.tsunami_grade == "津波注意報" for each in draft.announcements):
        name = words("orders.tsunami_advisory")
    kinds = {announcement.kind for announcement in draft.announcements}
    return words(f"orders.action.{'follow_up' if kinds == {'follow_up'} else action}", name=name)


def title(action: Action, draft: Draft, words: Words) -> str:
    name, targets = measure(action, draft, words), few(draft.targets, words)
    return name if draft.is_tsunami and targets in name else f"{name}　{targets}"


def title_of(decision: Proposal | Order, words: Words) -> str:
    return title(decision.action, decision.draft, words)


def in_force(holding: Holding, words: Words) -> str:
    return words("orders.tsunami" if holding.hazard == "tsunami" else f"common.level.{holding.level}")


def evidence(draft: Draft, words: Words, now: datetime) -> list[str]:
    return [
        words(
            "orders.ground",
            target=part.target,
            clause=ground.clause,
            facts=words.join(describe(fact, words, now) for fact in ground.facts),
        )
        for part in draft.parts
        for ground in part.grounds
    ]


def cautions(action: Action, draft: Draft, words: Words) -> Iterator[str]:
    """What a decider should know before trusting this draft."""
    for standing in ("fallen", "unknown"):
        if targets := [part.target for part in draft.parts if part.standing == standing]:
            form = "lift_fallen" if action == "lift" else standing
            yield words(f"orders.standing.{form}", target=words.join(targets))
    if any(fact.doubts for part in draft.parts for ground in part.grounds for fact in ground.facts):
        yield words("orders.doubtful")
    if action in ("lift", "lower") and (met := [part.target for part in draft.parts if part.dangers]):
        yield words("orders.still_met", targets=words.join(met))
    yield from dict.fromkeys(problem for text in draft.broadcasts for problem in text.problems)


def approver(approval: Approval, words: Words) -> str:
    """Who decided, for whom, and how."""
    notes = [
        approval.acting_for and words("orders.acting_for", person=approval.acting_for),
        approval.manner != "press" and words(f"orders.manner.{approval.manner}"),
        approval.on_server and words("orders.manner.server"),
        approval.recorded_by and words("orders.recorded_by", person=approval.recorded_by),
        approval.second and words("orders.second", person=approval.second),
        approval.alone_because and words("orders.alone", reason=approval.alone_because),
    ]
    said = words.join(note for note in notes if note)
    return words("orders.with_notes", person=approval.by, notes=said) if said else str(approval.by)


def difference(old: Draft, new: Draft, words: Words) -> str:
    """What a person who saw `old` needs to know about `new`."""

    def named(draft: Draft, field: str) -> list[str]:
        return list(dict.fromkeys(name for each in draft.announcements for name in getattr(each, field)))

    changes = []
    for field in ("targets", "districts", "shelters"):
        before, after = named(old, field), named(new, field)
        for form, first, second in (("added", after, before), ("removed", before, after)):
            if names := [name for name in first if name not in second]:
                listed = districts(names, words) if field == "districts" else words.join(names)
                changes.append(words(f"orders.{form}", field=words(f"orders.field.{field}"), names=listed))
    if {(a.reason, a.note) for a in old.announcements} != {(a.reason, a.note) for a in new.announcements}:
        changes.append(words("orders.reworded"))
    return " ／ ".join(changes)
