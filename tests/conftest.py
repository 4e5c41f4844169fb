"""What all tests share: a home, seeded property tests, and the optional data sets."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent

# Set on import, so that it holds during collection and in child processes. The folder
# outlives the run: converted models, the default lexicon and the Rasa model are built
# once. Tests must not edit that lexicon.
_HOME = Path(os.environ.get("WHISTLESTOP_TEST_HOME") or ROOT / ".test-home").absolute()
os.environ["WHISTLESTOP_HOME"] = str(_HOME)
# No server that a test starts may fetch the national gazetteer from its real address.
os.environ["WHISTLESTOP_GAZETTEER"] = "off"
os.environ["RASA_TELEMETRY_ENABLED"] = "false"
os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
# OpenBLAS's idle threads spin, on cores that the other workers need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The lexicon's tests are short, so with them last the workers end together."""
    items.sort(key=lambda item: item.path.parent.name == "lexicon_db")


@pytest.fixture
def empty_home(tmp_path, monkeypatch):
    """An empty home, for a test that changes stored state or watches it being built."""
    home = tmp_path / "home"
    monkeypatch.setenv("WHISTLESTOP_HOME", str(home))
    return home


@pytest.fixture
def borrow(empty_home):
    """`borrow("whisper")` links the shared caches so named into the empty home."""

    def link(*prefixes):
        (empty_home / "cache").mkdir(parents=True, exist_ok=True)
        for folder in (_HOME / "cache").glob("*"):
            if folder.name.startswith(prefixes):
                (empty_home / "cache" / folder.name).symlink_to(folder)

    return link


@pytest.fixture(scope="session")
def shared_data():
    """The folder of third-party data sets, which is not part of the repository."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the third-party data sets in ../shared/data")
    return folder
