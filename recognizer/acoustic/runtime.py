"""How ONNX graphs are opened, and where Whisper's are kept."""

import sys
from functools import cache
from pathlib import Path

import onnxruntime

from lexicon_db.home import cached

_CONVERSION_VERSION = 1


@cache
def session(path: Path, threads: int) -> onnxruntime.InferenceSession:
    """One session for each graph, shared by every recognizer in the process."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    options.log_severity_level = 3
    options.enable_mem_pattern = False  # no two clips have the same shape
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    # Without this, 8-bit products overflow on x86 processors that lack VNNI.
    options.add_session_config_entry("session.x64quantprecision", "1")
    return onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])


def whisper_folder(size: str) -> Path:
    def build(folder: Path) -> None:
        from recognizer.acoustic.convert import convert_whisper

        print(f"Fetching and converting Whisper {size} (once)", file=sys.stderr)
        convert_whisper(size, folder)

    return cached(f"whisper-{size}-v{_CONVERSION_VERSION}", build)
