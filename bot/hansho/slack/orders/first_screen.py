"""The top of a proposal's card. With the buttons it must fit a phone's first screen, whatever the plan."""

from hansho.criteria.facts import in_brief, name_of
from hansho.headquarters.orders import wording
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.orders.model import Draft
from hansho.slack import blocks
from hansho.slack.blocks import Mrkdwn
from hansho.slack.cards import RenderContext
from hansho.slack.status.layout import overview_of, river_in_a_line

# A phone shows about 22 Japanese letters a line, so these keep each item to two or three lines.
_LONGEST_NAME = 20
_LONGEST_LINE = 60
_MOST_CAUTIONS = 2


def summary(context: RenderContext, proposal: Proposal) -> list[Mrkdwn]:
    """Why, where, and what is not known."""
    draft, is_open = proposal.draft, proposal.is_open
    lines = [*_reason(context, proposal), *_change(context, proposal), _where(context, draft)]
    return [blocks.escape(line) for line in (*lines, _unknown(context, draft) if is_open else "") if line]


def cautions(context: RenderContext, proposal: Proposal) -> tuple[list[str], list[str]]:
    """What a decider must know before pressing, and the whole of any of it that had to be cut."""
    every = [
        *filter(None, [proposal.changed]),
        *_put_off_above(context, proposal),
        *wording.cautions(proposal.action, proposal.draft, context.words),
    ]
    # A caution about the evidence outranks a note of what changed.
    every.sort(key=lambda line: line == proposal.changed)
    first = [_clip(line, _LONGEST_LINE) for line in every[:_MOST_CAUTIONS]]
    rest = [line for line in every if line not in first]
    return [*first, *([context.words("orders.more_cautions")] if rest else [])], rest


def _put_off_above(context: RenderContext, proposal: Proposal) -> list[str]:
    """A lower level is offered while a higher is held or declined, and must not pass for the worst news."""
    highest = max(
        (each for part in proposal.draft.parts for each in part.levels_met(context.plan)), default=0
    )
    is_higher = proposal.action == "order" and highest > proposal.draft.level
    return [context.words("orders.brief.higher", level=highest)] if is_higher else []


def _clip(text: str, letters: int) -> str:
    """Cuts to the width of so many Japanese letters, each of which is as wide as two Latin ones."""
    return blocks.clip(text, letters + sum(map(str.isascii, text[: 2 * letters])) // 2)


def _one_of(context: RenderContext, names: list[str], form: str) -> str:
    if not names[1:]:
        return _clip(names[0], _LONGEST_LINE)
    return context.words(form, first=_clip(names[0], _LONGEST_NAME), count=len(names) - 1, total=len(names))


def _reason(context: RenderContext, proposal: Proposal) -> list[str]:
    words, parts = context.words, sorted(proposal.draft.parts, key=lambda part: not part.grounds)
    targets = _one_of(context, [part.target for part in parts], "orders.brief.targets")
    wave = _wave(context, proposal.draft)
    if not parts[0].grounds:
        asked = words("orders.asked_by", by=proposal.proposer) if proposal.proposer else ""
        return [blocks.bold(targets), _clip(proposal.edits.reason or asked, _LONGEST_LINE), wave]
    met = max(parts[0].grounds, key=lambda each: bool(each.label))
    # The town's own order is only ever half of a reason, and the decider knows of it.
    found = sorted((each for each in met.facts if each.truth), key=lambda each: each.input == "orders")
    label, fact = _clip(met.label, _LONGEST_LINE), next(iter(found), None)
    value = _clip(in_brief(fact, words, context.now), _LONGEST_LINE) if fact else ""
    # Where a clause counts stations, the first must not pass for the whole reason.
    if fact and fact.kind == "measurement" and (more := sum(each.kind == fact.kind for each in found[1:])):
        value += f" {words('common.more', count=more)}"
    if proposal.action != "order" and any(said.is_wave for said in proposal.draft.announcements):
        return [blocks.bold(words("orders.brief.tsunami_over")), wave]
    # Such a label lists all that could meet the clause, so what did meet it comes first.
    if wave or (fact and fact.input.startswith("reports")):
        return [
            blocks.bold(wave or f"{targets}：{value}"),
            label and words("orders.brief.label", label=label),
        ]
    return [blocks.bold(f"{targets}：{label}" if label else targets), value]


def _change(context: RenderContext, proposal: Proposal) -> list[str]:
    """What a correction changes, what an easing ends, or where a river is now if the evidence is old."""
    words, draft, record = context.words, proposal.draft, context.state.orders.districts
    if proposal.action == "correct":
        named = {name for part in draft.parts for name in record.named_by(part.corrects, part.target)}
        added = [
            name for part in draft.parts for name in part.districts if name not in named and proposal.is_open
        ]
        removed = [name for part in draft.parts for name in part.left_out]
        changes = (("orders.brief.removed", removed), ("orders.brief.added", added))
        return [
            blocks.bold(words(form, names=_clip(wording.districts(names, words), _LONGEST_LINE)))
            for form, names in changes
            if names
        ]
    if proposal.action == "order" and proposal.is_open:
        is_old = all(part.standing in ("fallen", "unknown") for part in draft.parts)
        lines = _river_now(context, draft.targets[0]) if is_old else []
        return [blocks.labelled(words("orders.brief.since"), line) for line in lines]
    standing = record.highest().get(draft.targets[0])
    if proposal.action not in ("lift", "lower") or not proposal.is_open or standing is None:
        return []
    in_force = words("orders.stage.in_force", title=wording.in_force(standing, words))
    return [in_force, *(_river_now(context, standing.target) if proposal.proposer else ())]


def _river_now(context: RenderContext, name: str) -> list[Mrkdwn]:
    gauges = context.plan.targets[name].gauges[:1] if name in context.plan.targets else ()
    return [river_in_a_line(overview_of(context).river(each), with_age=False) for each in gauges]


def _wave(context: RenderContext, draft: Draft) -> str:
    words, said = context.words, next((each for each in draft.announcements if each.tsunami_grade), None)
    if said is None:
        return ""
    unknown, arrival = words("common.unknown"), said.tsunami_arrival
    coasts = map(context.state.situation.bulletins.tsunami_in, context.config.plan.territory.tsunami_areas)
    # The agency gives words in place of a time once the wave is arriving.
    note = next((each.arrival_note for each in coasts if each and each.arrival_note), unknown)
    return words(
        "orders.brief.wave",
        grade=said.tsunami_grade,
        height=said.tsunami_height or unknown,
        arrival=context.time(arrival) if arrival else note,
    )


def _where(context: RenderContext, draft: Draft) -> str:
    words, said = context.words, draft.announcements
    names = list(dict.fromkeys(name for each in said for name in each.districts))
    if not names:
        return ""
    counts = context.config.areas.counts(names)
    people = words("orders.brief.people", people=counts["people"]) if counts.get("people") else ""
    homes = (
        words("orders.brief.households", households=counts["households"]) if counts.get("households") else ""
    )
    where = " ".join(filter(None, [_one_of(context, names, "orders.brief.districts"), homes, people]))
    return blocks.labelled(words("orders.audience.order"), where)


def _unknown(context: RenderContext, draft: Draft) -> str:
    words = context.words
    facts = [fact for part in draft.parts for fact in part.unknown]
    names = list(dict.fromkeys(name_of(fact, words) for fact in facts if fact.input != "judgement"))
    names += [words("orders.brief.judgement")] if any(fact.input == "judgement" for fact in facts) else []
    if not names:
        return ""
    listed = words.join(words.at_most([_clip(name, _LONGEST_NAME) for name in names], 2))
    return blocks.labelled(f"❓ {words('common.unknown')}", listed)
