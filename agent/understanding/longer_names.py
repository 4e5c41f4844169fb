"""A name that was found may be only a part of the one that was given.

"Priya Patel" is not the listed "Priya", and "Mount Denver" is not Denver. In a list of
whole names the span grows and is searched again. A town is kept, but doubted.
"""

from dataclasses import replace

from agent.understanding.found_names import NEAR_ENOUGH, Found, look_up, overlapping
from agent.understanding.geography import GENERIC_WORDS
from agent.understanding.heard import Heard, Name
from agent.understanding.name_lists import WELL_KNOWN, at_most, scaled
from agent.understanding.name_spans import JOINERS
from agent.understanding.typed_sentence import Sentence, Span
from agent.understanding.written_regions import region_after
from lexicon_db.names.said_numbers import said_numbers
from lexicon_db.names.spoken import spoken_form

_DOUBT = 0.6  # scales a name that leaves a word beside it unexplained
# Everyday words, which the evidence leaves out of a guess, but which begin many towns.
_FIRST_WORDS = frozenset("east fort lake mount new north old port south west".split())


def without_false_parts(sentence: Sentence, found: Found) -> Found:
    """Keep a longer name that the list lacks from passing as a shorter one."""
    checked: Found = {}
    for span in sorted(found, key=lambda span: span.first):
        if overlapping(span, checked):
            continue  # it has become the end of the name before it
        name = found[span]
        if span.names.whole_names_only:
            whole = _whole(sentence, span, [*checked, *_of_other_lists(span, found)])
            checked[whole] = name if whole == span else _longer(sentence, whole, name)
        elif longer := _with_its_first_word(sentence, span, checked):
            checked |= longer
        else:
            is_doubted = span.listing and _may_be_a_part(sentence, span, found)
            checked[span] = scaled(name, _DOUBT) if is_doubted else name
    return checked


def with_parts_of_names_doubted(heard: Heard) -> Heard:
    """In speech, doubt a town beside a word such as "heights" that nothing explains."""
    explained = {at for each in heard.meanings for at in range(each.first, each.last)}
    generic = {
        at
        for at, phrase in enumerate(heard.phrases)
        if phrase.text in GENERIC_WORDS and not phrase.kind and at not in explained
    }
    phrases = list(heard.phrases)
    for at, phrase in enumerate(phrases):
        has_opening = at - 1 in generic and not phrase.after_break
        has_ending = at + 1 in generic and not phrases[at + 1].after_break
        name = phrase.name
        if name and _is_a_town_alone(name) and (has_opening or has_ending):
            phrases[at] = replace(phrase, name=at_most(name, _DOUBT))
    return replace(heard, phrases=tuple(phrases))


def _is_a_town_alone(name: Name) -> bool:
    return not name.region and any(each.entry.population for each in name.matches[:1])


def _with_its_first_word(sentence: Sentence, span: Span, earlier: Found) -> Found:
    """A misspelt town with the "West" or "New" before it, if that names a town."""
    before = sentence.token(span.first - 1)
    if span.listing or not before or sentence.tokens[span.first].after_break:
        return {}
    longer = Span(span.first - 1, span.last, span.names, None, span.region)
    if before.word not in _FIRST_WORDS or overlapping(longer, earlier):
        return {}
    name = look_up(sentence, longer)
    return {longer: name} if name.confidence >= NEAR_ENOUGH else {}


def _longer(sentence: Sentence, whole: Span, part: Name) -> Name:
    """A listed name with more to it. If that is like nothing, the name is offered."""
    longer = look_up(sentence, whole)
    listed = [spoken_form(match.entry.name) for match in part.matches[:1]]
    is_in_full = listed == [spoken_form(part.text)]
    numbers = [said_numbers(spoken_form(name.text)) for name in (longer, part)]
    has_a_number = numbers[0] != numbers[1]
    if longer.plausibility >= NEAR_ENOUGH or has_a_number or not is_in_full:
        return longer
    return replace(longer, matches=scaled(part, _DOUBT).matches)


def _whole(sentence: Sentence, span: Span, others: list[Span]) -> Span:
    """The span with the numbers and strange words that stand hard against it."""
    taken = {at for other in others for at in other.covered}

    def belongs(at: int) -> bool:
        token = sentence.token(at)
        if token is None or token.kind or at in taken or sentence.rule_at(at):
            return False
        is_number = any(map(str.isdigit, token.word)) or sentence.is_number(at)
        return is_number or span.names.may_lengthen_a_name(token)

    def leads_on(at: int) -> bool:
        is_joiner = sentence.tokens[at].word in JOINERS
        return is_joiner and belongs(at + 1) and not _is_listed(sentence, span, at + 1)

    first, last = span.first, span.last
    while not sentence.tokens[first].after_break and belongs(first - 1):
        opens = sentence.tokens[first - 1].starts_sentence
        if opens and sentence.is_english(first - 1):
            break  # a verb that the domain lacks: "Page Smith", "Refill lisinopril"
        first -= 1
    if _follows_a_numbered_street(sentence, span, first) and first - 2 not in taken:
        first -= 2
    while not span.region and (token := sentence.token(last)):
        if token.after_break or not (belongs(last) or leads_on(last)):
            break
        last += 1
    if (first, last) == (span.first, span.last):
        return span
    region = region_after(sentence, last, span.names, None)
    return Span(first, last, span.names, None, region)


def _follows_a_numbered_street(sentence: Sentence, span: Span, first: int) -> bool:
    """True of Oakwood in "33rd and Oakwood"."""
    is_a_street = span.names.lexicon.style(span.names.class_name) == "street"
    if span.listing or not is_a_street or first < 2:
        return False
    number, link = sentence.tokens[first - 2 : first]
    return link.word == "and" and number.word[0].isdigit()


def _may_be_a_part(sentence: Sentence, span: Span, found: Found) -> bool:
    """Whether a word beside a town makes another place of it: "Mount Denver"."""
    assert span.listing
    is_large = span.listing.size >= WELL_KNOWN
    if is_large and span.placed:
        return False
    taken = {at for other in found for at in other.covered}
    beside = sentence.neighbours(span)
    following = sentence.token(span.last)
    is_unexplained = following and not (following.known or following.starts_sentence)
    if is_unexplained and sentence.is_capitalized(span.last):
        beside.append(span.last)  # "Paris, Frnace"
    has_capital = sentence.is_capitalized(span.first)
    for at in set(beside) - taken:
        token = sentence.tokens[at]
        if token.kind or sentence.rule_at(at):
            continue
        if sentence.is_capitalized(at) and not token.known:
            return True
        written_alike = sentence.is_capitalized(at) == has_capital
        if written_alike and span.names.may_lengthen_a_name(token):
            return True
    return False


def _is_listed(sentence: Sentence, span: Span, at: int) -> bool:
    return span.names.listing(sentence.written(at, at + 1)) is not None


def _of_other_lists(span: Span, found: Found) -> list[Span]:
    return [other for other in found if other.names is not span.names]
