"""Synthesize training speech: names, with a state or not, and the domain's sentences.

python -m training.synthesize DATA WORK
"""

import json
from pathlib import Path

import click
import numpy as np
from tqdm import tqdm

from lexicon_db import spoken_form
from recognizer.domain import load_domain
from training.arguments import data_argument, work_argument
from training.names import held_out_words, read_gazetteer, split_of
from training.questions import fill
from training.voices import speak_with_phones

# Fewer from the slowest voice and from the least natural one.
CLIPS = {
    "piper:ljspeech": 1700,
    "piper:cori": 220,
    "flite:awb": 900,
    "flite:kal16": 800,
    "espeak:en-us": 600,
}


@click.command(help=__doc__)
@data_argument
@work_argument
@click.option("--share", default=1.0, help="The part of the clips to make.")
@click.option("--sentences", default=0.28, help="The part of them that are sentences.")
def main(data: Path, work: Path, share: float, sentences: float) -> None:
    random = np.random.default_rng(1)
    domain = load_domain(Path(__file__).parent.parent / "domain")
    held_out = held_out_words(data)
    names = sorted({spoken_form(row["name"]) for row in read_gazetteer(data)})
    towns = [
        name.title()
        for name in names
        if split_of(name) == "train" and held_out.isdisjoint(name.split())
    ]
    states = list(domain.word_classes["state"])

    def town() -> str:
        return towns[random.integers(len(towns))]

    folder = work / "synthetic"
    folder.mkdir(parents=True, exist_ok=True)
    voices = random.permutation(
        [voice for voice, count in CLIPS.items() for _ in range(round(share * count))]
    )
    with (work / "synthetic.jsonl").open("w") as labels:
        for number, voice in enumerate(tqdm(voices, mininterval=10)):
            sentence = domain.sentences[random.integers(len(domain.sentences))]
            texts = [
                town(),
                f"{town()}, {random.choice(states)}",
                fill(sentence, domain, town, random),
            ]
            chances = [0.7 * (1 - sentences), 0.3 * (1 - sentences), sentences]
            text = texts[random.choice(3, p=chances)] + random.choice([".", ".", "?"])
            audio, phones = speak_with_phones(text, voice, random)
            audio.resampled(16_000).write(folder / f"{number}.wav")
            print(
                json.dumps([f"{number}.wav", " ".join(phones)]), file=labels, flush=True
            )


if __name__ == "__main__":
    main()
