"""Training leaves TensorFlow out only where nothing in the config can need it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from agent.rasa_plugin.light_training import is_light

ROOT = Path(__file__).parents[3]
TOKENS = "pipeline: [{name: WhitespaceTokenizer}]\n"
RULES = "policies: [{name: RulePolicy}]\n"


@pytest.mark.parametrize(
    "config",
    [
        "pipeline: [{name: DIETClassifier}]\n" + RULES,
        "pipeline: [{name: mine.Classifier}]\n" + RULES,
        "pipeline: [WhitespaceTokenizer]\n" + RULES,
        TOKENS + "policies: [{name: RulePolicy}, {name: TEDPolicy}]\n",
        TOKENS + "policies:\n",
        RULES,
    ],
)
def test_other_components_and_rasas_own_choice_get_all_of_rasa(tmp_path, config):
    (tmp_path / "config.yml").write_text(config)
    assert not is_light(tmp_path / "config.yml")


def test_the_starter_domain_trains_without_tensorflow(tmp_path):
    starter = ROOT / "agent" / "authoring" / "starter"
    shutil.copytree(starter / "data", tmp_path / "data")
    shutil.copy(starter / "config.yml", tmp_path)
    (tmp_path / "domain").mkdir()
    shutil.copy(starter / "domain.yml", tmp_path / "domain")
    trainer = [sys.executable, "-X", "importtime", "-m", "agent.rasa_plugin.train"]
    done = subprocess.run(
        [*trainer, starter], cwd=tmp_path, capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert (tmp_path / "model.tar.gz").exists()
    assert "rasa.model_training" in imported
    assert "tensorflow" not in imported
