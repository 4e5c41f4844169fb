"""Fetches Piper's voice, and cuts its graph so that it can run a little at a time."""

import shutil
from pathlib import Path

import onnx

from agent.calls.voice.graphs import (
    as_images,
    in_integers,
    input_of,
    part,
    without_mask,
)
from lexicon_db.home import cached
from recognizer.hub import download

_REPOSITORY = "rhasspy/piper-voices"
_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
# The graph is cut at a node known by name, so no other revision will do.
_REVISION = "787e2bde51f316fdd6727dbe37b765f37c766413"
_MASK = "/Cast_2_output_0"
_CHECKSUMS = {
    "": "6f52a751e2349abe7a76735eb09dc1875298c77ea2342ffd2fef79ff81b87f22",
    ".json": "141d612cc0a95ed7efc1ca936b845c2364967f2e9217c5dbfcf69fc4d6c65860",
}


def voice_folder() -> Path:
    """Holds voice.json and four graphs. Downloads 63 MB the first time."""
    return cached("voice-ljspeech-medium-4", _build)


def _build(folder: Path) -> None:
    shutil.copyfile(_download(".json"), folder / "voice.json")
    model = onnx.load(_download(""))
    text = [each.name for each in model.graph.input]
    drawn = input_of(model, "/flow/flows.7/Slice")
    latents = input_of(model, "/dec/conv_pre/Conv")
    upsampled = input_of(model, "/dec/ups.1/ConvTranspose")
    samples = model.graph.output[0].name
    flow = without_mask(part(model, [drawn, _MASK], latents), _MASK)
    # The flow's input is half noise by design, so rounding is not heard there.
    graphs = {
        "encoder": part(model, text, drawn),
        "flow": in_integers(flow, "/flow/"),
        "coarse": as_images(part(model, [latents], upsampled)),
        "fine": as_images(part(model, [upsampled], samples)),
    }
    for name, graph in graphs.items():
        onnx.save(graph, folder / f"{name}.onnx")


def _download(suffix: str) -> Path:
    return download(
        _REPOSITORY, _VOICE + suffix, revision=_REVISION, sha256=_CHECKSUMS[suffix]
    )
