"""Run the served encoder over one round of examples, and store some layers as bytes.

python -m training.features DATA WORK SIZE SPLIT SEED --layers 5,6 [--share 0.1]
"""

import itertools
import json
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

import click
import numpy as np
from tqdm import tqdm

from lexicon_db.sounds.phones import PHONE_IDS
from recognizer import Audio
from recognizer.acoustic.encoder import Encoder
from recognizer.acoustic.mel import RATE
from training.arguments import EXISTING, data_argument, work_argument
from training.augment import Augmenter
from training.corpora import read_books
from training.examples import Example, draw_examples
from training.stored_head import StoredHead

LEVELS_PER_DEVIATION, MOST_LEVELS = 26, 127
_CLIPS_FOR_SCALES = 300
_BOOKS_FOR_EACH_TALKER = 40

Clip = tuple[list[np.ndarray], list[int]]  # each layer's frames, and the phone ids
Encoded = tuple[list[np.ndarray], str]  # each layer's frames, and the phones
Scales = dict[int, np.ndarray]  # each layer's mean and deviation


def load_clips(folder: Path, name: str, layers: Sequence[int]) -> list[Clip]:
    """A stored round. Its frames stay on disk until they are used."""
    index = json.loads((folder / f"{name}.json").read_text())
    ends = np.cumsum([frames for frames, _ in index])
    files = (np.memmap(folder / f"{name}.layer{n}", np.int8, "r") for n in layers)
    stores = [np.asarray(file).reshape(ends[-1], -1) for file in files]
    return [
        (
            [store[end - frames : end] for store in stores],
            [PHONE_IDS[phone] for phone in phones.split()],
        )
        for (frames, phones), end in zip(index, ends, strict=True)
    ]


def load_scales(folder: Path, layers: Iterable[int]) -> Scales:
    """Those that the folder's rounds were stored with."""
    return {layer: np.load(folder / f"scale{layer}.npy") for layer in layers}


def store_round(
    folder: Path, name: str, clips: Iterable[Encoded], scales: Scales
) -> None:
    """Write each layer's frames to a file of its own, with one index for all."""
    for layer, scale in scales.items():
        np.save(folder / f"scale{layer}.npy", scale)
    index = []
    with ExitStack() as stack:
        files = [
            stack.enter_context((folder / f"{name}.layer{layer}").open("wb"))
            for layer in scales
        ]
        for layers, phones in clips:
            for frames, scale, file in zip(layers, scales.values(), files, strict=True):
                file.write(_as_levels(frames, scale).tobytes())
            index.append((len(layers[0]), phones))
    (folder / f"{name}.json").write_text(json.dumps(index))


def _as_levels(frames: np.ndarray, scale: np.ndarray) -> np.ndarray:
    mean, deviation = scale
    levels = np.rint((frames - mean) * (LEVELS_PER_DEVIATION / deviation))
    return np.clip(levels, -MOST_LEVELS, MOST_LEVELS).astype(np.int8)


def _measured_scales(clips: Iterable[Encoded], layers: Sequence[int]) -> Scales:
    sample = [frames for frames, _ in itertools.islice(clips, _CLIPS_FOR_SCALES)]
    by_layer = map(np.concatenate, zip(*sample, strict=True))
    return {
        layer: np.stack([frames.mean(axis=0), frames.std(axis=0)])
        for layer, frames in zip(layers, by_layer, strict=True)
    }


@click.command(help=__doc__)
@data_argument
@work_argument
@click.argument("size", type=click.Choice(["base", "small"]))
@click.argument("split", type=click.Choice(["train", "tune"]))
@click.argument("seed", type=int)
@click.option("--layers", required=True, help="Of the encoder, separated by commas.")
@click.option("--share", default=1.0, help="The part of a round to draw.")
@click.option("--calls", default=0, help="How often to draw each real call.")
@click.option("--start", type=EXISTING, help="A head that will be trained further.")
def main(
    data: Path,
    work: Path,
    size: str,
    split: str,
    seed: int,
    layers: str,
    share: float,
    calls: int,
    start: Path | None,
) -> None:
    encoder, chosen = Encoder(size), [int(layer) for layer in layers.split(",")]
    books = read_books(data, "train")[::_BOOKS_FOR_EACH_TALKER]
    talkers = [Audio.read(book.path).resampled(RATE).samples for book in books]
    augment = Augmenter(seed, talkers)

    def encoded(example: Example) -> Encoded:
        samples = example.samples if example.as_it_is else augment(example.samples)
        return encoder.encode(samples, chosen)[1], example.phones

    folder = work / f"features-{size}"
    folder.mkdir(exist_ok=True)
    if start:
        scales = StoredHead.read(start).scales
    elif (folder / f"scale{chosen[0]}.npy").exists():
        scales = load_scales(folder, chosen)
    else:
        sample = draw_examples(data, work, "train", seed=0, share=0.02)
        scales = _measured_scales(map(encoded, sample), chosen)
    examples = draw_examples(data, work, split, seed, share, calls)
    clips = map(encoded, tqdm(examples, mininterval=20))
    store_round(folder, f"{split}{seed}", clips, scales)


if __name__ == "__main__":
    main()
