"""Reply delay, gaps and processor time, as callers meet them. Use a quiet machine.

    python -m benchmarks.calls --calls 1 --every 0 --questions 30
    python -m benchmarks.calls --calls 20 --names
    python -m benchmarks.calls --calls 1 --every 0 --questions 30 --peer ../released
    python -m benchmarks.calls --calls 1 --every 20 --echo 0.2

Mock callers on loopback ask questions of the traffic mix in real time, over a line
that hisses without pause. A delay runs from their last sound to our first audible one.
"""

import asyncio
import os
import random
import time
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar
from unittest.mock import patch

import click
import numpy as np

from agent.calls.settings import CallSettings
from agent.workspace import open_workspace
from benchmarks import server_use
from benchmarks.line_audio import Clip, clips, median_and_tail
from benchmarks.live_callers import Heard, call_by_audiosocket, names_heard_by_browser
from lexicon_db.home import home
from tests.support.serving import Served, serving

T = TypeVar("T")
Scripts = Sequence[Sequence[Clip]]  # the questions of each call

_STAGES = ("first_reading", "recognition", "dialogue")
_COUNTS = (
    "turns",
    "interruptions",
    "false_alarms",
    "taken_back",
    "overloaded",
    "refusals",
)


def all_at_once(
    call: Callable[[Sequence[Clip]], Awaitable[T]], scripts: Scripts, every: float
) -> list[T]:
    """The callers dial at random moments within the first `every` seconds."""
    phases = random.Random(0)

    async def later(script: Sequence[Clip]) -> T:
        await asyncio.sleep(phases.uniform(0, every))
        return await call(script)

    async def together() -> list[T]:
        return await asyncio.gather(*map(later, scripts))

    return asyncio.run(together())


def report_delays(
    served: Served, scripts: Scripts, every: float, echo: float | None = None
) -> float:
    """Print what the callers met, and return the processor time for a question."""
    heard = Heard()
    before, used = server_use.metrics(served), server_use.processor_seconds(served)
    call = partial(call_by_audiosocket, served, every=every, heard=heard, echo=echo)
    all_at_once(call, scripts, every)
    count, after = len(heard.delays), server_use.metrics(served)
    server, voice = np.subtract(server_use.processor_seconds(served), used) / count
    spent = {name: value - before.get(name, 0) for name, value in after.items()}
    click.echo(f"  {count} questions, {heard.unanswered} unanswered")
    click.echo(f"  reply delay: {median_and_tail(heard.delays)}")
    longest_gap = 1000 * max(heard.gaps, default=0)
    click.echo(f"  gaps: {len(heard.gaps)}, the longest {longest_gap:.0f} ms")
    for stage in _STAGES:
        if times := spent.get(f"{stage}_seconds_count"):
            mean = 1000 * spent[f"{stage}_seconds_sum"] / times
            click.echo(f"  {stage}: {times:.0f} times, mean {mean:.0f} ms")
    for name in _COUNTS:
        click.echo(f"  {name}: {spent.get(f'{name}_total', 0):.0f} times")
    click.echo(
        f"  processor time for a question: {1000 * (server + voice):.0f} ms, "
        f"of which the voice {1000 * voice:.0f} ms"
    )
    return float(server + voice)


def report_names(served: Served, scripts: Scripts, every: float) -> None:
    """Print how often the towns are heard right, in the crowd and call by call."""
    _wait_until_calls_are_taken(served)
    crowded = all_at_once(
        lambda script: names_heard_by_browser(served, script, every), scripts, every
    )
    _wait_until_calls_are_taken(served)
    alone = [asyncio.run(names_heard_by_browser(served, one, None)) for one in scripts]
    click.echo(f"  names right: {np.mean(crowded):.1%}, and alone {np.mean(alone):.1%}")


def _wait_until_calls_are_taken(served: Served) -> None:
    """A server that was swamped turns callers away for a while afterwards."""
    server_use.wait_until_idle(served)
    time.sleep(CallSettings.overload_hold)


@contextmanager
def running_from(checkout: Path) -> Iterator[None]:
    """Servers started in the block run another checkout, in a home of its own."""
    here, there = Path.cwd(), str(checkout.resolve())
    with patch.dict(os.environ, PYTHONPATH=there, WHISTLESTOP_HOME=f"{home()}/peer"):
        os.chdir(there)
        try:
            yield
        finally:
            os.chdir(here)


@click.command(help=__doc__)
@click.option("--calls", default=20, show_default=True)
@click.option("--questions", default=7, show_default=True, help="In each call.")
@click.option(
    "--every",
    default=10.0,
    show_default=True,
    help="Seconds from one question to the next. With 0, callers await replies.",
)
@click.option("--echo", type=float, help="Return the reply 20 dB down, this much late.")
@click.option("--part", type=click.Choice(["tune", "test"]), default="test")
@click.option("--names", is_flag=True, help="Also compare accuracy with lone calls.")
@click.option(
    "--peer",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Another checkout of Whistlestop, to take the same calls afterwards.",
)
@click.option(
    "--set", "settings", multiple=True, help="A recognizer setting, such as model=base."
)
def main(
    calls: int,
    questions: int,
    every: float,
    echo: float | None,
    part: str,
    names: bool,
    peer: Path | None,
    settings: tuple[str, ...],
) -> None:
    asked = clips(open_workspace().lexicon, part, calls * questions)
    scripts = [asked[number::calls] for number in range(calls)]
    options = ["--demo", "--audiosocket-port=0", f"--max-calls={2 * calls}"]
    with serving(*options, *(f"--set={setting}" for setting in settings)) as served:
        server_use.wait_until_idle(served)
        click.echo(f"{calls} calls; load average {os.getloadavg()[0]:.1f}")
        ours = report_delays(served, scripts, every, echo)
        if names:
            report_names(served, scripts, every or 1)
    if peer:
        with running_from(peer), serving(*options) as served:
            server_use.wait_until_idle(served)
            click.echo(f"the peer; load average {os.getloadavg()[0]:.1f}")
            theirs = report_delays(served, scripts, every, echo)
        click.echo(f"our processor time is {ours / theirs:.2f} of the peer's")


if __name__ == "__main__":
    main()
