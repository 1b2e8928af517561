"""The base classes of conditions, and `all`, `any`, `not` and `ask`, in three-valued logic."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, ClassVar, Literal, Self, dataclass_transform

from hansho.criteria.facts import Evidence, Fact, with_notes
from hansho.criteria.scope import REFERRAL, Scope
from hansho.criteria.view import SituationView
from hansho.errors import BadValueError
from hansho.language import LazyText, Words

Truth = bool | None

OrderCause = Literal[
    "water", "water_forecast", "bulletin", "warning", "rain", "levee", "gate", "pump", "dam", "overflow",
    "flooding", "precursor", "landslide", "night", "gale", "tsunami", "request", "judgement",
    "blizzard", "snow", "surge", "waves", "weather", "typhoon", "volcano", "great_quake", "distant_quake",
]  # fmt: skip


def rank(truth: Truth) -> int:
    """Orders false before unknown before true."""
    return 1 if truth is None else 2 * truth


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Condition(ABC):
    """A node of a clause's tree: true, false or unknown (None). Every subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    @abstractmethod
    def truth(self, view: SituationView) -> Truth: ...

    @abstractmethod
    def deciding(self, view: SituationView) -> Iterator["Leaf"]:
        """The leaves that give it its truth: those that meet it, fail it or keep it open."""

    def children(self) -> tuple["Condition", ...]:
        return ()

    def walk(self) -> Iterator["Condition"]:
        """This condition and all those inside it, including those under `suggested_by`."""
        yield self
        for child in self.children():
            yield from child.walk()

    def waits_for(self, view: SituationView) -> "Ask | None":
        """The judgement that is worth asking now, and whose yes would meet this open condition."""
        return None

    def meaning(self) -> Hashable:
        """A value that is equal for two ways of writing the same condition. `hansho diff` compares it."""
        return self


class Leaf(Condition):
    """A condition that reads one input and gives one piece of evidence."""

    CAUSE: ClassVar[OrderCause] = "judgement"
    """The reason that residents are given when this meets a clause."""

    @property
    @abstractmethod
    def input(self) -> str: ...

    @abstractmethod
    def evidence(self, view: SituationView) -> Evidence: ...

    @abstractmethod
    def phrase(self, words: Words) -> str:
        """Its line in the tables of `hansho show`."""

    def negated_phrase(self, words: Words) -> str:
        return words("criteria.phrase.not", what=self.phrase(words))

    def fact(self, view: SituationView) -> Fact:
        return self.evidence(view).model_copy(update={"input": self.input, "truth": self.truth(view)})

    def cause(self, view: SituationView) -> OrderCause:
        return self.CAUSE

    def deciding(self, view: SituationView) -> Iterator["Leaf"]:
        yield self


class Writable(Leaf):
    """A leaf that a plan can write under a key of its own."""

    @property
    @abstractmethod
    def examples(self) -> tuple[str, ...]:
        """Each way to write it, as `key: value`. The loader takes its keys from these, and tests try them."""

    @property
    @abstractmethod
    def met_by(self) -> str:
        """The `given` of a case that meets the examples."""

    @staticmethod
    @abstractmethod
    def bind(written: Any, scope: Scope) -> Condition:
        """Builds it or raises BadValueError. The plan's value is first validated as the type of `written`."""


class _Group(Condition):
    DECISIVE: ClassVar[bool]
    """One part with this truth decides the whole group."""
    parts: tuple[Condition, ...]

    def truth(self, view: SituationView) -> Truth:
        result: Truth = not self.DECISIVE
        for part in self.parts:
            truth = part.truth(view)
            if truth is self.DECISIVE:
                return truth
            if truth is None:
                result = None
        return result

    def children(self) -> tuple[Condition, ...]:
        return self.parts

    def deciding(self, view: SituationView) -> Iterator[Leaf]:
        truth = self.truth(view)
        for part in self.parts:
            if part.truth(view) is truth:
                yield from part.deciding(view)

    def meaning(self) -> Hashable:
        return joined(type(self), [part.meaning() for part in self.parts])


class AllOf(_Group):
    DECISIVE = False

    def waits_for(self, view: SituationView) -> "Ask | None":
        unmet = [part for part in self.parts if not part.truth(view)]
        return _first_of(unmet, len(unmet), view)


class AnyOf(_Group):
    DECISIVE = True

    def waits_for(self, view: SituationView) -> "Ask | None":
        return next((ask for part in self.parts if (ask := part.waits_for(view))), None)


class AtLeast(Condition):
    """N of M."""

    count: int
    parts: tuple[Condition, ...]

    def truth(self, view: SituationView) -> Truth:
        return sorted((part.truth(view) for part in self.parts), key=rank)[-self.count]

    def children(self) -> tuple[Condition, ...]:
        return self.parts

    def deciding(self, view: SituationView) -> Iterator[Leaf]:
        truth = self.truth(view)
        return (leaf for part in self.parts if part.truth(view) is truth for leaf in part.deciding(view))

    def waits_for(self, view: SituationView) -> "Ask | None":
        unmet = [part for part in self.parts if not part.truth(view)]
        return _first_of(unmet, self.count - len(self.parts) + len(unmet), view)

    def meaning(self) -> Hashable:
        return AtLeast, self.count, frozenset(Counter(part.meaning() for part in self.parts).items())


def _first_of(unmet: Sequence[Condition], lacking: int, view: SituationView) -> "Ask | None":
    """The first of their questions, if answers alone could meet as many of these parts as are lacking."""
    asks = [ask for part in unmet if (ask := part.waits_for(view))]
    return asks[0] if 0 < lacking <= len(asks) else None


def any_of(parts: Sequence[Condition]) -> Condition:
    if not parts:
        raise BadValueError(LazyText("mistake.value.too_few", limit=1))
    return parts[0] if len(parts) == 1 else AnyOf(tuple(parts))


def all_of(parts: Sequence[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else AllOf(tuple(parts))


def joined(kind: type[Condition], parts: list[Hashable]) -> Hashable:
    """The meaning of a group, in which order and nesting make no difference."""
    flat: set[Hashable] = set()
    for part in parts:
        flat |= part[1] if isinstance(part, tuple) and part[0] is kind else {part}
    return flat.pop() if len(flat) == 1 else (kind, frozenset(flat))


class Not(Leaf):
    """The opposite of a leaf. Only lifting may use it, so that worse input can never lower a level."""

    part: Leaf

    @property
    def input(self) -> str:
        return self.part.input

    def children(self) -> tuple[Condition, ...]:
        return (self.part,)

    def truth(self, view: SituationView) -> Truth:
        truth = self.part.truth(view)
        return None if truth is None else not truth

    def waits_for(self, view: SituationView) -> "Ask | None":
        return self.part.waits_for(view)

    def evidence(self, view: SituationView) -> Evidence:
        return self.part.evidence(view).model_copy(update={"negated": True})

    def phrase(self, words: Words) -> str:
        return self.part.negated_phrase(words)

    def meaning(self) -> Hashable:
        inner = self.part.meaning()
        parts = inner[1] if isinstance(inner, tuple) and inner[0] is AnyOf else [inner]
        return joined(AllOf, [(Not, part) for part in parts])


class JudgementFact(Evidence):
    TELLS_NEED = False
    kind: Literal["judgement"] = "judgement"
    subject: str
    wanted: str

    def describe(self, words: Words, now: datetime) -> str:
        state = {True: "yes", False: "no" if self.time else "unasked", None: "open"}[self.truth]
        text = words(f"criteria.fact.judgement.{state}", wanted=self.wanted)
        return with_notes(text, [words.time(self.time, now)] if self.time else [], words)

    def what_it_takes(self, words: Words) -> str:
        return words("criteria.takes.judgement", wanted=self.wanted)


class Ask(Leaf):
    """A question for an officer. Data may prompt the question, but only the officer's yes meets it."""

    subject: str
    clause: str
    text: str
    suggested_by: Condition | None = None
    volunteered: bool = False
    """True if no data can prompt it. The bot then never asks, but an officer may still say yes."""
    about: OrderCause = field(default="judgement", compare=False)
    input = "judgement"

    def children(self) -> tuple[Condition, ...]:
        return (self.suggested_by,) if self.suggested_by else ()

    def truth(self, view: SituationView) -> Truth:
        if view.answers and (given := view.answers.get((self.subject, self.clause))):
            return given.answer
        if self.volunteered or (self.suggested_by and self.suggested_by.truth(view) is False):
            return False
        return None

    def waits_for(self, view: SituationView) -> "Ask | None":
        is_suggested = self.suggested_by is None or self.suggested_by.truth(view)
        return self if is_suggested and self.truth(view) is None else None

    def cause(self, view: SituationView) -> OrderCause:
        return self.about

    def evidence(self, view: SituationView) -> Evidence:
        given = view.answers.get((self.subject, self.clause))
        return JudgementFact(subject=self.subject, wanted=self.text).dated(given)

    def phrase(self, words: Words) -> str:
        return words(f"criteria.phrase.{'volunteered' if self.volunteered else 'ask'}", text=self.text)

    def meaning(self) -> Hashable:
        return Ask, "".join(self.text.split()), self.suggested_by and self.suggested_by.meaning()


class Referable(Writable):
    """A leaf whose data can be too coarse to decide it. It is then referred to an officer."""

    referral: Ask | None = field(default=None, compare=False, kw_only=True)
    """None where it only suggests a question, which a maybe is enough for."""

    @abstractmethod
    def measured(self, view: SituationView) -> Truth:
        """Its truth by the data alone."""

    @abstractmethod
    def measured_evidence(self, view: SituationView) -> Evidence: ...

    @abstractmethod
    def is_coarse(self, view: SituationView) -> bool:
        """Whether the data has come and leaves it open."""

    def referring(self, scope: Scope, name: str) -> Self:
        """A copy with its question. `name` tells it from the clause's other questions."""
        words = Words("ja")
        text = words("measured.referral", what=self.phrase(words))
        ask = Ask(scope.subject, f"{scope.clause}{REFERRAL}{name}", text)
        return self if scope.suggesting else replace(self, referral=ask)

    def _answer(self, view: SituationView) -> Truth:
        given = self.referral and view.answers.get((self.referral.subject, self.referral.clause))
        return given.answer if given else None

    def truth(self, view: SituationView) -> Truth:
        truth = self.measured(view)
        if truth is None and self.is_coarse(view):
            return self._answer(view) if self.referral else True
        return truth

    def waits_for(self, view: SituationView) -> Ask | None:
        return self.referral if self.is_coarse(view) and self._answer(view) is None else None

    def evidence(self, view: SituationView) -> Evidence:
        if self.referral and self.is_coarse(view) and self._answer(view) is not None:
            return self.referral.evidence(view)
        return self.measured_evidence(view)
