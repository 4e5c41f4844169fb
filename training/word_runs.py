"""Count the runs of words in crowd workers' queries, for the built-in domain.

    python -m training.word_runs DATA

No wording of the traffic mix is counted, from either of its halves.
"""

import csv
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import click

from agent.understanding.reader import Reader
from agent.understanding.vocabulary import Vocabulary
from agent.workspace import BUILT_IN_DOMAIN, open_workspace
from lexicon_db import spoken_form
from lexicon_db.sounds.dictionary import dictionary
from recognizer.domain.definition import END, START
from recognizer.domain.word_runs import LONGEST_RUN
from recognizer.domain.words import words_of
from recognizer.graph.grammar import STRAY
from training import traffic
from training.arguments import data_argument

T = TypeVar("T")
Tokens = tuple[str, ...]

_FILES = ("sgd_train.tsv", "snips_getweather_train.tsv", "clinc_train.tsv")
_LEAST_SEEN = 2  # a rarer word counts as a stray, and a rarer run of three not at all
_LEAST_COUNT = 0.15
_DRAWS = 12  # of each sentence, with other dates in it
_STATE_SHARE = 0.3  # of towns are said with their state
_CLINC_INTENTS = ("weather", "book_flight", "flight_status")
_ONLY_TYPED = re.compile(r"/|:\d+:")  # 10/21/2024, 05:00:34
_AS_SAID = {"pm": "p m", "whats": "what's", "im": "i'm", "alot": "a lot"}
_CLASSES = ("state", "airline", "airport")

# The queries ask about a few days of one March. Callers ask about any.
_MONTHS = """january february march april may june july august september october
    november december""".split()
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()
_DAYS = [spoken_form(f"{day}th") for day in range(1, 32)]
_STAND_INS = {"{month}": _MONTHS, "{weekday}": _WEEKDAYS, "{day}": _DAYS}
_DAY = re.compile(r"\b\d{1,2}(st|nd|rd|th)\b", re.IGNORECASE)
_AFTER_AN_HOUR = re.compile(r"(?<!\bi) am\b")
_SHORT_MONTH = re.compile(r"(?i)\b(jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec)\b\.?")


def count_runs(sentences: Sequence[Tokens]) -> dict[Tokens, float]:
    """Runs of one to three tokens, with how often each would be said."""
    sentences = _without_rare_words(sentences)
    seen = Counter(run for tokens in sentences for run in _runs(tokens))
    chance = random.Random(0)
    counts: defaultdict[Tokens, float] = defaultdict(float)
    for tokens in sentences:
        for _ in range(_DRAWS):
            said = [(START, START), *_said(tokens, chance), (END, END)]
            for pairs in _windows(said):
                sources, run = zip(*pairs, strict=True)
                # A run with a state put in, or half a date, has not been seen at all.
                is_rare = 0 < seen[sources] < _LEAST_SEEN
                if len(run) < LONGEST_RUN or not is_rare:
                    counts[run] += 1 / _DRAWS
    del counts[(START,)]
    return {run: count for run, count in counts.items() if count >= _LEAST_COUNT}


def _without_rare_words(sentences: Sequence[Tokens]) -> list[Tokens]:
    seen = Counter(token for tokens in sentences for token in tokens)

    def kept(token: str) -> str:
        is_word = token.startswith("{") or token in dictionary()
        return token if is_word and seen[token] >= _LEAST_SEEN else STRAY

    return [tuple(map(kept, tokens)) for tokens in sentences]


def _runs(tokens: Tokens) -> Iterator[Tokens]:
    return map(tuple, _windows([START, *tokens, END]))


def _windows(items: list[T]) -> Iterator[list[T]]:
    for length in range(1, LONGEST_RUN + 1):
        for start in range(len(items) - length + 1):
            yield items[start : start + length]


def _said(tokens: Tokens, chance: random.Random) -> Iterator[tuple[str, str]]:
    """Each word of one way to say the sentence, after the token that it comes from."""
    for token, following in zip(tokens, (*tokens[1:], END), strict=True):
        for word in chance.choice(_STAND_INS.get(token, [token])).split():
            yield token, word
        lacks_state = token == "{place}" and following != "{state}"
        if lacks_state and chance.random() < _STATE_SHARE:
            yield "{state}", "{state}"


def read_sentences(data: Path, reader: Reader) -> list[Tokens]:
    """The queries that are in scope, and whose wording the traffic mix lacks."""
    in_mix = {
        spoken_form(wording)
        for half in ("tune", "test")
        for wordings in traffic.wordings(data, half).values()
        for wording in wordings
    }
    sentences = []
    for name in _FILES:
        with (data / "queries" / name).open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        for row in rows:
            if not _is_usable(row):
                continue
            pieces = _pieces(row, reader)
            around_places = " ".join(p for p in pieces if p != "{place}")
            if spoken_form(around_places) not in in_mix:
                sentences.append(tuple(t for each in pieces for t in _tokens(each)))
    return sentences


def _is_usable(row: dict[str, str]) -> bool:
    is_clinc = row["intent"].islower()
    is_in_scope = not is_clinc or row["intent"] in _CLINC_INTENTS
    return is_in_scope and not _ONLY_TYPED.search(row["text"])


def _pieces(row: dict[str, str], reader: Reader) -> list[str]:
    """Stretches of the text, with "{class}" for each place, state, airline or airport.

    Places are those that the corpus labels, or else those that we find in the text.
    """
    text = row["text"]
    spans = [
        (int(start), int(end), "state" if slot == "state" else "place")
        for slot, start, end in re.findall(r"(\w+):(\d+)-(\d+)", row["place_spans"])
    ]
    for phrase in reader.typed(text).phrases:
        is_new = all(phrase.end <= a or b <= phrase.start for a, b, _ in spans)
        if is_new and phrase.kind in ("place", *_CLASSES):
            spans.append((phrase.start, phrase.end, phrase.kind))
    pieces, at = [], 0
    for start, end, kind in sorted(spans):
        pieces += [text[at:start], f"{{{kind}}}"]
        at = end
    return [*pieces, text[at:]]


def _tokens(piece: str) -> Iterator[str]:
    if piece.startswith("{"):
        yield piece
        return
    piece = _SHORT_MONTH.sub("March", piece)
    for number, part in enumerate(_DAY.split(piece)):
        if number % 2:
            yield "{day}"
        else:
            words = words_of(traffic.in_words(part))
            said = " ".join(_AS_SAID.get(word, word) for word in words)
            yield from map(_generalized, _AFTER_AN_HOUR.sub(" a m", said).split())


def _generalized(word: str) -> str:
    if word in _MONTHS and word != "may":
        return "{month}"
    return "{weekday}" if word in _WEEKDAYS else word


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    workspace = open_workspace()
    reader = Reader(Vocabulary(workspace.domain), workspace.lexicon)
    sentences = read_sentences(data, reader)
    runs = count_runs(sentences)
    lines = [f"{' '.join(run)}\t{count:.2f}\n" for run, count in sorted(runs.items())]
    (BUILT_IN_DOMAIN / "word_runs.tsv").write_text("".join(["words\tcount\n", *lines]))
    click.echo(f"{len(runs):,} runs from {len(sentences):,} queries")


if __name__ == "__main__":
    main()
