"""Turning an approved draft into an order."""

from dataclasses import replace
from datetime import datetime

from hansho.announcements import Text
from hansho.headquarters.events import Event
from hansho.headquarters.messages import Priority
from hansho.headquarters.orders import declines, delivery, showing, wording
from hansho.headquarters.orders.ledger import Order, Orders, Proposal
from hansho.headquarters.orders.model import Action, Approval, Decline, Draft, Holding, Part, Task
from hansho.headquarters.state import State
from hansho.headquarters.turn import Turn
from hansho.language import Words

_MOST_REFERENCES = 20


class Issued(Event):
    """The record of a decision: who, when, the exact texts and the evidence."""

    kind = "order"
    proposal: str
    action: Action
    draft: Draft
    approval: Approval
    texts: tuple[tuple[Text, ...], ...]
    tasks: tuple[Task, ...]
    declines: tuple[Decline, ...] = ()

    def apply(self, state: State) -> None:
        orders = state.orders
        proposal = orders.proposals[self.proposal]
        proposal.drafts = [self.draft]
        proposal.move_to("approved", self.time)
        orders.issued[self.proposal] = Order(
            id=self.proposal,
            action=self.action,
            time=self.time,
            draft=self.draft,
            approval=self.approval,
            texts=self.texts,
            replaces=tuple(self._replaced(orders, each.targets) for each in self.draft.announcements),
            tasks=self.tasks,
            chased_at=self.time,
        )
        for part in self.draft.parts:
            self._hold(orders, part)
        orders.declines.update({f"{each.action}|{each.target}": each for each in self.declines})
        state.facts_changed = self.seq

    def summary(self, words: Words) -> str:
        head = words(
            "orders.log.issued",
            title=wording.title(self.action, self.draft, words),
            by=wording.approver(self.approval, words),
            version=self.draft.plan_version,
        )
        spoken = ("\n".join(text.parts) for text in self.draft.broadcasts)
        return "\n".join([head, *wording.evidence(self.draft, words, self.time), *spoken])

    def _replaced(self, orders: Orders, targets: tuple[str, ...]) -> tuple[tuple[str, datetime], ...]:
        held = (orders.holdings[name] for name in targets if name in orders.holdings)
        return tuple(dict.fromkeys(each for holding in held for each in holding.publications))

    def _hold(self, orders: Orders, part: Part) -> None:
        before = orders.holdings.get(part.target)
        if self.action == "lift" or not part.districts:
            orders.holdings.pop(part.target, None)
            return
        published = [
            (f"{self.proposal}.{number}", self.time)
            for number, announcement in enumerate(self.draft.announcements, 1)
            if part.target in announcement.targets
        ]
        changes: dict[str, object] = {
            "shelters_offered": part.shelters_open,
            "publications": (*(before.publications if before else ()), *published)[-_MOST_REFERENCES:],
        }
        if before and self.action == "shelters":
            orders.holdings[part.target] = before.model_copy(update=changes)
            return
        level, districts, dangers = self.draft.level, part.districts, part.dangers
        if before and self.action == "order":
            # Only lifting or a correction lets a district go.
            districts = tuple(dict.fromkeys((*districts, *before.districts)))
            dangers = tuple(dict.fromkeys((*dangers, *before.dangers)))
        if before is None or level > before.level:
            orders.holdings.pop(part.target, None)
        orders.holdings[part.target] = Holding(
            target=part.target,
            hazard=part.hazard,
            level=level,
            districts=districts,
            order=self.proposal,
            since=self.time,
            approved_by=self.approval.by,
            dangers=dangers,
            shelters_offered=(),
        ).model_copy(update=changes)


def issue(turn: Turn, proposal: Proposal, draft: Draft, approval: Approval) -> None:
    if any(announcement.drill != turn.state.drill for announcement in draft.announcements):
        raise ValueError(f"proposal {proposal.id} mixes a drill with the real thing")
    texts = tuple(
        # The radio text is the one that the card showed, whatever the templates say by now.
        tuple(
            shown if text.medium == shown.medium else text
            for text in turn.charter.announcer.write_all(each, turn.now)
        )
        for each, shown in zip(draft.announcements, draft.broadcasts, strict=True)
    )
    is_easing = proposal.action in ("lift", "lower", "correct")
    earlier = dict.fromkeys(part.follows for part in draft.parts if part.follows)
    turn.emit(
        Issued(
            proposal=proposal.id,
            action=proposal.action,
            draft=draft,
            approval=approval,
            texts=texts,
            tasks=delivery.checklist(turn, draft),
            declines=declines.of_easing(turn, draft) if is_easing else (),
        )
    )
    showing.show(turn, proposal)
    for replaced in filter(None, map(turn.state.orders.proposals.get, earlier)):
        turn.show_widely(
            replace(showing.card(replaced), priority=Priority.NEWS, only_update=True), "orders", "urgent"
        )
    delivery.start(turn, turn.state.orders.issued[proposal.id])
