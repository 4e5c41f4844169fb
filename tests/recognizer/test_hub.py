import hashlib

import pytest

from lexicon_db import InputError
from recognizer.hub import download

PINNED = "0123456789" * 4


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """Downloads from a made-up hub that holds the given content at each revision."""

    def fetch(held):
        def hub(repository, name, revision, local_files_only):
            if revision not in held:
                raise ConnectionError
            (tmp_path / revision).write_bytes(held[revision])
            return str(tmp_path / revision)

        monkeypatch.setattr("huggingface_hub.hf_hub_download", hub)
        checksum = hashlib.sha256(b"weights").hexdigest()
        return download("a/b", "model.onnx", revision=PINNED, sha256=checksum)

    return fetch


def test_the_pinned_revision_is_taken_though_main_has_moved_on(fetch):
    assert fetch({PINNED: b"weights", "main": b"newer"}).read_bytes() == b"weights"


def test_a_mirror_of_main_alone_will_do(fetch):
    assert fetch({"main": b"weights"}).read_bytes() == b"weights"


@pytest.mark.parametrize("held", [{"main": b"newer"}, {PINNED: b"weigh"}])
def test_another_file_is_refused(fetch, held):
    with pytest.raises(InputError, match="damaged, or is not that of revision 0123456"):
        fetch(held)


def test_an_unreachable_hub_is_one_clear_line(fetch):
    with pytest.raises(InputError, match=r"cannot download a/b .*ConnectionError"):
        fetch({})


def test_an_unreachable_hub_is_not_waited_for_twice(monkeypatch):
    offline = []

    def hub(repository, name, revision, local_files_only):
        offline.append(local_files_only)
        raise FileNotFoundError from ConnectionError()

    monkeypatch.setattr("huggingface_hub.hf_hub_download", hub)
    with pytest.raises(InputError, match="cannot download"):
        download("a/b", "model.onnx", revision=PINNED, sha256="")
    assert offline == [False, True]
