import json
import os
import signal
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

from agent.cli.call import call
from agent.cli.chat import chat
from lexicon_db import InputError
from tests.support.talking import dialogue

WHISTLESTOP = [sys.executable, "-c", "from agent.cli import main; main()"]
HOSTILE = [
    "<script>alert</script>",
    "'; DROP TABLE entries",
    "=SUM+1",
    "/restart",
    "{place} {0}",
]


@pytest.fixture
def loaded(monkeypatch):
    """Commands get the dialogue that is loaded already, and leave it open."""

    async def stay_open():
        await dialogue().end("terminal")

    monkeypatch.setattr(dialogue(), "close", stay_open)
    monkeypatch.setattr("agent.dialogue.open_dialogue", lambda *arguments: dialogue())


def test_chat_goes_on_after_a_bad_line_and_stops_at_goodbye(loaded):
    lines = ["weather in Tulsa", "", "missing.wav", "and tomorrow", "bye", "never read"]
    result = CliRunner().invoke(chat, ["--demo", "--json"], input="\n".join(lines))
    assert [json.loads(line)["act"] for line in result.stdout.splitlines()] == [
        "answer",
        "answer",
        "other",
    ]
    assert "missing.wav" in result.stderr


@pytest.mark.parametrize("name", ["clip.wav", "no such folder/Clip.MP3"])
def test_a_missing_audio_file_is_not_taken_for_text(loaded, name):
    error = CliRunner().invoke(call, ["--demo", "hello", name]).exception
    assert isinstance(error, InputError) and name in str(error)


def test_a_word_that_names_a_file_is_still_a_word(loaded, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Tulsa").write_text("notes")
    assert "In Tulsa, Oklahoma" in CliRunner().invoke(call, ["--demo", "Tulsa"]).stdout


def test_call_prints_only_json_and_does_not_load_tensorflow():
    dialogue()  # so that the model is trained
    code = (
        "import atexit, sys;"
        "atexit.register(lambda: 'tensorflow' in sys.modules and print('tensorflow'));"
    )
    command = [
        *WHISTLESTOP[:2],
        code + WHISTLESTOP[2],
        "call",
        "--demo",
        "--json",
        "Springfield",
        "Ohio",
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    asked, answered = map(json.loads, done.stdout.splitlines())
    assert (asked["heard"], asked["act"], asked["places"]) == ("Springfield", "ask", [])
    assert answered["places"] == [
        {"name": "Springfield", "region": "OH", "role": "location", "data": {}}
    ]


def test_a_new_domain_survives_a_kill_during_training_and_its_names_stay_text(
    empty_home, borrow, tmp_path
):
    borrow("letter-to-sound", "world-towns", "time-zones", "phrases")
    folder = tmp_path / "parks"
    subprocess.run(
        [*WHISTLESTOP, "domain", "init", folder], check=True, capture_output=True
    )
    with (folder / "places.csv").open("a") as file:
        file.writelines(f'"{name}",,,\n' for name in HOSTILE)
    turns = ["tell me about yosemitee", *(f"tell me about {name}" for name in HOSTILE)]
    command = [*WHISTLESTOP, "call", "--domain", folder, "--json", *turns]

    scratch = {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | scratch,
    ) as first:
        assert any("Training" in line for line in first.stderr)
        time.sleep(0.5)
        os.killpg(first.pid, signal.SIGKILL)
    assert list(empty_home.glob("cache/.rasa-*.draft")) and not list(
        empty_home.glob("cache/rasa-*")
    )

    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert [turn["places"][0]["name"] for turn in replies] == ["Yosemite", *HOSTILE]
    assert all(
        turn["act"] == "answer" and turn["places"][0]["name"] in turn["reply"]
        for turn in replies
    )
