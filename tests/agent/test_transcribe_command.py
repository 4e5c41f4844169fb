import json
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from agent import cli

EXAMPLE = Path(__file__).parents[2] / "examples" / "zelienople.wav"


def whistlestop(*arguments):
    program = (
        "import sys; sys.modules['rasa'] = sys.modules['torch'] = None;"
        "from agent.cli import main; main()"
    )
    return subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)],
        capture_output=True,
        text=True,
    )


def printed(*arguments):
    """In this process, where the models may be loaded already."""
    result = CliRunner().invoke(cli.whistlestop, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


def test_good_files_are_done_among_bad_ones_without_rasa_or_torch(tmp_path):
    done = whistlestop("transcribe", tmp_path / "missing.wav", EXAMPLE, "--json")
    assert done.returncode == 2
    assert (
        f"whistlestop: {tmp_path}/missing.wav: no such file or directory\n"
        in done.stderr
    )
    result = json.loads(done.stdout)
    assert result["text"] == "what's the weather in zelienople pennsylvania"
    assert result["first_pass"] == "what's the weather in <oov> pennsylvania"
    assert result["entities"][0].keys() == {
        "class",
        "name",
        "region",
        "data",
        "confidence",
        "start",
        "end",
        "alternatives",
    }
    assert result["seconds"].keys() >= {"audio", "total"}


def test_explain_shows_each_stage():
    shown = printed("transcribe", EXAMPLE, "--explain")
    for part in (
        "place: Zelienople, PA",
        "<oov>",
        "regions heard: PA",
        "shortlist of",
        "second pass",
        " ms",
    ):
        assert part in shown


def test_a_bad_setting_is_one_line():
    done = whistlestop("transcribe", EXAMPLE, "--set", "beam=wide")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "wide" in done.stderr


def test_evaluate_measures_and_reports(tmp_path):
    (tmp_path / "m.csv").write_text(
        "path,transcript,name\n"
        f"{EXAMPLE},What's the weather in Zelienople Pennsylvania,Zelienople\n"
        f"{EXAMPLE},,Denver\n"
    )
    output = printed(
        "evaluate", tmp_path / "m.csv", "--json", "--report", tmp_path / "report.html"
    )
    figures = json.loads(output)
    assert [
        figures[name]["value"]
        for name in ("word_accuracy", "name_accuracy", "recall_at_10")
    ] == [
        1,
        0.5,
        0.5,
    ]
    assert figures["name_accuracy_with_region"]["n"] == 1
    assert "Denver" in (tmp_path / "report.html").read_text()
