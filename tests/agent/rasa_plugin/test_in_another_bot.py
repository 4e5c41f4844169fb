"""Follow docs/plugin.md in a new Rasa project."""

import importlib.util
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
import yaml

GUIDE = (Path(__file__).parents[3] / "docs" / "plugin.md").read_text()
# Rasa's own classifier imports skops, which searches every module loaded before it.
# After TensorFlow that takes longer than all the rest of the test.
RASA = [sys.executable, "-c", "import skops.io, rasa.__main__; rasa.__main__.main()"]


def merged(old, new):
    if isinstance(old, dict):
        return old | {key: merged(old.get(key), value) for key, value in new.items()}
    return old + new if isinstance(old, list) else new


def make_project(folder):
    # `rasa init` copies this folder, and then spends minutes training on it.
    shutil.copytree(
        Path(importlib.util.find_spec("rasa").origin).parent
        / "cli"
        / "initial_project",
        folder,
    )
    for name, block in re.findall(
        r"```(?:yaml|text)\n# (\S+)\n(.*?)```", GUIDE, re.DOTALL
    ):
        path = folder / name
        if path.exists():
            block = yaml.safe_dump(
                merged(yaml.safe_load(path.read_text()), yaml.safe_load(block))
            )
        path.write_text(block)


def post(url, body, kind):
    request = urllib.request.Request(url, body, {"Content-Type": kind})
    with urllib.request.urlopen(request, timeout=120) as response:
        return json.load(response)


@pytest.fixture
def bot(tmp_path):
    make_project(project := tmp_path / "bot")
    train, run = (
        line.split()
        for line in re.search(r"```sh\n(.*?)```", GUIDE, re.DOTALL)[1].splitlines()
    )
    trained = subprocess.run(
        [*RASA, *train[1:]], cwd=project, capture_output=True, text=True
    )
    assert trained.returncode == 0, trained.stderr
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*RASA, *run[1:], "--interface", "127.0.0.1", "--port", str(port)]
    with (tmp_path / "log").open("w") as log:
        server = subprocess.Popen(
            command, cwd=project, stdout=log, stderr=log, env=os.environ
        )
    try:
        url, deadline = f"http://127.0.0.1:{port}/webhooks", time.monotonic() + 600
        while True:
            assert server.poll() is None and time.monotonic() < deadline, (
                tmp_path / "log"
            ).read_text()
            try:
                urllib.request.urlopen(f"{url}/whistlestop/", timeout=5).close()
                break
            except OSError:
                time.sleep(0.3)
        yield url
    finally:
        server.kill()
        server.wait()


def test_the_guide_works(bot, tmp_path):
    def say(text):
        return post(f"{bot}/whistlestop/turn?sender=me", text.encode(), "text/plain")

    def rest(text):
        message = json.dumps({"sender": "other", "message": text}).encode()
        return [
            reply["text"]
            for reply in post(f"{bot}/rest/webhook", message, "application/json")
        ]

    assert say("hello")["reply"] == "Hey! How are you?"
    turn = say("trains from slaithwate")
    assert (turn["act"], turn["reply"]) == (
        "answer",
        "Here are the trains from Slaithwaite.",
    )
    assert turn["places"] == [
        {"name": "Slaithwaite", "region": None, "role": "station", "data": {}}
    ]

    assert rest("when is the next train") == ["From which station?"]
    assert rest("xyzzy") == ["I don't know a station called xyzzy. From which station?"]
    assert rest("Penzance Parkway") == ["Did you say Penzance?"]
    assert rest("yes") == ["Here are the trains from Penzance."]

    if shutil.which("flite"):
        clip = tmp_path / "question.wav"
        subprocess.run(
            ["flite", "-voice", "rms", "-t", "trains from Leamington Spa", "-o", clip],
            check=True,
        )
        turn = post(
            f"{bot}/whistlestop/turn?sender=voice", clip.read_bytes(), "audio/wav"
        )
        assert [place["name"] for place in turn["places"]] == ["Leamington Spa"]
