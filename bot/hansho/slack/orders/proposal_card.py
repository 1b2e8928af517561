"""The proposal's card: the request and its buttons, then the evidence, then the exact words."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from hansho.announcements import Announcement, Text
from hansho.announcements.announcement import FIRST_EVACUATION
from hansho.announcements.threats import sheltered_as
from hansho.criteria import describe
from hansho.headquarters.messages import CHANNEL, Message
from hansho.headquarters.orders import delivery, deputies, route_owners, wording
from hansho.headquarters.orders.ledger import Proposal, ProposalStatus
from hansho.headquarters.orders.model import Draft, MetClause, TargetDraft
from hansho.headquarters.orders.shelters import open_but_unsuited
from hansho.headquarters.staff import Actor
from hansho.slack import blocks
from hansho.slack.blocks import Block, Mrkdwn
from hansho.slack.cards import Card, RenderContext, fits
from hansho.slack.handlers import Handlers
from hansho.slack.news import LEVEL_SIGNS
from hansho.slack.orders import first_screen

handlers = Handlers()

_MOST_UNKNOWN = 8


@handlers.card("proposal")
def posted(context: RenderContext, message: Message) -> Card | None:
    if (proposal := context.state.orders.proposals.get(message.ref)) is None:
        return None
    card = proposal_card(context, proposal, mentions=message.to == CHANNEL)
    return replace(card, is_history=proposal.status == "superseded")


def headline(context: RenderContext, proposal: Proposal) -> str:
    """What has become of it, with its targets."""
    return _heading(context, proposal, wording.title_of(proposal, context.words))


def _heading(context: RenderContext, proposal: Proposal, title: str) -> str:
    draft, stage = proposal.draft, _stage(context, proposal)
    heard = max((said.level for said in draft.announcements), default=draft.level)
    sign = LEVEL_SIGNS.get(heard, "⬜") if deputies.is_urgent(proposal) else "🔽"
    sign = "🌊" if any(said.is_wave for said in draft.announcements) else sign
    sign = "🏫" if proposal.action == "shelters" else sign
    is_over = stage in ("declined", "superseded", "replaced", "ended")
    return f"{'➖' if is_over else sign} {context.words(f'orders.stage.{stage}', title=title)}"


def _stage(
    context: RenderContext, proposal: Proposal
) -> ProposalStatus | Literal["in_force", "replaced", "ended"]:
    if proposal.status != "approved" or proposal.action not in ("order", "lower"):
        return proposal.status
    if _is_in_force(context, proposal):
        return "in_force"
    return "replaced" if _standing_now(context, proposal) else "ended"


def _standing_now(context: RenderContext, proposal: Proposal) -> list[str]:
    orders = filter(None, map(context.state.orders.districts.highest().get, proposal.draft.targets))
    return list(dict.fromkeys(wording.in_force(each, context.words) for each in orders))


def proposal_card(context: RenderContext, proposal: Proposal, mentions: bool = False, lead: str = "") -> Card:
    """`lead` says why the card has come again. It takes the heading's place in the notification."""
    draft, standing = proposal.draft, _decision_line(context, proposal, mentions)
    if proposal.status in ("declined", "superseded"):
        title = headline(context, proposal)
        return Card(
            blocks.join([title, standing]),
            [blocks.header(title), *blocks.sections(standing)],
        )
    title = _heading(context, proposal, wording.measure(proposal.action, draft, context.words))
    summary, (main, others) = first_screen.summary(context, proposal), _buttons(context, proposal)
    warnings, more_warnings = first_screen.cautions(context, proposal) if proposal.is_open else ([], [])
    # Who is asked matters less than the buttons, but a hold or a decision is the news.
    above, below = ("", standing) if proposal.status == "waiting" else (standing, "")
    may_lose_presses = proposal.is_open and context.state.watch.has_ghost_sockets
    head = [
        blocks.header(title),
        *blocks.sections(*summary, *map(_warning, warnings), above, _what_follows(context, proposal)),
        *main,
        *([blocks.context(context.words("outside.press_again"))] if may_lose_presses else []),
        blocks.divider(),
        *blocks.sections(below, *map(_warning, more_warnings)),
        *_evidence(context, proposal, _clause_lines(context, draft)),
        *_plan_notes(context, proposal),
    ]
    foot = [*others, _footer(context, proposal)]
    # If the card is too long, the body is shortened. The buttons are always kept.
    for body in _layouts(context, proposal):
        if fits(whole := [*head, *body, *foot]):
            break
    # The notification names the targets at once, since a lock screen may show only its first line.
    is_named = any(part.hazard != "other" for part in draft.parts)
    named = f"{title}：{wording.few(draft.targets, context.words)}" if is_named else title
    return Card(
        blocks.join(
            [
                lead or (named if proposal.status == "waiting" else headline(context, proposal)),
                *summary,
                *map(_warning, warnings[:1]),
                standing,
            ]
        ),
        whole,
    )


def _warning(line: str) -> Mrkdwn:
    return blocks.bold(f"⚠️ {line}")


def _is_in_force(context: RenderContext, proposal: Proposal) -> bool:
    return any(each.id == proposal.id for each in context.state.orders.districts.in_force())


def _what_follows(context: RenderContext, proposal: Proposal) -> str:
    """After the press: what now happens, and who is doing it."""
    words, order = context.words, context.state.orders.issued.get(proposal.id)
    if _stage(context, proposal) == "replaced":
        return blocks.bold(words("orders.since_replaced", names=words.join(_standing_now(context, proposal))))
    if _stage(context, proposal) == "ended":
        return ""
    if order is None or not order.tasks:
        return ""
    if not order.undone:
        return (
            words("delivery.closed", reason=order.closed_because)
            if order.closed_because
            else words("delivery.all_done")
        )
    names = [
        delivery.line_name(line, words)
        for line in map(order.tasks.__getitem__, delivery.most_pressing_first(order))
    ]
    people = [str(Actor.of(each)) for each in route_owners.people_of(context.step, order)]
    return words(
        "delivery.under_way",
        names=words.join(words.at_most(names, 2)),
        people=words.join(words.at_most(people, 3)) or words("delivery.headquarters"),
    )


def _plan_notes(context: RenderContext, proposal: Proposal) -> list[Block]:
    """What the plan says to bear in mind about these targets."""
    known = filter(None, map(context.plan.targets.get, proposal.draft.targets))
    notes = [f"{target.name}：{target.note}" for target in known if target.note]
    lines = blocks.labelled(context.words("orders.plan_notes"), *notes) if notes else ""
    return blocks.sections(lines)[:1] if proposal.is_open else []


def _clause_lines(context: RenderContext, draft: Draft) -> list[Mrkdwn]:
    """Returns a line for each met clause. Targets that meet clauses on the same facts share one."""
    words = context.words
    shared: dict[tuple[str, str], list[tuple[TargetDraft, MetClause]]] = {}
    for target_draft in draft.parts:
        for met_clause in target_draft.grounds:
            said = dict.fromkeys(describe(fact, words, context.now) for fact in met_clause.facts)
            facts = "".join(f"\n・{line}" for line in said) if len(said) > 1 else "".join(said)
            shared.setdefault((met_clause.label if met_clause.national else "", facts), []).append(
                (target_draft, met_clause)
            )
    lines = []
    for (national, facts), met in shared.items():
        ids = "・".join(
            dict.fromkeys(met_clause.clause for _, met_clause in met if met_clause.clause != "lift")
        )
        label = words("orders.clause", clause=ids) if ids else words("orders.lift_clause")
        targets = list(dict.fromkeys(target_draft.target for target_draft, _ in met))
        where = f"［{words.join(targets)}］" if len(targets) < len(draft.parts) else ""
        lines.append(blocks.labelled(label, f"{where}{facts}{words('orders.national') if national else ''}"))
    return lines


def _evidence(context: RenderContext, proposal: Proposal, clause_lines: list[Mrkdwn]) -> list[Block]:
    words, draft = context.words, proposal.draft
    lines: list[str] = []
    if len(draft.targets) > 1:
        lines.append(
            blocks.labelled(words("orders.all_targets", count=len(draft.targets)), words.join(draft.targets))
        )
    if proposal.proposer:
        lines.append(blocks.labelled(words("orders.by_hand"), words("orders.asked_by", by=proposal.proposer)))
    shown, *rest = blocks.sections(*lines, *clause_lines) or [blocks.divider()]
    more = [blocks.context(words("orders.more_evidence"))] if rest else []
    facts = dict.fromkeys(fact for each in draft.parts for fact in each.unknown)
    unknown = list(dict.fromkeys(describe(fact, words, context.now) for fact in facts))
    listed = words.join(words.at_most(unknown, _MOST_UNKNOWN))
    blind = blocks.labelled(words("common.unknown"), listed) if unknown else ""
    return [shown, *more, *blocks.sections(blind)]


def _layouts(context: RenderContext, proposal: Proposal) -> Iterator[list[Block]]:
    """Yields the card's body in ever shorter forms. A button shows the texts that are left out."""
    words, draft = context.words, proposal.draft
    if not draft.announcements:
        yield blocks.sections(words("orders.nothing_to_say"))
    pairs = zip(draft.announcements, draft.broadcasts, strict=True)
    yield [
        block
        for said, text in pairs
        for block in (*_audience(context, said), *_broadcast(context, proposal, text))
    ]
    audiences = [block for said in draft.announcements for block in _audience(context, said)]
    yield [*audiences, blocks.context(words("orders.too_long"))]
    count = len({district for said in draft.announcements for district in said.districts})
    yield [blocks.row(blocks.bold(words("orders.too_many", count=count)))]


def _audience(context: RenderContext, said: Announcement) -> list[Block]:
    words = context.words
    lines = [blocks.labelled(wording.audience(said, words), wording.districts(said.districts, words))]
    if said.withdrawn:
        lines.append(blocks.labelled(words("orders.withdrawn"), wording.districts(said.withdrawn, words)))
    if not said.is_ending:
        shelters = words.join(said.shelters) or words("orders.no_shelter")
        lines.append(blocks.labelled(words("orders.field.shelters"), shelters))
        if unsuited := open_but_unsuited(
            context.config, context.state, sheltered_as(said.hazard, said.causes)
        ):
            lines.append(blocks.escape(f"⚠️ {words('lists.open_but_unsuited', count=len(unsuited))}"))
    return [blocks.divider(), *blocks.sections(*lines)]


def _broadcast(context: RenderContext, proposal: Proposal, text: Text) -> list[Block]:
    form = "orders.broadcast_draft" if proposal.is_open else "orders.broadcast"
    label = context.words(form, seconds=text.spoken_seconds or "?")
    return [blocks.row(blocks.bold(label)), *blocks.verbatim(text.body)]


def _decision_line(context: RenderContext, proposal: Proposal, mentions: bool) -> Mrkdwn:
    words = context.words
    if proposal.status == "approved":
        order = context.state.orders.issued[proposal.id]
        by = wording.approver(order.approval, words)
        return blocks.labelled(
            words("orders.decision"), words("orders.approved", by=by, time=context.time(order.time))
        )
    if proposal.status == "declined":
        return blocks.escape(words("orders.declined", by=proposal.verdict_by, reason=proposal.reason))
    if proposal.status == "superseded":
        return blocks.escape(proposal.changed)
    if proposal.status == "held" and proposal.held_until:
        until = context.time(proposal.held_until)
        return blocks.bold(words("orders.held", by=proposal.verdict_by, reason=proposal.reason, until=until))
    return _who_decides(context, proposal, mentions)


def _who_decides(context: RenderContext, proposal: Proposal, mentions: bool) -> Mrkdwn:
    words, label = context.words, context.words("orders.decision")
    if not (asked := [each for each in proposal.asked if context.config.is_decider(each.id)]):
        return blocks.labelled(label, words("watch.no_decider"))
    asking = context.state.tasks.find("decision", proposal.id)
    until = context.time(
        (asking.asked_at if asking else proposal.opened) + deputies.patience(context.config, proposal)
    )
    following = deputies.next_in_line(context.config, context.state, proposal, context.now)
    if asking is None:
        then = ""
    elif following:
        then = words("orders.then", until=until, post=following.post)
    else:
        then = words("orders.last_in_line")
    who = [
        blocks.join([each.post, context.mention(each.id, each.name)], " ") if mentions else str(each)
        for each in asked
    ]
    line = blocks.labelled(label, blocks.join([blocks.join(who, words("common.separator")), then], " "))
    if first := proposal.endorsement:
        return blocks.join([blocks.bold(words("orders.endorsed", by=wording.approver(first, words))), line])
    return line


def _buttons(context: RenderContext, proposal: Proposal) -> tuple[list[Block], list[Block]]:
    """The buttons of the first screen, and those that follow the words."""
    if not proposal.is_open:
        correct = blocks.actions(context.button("orders.button.correct", "correct", proposal.id))
        return [correct] if _is_in_force(context, proposal) else [], []
    words, value = context.words, context.value(proposal.id, proposal.draft.token)
    is_ordering = proposal.action == "order" and proposal.draft.level >= FIRST_EVACUATION
    approve = "approve" if is_ordering else "approve_other"
    is_first_of_two = context.config.policy.two_people and not proposal.endorsement
    main = [
        blocks.button(
            words(f"orders.button.{'approve_first' if is_first_of_two else approve}"),
            "approve",
            value,
            "primary",
        )
    ]
    main += [
        blocks.button(words(f"orders.button.{name}"), name, value) for name in ("edit", "hold", "decline")
    ]
    others = ["telephone", "all_texts", *(["alone"] if proposal.endorsement else [])]
    return [blocks.actions(*main)], [
        blocks.actions(*(blocks.button(words(f"orders.button.{name}"), name, value) for name in others))
    ]


def _footer(context: RenderContext, proposal: Proposal) -> Block:
    return blocks.context(
        context.words("orders.reference", id=proposal.id, time=context.time(proposal.draft.time))
    )
