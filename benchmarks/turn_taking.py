"""Questions of the traffic mix, asked fluently and then with a long pause inside.

    python -m benchmarks.turn_taking [--questions 100] [--part test] [--show]

Each is a call of its own on a simulated clock, so the machine need not be quiet.
"""

import asyncio
import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import Any

import click
import numpy as np

from agent.cli._settings import settings_option
from agent.conversation.turns import Dialogue
from agent.dialogue import open_dialogue
from agent.workspace import Workspace, open_workspace
from benchmarks.line_audio import (
    FRAME_SECONDS,
    RATE,
    clips,
    median_and_tail,
    on_the_line,
)
from benchmarks.simulated_call import Outcome, SimulatedCall
from recognizer import Audio, Context, Recognizer

_BEFORE, _AFTER = 0.6, 3.0  # seconds of hiss around a question
_WORD_SECONDS = 0.2  # we say no whole word in less
_FADE = 80  # samples


def split_at_a_word(
    samples: np.ndarray, recognizer: Recognizer, chance: random.Random
) -> tuple[np.ndarray, np.ndarray]:
    """Cut at the quietest moment near where the first pass puts a word boundary."""
    words = recognizer.glance(Audio(samples, RATE), Context()).transcript.words
    joints = [(first.end + second.start) / 2 for first, second in pairwise(words)]
    joint = round(RATE * chance.choice(joints)) if joints else len(samples) // 2
    near = range(max(_FADE, joint - 400), min(len(samples) - _FADE, joint + 400), 20)
    cut = min(near, key=lambda at: np.abs(samples[at - _FADE : at + _FADE]).sum())
    first, second = samples[:cut].copy(), samples[cut:].copy()
    first[-_FADE:] *= np.linspace(1, 0, _FADE)
    second[:_FADE] *= np.linspace(0, 1, _FADE)
    return first, second


async def ask(
    dialogue: Dialogue, *parts: np.ndarray | float, seed: int = 0
) -> tuple[Outcome, float]:
    """What came of it, and the time of the caller's last sound."""
    last_sound = len(on_the_line([_BEFORE, *parts])) / RATE
    line = on_the_line([_BEFORE, *parts, _AFTER], seed)
    return await SimulatedCall(dialogue, line).run(), last_sound


def delay(outcome: Outcome, last_sound: float) -> float:
    """To the first sound of the last reply."""
    starts = [
        now
        for before, now in pairwise([-1.0, *outcome.sounded])
        if now - before > 1.5 * FRAME_SECONDS and now > last_sound
    ]
    return starts[-1] - last_sound if starts else _AFTER


def talked_over(outcome: Outcome, last_sound: float) -> bool:
    """Whether we had time for a word before the caller was done."""
    frames = sum(moment < last_sound for moment in outcome.sounded)
    return frames * FRAME_SECONDS >= _WORD_SECONDS


def last_reply(outcome: Outcome) -> str:
    """The reply that stood at the end."""
    return outcome.turns[-1].reply if outcome.turns else ""


def story(outcome: Outcome, last_sound: float) -> str:
    """The delay, the dialogue's steps, each verdict and the reply."""
    verdicts = (f"    {verdict}: {text}" for verdict, text in outcome.verdicts)
    heading = f"  {delay(outcome, last_sound):.2f} s; {', '.join(outcome.steps)}"
    return "\n".join([heading, *verdicts, f"    > {last_reply(outcome)}"])


async def measure(
    workspace: Workspace, count: int, part: str, pause: float, show: bool
) -> None:
    """Ask each question both ways, and print the shares."""
    chance = random.Random(0)
    dialogue = await asyncio.to_thread(open_dialogue, workspace, True)
    asked = clips(workspace.lexicon, part, count)
    delays, tally = [], Counter[str]()
    for clip in asked:
        first, second = split_at_a_word(clip.samples, workspace.recognizer(), chance)
        fluent = await ask(dialogue, clip.samples)
        halting = await ask(dialogue, first, pause, second)
        delays.append(delay(*fluent))
        tally.update(fluent[0].steps)
        tally["waited"] += [verdict for verdict, _ in fluent[0].verdicts[-1:]] == [
            "short"
        ]
        tally["same"] += last_reply(fluent[0]) == last_reply(halting[0])
        tally["patient"] += not talked_over(*halting)
        if last_reply(fluent[0]) != last_reply(halting[0]):
            # Was it the pause, or is the question so hard that any change upsets it?
            again, _ = await ask(dialogue, clip.samples, seed=1)
            tally["unsteady"] += last_reply(again) != last_reply(fluent[0])
        if show:
            over = " (talked over)" * talked_over(*halting)
            click.echo(f"{clip.question.spoken} [{clip.question.voice}]{over}")
            click.echo(f"{story(*fluent)}\n{story(*halting)}")
    await dialogue.close()
    click.echo(f"{count} questions; simulated reply delay: {median_and_tail(delays)}")
    click.echo(f"{tally['glance']} first readings, {tally['finish']} recognitions")
    click.echo(f"  taken for unfinished          {tally['waited'] / count:6.1%}")
    click.echo(f"with a pause of {pause:g} s:")
    click.echo(f"  the same reply in the end     {tally['same'] / count:6.1%}")
    click.echo(f"  changed by other hiss as well {tally['unsteady'] / count:6.1%}")
    click.echo(f"  no word over the caller       {tally['patient'] / count:6.1%}")


@click.command(help=__doc__)
@click.option("--questions", default=100, show_default=True)
@click.option("--part", type=click.Choice(["tune", "test"]), default="test")
@click.option("--pause", default=1.2, show_default=True)
@click.option("--show", is_flag=True, help="Print what happened to each question.")
@settings_option
def main(
    questions: int, part: str, pause: float, show: bool, settings: dict[str, Any]
) -> None:
    workspace = open_workspace()
    settings = {**workspace.domain.recognizer, **settings}
    workspace.domain = replace(workspace.domain, recognizer=settings)
    asyncio.run(measure(workspace, questions, part, pause, show))


if __name__ == "__main__":
    main()
