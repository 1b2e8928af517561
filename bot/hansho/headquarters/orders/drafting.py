"""From what is needed to the exact words that a card shows."""

import hashlib
from collections.abc import Iterable, Sequence
from decimal import Decimal

from hansho.announcements import Announcement
from hansho.announcements.announcement import FIRST_EVACUATION, OrderInForce, PlanWords, StageWords
from hansho.announcements.media import STAGE_MEDIA
from hansho.announcements.threats import INDOORS, PRECAUTIONS, depends_on_cause, threat_of
from hansho.criteria.audiences import Audience
from hansho.criteria.conditions.notices import VolcanoFact
from hansho.headquarters.orders.danger import Wave
from hansho.headquarters.orders.districts import ActiveOrder
from hansho.headquarters.orders.ledger import ProposalTerms
from hansho.headquarters.orders.model import Draft, MetClause, TargetDraft
from hansho.headquarters.orders.needs import Need, Needs, danger_to, districts_of, wave_now
from hansho.headquarters.orders.shelters import open_for
from hansho.headquarters.orders.standing_warnings import standing_warnings
from hansho.headquarters.step import Step
from hansho.observations.reports import DISASTER_SIGNS
from hansho.records import JST

_DAYLIGHT_HOURS = range(6, 18)


class Drafter:
    """Drafts one proposal from the state as it is now. Make a new one after anything has been emitted."""

    def __init__(self, step: Step, needs: Needs, terms: ProposalTerms) -> None:
        self._step, self._needs, self._record = step, needs, step.state.orders.districts
        self._terms, self._action, self._level, self._edits = terms, terms.action, terms.level, terms.edits

    def draft(self, targets: Iterable[str], previous: Draft | None = None) -> Draft:
        """A new draft, or `previous` itself when nothing that it shows has changed."""
        step = self._step
        parts = tuple(self.part(name, previous.part(name) if previous else None) for name in targets)
        audiences = self._record.audiences(self._action, self._level, parts)
        announcements = tuple(self._announcement(each, parts) for each in audiences)
        if previous and (previous.parts, previous.announcements) == (parts, announcements):
            return previous
        broadcasts = tuple(step.config.announcer.write(each, "radio") for each in announcements)
        contents = (step.now, step.state.seq, [p.target for p in parts], [text.parts for text in broadcasts])
        return Draft(
            token=hashlib.sha256(repr(contents).encode()).hexdigest()[:10],
            time=step.now,
            plan_version=step.plan.version,
            level=self._level,
            parts=parts,
            announcements=announcements,
            broadcasts=broadcasts,
        )

    def part(self, name: str, earlier: TargetDraft | None) -> TargetDraft:
        """Drafts one target's share. It must be in the plan for an order, and under an order otherwise."""
        result = self._step.assessment.targets.get(name)
        if self._action == "order" and result:
            fields = self._ordering(name, earlier)
            clauses = [clause for clause in result.clauses if clause.level >= self._level]
        else:
            fields = self._under_order(name, earlier)
            clauses = [result.lift] if result and result.lift and self._action == "lift" else []
        grounds, standing = tuple(MetClause.of(clause) for clause in clauses if clause.truth), "met"
        undecided = [clause for clause in clauses if clause.truth is None]
        if not grounds and self._action != "shelters":
            standing = "by_hand"
            if earlier and not self._terms.by_hand:
                grounds, was_met = earlier.grounds, {met.clause for met in earlier.grounds}
                standing = "unknown" if any(clause.id in was_met for clause in undecided) else "fallen"
        unknown = {fact.input: fact for each in undecided for fact in each.facts() if fact.truth is None}
        fields |= {"target": name, "grounds": grounds, "standing": standing, "unknown": [*unknown.values()]}
        fields["undecided"] = [clause.id for clause in result.unknown] if result else ()
        if self._action == "order":
            fields["causes"] = tuple(dict.fromkeys(met.cause for met in grounds))
        part = TargetDraft.model_validate({"stage": self._planned_stage()} | fields)
        return part.model_copy(update={"shelters_open": open_for(self._step, part.hazard, part.causes)})

    def still_to_tell(self, name: str, districts: Iterable[str]) -> tuple[str, ...]:
        """Those of these districts that no other order for the target has reached since this was proposed."""
        due, standing = self._due(name), self._record.under(name).items()
        reached = {each for each, o in standing if o.seq > self._terms.seq and o.level >= self._level}
        if self._level < FIRST_EVACUATION:
            # To people who have been told to leave, a stage would sound like good news.
            districts = (each for each in districts if not self._record.is_evacuated(each))
        return tuple(each for each in districts if each in due or each not in reached)

    def still_in_force(self, audience: Audience, parts: Sequence[TargetDraft]) -> tuple[OrderInForce, ...]:
        """The other orders that a text names. Good news is heard all over town, so it names all of them."""
        orders = self._tsunami_orders(audience)
        if threat_of(audience.hazard, audience.level, self._causes(audience, parts)) in INDOORS:
            # Being told to stay in must not keep anyone at home who has been told to leave.
            standing = (each for name in audience.districts for each in self._record.standing(name))
            orders = [each for each in standing if each.threat not in INDOORS and not each.stage]
        if audience.kind in ("lift", "lower") or not audience.districts or audience.previous_level:
            left = self._record.after(self._action, self._level, parts).highest().values()
            restated = [(target, audience.level) for target in audience.targets if audience.districts]
            orders = [each for each in left if (each.target, each.level) not in restated]
        found = (
            OrderInForce(
                target=each.target,
                hazard=each.hazard,
                level=each.level,
                threat=each.threat,
                stage=each.stage.name if each.stage else "",
            )
            for each in orders
        )
        return tuple(sorted(dict.fromkeys(found), key=lambda each: -each.level))

    def shelters_for(self, audience: Audience | Announcement, causes: Sequence[str]) -> tuple[str, ...]:
        """The shelters that a text may name. People fleeing a tsunami must not be sent to low ground."""
        suited = open_for(self._step, audience.hazard, causes) if audience.kind != "lift" else ()
        safe = open_for(self._step, "tsunami") if suited and self._tsunami_orders(audience) else suited
        return tuple(name for name in suited if name in safe)

    def _tsunami_orders(self, audience: Audience | Announcement) -> list[ActiveOrder]:
        """The tsunami orders that stand over the districts of a text about another hazard."""
        if "tsunami" in (audience.hazard, audience.previous_hazard):
            return []
        return [
            o for name in audience.districts for o in self._record.standing(name) if o.hazard == "tsunami"
        ]

    def _due(self, name: str) -> tuple[str, ...]:
        return self._needs.districts.get(Need(name, "order", self._level), ())

    def to_order(self, name: str, earlier: TargetDraft | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The districts that an order for this target names, and those that a person has left out."""
        target, level, standing = self._step.plan.targets[name], self._level, self._record.under(name)
        shown = (*earlier.districts, *earlier.left_out) if earlier else ()
        everyone, wanted = districts_of(self._step, target, level, shown), {*self._due(name), *shown}
        reached = {each for each, told in standing.items() if told.level >= level}
        if self._terms.by_hand and not earlier:
            wanted = set(everyone) - reached or {each for each in reached if standing[each].level == level}
        offered = chosen = tuple(each for each in everyone if each in wanted)
        if (extent := target.extents.get(self._edits.extent or "")) and set(extent) != set(everyone):
            chosen = tuple(each for each in extent if each in wanted or each not in reached) or extent
        chosen = self._edits.districts.get(name, chosen)
        left_out = (each for each in offered if each not in chosen)
        return self.still_to_tell(name, chosen), self.still_to_tell(name, left_out)

    def _ordering(self, name: str, earlier: TargetDraft | None) -> dict[str, object]:
        target, level = self._step.plan.targets[name], self._level
        danger, (districts, left_out) = danger_to(self._step, name, level), self.to_order(name, earlier)
        causes = [each.cause for each in self._step.assessment.targets[name].met if each.level >= level]
        is_precaution = causes and threat_of(target.hazard, level, causes) in PRECAUTIONS
        return danger.evidence() | {
            "hazard": target.hazard,
            "districts": districts,
            "left_out": left_out,
            # But for a precaution, the text for a tsunami with no forecast is stronger than an advisory's.
            "wave": danger.wave or (earlier.wave if earlier and not is_precaution else None),
        }

    def _under_order(self, name: str, earlier: TargetDraft | None) -> dict[str, object]:
        action, standing = self._action, self._record.under(name)
        latest = max(standing.values(), key=lambda each: each.seq)
        districts = tuple(each for each, o in standing.items() if action != "lower" or o.level > self._level)
        fields = danger_to(
            self._step, name, self._level if action == "correct" else self._step.plan.levels[0]
        ).evidence()
        result = self._step.assessment.targets.get(name)
        met = tuple(dict.fromkeys(each.cause for each in result.met)) if result else ()
        # A lowering is for the danger that is left, which after a tsunami is never the wave.
        is_anew = action == "lower" and (met or latest.hazard == "tsunami")
        fields["causes"] = met if is_anew else latest.causes or met
        if action == "correct":
            corrects = (earlier and earlier.corrects) or self._edits.corrects or latest.id
            named = tuple(self._record.named_by(corrects, name))
            districts = self._edits.districts.get(name, named)
            fields |= {"corrects": corrects, "left_out": [each for each in named if each not in districts]}
        if action != "lower":
            told = self._record.named_by(corrects if action == "correct" else None, name).values()
            fields["stage"] = next((each.stage for each in told if each.level == self._level), None)
        if action in ("lift", "lower"):
            lowest, now = earlier.lowest if earlier else {}, readings_at(self._step, name)
            fields["lowest"] = lowest | {
                gauge: min(now[gauge], lowest.get(gauge, now[gauge])) for gauge in now
            }
        nearby = self._needs.nearby(name) if action != "shelters" else {}
        return fields | {"hazard": latest.hazard, "districts": districts, "nearby": nearby}

    def _announcement(self, audience: Audience, parts: Sequence[TargetDraft]) -> Announcement:
        ours, step, edits = [p for p in parts if p.target in audience.targets], self._step, self._edits
        causes = self._causes(audience, parts)
        shelters = self.shelters_for(audience, causes)
        is_seen = any(each.startswith("report:") for part in ours for each in part.dangers)
        confirmed = audience.level == 5 and is_seen and audience.previous_level is None
        wave = self._wave_to_quote(audience, parts) if audience.hazard == "tsunami" else None
        said = Announcement(
            **audience._asdict() | step.config.areas.counts(audience.districts),
            speaker=step.plan.speaker,
            confirmed=confirmed,
            disaster_places=self._disaster_places(ours) if confirmed else (),
            added=self._added(audience, ours),
            causes=causes,
            volcano=_volcano_of(ours) if audience.hazard == "volcano" else "",
            stage=self._stage(audience, parts),
            previous_stage=self._previous_stage(audience),
            reason=edits.reason,
            note=edits.note,
            shelters=tuple(name for name in shelters if edits.shelters is None or name in edits.shelters),
            still_in_force=self.still_in_force(audience, parts),
            warnings=standing_warnings(step, audience),
            night=step.now.astimezone(JST).hour not in _DAYLIGHT_HOURS,
            tsunami_grade=wave.grade if wave else None,
            tsunami_height=wave.height if wave else "",
            tsunami_arrival=wave.arrival if wave else None,
            tsunami_announced=wave.announced if wave else None,
            drill=step.state.drill,
        )
        # A plan's advice is for people who are being told to leave.
        if self._action != "order" or said.keeps_indoors or said.stage:
            return said
        due = (a for a in step.plan.advice if a.concerns(said.hazard, said.level, said.tsunami_grade))
        return said.model_copy(update={"advice": tuple(PlanWords(say=a.say, media=a.media) for a in due)})

    def _added(self, audience: Audience, parts: Sequence[TargetDraft]) -> tuple[str, ...]:
        named = {name for part in parts for name in self._record.named_by(part.corrects, part.target)}
        return tuple(name for name in audience.districts if self._action == "correct" and name not in named)

    def _restated(self, audience: Audience, parts: Sequence[TargetDraft]) -> list[ActiveOrder]:
        """The orders that a text names, newest first: those left standing, or those that it ends."""
        lasts = audience.districts and audience.kind != "lift"
        record = self._record.after(self._action, self._level, parts) if lasts else self._record
        standing = record.standing((*audience.districts, *audience.withdrawn)[0])
        return sorted(standing, key=lambda each: (each.hazard != audience.hazard, -each.level, -each.seq))

    def _causes(self, audience: Audience, parts: Sequence[TargetDraft]) -> tuple[str, ...]:
        ours = [part for part in parts if part.target in audience.targets and part.hazard == audience.hazard]
        causes = tuple(dict.fromkeys(cause for part in ours for cause in part.causes))
        if self._action == "order":
            return causes
        # Where the cause decides what to do, a text that restates an order needs that order's cause.
        if not depends_on_cause(audience.hazard):
            return ()
        restated = self._restated(audience, parts)[0]
        return restated.causes if restated.causes or restated.hazard == "tsunami" else causes

    def _planned_stage(self) -> StageWords | None:
        if (stage := self._step.plan.stages.get(self._level)) is None:
            return None
        return StageWords(name=stage.name, say=stage.say, media=stage.media or STAGE_MEDIA)

    def _stage(self, audience: Audience, parts: Sequence[TargetDraft]) -> StageWords | None:
        if audience.level >= FIRST_EVACUATION:
            return None
        return next(each.stage for each in self._restated(audience, parts) if each.level == audience.level)

    def _previous_stage(self, audience: Audience) -> str:
        standing = (each for name in audience.districts[:1] for each in self._record.standing(name))
        return next(
            (each.stage.name for each in standing if each.stage and each.level == audience.previous_level), ""
        )

    def _disaster_places(self, parts: Sequence[TargetDraft]) -> tuple[str, ...]:
        step = self._step
        signs = (sign for part in parts for sign in step.state.situation.signs_at(part.target, step.now))
        newest = sorted(signs, key=lambda sign: sign.time, reverse=True)
        return tuple(dict.fromkeys(s.place for s in newest if s.sign in DISASTER_SIGNS and s.place))

    def _wave_to_quote(self, audience: Audience, parts: Sequence[TargetDraft]) -> Wave | None:
        if self._action == "order":
            return next(part.wave for part in parts if part.target in audience.targets)
        if self._action in ("lift", "lower"):
            return wave_now(self._step)
        # A correction or a notice of shelters restates an order, so it quotes what that order did.
        return next((o.danger.wave for o in self._restated(audience, parts) if o.hazard == "tsunami"), None)


def _volcano_of(parts: Sequence[TargetDraft]) -> str:
    facts = (fact for part in parts for met in part.grounds for fact in met.facts if fact.truth)
    return next((fact.subject for fact in facts if isinstance(fact, VolcanoFact)), "")


def readings_at(step: Step, name: str) -> dict[str, Decimal]:
    """By gauge: the latest level at each of a target's own."""
    gauges = step.plan.targets[name].gauges if name in step.plan.targets else ()
    latest = (step.state.situation.series(gauge).latest() for gauge in gauges)
    return {each.gauge: each.metres for each in latest if each and each.metres is not None}
