"""What goes wrong around the recognizer's models and caches."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from recognizer import Context, Recognizer
from recognizer.settings import Settings
from tests.support.speech import said

EXAMPLE = Path(__file__).parents[2] / "examples" / "zelienople.wav"
PROGRAM = f"""
import time
time.sleep = lambda seconds: None  # the hub's client waits between its retries

from lexicon_db import InputError
from recognizer import Recognizer
try:
    transcript = Recognizer.from_names(["Zelienople"]).transcribe({str(EXAMPLE)!r})
    print(transcript.entities[0].entry.name)
except InputError as error:
    print(error)
"""


@pytest.fixture
def without_the_hub(tmp_path):
    """Run a recognizer with no downloads kept, whose hub is a closed loopback port."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        hub = {
            "HF_ENDPOINT": f"http://127.0.0.1:{closed.getsockname()[1]}",
            "HF_HUB_CACHE": str(tmp_path / "hub"),
            "NO_PROXY": "127.0.0.1",
        }
        yield (
            lambda: (
                subprocess.run(
                    [sys.executable, "-c", PROGRAM],
                    env=os.environ | hub,
                    capture_output=True,
                    text=True,
                    check=True,
                ).stdout
            )
        )


def test_the_hub_is_not_needed_once_the_model_is_converted(without_the_hub):
    Recognizer.from_names(["Zelienople"])
    assert without_the_hub() == "Zelienople\n"


def test_an_unreachable_hub_is_one_line_and_leaves_no_half_model(
    empty_home, borrow, without_the_hub
):
    borrow("letter-to-sound")
    assert without_the_hub().startswith(
        f"cannot download openai/whisper-{Settings().sizes[0]} from the model hub"
    )
    assert not [
        path for path in (empty_home / "cache").glob("*whisper*") if path.is_dir()
    ]


def test_a_damaged_tree_or_graph_is_built_again(request):
    Recognizer.from_names(["Zelienople"])
    # A home of its own, so that no test running beside this one has its files damaged.
    own = request.getfixturevalue("empty_home") / "cache"
    request.getfixturevalue("borrow")("letter-to-sound", "whisper")
    before = set(own.glob("*"))
    settings = {"class_name": "town"}
    Recognizer.from_names(["Wetumpka", "Denver"], **settings)
    fresh = set(own.glob("*")) - before
    files = [
        file
        for folder in fresh
        if folder.name.startswith(("names", "grammar"))
        for file in folder.glob("[!.]*")
    ]
    assert {file.suffix for file in files} == {".npy", ".pickle"}
    for file in files:
        file.unlink()  # not in place: the first recognizer may still have it mapped
        file.write_bytes(b"damaged")
    recognizer = Recognizer.from_names(["Wetumpka", "Denver"], **settings)
    assert (
        recognizer.transcribe(said("Wetumpka"), Context(settings["class_name"])).text
        == "wetumpka"
    )
