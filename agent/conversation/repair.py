"""One step of the talk about a name: take an answer, then choose the next question.

After a "no" it asks for the region, the first letter and the spelling, in that order.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from agent.conversation.evidence import Evidence
from agent.conversation.grounding import decide
from agent.conversation.inquiry import Inquiry, Question
from agent.conversation.narrowing import Narrowing
from agent.conversation.numbers_said import contradicts, with_numbers_checked
from agent.conversation.other_doses import (
    another_dose,
    asks_for_another_dose,
    is_amended,
    with_dose_corrected,
)
from agent.conversation.passing_names import is_in_passing
from agent.conversation.said_doses import doses_alone
from agent.conversation.settings import DialogueSettings
from agent.conversation.spelling import (
    KEYPAD,
    example_letter,
    has_an_example,
    leading_letters,
    letters_in,
    spellings_of,
)
from agent.conversation.telling_apart import (
    at_position,
    has_amounts,
    with_amount,
)
from agent.understanding.geography import within
from agent.understanding.heard import Heard, Name
from agent.understanding.name_lists import DOUBTED, at_most
from agent.understanding.numbers import with_digits
from agent.understanding.vocabulary import Vocabulary
from lexicon_db import Entry

_MOST_TRIES = 3


class Repair:
    def __init__(
        self,
        evidence: Evidence,
        vocabulary: Vocabulary,
        settings: DialogueSettings,
        by_zip: dict[str, Callable[[str], Entry | None]],
    ) -> None:
        """`by_zip` holds a look-up for each class whose entries have ZIP codes."""
        self._evidence, self._vocabulary = evidence, vocabulary
        self._narrowing = Narrowing(vocabulary, settings, evidence.lexicon)
        self.settings = settings
        self.by_zip = by_zip

    def answered(self, inquiry: Inquiry, heard: Heard) -> Inquiry | None:
        """The inquiry after a short answer to its own question, or else None."""
        inquiry = replace(inquiry, trouble=None)
        question, region = inquiry.question, self._bare_region(inquiry, heard)
        if inquiry.area and (inside := self._within(heard.text, inquiry.area)):
            return self._with_try(inquiry, inside)  # "Nice" is a town in France
        if question == "region" and region:
            return self._in_region(inquiry, region)
        if asks_for_another_dose(inquiry, heard) and is_amended(doses_alone(heard)):
            return self._with_another_dose(inquiry, heard)
        if inquiry.among:
            if narrowed := self._narrowing.narrowed(inquiry, heard):
                return narrowed
        elif question == "choose" and (entry := self._picked(inquiry, heard)):
            return replace(inquiry, entry=entry)
        if question == "choose" and region:
            return self._in_region(inquiry, region)
        return self._with_letters(inquiry, heard)

    def told(self, inquiry: Inquiry, heard: Heard, name: Name | None) -> Inquiry | None:
        """The inquiry after a name, region, ZIP code, yes or no; otherwise None."""
        inquiry = replace(inquiry, trouble=None)
        if self._is_confirmed(inquiry, heard, name):
            return replace(inquiry, entry=inquiry.offered[0])
        if asks_for_another_dose(inquiry, heard):
            return self._with_another_dose(inquiry, heard)
        code = _zip_code(heard) if inquiry.class_name in self.by_zip else None
        if code and not (name and name.region):
            entry = self.by_zip[inquiry.class_name](code)
            return replace(inquiry, entry=entry) if entry else inquiry.failed("bad_zip")
        refused = heard.says_no and bool(inquiry.entry or inquiry.offered)
        if name and not (refused and self._is_a_region(name)):
            return self._with_name(inquiry, heard, name, refused)
        if region := self._region(inquiry, heard):
            if self._is_only(region, inquiry):  # "no, Washington state"
                return Inquiry(inquiry.class_name, region=region)
            return self._in_region(
                self._refused(inquiry) if refused else inquiry, region
            )
        if refused:
            return self._after_no(inquiry)
        is_asking = inquiry.question != "name" and not inquiry.entry
        if heard.intent == "dont_know" and is_asking:
            return self._skipping(inquiry)
        return None

    def missed(self, inquiry: Inquiry, heard: Heard) -> Inquiry:
        """After a useless turn, ask for more: a short word would be misheard again."""
        longer: dict[Question, Question] = {"region": "name", "initial": "spelling"}
        may_be_misheard = heard.channel == "speech" and not inquiry.among
        question = longer.get(inquiry.question) if may_be_misheard else None
        return replace(inquiry, question=question or inquiry.question).failed("missed")

    def bears_on(self, inquiry: Inquiry, name: Name) -> bool:
        """Whether this may be another try at the inquiry's name."""
        earlier = {
            match.entry.name for said in inquiry.tries for match in said.matches[:20]
        }
        earlier |= {
            entry.name
            for entry in (*inquiry.offered, *inquiry.rejected, inquiry.entry)
            if entry
        }
        return any(
            match.entry.name in earlier
            for match in name.matches
            if match.confidence >= 0.02
        )

    def is_in_passing(self, name: Name, heard: Heard) -> bool:
        """Whether the turn may ask for something other than this name."""
        return is_in_passing(name, heard, self._vocabulary, self._evidence.lexicon)

    def _with_another_dose(self, inquiry: Inquiry, heard: Heard) -> Inquiry:
        name = another_dose(inquiry, heard, self._evidence.lexicon)
        failures = 0 if inquiry.entry else inquiry.failures
        after = self._weighed(Inquiry(inquiry.class_name, (name,), failures=failures))
        wanted = [dose for dose in doses_alone(heard) if not dose.is_refused]
        if wanted and not with_amount(name.likely_entries, wanted[-1].spoken):
            return after.failed("unlisted")
        return after

    def _with_letters(self, inquiry: Inquiry, heard: Heard) -> Inquiry | None:
        """After letters or keys that were asked for, or a spelling that was not."""
        text, question = heard.text, inquiry.question
        letters = re.sub("[^2-9]", "", text) if text.isdigit() else letters_in(text)
        if question == "initial" and heard.channel == "speech":
            letters = letters or example_letter(text)
        if question == "spelling" and heard.channel == "speech":
            letters = letters or leading_letters(text)
        is_offered_early = bool(inquiry.tries) and has_an_example(text)
        is_wanted = question in ("initial", "spelling") or is_offered_early
        if is_wanted and letters and not self._zip_fits(inquiry, heard):
            if len(letters) > 1:
                return self._spelled(inquiry, letters)
            initials = KEYPAD.get(letters, letters)
            return self._weighed(replace(inquiry, initials=initials, spelling=""))
        if len(letters) > 3 and letters.isalpha() and len(text.split()) > 3:
            inquiry = self._refused(inquiry) if heard.says_no else inquiry
            return self._spelled(inquiry, letters)
        return None

    def _spelled(self, inquiry: Inquiry, letters: str) -> Inquiry:
        """A whole spelling, with its region, overrules an earlier "no"."""
        rejected = tuple(
            entry
            for entry in inquiry.rejected
            if not inquiry.region
            or entry.region != inquiry.region
            or letters not in spellings_of(entry)
        )
        return self._weighed(replace(inquiry, spelling=letters, rejected=rejected))

    def _is_confirmed(self, inquiry: Inquiry, heard: Heard, name: Name | None) -> bool:
        """Whether the turn is a yes to the open offer, with nothing against it."""
        if inquiry.question != "confirm" or inquiry.entry or not heard.says_yes:
            return False
        if name and not self.bears_on(inquiry, name):
            return False
        if heard.channel != "keys" and contradicts(inquiry.offered[0], heard.text):
            return False
        region = name.region if name else self._region(inquiry, heard)
        return region in (None, inquiry.offered[0].region)

    def _is_a_region(self, name: Name) -> bool:
        """After a "no", "Washington" names the state."""
        return not name.region and bool(
            self._vocabulary.region(name.class_name, name.text)
        )

    def _with_name(
        self, inquiry: Inquiry, heard: Heard, name: Name, refused: bool
    ) -> Inquiry:
        if name.area:
            return self._in_area(inquiry, name, heard)
        if inquiry.area:
            name = self._within(name.text, inquiry.area) or name
        if name.matches and _is_stand_in(name.matches[0].entry):
            return inquiry.failed("missed")
        if refused:
            inquiry = self._refused(inquiry, unless=name)
        corrected = with_dose_corrected(name, heard, self._evidence.lexicon)
        checked = corrected or with_numbers_checked(name, heard)
        if self.is_in_passing(name, heard):
            checked = at_most(checked, DOUBTED)
        if corrected:  # earlier tries would bring back the dose that was given up
            inquiry = Inquiry(inquiry.class_name, failures=inquiry.failures)
        return self._with_try(inquiry, checked)

    def _after_no(self, inquiry: Inquiry) -> Inquiry:
        inquiry = replace(self._refused(inquiry), trouble="rejected")
        if rest := [entry for entry in inquiry.among if entry not in inquiry.rejected]:
            return self._narrowing.apart(inquiry, rest)
        is_typed = bool(inquiry.tries) and not any(name.clip for name in inquiry.tries)
        if inquiry.among and (is_typed or has_amounts(inquiry.among)):
            failures = inquiry.failures  # the name was right, so spelling is no use
            return Inquiry(inquiry.class_name, failures=failures, trouble="no_other")
        if is_typed and "region" in inquiry.skipped:
            return self._weighed(inquiry)  # which offers the next of that name
        return self._next_question(inquiry)

    def _skipping(self, inquiry: Inquiry) -> Inquiry:
        """The caller cannot answer the question, so another is asked."""
        question = inquiry.question
        if inquiry.among and question == "choose":
            return inquiry.failed("unsure")
        inquiry = replace(inquiry, skipped=(*inquiry.skipped, question))
        if inquiry.among and question in ("region", "which"):
            return self._narrowing.apart(inquiry, inquiry.among)
        if question == "region":
            return self._weighed(inquiry)
        return self._next_question(inquiry)

    def _with_try(self, inquiry: Inquiry, name: Name) -> Inquiry:
        in_repair = bool(inquiry.tries) and not inquiry.entry
        in_repair = in_repair and not self._narrowing.is_another(inquiry, name)
        again = in_repair and (
            self.bears_on(inquiry, name) or name.plausibility < self.settings.offer
        )
        if again and name.clip:
            tries = (*inquiry.tries, name)[-_MOST_TRIES:]
            return self._weighed(
                replace(
                    inquiry,
                    tries=tries,
                    region=name.region or inquiry.region,
                    spelling="",
                )
            )
        sure = (
            name.matches[0].entry.name
            if name.confidence >= self.settings.accept
            else None
        )
        if inquiry.entry and inquiry.entry.name == sure and not name.region:
            return inquiry  # still the Springfield that was settled before
        if inquiry.entry:
            return self._weighed(Inquiry(inquiry.class_name, (name,), name.region))
        # A different name, or one typed again, replaces the earlier tries.
        is_there = self._evidence.is_in(name, inquiry.region) or any(
            match.entry.region == inquiry.region and sure in (None, match.entry.name)
            for match in name.matches
        )
        if again or not inquiry.tries:
            keeps_region = is_there or bool(name.clip)
        else:
            keeps_region = is_there and not inquiry.rejected
        known_region = inquiry.region if keeps_region else None
        region = name.region or known_region
        rejected = tuple(
            entry for entry in inquiry.rejected if not self._insists_on(name, entry)
        )
        return self._weighed(
            Inquiry(
                inquiry.class_name,
                (name,),
                region,
                rejected=rejected,
                failures=inquiry.failures,
            )
        )

    def _insists_on(self, name: Name, entry: Entry) -> bool:
        typed_in_full = (
            not name.clip
            and name.region == entry.region
            and name.confidence >= self.settings.accept
        )
        return typed_in_full and name.matches[0].entry == entry

    def _in_region(self, inquiry: Inquiry, region: str) -> Inquiry:
        if inquiry.area and region == inquiry.region:
            return inquiry.failed("missed")
        if region == inquiry.region and not (
            inquiry.tries or inquiry.spelling or inquiry.entry
        ):
            # The name was lost again.
            return replace(inquiry, question="spelling").failed("missed")
        inquiry = replace(inquiry, region=region, entry=None, offered=(), area=None)
        if inquiry.tries or inquiry.spelling:
            return self._weighed(inquiry)
        return replace(inquiry, question="name")

    def _refused(self, inquiry: Inquiry, unless: Name | None = None) -> Inquiry:
        refused = (inquiry.entry,) if inquiry.entry else inquiry.offered
        if (
            unless
            and not unless.clip
            and inquiry.entry
            and not self.bears_on(inquiry, unless)
        ):
            return inquiry  # a change of mind, not a mistake of ours
        rejected, failures = (
            inquiry.rejected + refused,
            inquiry.failures + bool(refused),
        )
        # If the name was typed just so, it is the region that is wrong.
        as_typed = any(
            not n.clip and n.text.lower() == e.name.lower()
            for n in inquiry.tries
            for e in refused
        )
        region = None if as_typed and not unless else inquiry.region
        return replace(
            inquiry,
            entry=None,
            offered=(),
            region=region,
            rejected=rejected,
            failures=failures,
        )

    def _weighed(self, inquiry: Inquiry) -> Inquiry:
        matches = self._evidence.candidates(inquiry)
        is_spoken = not inquiry.spelling and all(name.clip for name in inquiry.tries)
        sounds = self._evidence.sounds if is_spoken else None
        decision = decide(matches, self.settings, sounds)
        if decision.move == "unknown" and (
            elsewhere := self._evidence.elsewhere(inquiry)
        ):
            decision = decide(elsewhere, self.settings)
        inquiry = replace(inquiry, entry=None, offered=(), among=())
        if decision.move == "tell_apart":
            there = [e for e in decision.entries if e.region == inquiry.region]
            rivals = there if inquiry.region and there else decision.entries
            return self._narrowing.apart(inquiry, rivals)
        if decision.move == "accept" and self._narrowing.may_act(
            inquiry, decision.entries[0]
        ):
            return replace(inquiry, entry=decision.entries[0])
        if decision.move == "accept":
            return replace(inquiry, question="confirm", offered=decision.entries)
        if decision.move == "confirm" or decision.move == "choose":
            return replace(inquiry, question=decision.move, offered=decision.entries)
        if (
            decision.move == "ask_region"
            and not inquiry.region
            and "region" not in inquiry.skipped
        ):
            return replace(inquiry, question="region")
        if decision.move == "ask_region":
            return replace(inquiry, question="confirm", offered=(matches[0].entry,))
        if (
            inquiry.tries
            and not any(name.clip for name in inquiry.tries)
            and not inquiry.rejected
        ):
            # It was typed, so asking for its letters would teach nothing.
            tries = (replace(inquiry.tries[-1], region=inquiry.region),)
            return Inquiry(
                inquiry.class_name,
                tries,
                inquiry.region,
                failures=inquiry.failures + 1,
                trouble="unknown",
            )
        narrowing = inquiry.question in ("region", "initial") and not inquiry.spelling
        return self._next_question(inquiry if narrowing else inquiry.failed("unknown"))

    def _in_area(self, inquiry: Inquiry, area: Name, heard: Heard) -> Inquiry:
        """An area says where the name in question is, or else asks for one there."""
        is_open = bool(inquiry.tries) and not inquiry.entry
        is_correction = heard.says_no or heard.plain in ("_", "in _")
        if is_open or (inquiry.tries and is_correction):
            inside = self._within(inquiry.tries[-1].text, area)
            if inside:
                return self._weighed(
                    Inquiry(inquiry.class_name, (inside,), inside.region)
                )
        return Inquiry(
            inquiry.class_name, region=area.region, area=area, failures=inquiry.failures
        )

    def _within(self, text: str, area: Name) -> Name | None:
        return within(text, area, self._evidence.lexicon)

    def _is_only(self, region: str, inquiry: Inquiry) -> bool:
        """Whether what was taken for a name was this region's own."""
        if inquiry.entry is None or inquiry.entry.region == region:
            return False
        return self._vocabulary.region(inquiry.class_name, inquiry.entry.name) == region

    def _next_question(self, inquiry: Inquiry) -> Inquiry:
        unanswered: dict[Question, bool] = {
            "region": bool(self._vocabulary.region_class[inquiry.class_name])
            and not inquiry.region,
            "initial": bool(inquiry.tries)
            and not (inquiry.initials or inquiry.spelling),
            "spelling": True,
        }
        for question, wanted in unanswered.items():
            if wanted and question not in inquiry.skipped:
                return replace(inquiry, question=question, offered=())
        failures = max(inquiry.failures, self.settings.way_out_after)
        return replace(inquiry, question="name", offered=(), failures=failures)

    def _picked(self, inquiry: Inquiry, heard: Heard) -> Entry | None:
        if heard.says_no and heard.channel != "keys":
            return None
        said = heard.names[0] if heard.names else None
        region = self._bare_region(inquiry, heard) or (said.region if said else None)
        found = [entry for entry in inquiry.offered if region in (None, entry.region)]
        if said and said.matches and not self._bare_region(inquiry, heard):
            meant = said.matches[0].entry
            found = [entry for entry in found if entry.name == meant.name]
            if meant.country:
                found = [entry for entry in found if entry.country == meant.country]
        if len(found) == 1 and not (said and said.area):
            return found[0]
        return None if said else at_position(inquiry.offered, heard)

    def _bare_region(self, inquiry: Inquiry, heard: Heard) -> str | None:
        """A region given alone, even if it passed for a name or a word like "OK"."""
        text = re.sub(r"(?i)^(?:it'?s |the one )?in (?=\w)", "", heard.text)
        if heard.channel == "speech" and len(text) <= 2:
            return None  # nobody says "hi" for Hawaii: a code is said letter by letter
        return self._vocabulary.region(inquiry.class_name, text)

    def _region(self, inquiry: Inquiry, heard: Heard) -> str | None:
        named = (
            self._vocabulary.region(inquiry.class_name, name.text)
            for name in heard.names
        )
        return heard.value_of(
            self._vocabulary.region_class[inquiry.class_name]
        ) or next(named, None)

    def _zip_fits(self, inquiry: Inquiry, heard: Heard) -> bool:
        """Five keys are a ZIP code, not a spelling, if it lies in the right region."""
        code = _zip_code(heard) if inquiry.class_name in self.by_zip else None
        entry = self.by_zip[inquiry.class_name](code) if code else None
        return bool(
            entry
            and (inquiry.region in (None, entry.region) or {"0", "1"} & set(code or ""))
        )


def _is_stand_in(entry: Entry) -> bool:
    """The recognizer's entry for expected words that no list has."""
    return entry.id < 0 and entry.latitude is None


def _zip_code(heard: Heard) -> str | None:
    found = re.search(r"\b\d{5}\b", with_digits(heard.plain))
    return found[0] if found else None
