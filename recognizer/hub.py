"""Fetches one file of a model from Hugging Face, and verifies it."""

import hashlib
from pathlib import Path

from lexicon_db import InputError

_BLOCK_BYTES = 2**20


def download(repository: str, name: str, *, revision: str, sha256: str) -> Path:
    """The file as it was at the commit `revision`, from the hub's cache if it is there.

    A mirror may serve only the main branch. Its file is taken if the checksum is right.
    Raises InputError if the file cannot be had, or is another.
    """
    import huggingface_hub

    huggingface_hub.logging.set_verbosity_error()
    wrong: Path | None = None
    cause = ""
    is_unreachable = False
    for wanted in (revision, "main"):
        try:
            stored = huggingface_hub.hf_hub_download(
                repository, name, revision=wanted, local_files_only=is_unreachable
            )
        # The hub's client passes on the errors of whichever HTTP library it uses.
        except Exception as error:
            cause = getattr(error, "strerror", None) or type(error).__name__
            # It has retried for a long time by now, so only its cache is asked again.
            is_unreachable = "Connect" in type(error.__cause__).__name__
            continue
        if _checksum(Path(stored)) == sha256:
            return Path(stored)
        wrong = wrong or Path(stored)
    if wrong:
        raise InputError(
            f"{name} of {repository} is damaged, or is not that of revision "
            f"{revision[:7]}; delete {wrong.resolve()} and try again"
        )
    raise InputError(
        f"cannot download {repository} from the model hub, needed once ({cause})"
    )


def _checksum(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            digest.update(block)
    return digest.hexdigest()
