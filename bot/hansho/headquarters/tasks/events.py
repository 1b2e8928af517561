"""What happens to a task."""

from hansho.headquarters.events import Event
from hansho.headquarters.state import State
from hansho.headquarters.tasks.ledger import Asking, SentPrompt, TaskKind
from hansho.headquarters.tasks.task import RoundCause
from hansho.language import Words

# Slack allows about fifty edits a minute. Older DMs of a task keep their buttons, which refuse a press.
MOST_EDITED = 100
_MOST_REMEMBERED = 100


class TaskAsked(Event):
    kind = "task_asked"
    task: TaskKind
    ref: str
    title: str
    cause: RoundCause
    names: tuple[str, ...]
    newcomers: tuple[str, ...]
    stamp: int
    news: tuple[str, ...]
    sent: tuple[SentPrompt, ...]
    is_on_record: bool
    """True if the feature has put this round on the record in its own words."""
    card: str = ""
    """The key of the task's card, if it has one."""
    without_account: tuple[str, ...] = ()

    @property
    def permanent(self) -> bool:
        return not self.is_on_record

    def apply(self, state: State) -> None:
        opening = Asking(opened=self.time, asked_at=self.time, turn_at=self.time)
        asking = state.tasks.open.setdefault(self.task, {}).setdefault(self.ref, opening)
        asking.people |= dict.fromkeys(self.newcomers, self.time)
        asking.news, asking.sent = self.news, [*asking.sent, *self.sent][-MOST_EDITED:]
        state.tasks.bad_accounts |= dict.fromkeys(self.without_account, "")
        if self.card:
            cards = state.tasks.cards
            cards[self.card] = tuple(dict.fromkeys((*cards.pop(self.card, ()), *self.newcomers)))[
                -MOST_EDITED:
            ]
            if len(cards) > _MOST_REMEMBERED:
                del cards[next(iter(cards))]
        if self.cause != "joined":
            asking.asked_at, asking.stamp = self.time, self.stamp
        if self.cause in ("silence", "unreachable") and self.newcomers:
            asking.turn_at = self.time
        if self.cause == "silence":
            asking.silences += 1
            asking.reminders += not self.newcomers
        elif self.cause == "news":
            asking.silences = asking.reminders = 0
            asking.news_at = self.time

    def summary(self, words: Words) -> str:
        people = words.join(self.names) or words("tasks.nobody")
        return words(f"tasks.log.{self.cause}", title=self.title, people=people)


class TaskEnded(Event):
    kind = "task_ended"
    task: TaskKind
    ref: str
    ages_out = True

    def apply(self, state: State) -> None:
        state.tasks.open.get(self.task, {}).pop(self.ref, None)

    def summary(self, words: Words) -> str:
        return words("tasks.log.ended")


class PersonNotReached(Event):
    kind = "not_reached"
    person_id: str
    account: str | None = None
    ages_out = True

    def apply(self, state: State) -> None:
        state.tasks.undelivered[self.person_id] = self.time
        if self.account:
            state.tasks.bad_accounts[self.person_id] = self.account

    def summary(self, words: Words) -> str:
        return words("tasks.log.not_reached")


class AccountsFound(Event):
    kind = "accounts_found"
    people: tuple[str, ...]
    """Those whom DMs missed, and who now have another Slack id."""
    ages_out = True

    def apply(self, state: State) -> None:
        for person_id in self.people:
            state.tasks.bad_accounts.pop(person_id, None)
            state.tasks.undelivered.pop(person_id, None)

    def summary(self, words: Words) -> str:
        return words("tasks.log.accounts_found", count=len(self.people))
