"""Imports point one way, and the heavy frameworks stay where they belong."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = ("lexicon_db", "recognizer", "agent", "training", "benchmarks")

# What is imported: the only folders that may import it.
ALLOWED = {
    "recognizer": ("recognizer", "agent", "training", "benchmarks"),
    "agent": ("agent", "training", "benchmarks"),
    "training": ("training", "benchmarks"),
    "benchmarks": ("benchmarks",),
    "tests": ("benchmarks",),
    "rasa": ("agent/rasa_plugin", "benchmarks"),
    "rasa_sdk": ("agent/rasa_plugin", "benchmarks"),
    "torch": ("training", "benchmarks"),
    "transformers": ("training", "benchmarks"),
}


def imports(source):
    """Each module named by an import anywhere in the source, with its line."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node.lineno) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module, node.lineno
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
            yield from ((arg.value, node.lineno) for arg in node.args[:1] if isinstance(arg, ast.Constant))


def breaches(path, source):
    return [
        f"{path}:{line} imports {module}"
        for module, line in imports(source)
        if not any(path.is_relative_to(folder) for folder in ALLOWED.get(module.split(".")[0], PACKAGES))
    ]


@pytest.mark.parametrize("package", PACKAGES)
def test_imports_point_one_way(package):
    files = list((ROOT / package).rglob("*.py"))
    assert files
    assert [line for file in files for line in breaches(file.relative_to(ROOT), file.read_bytes())] == []


@pytest.mark.parametrize(
    ("path", "source"),
    [
        ("lexicon_db/a.py", "from recognizer import Audio"),
        ("recognizer/a.py", "def late():\n    import agent.turns"),
        ("agent/dialogue/a.py", "from rasa.core import agent"),
        ("agent/a.py", "importlib.import_module('torch')"),
    ],
)
def test_a_breach_is_noticed(path, source):
    assert len(breaches(Path(path), source)) == 1
