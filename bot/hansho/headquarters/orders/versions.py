"""Whether a version of a card may still be acted on. Presses and reconciling ask the same questions."""

from hansho.announcements import Announcement
from hansho.criteria.audiences import Audience
from hansho.headquarters.orders import wording
from hansho.headquarters.orders.danger import Wave
from hansho.headquarters.orders.drafting import Drafter, readings_at
from hansho.headquarters.orders.ledger import Proposal
from hansho.headquarters.orders.model import Draft, TargetDraft
from hansho.headquarters.orders.needs import Need, Needs, danger_to, wave_now
from hansho.headquarters.orders.standing_warnings import standing_warnings
from hansho.headquarters.step import Step
from hansho.observations.issued import is_graver


def why_target_leaves(step: Step, needs: Needs, proposal: Proposal, part: TargetDraft) -> str:
    """Why this target can no longer be on this card, or nothing if it can."""
    if proposal.action in ("order", "lower") and proposal.draft.level not in step.plan.levels:
        return step.words("orders.why.no_stage")
    is_ordering = proposal.action == "order"
    return (_why_not_ordered if is_ordering else _why_not_changed)(step, needs, proposal, part)


def why_words_are_false(step: Step, needs: Needs, proposal: Proposal, draft: Draft) -> str:
    """Why this version must not be broadcast, or nothing if it may be."""
    words, drafter = step.words, Drafter(step, needs, proposal.terms)
    named = (
        (name, drafter.shelters_for(said, said.causes))
        for said in draft.announcements
        for name in said.shelters
    )
    if closed := dict.fromkeys(name for name, open_now in named if name not in open_now):
        return words("orders.why.shelters", names=words.join(closed))
    if proposal.action == "order" and draft.is_tsunami and (wave := wave_now(step)):
        quoted = Wave.quoted_by(draft.announcements[0])
        if quoted is None or wave.grade != quoted.grade or wave.is_worse_than(quoted):
            return words("orders.why.tsunami")
    for part in draft.parts if proposal.action == "order" else ():
        if part.wave and part.target in step.plan.targets and drafter.part(part.target, part).wave is None:
            return words("orders.why.released", grade=part.wave.grade)
    if any(said.warnings not in (None, standing_warnings(step, said)) for said in draft.announcements):
        return words("orders.why.warnings")
    return "" if as_it_would_issue(step, needs, proposal, draft) else words("orders.why.districts")


def as_it_would_issue(step: Step, needs: Needs, proposal: Proposal, draft: Draft) -> Draft | None:
    """The draft, less the districts that another order has covered since. None if that is not enough."""
    drafter, record = Drafter(step, needs, proposal.terms), step.state.orders.districts
    if proposal.action != "order":
        due = record.audiences(proposal.action, draft.level, draft.parts)
        lasting = (
            said.still_in_force in (None, drafter.still_in_force(audience, draft.parts))
            for said, audience in zip(draft.announcements, due, strict=True)
        )
        is_same = list(map(_who_hears_what, due)) == list(map(_who_hears_what, draft.announcements))
        # A correction may have taken a district out since, and it must not hear that an order is over.
        eased = draft.parts if proposal.action in ("lift", "lower") else ()
        is_under = all(record.under(part.target).keys() >= set(part.districts) for part in eased)
        return draft if is_same and is_under and all(lasting) else None
    parts = [
        part.model_copy(update={"districts": drafter.still_to_tell(part.target, part.districts)})
        for part in draft.parts
    ]
    hears = {
        (a.hazard, name): a for a in record.audiences("order", draft.level, parts) for name in a.districts
    }
    kept = set()
    for said in draft.announcements:
        for name in said.districts:
            now = hears.get((said.hazard, name))
            if now and (now.kind, now.level) == (said.kind, said.level):
                kept.add((said.hazard, name))
            elif now and (now.kind == "order" or now.level < said.level):
                return None
    parts = [
        part.model_copy(update={"districts": ours})
        for part in parts
        if (ours := tuple(name for name in part.districts if (part.hazard, name) in kept))
    ]
    return _narrowed(step, draft, tuple(parts)) if parts else None


def with_words_of(endorsed: Draft, latest: Draft) -> Draft:
    """The latest evidence beside the endorsed words, so that both people approve the same text."""
    parts = tuple(
        part.model_copy(
            update={
                name: getattr(was, name)
                for name in ("districts", "left_out", "shelters_open", "wave", "causes", "stage")
            }
        )
        for part, was in zip(latest.parts, endorsed.parts, strict=True)
    )
    if parts == endorsed.parts:
        return endorsed
    frozen = {"parts": parts, "announcements": endorsed.announcements, "broadcasts": endorsed.broadcasts}
    return latest.model_copy(update=frozen)


def _why_not_ordered(step: Step, needs: Needs, proposal: Proposal, part: TargetDraft) -> str:
    name, level, words = part.target, proposal.draft.level, step.words
    if name not in step.plan.targets or step.plan.targets[name].hazard != part.hazard:
        return words("orders.why.unplanned", target=name)
    # A card that was offered while a higher level was put off stays when that level is asked about again.
    known = part.levels_met(step.plan)
    for higher in range(5, level, -1):
        is_new = higher not in known and not step.state.orders.ordering(name, higher)
        if is_new and Need(name, "order", higher) in needs.districts:
            return words("orders.why.higher", target=name, level=wording.level_name(step.plan, higher, words))
    wave, is_met = wave_now(step), (step.assessment.targets[name].level or 0) >= level
    if part.wave and not (wave and wave.rank >= part.wave.rank) and not is_met:
        return words("orders.why.released", grade=part.wave.grade)
    districts, _ = Drafter(step, needs, proposal.terms).to_order(name, part)
    return "" if districts else words("orders.why.decided", target=name)


def _why_not_changed(step: Step, needs: Needs, proposal: Proposal, part: TargetDraft) -> str:
    name, action, record = part.target, proposal.action, step.state.orders.districts
    standing = record.under(name).values()
    has_moved = any(each.seq > proposal.seq for each in standing) or not record.named_by(part.corrects, name)
    if has_moved or (action == "lower" and all(each.level <= proposal.draft.level for each in standing)):
        return step.words("orders.why.decided", target=name)
    is_good_news = action in ("lift", "lower") or record.removed_by(action, part)
    if is_good_news and _has_danger_returned(step, needs, proposal, part):
        return step.words("orders.why.danger", target=name)
    if proposal.proposer is None and Need(name, action, proposal.draft.level) not in needs.all:
        return step.words(
            "orders.why.not_liftable" if action == "lift" else "orders.why.decided", target=name
        )
    return ""


def _has_danger_returned(step: Step, needs: Needs, proposal: Proposal, part: TargetDraft) -> bool:
    name, margin = part.target, step.config.policy.fall_margin
    danger = danger_to(
        step, name, proposal.draft.level if proposal.action == "correct" else step.plan.levels[0]
    )
    has_risen = any(
        metres - part.lowest.get(gauge, metres) >= margin
        and metres > part.lowest.get(gauge, metres)
        and any(metres >= mark for mark in step.plan.gauges[gauge].marks.values())
        for gauge, metres in readings_at(step, name).items()
    )
    return has_risen or danger.is_worse_than(part) or is_graver(needs.nearby(name), part.nearby)


def _who_hears_what(said: Audience | Announcement) -> list[object]:
    values = (getattr(said, name) for name in Audience._fields)
    return [set(value) if isinstance(value, tuple) else value for value in values]


def _narrowed(step: Step, draft: Draft, parts: tuple[TargetDraft, ...]) -> Draft | None:
    if parts == draft.parts:
        return draft
    write, announcements = step.config.announcer.write, []
    for said, shown in zip(draft.announcements, draft.broadcasts, strict=True):
        # Templates that have been edited since would put other words in the shorter text.
        if write(said, "radio").parts != shown.parts:
            return None
        ours = [
            p for p in parts if p.target in said.targets and not set(p.districts).isdisjoint(said.districts)
        ]
        districts = tuple(name for name in said.districts if any(name in part.districts for part in ours))
        if districts:
            targets = tuple(part.target for part in ours)
            if said.disaster_places and set(targets) != set(said.targets):
                # One river's breach would be told as another's.
                return None
            counts = step.config.areas.counts(districts)
            announcements.append(
                said.model_copy(update={"districts": districts, "targets": targets} | counts)
            )
    broadcasts = tuple(write(said, "radio") for said in announcements)
    return draft.model_copy(
        update={"parts": parts, "announcements": tuple(announcements), "broadcasts": broadcasts}
    )
