"""Train a phone head by CTC on stored features, with a checkpoint after every epoch.

python -m training.train_head FEATURES OUTPUT.onnx --layers 5,6 --rounds 1,2
"""

import time
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch.nn import functional

from training.arguments import EXISTING
from training.features import LEVELS_PER_DEVIATION, Clip, load_clips, load_scales
from training.head import Head
from training.stored_head import StoredHead

_BATCH_FRAMES = 3000
_MASKED_FRAMES, _MASKED_INPUTS = 0.1, 0.15
_WARM_UP = 0.05  # of all steps


def batches(clips: list[Clip], random: np.random.Generator) -> list[list[Clip]]:
    """Clips of like length together, in random order."""
    lengths = [len(layers[0]) for layers, _ in clips]
    grouped: list[list[Clip]] = [[]]
    for at in np.argsort(lengths + random.uniform(0, 6, len(clips))):
        if len(grouped[-1]) * lengths[at] > _BATCH_FRAMES:
            grouped.append([])
        grouped[-1].append(clips[at])
    return [grouped[at] for at in random.permutation(len(grouped))]


def run(
    head: Head, batch: list[Clip], random: np.random.Generator
) -> tuple[torch.Tensor, torch.Tensor]:
    """The log probabilities of a batch, and how many frames each clip has."""
    lengths = torch.tensor([len(layers[0]) // 2 for layers, _ in batch])
    longest, inputs = int(lengths.max()), head.project.in_features
    levels = np.zeros((len(batch), 2 * longest, inputs), np.int8)
    for row, (layers, _) in zip(levels, batch, strict=True):
        row[: len(layers[0])] = np.concatenate(layers, axis=1)
    if head.training:
        levels[random.random(levels.shape[:2]) < _MASKED_FRAMES] = 0
    mask = torch.ones(len(batch), 1, inputs)
    mask = functional.dropout(mask, _MASKED_INPUTS, head.training)
    features = torch.from_numpy(levels) * (mask / LEVELS_PER_DEVIATION)
    present = (torch.arange(longest) < lengths[:, None])[:, :, None]
    return head(features, present), lengths


def ctc_loss(
    log_probs: torch.Tensor, lengths: torch.Tensor, batch: list[Clip]
) -> torch.Tensor:
    """For each frame, so that short clips weigh no more than their length."""
    targets = [phone for _, phones in batch for phone in phones]
    total = functional.ctc_loss(
        log_probs.transpose(0, 1),
        torch.tensor(targets, dtype=torch.long),
        lengths,
        torch.tensor([len(phones) for _, phones in batch]),
        reduction="sum",
        zero_infinity=True,
    )
    return total / lengths.sum()


@torch.no_grad()
def phone_error(head: Head, clips: list[Clip]) -> float:
    """The edits that its best phones need, as a share of the phones said."""
    head.eval()
    random, errors = np.random.default_rng(0), 0
    for batch in batches(clips, random):
        log_probs, lengths = run(head, batch, random)
        for best, length, (_, said) in zip(
            log_probs.argmax(2), lengths, batch, strict=True
        ):
            labels = best[:length].unique_consecutive().tolist()
            errors += Levenshtein.distance(list(filter(None, labels)), said)
    head.train()
    return errors / sum(len(said) for _, said in clips)


def train(
    head: Head, clips: list[Clip], epochs: int, rate: float, checkpoint: Path
) -> Iterator[float]:
    """Yield each epoch's mean loss, resuming from the checkpoint if there is one."""
    optimizer = torch.optim.AdamW(
        head.parameters(), weight_decay=0.1, betas=(0.9, 0.98), fused=True
    )
    done = 0
    if checkpoint.exists():
        done, weights, moments = torch.load(checkpoint)
        head.load_state_dict(weights)
        optimizer.load_state_dict(moments)
    for epoch in range(done, epochs):
        random, losses = np.random.default_rng(epoch), []
        steps = batches(clips, random)
        for step, batch in enumerate(steps):
            progress = (epoch + step / len(steps)) / epochs
            rising = progress / _WARM_UP + 0.01
            falling = (1 - progress) / (1 - _WARM_UP)
            optimizer.param_groups[0]["lr"] = rate * min(rising, falling)
            loss = ctc_loss(*run(head, batch, random), batch)
            optimizer.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(head.parameters(), 1.0)
            optimizer.step()
            losses.append(loss.item())
        torch.save((epoch + 1, head.state_dict(), optimizer.state_dict()), checkpoint)
        yield float(np.mean(losses))


@torch.no_grad()
def blend(head: Head, other: Head, share: float) -> None:
    """Move a head's weights towards another's by a share of the way.

    A head that was trained further on little data forgets less when it is averaged
    with the one that it started from.
    """
    for own, theirs in zip(head.parameters(), other.parameters(), strict=True):
        own.lerp_(theirs, share)


@click.command(help=__doc__)
@click.argument("folder", type=EXISTING)
@click.argument("output", type=Path)
@click.option("--layers", required=True, help="Of the encoder, separated by commas.")
@click.option("--rounds", required=True, help="The seeds of the stored rounds.")
@click.option("--epochs", default=6)
@click.option("--rate", default=1.5e-3, help="The highest learning rate.")
@click.option("--width", default=384)
@click.option("--blocks", default=4)
@click.option("--start", type=EXISTING, help="Go on from this head, in its shape.")
@click.option("--keep", default=0.3, help="The share of --start in the result.")
def main(
    folder: Path,
    output: Path,
    layers: str,
    rounds: str,
    epochs: int,
    rate: float,
    width: int,
    blocks: int,
    start: Path | None,
    keep: float,
) -> None:
    torch.manual_seed(0)
    chosen = [int(layer) for layer in layers.split(",")]
    scales = load_scales(folder, chosen)
    names = (f"train{seed}" for seed in rounds.split(","))
    clips = [clip for name in names for clip in load_clips(folder, name, chosen)]
    tuning = {
        index.stem: load_clips(folder, index.stem, chosen)
        for index in sorted(folder.glob("tune*.json"))
    }
    if start:
        head = Head.of(StoredHead.read(start))
    else:
        head = Head(sum(scale.shape[1] for scale in scales.values()), width, blocks)

    def report(title: str) -> None:
        errors = (f"{n} {phone_error(head, each):.2%}" for n, each in tuning.items())
        seconds = time.process_time()
        click.echo(f"{seconds:.0f} s, {title}; phone error: {', '.join(errors)}")

    hours = sum(len(frames[0]) for frames, _ in clips) / 50 / 3600
    report(f"{hours:.1f} hours")
    for loss in train(head, clips, epochs, rate, folder / f"{output.stem}.checkpoint"):
        report(f"loss {loss:.4f}")
    if start:
        blend(head, Head.of(StoredHead.read(start)), keep)
        report("blended")
    head.export(output, scales)


if __name__ == "__main__":
    main()
