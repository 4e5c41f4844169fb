"""Train the network that helps letter-to-sound with vowels, on the aligned dictionary.

python -m training.vowel_network
"""

from collections import Counter

import click
import numpy as np
import torch
from torch import nn
from torch.nn import functional

from lexicon_db.sounds.letter_to_sound import ALIGNMENTS, VOWEL_NETWORK
from lexicon_db.sounds.letter_to_sound.vowel_network import (
    CLUE_COUNT,
    VowelNetwork,
    clues,
    sound_numbers,
    vowel_places,
)
from training.letter_to_sound import split_of, words_of

_WIDTH = 256
_BATCH = 512
_RATE = 4e-3
_LEAST_SEEN = 30  # times, for a sound to be told apart from the rare ones


class _Network(nn.Module):
    """`VowelNetwork`, in a form that can be trained."""

    def __init__(self, outputs: int) -> None:
        super().__init__()
        self.rows = nn.Parameter(0.1 * torch.randn(CLUE_COUNT, _WIDTH))
        self.hidden = nn.Linear(_WIDTH, _WIDTH)
        self.output = nn.Linear(_WIDTH, outputs)

    def forward(self, given: torch.Tensor) -> torch.Tensor:
        is_true = torch.zeros(len(given), CLUE_COUNT).scatter_(1, given, 1.0)
        first = (is_true @ self.rows).relu()
        return self.output(first + self.hidden(first).relu())

    def exported(self, sounds: list[str]) -> VowelNetwork:
        rows, hidden, hidden_bias, output, output_bias = (
            each.detach().numpy() for each in self.parameters()
        )
        # Torch keeps a layer's weights transposed.
        return VowelNetwork(
            np.array(sounds), rows, hidden.T, hidden_bias, output.T, output_bias
        )


def train(graphones: list[str], corpus: np.ndarray, epochs: int) -> VowelNetwork:
    """On the training words alone, so that the others can still measure it."""
    words = [w for w in words_of(graphones, corpus) if split_of(w[0]) == "train"]
    given = torch.from_numpy(np.concatenate([clues(spelling) for spelling, _ in words]))
    said = np.concatenate([own[vowel_places(spelling)] for spelling, own in words])
    seen = Counter(graphones[number][2:] for number in said)
    sounds = sorted(sound for sound, times in seen.items() if times >= _LEAST_SEEN)
    wanted = torch.from_numpy(sound_numbers(graphones, sounds)[said])
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    network = _Network(len(sounds) + 1)
    _fit(network, given, wanted, epochs)
    return network.exported(sounds)


def _fit(
    network: _Network, given: torch.Tensor, wanted: torch.Tensor, epochs: int
) -> None:
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.1, fused=True)
    steps = epochs * len(wanted.split(_BATCH))
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimizer, _RATE, total_steps=steps, pct_start=0.05
    )
    for epoch in range(epochs):
        losses = []
        for batch in torch.randperm(len(wanted)).split(_BATCH):
            loss = functional.cross_entropy(network(given[batch]), wanted[batch])
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            schedule.step()
            losses.append(loss.item())
        click.echo(f"epoch {epoch + 1}: loss {np.mean(losses):.4f}")


@click.command(help=__doc__)
@click.option("--epochs", default=6)
def main(epochs: int) -> None:
    with np.load(ALIGNMENTS) as shipped:
        graphones, corpus = shipped["graphones"].tolist(), shipped["corpus"]
    train(graphones, corpus, epochs).write(VOWEL_NETWORK)


if __name__ == "__main__":
    main()
