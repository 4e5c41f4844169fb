"""Write the list benchmark's tuning calls as sets for `training.fit_scoring`.

python -m benchmarks.list_tuning_sets WORK [--calls 40]
"""

from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import click

from agent.workspace import Workspace
from benchmarks.made_up_lists import LISTS
from benchmarks.own_lists import on_the_line, requests_for, workspace_for
from training.arguments import work_argument
from training.clips import Clip, write_set
from training.voices import VOICES


def first_turns(
    example: str, workspace: Workspace, count: int, work: Path
) -> Iterator[Clip]:
    """Whole names, short forms, and names that are only nearly listed."""
    entries = workspace.lexicon.entries(next(iter(workspace.domain.classes)))
    requests = requests_for(example, entries, count)
    for request, voice in zip(requests, cycle(VOICES["tune"])):
        audio = on_the_line(request.sentence, voice, work)
        name = "" if request.kind == "near" else request.entry.name
        yield Clip(audio, voice, request.sentence, name, is_call=True)


@click.command(help=__doc__)
@work_argument
@click.option("--calls", default=40, help="Of each kind, for each list.")
def main(work: Path, calls: int) -> None:
    domains = work / "domains"
    domains.mkdir(parents=True, exist_ok=True)
    for example in LISTS:
        workspace = workspace_for(example, "tune", domains)
        clips = first_turns(example, workspace, calls, domains)
        write_set(work / "sets" / f"tune-{example}", clips)


if __name__ == "__main__":
    main()
