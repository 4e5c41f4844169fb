"""`archive add`: index files of audio."""

from functools import cache
from pathlib import Path

import click

from agent.cli._options import archive_option, json_option
from agent.cli._output import complain, tell
from agent.cli.archive.printing import clock
from agent.cli.archive.shared import model_option, progress_bar

_NAMED_IN_FULL = 20  # files passed over; more are only counted


@click.command()
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(readable=False, path_type=Path)
)
@click.option(
    "--vocabulary",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write only the words of this text; others become <oov>.",
)
@click.option(
    "--channel",
    type=click.IntRange(1),
    metavar="N",
    help="Index only this channel, counting from 1.",
)
@model_option
@archive_option
@json_option
def add(
    files: tuple[Path, ...],
    vocabulary: Path | None,
    channel: int | None,
    model: str,
    archive_path: Path | None,
    as_json: bool,
) -> int:
    """Transcribe and index recordings, or folders of them. Run it again to resume.

    A file that cannot be read is reported, the rest are done, and the status is 2.
    """
    from recognizer.acoustic.model import AcousticModel
    from recognizer.archive.documents import read_text
    from recognizer.archive.indexing import UnreadableError, add_file
    from recognizer.archive.storage import Archive, recording_name
    from recognizer.archive.vocabularies import transcriber_for
    from recognizer.settings import Settings

    transcriber = transcriber_for(read_text(vocabulary) if vocabulary else None, model)
    store = Archive(archive_path)
    status = 0
    # Not loaded before some audio has been read.
    acoustic = cache(lambda: AcousticModel(model, Settings.threads))
    for path in (path for given in files for path in recordings_at(given)):
        try:
            with progress_bar(path.name) as bar:
                done, seconds = add_file(
                    store,
                    path,
                    lambda audio: acoustic().listen(audio),
                    transcriber,
                    progress=bar.update,
                    channel=channel,
                    warn=complain,
                )
        except UnreadableError as error:
            complain(error)
            status = 2
            continue
        sides = [each.channel for each in store.of_file(path) if each.channel]
        facts = {
            "file": recording_name(path),
            "status": done,
            "seconds": round(seconds, 2),
            **({"channels": sides} if sides else {}),
        }
        text = f"{click.format_filename(path)}: {done}"
        if seconds:
            text += f" ({clock(seconds)})"
        if sides:
            text += ", as " + " and ".join(f"channel {side}" for side in sides)
        tell(as_json, facts, text)
    return status


def recordings_at(path: Path) -> list[Path]:
    """A file, or the audio files beneath a folder. Says which others it passes over."""
    from recognizer.audio_files.formats import ENDINGS

    if not path.is_dir():
        return [path]
    audio: list[Path] = []
    others: list[Path] = []
    for each in sorted(path.rglob("*")):
        if each.name[0] != "." and (each.is_symlink() or not each.is_dir()):
            is_audio = each.suffix.lower().lstrip(".") in ENDINGS
            (audio if is_audio else others).append(each)
    for each in others[:_NAMED_IN_FULL]:
        why = "a link to a folder" if each.is_dir() else "not named like audio"
        complain(f"passed over {click.format_filename(each)}: {why}")
    if rest := others[_NAMED_IN_FULL:]:
        endings = ", ".join(sorted({each.suffix or "no ending" for each in rest}))
        complain(f"passed over {len(rest):,} more ({endings})")
    return audio or [path]
