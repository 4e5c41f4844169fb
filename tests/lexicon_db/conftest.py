import pytest

from lexicon_db import Lexicon

TOWNS = """name,state,latitude,longitude,timezone,population
Portland,OR,45.52,-122.68,America/Los_Angeles,652503
Portland,ME,43.66,-70.26,America/New_York,66881
St. Marys,PA,41.43,-78.56,America/New_York,12738
Zelienople,PA,40.79,-80.14,America/New_York,3709
"""


@pytest.fixture
def lexicon(tmp_path):
    return Lexicon(tmp_path / "names.db")


@pytest.fixture
def write(tmp_path):
    def write(content, name="names.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def towns_file(write):
    return write(TOWNS, "towns.csv")


@pytest.fixture
def towns(lexicon, towns_file):
    lexicon.import_file(towns_file)
    return lexicon


@pytest.fixture(scope="session")
def us_places():
    return Lexicon.default()
