"""Synthetic callers ask the three example domains for entries of 3,000-name lists.

python -m benchmarks.own_lists [--calls 30] [--part test] [--seed 1] [--peer 15]

Each list gets three kinds of call over the simulated telephone line: whole names, short
forms, and names that are nearly listed. The caller answers questions aloud. The peer is
faster-whisper small, whose text is matched to the list by spelling and Metaphone.
"""

import asyncio
import hashlib
import random
import shutil
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

import click

from agent.conversation.turns import Dialogue, Turn
from agent.dialogue import open_dialogue
from agent.workspace import Workspace, open_workspace
from benchmarks.list_callers import ASKERS, Request
from benchmarks.made_up_lists import EXAMPLES, LISTS, write_table
from lexicon_db import Entry, spoken_form
from recognizer import Audio
from recognizer.evaluation.telephone import simulate_line
from training.voices import VOICES, speak

_ENTRIES = 3000
_KINDS = 3  # of call: whole, short and near
_MOST_TURNS = 3
_ORDINALS = "first", "second", "third", "fourth", "fifth"


def workspace_for(example: str, part: str, work: Path) -> Workspace:
    """A copy of an example, with a list of 3,000 entries."""
    folder = work / f"{example}-{part}"
    shutil.copytree(EXAMPLES / example, folder, dirs_exist_ok=True)
    file_name, make = LISTS[example]
    write_table(folder / file_name, make(_ENTRIES, part))
    return open_workspace(folder)


def requests_for(
    example: str, entries: Sequence[Entry], count: int, seed: int = 0
) -> list[Request]:
    """`count` requests of each kind, in turn, for different entries."""
    pick = random.Random(f"{example} {seed}" if seed else example)
    asker = ASKERS[example](entries, pick)
    order = sorted(entries, key=lambda entry: sorted(entry.data.items()))
    pick.shuffle(order)
    kinds = cycle([asker.whole, asker.short, asker.near])
    return [
        ask(entry) for ask, entry in zip(kinds, order[: _KINDS * count], strict=False)
    ]


def on_the_line(text: str, voice: str, work: Path, turn: int = 0) -> Audio:
    """A sentence as it arrives by telephone, with other noise in each turn.

    The clean speech is kept for next time.
    """
    # Flite and Festival spell out any word with an accent.
    text = unicodedata.normalize("NFKD", text.replace("ł", "l"))
    text = text.encode("ascii", "ignore").decode()
    key = hashlib.sha1(f"{voice} {text}".encode()).hexdigest()
    path = work / f"{key}.wav"
    if not path.exists():
        speak(text, voice).write(path)
    return simulate_line(Audio.read(path), seed=int(key[:6], 16) + turn)


def _reply(turn: Turn, request: Request) -> str:
    """What a cooperative caller says next."""
    offered = [mention.entry == request.entry for mention in turn.places]
    if turn.act == "confirm":
        return "Yes." if any(offered) else f"No, {request.in_full}."
    if len(offered) > 1 and any(offered[: len(_ORDINALS)]):
        return f"The {_ORDINALS[offered.index(True)]} one."
    if "which department" in turn.reply.lower():
        return f"{request.region}."
    if "what letter" in turn.reply.lower():
        return f"It starts with {request.name[0]}."
    return f"{request.in_full}."


async def _place_call(
    dialogue: Dialogue, request: Request, voice: str, work: Path
) -> tuple[set[str], list[str]]:
    """What came of a call, and its lines."""
    outcomes, lines, words = set(), [], request.sentence
    for number in range(1 if request.kind == "near" else _MOST_TURNS):
        speech = await dialogue.hear("caller", on_the_line(words, voice, work, number))
        turn = await dialogue.respond("caller", speech)
        lines.append(f"  {words}  [{turn.heard}]  {turn.reply}")
        firsts = [entity.matches[0].entry for entity in speech.transcript.entities]
        if not number and [entry.name for entry in firsts] == [request.entry.name]:
            outcomes.add("right first")
        if turn.act == "answer":
            answered = [mention.entry for mention in turn.places]
            if request.kind != "near" and answered == [request.entry]:
                outcomes |= {"reached", "at once"} if not number else {"reached"}
            else:
                outcomes.add("wrong")
                numbers = {_digits(entry.name) for entry in answered}
                if numbers != {_digits(request.listed_as or request.entry.name)}:
                    outcomes.add("wrong number")
            break
        words = _reply(turn, request)
    await dialogue.end("caller")
    return outcomes, lines


def _digits(name: str) -> str:
    return "".join(letter for letter in name if letter.isdigit() or letter == ".")


class _Peer:
    """It is told which of Whisper's words are the name, and is given names as said."""

    def __init__(self, example: str, entries: Sequence[Entry]) -> None:
        from benchmarks.peers import FasterWhisper, FuzzyMatcher
        from lexicon_db import SpokenName

        asker = ASKERS[example](entries, random.Random(0))
        self._names = {entry: spoken_form(asker.as_said(entry)) for entry in entries}
        self._matcher = FuzzyMatcher(
            [SpokenName(name, name, (), (e,)) for e, name in self._names.items()]
        )
        self._whisper = FasterWhisper("small", threads=1)

    def hits(self, request: Request, audio: Audio) -> list[bool]:
        """Whether it found the entry's name, under each weighting of its matcher."""
        from recognizer.evaluation.manifest import Labelled

        truth = Labelled(Path(), request.sentence, (request.name,))
        found = self._matcher(self._whisper(audio), truth)
        return [name == self._names[request.entry] for name in found]


@click.command(help=__doc__)
@click.argument("examples", nargs=-1, type=click.Choice(list(LISTS)))
@click.option("--calls", default=30, help="Of each kind, for each list.")
@click.option("--part", type=click.Choice(["tune", "test"]), default="test")
@click.option("--seed", default=1, help="Chooses the entries and their sentences.")
@click.option("--peer", default=0, help="Give the peer this many whole names a list.")
@click.option("--peer-only", is_flag=True)
@click.option("--show", is_flag=True, help="Print each call.")
@click.option(
    "--work", type=Path, default=Path(tempfile.gettempdir()) / "whistlestop-lists"
)
def main(
    examples: tuple[str, ...],
    calls: int,
    part: str,
    seed: int,
    peer: int,
    peer_only: bool,
    show: bool,
    work: Path,
) -> None:
    """Print, for each list and kind of call, how many had each outcome."""
    work.mkdir(parents=True, exist_ok=True)
    for example in examples or LISTS:
        workspace = workspace_for(example, part, work)
        entries = workspace.lexicon.entries(next(iter(workspace.domain.classes)))
        voices = cycle(VOICES[part])
        requests = list(
            zip(requests_for(example, entries, calls, seed), voices, strict=False)
        )
        if not peer_only:
            _measure(example, open_dialogue(workspace), requests, work, show)
        if peer:
            wholes = [each for each in requests if each[0].kind == "whole"]
            _measure_peer(example, _Peer(example, entries), wholes[:peer], work)


def _measure_peer(
    example: str, peer: _Peer, requests: list[tuple[Request, str]], work: Path
) -> None:
    hits = [
        peer.hits(request, on_the_line(request.sentence, voice, work))
        for request, voice in requests
    ]
    best = max(map(sum, zip(*hits, strict=True)))
    click.echo(f"{example}, peer: {best} of {len(hits)} whole names right first")


def _measure(
    example: str,
    dialogue: Dialogue,
    requests: list[tuple[Request, str]],
    work: Path,
    show: bool,
) -> None:
    tallies: dict[str, Counter[str]] = {}
    for request, voice in requests:
        outcomes, lines = asyncio.run(_place_call(dialogue, request, voice, work))
        tallies.setdefault(request.kind, Counter()).update({"calls", *outcomes})
        if show:
            title = f"{request.kind}: {request.entry.name} ({voice}) {sorted(outcomes)}"
            click.echo("\n".join([title, *lines]))
    for kind, tally in tallies.items():
        shown = ["right first", "at once", "reached"] if kind != "near" else []
        counts = [f"{each} {tally[each]}" for each in (*shown, "wrong", "wrong number")]
        click.echo(f"{example}, {tally['calls']} {kind}: {', '.join(counts)}")


if __name__ == "__main__":
    main()
