"""Train the shipped letter network. Run again with the same arguments to resume."""

from __future__ import annotations

import argparse
import pickle
import sys
import time
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from processing.training.letters.export import Reader
from processing.training.letters.generated import generate_page
from processing.training.letters.network import LetterNetwork
from processing.training.letters.optimise import Learner
from processing.training.letters.pages import read_transcribed
from processing.training.letters.samples import Sample, draw_batch, page_samples
from processing.training.storage import load_checkpoint, save_checkpoint

GENERATED_PAGES = {"russian-pen": 900, "russian-font": 360, "latin-font": 240}
SHARES = {"real": 0.58, "russian-pen": 0.3, "russian-font": 0.06, "latin-font": 0.06}
FRAMES = 2048
PEAK_RATE = 0.005


def _pool(name: str, pages: Path, work: Path) -> list[Sample]:
    kept = work / f"{name}.pickle"
    if kept.exists():
        return list(pickle.loads(kept.read_bytes()))
    if name == "real":
        written = map(read_transcribed, sorted(pages.rglob("*.xml")))
        samples = [sample for page in written for sample in page_samples(*page)]
    else:
        drawn = (generate_page(name, seed) for seed in range(GENERATED_PAGES[name]))
        samples = [sample for page in drawn for sample in page_samples(*page)]
    kept.with_suffix(".part").write_bytes(pickle.dumps(samples))
    kept.with_suffix(".part").replace(kept)
    return samples


def _train(pools: list[list[Sample]], steps: int, checkpoint: Path) -> LetterNetwork:
    torch.manual_seed(0)
    learner = Learner(LetterNetwork(), decay=0.08)
    average = AveragedModel(learner.network, None, None, get_ema_multi_avg_fn(0.95), True)
    parts = {"network": learner.network, "average": average, **learner.optimisers}
    losses = []
    for step in range(load_checkpoint(checkpoint, parts) + 1, steps + 1):
        torch.manual_seed(step)
        batch = draw_batch(np.random.default_rng(step), pools, list(SHARES.values()), FRAMES)
        rate = PEAK_RATE * min(step / 60, 1, 0.01 + (1 - step / steps) / 0.7)
        losses.append(learner.step(batch, rate))
        if step % 8 == 0:
            average.update_parameters(learner.network)
        if step % 100 == 0 or step == steps:
            save_checkpoint(checkpoint, step, parts)
            report = f"step {step}: loss {np.mean(losses[-100:]):.3f}, {time.process_time():.0f} s"
            print(report, file=sys.stderr)
    learner.network.load_state_dict(average.module.state_dict())
    return learner.network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=Path, help="a folder of images with PAGE or ALTO truth")
    parser.add_argument("work", type=Path, help="a folder for samples, checkpoints and the result")
    parser.add_argument("--steps", type=int, default=10000)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    arguments.work.mkdir(parents=True, exist_ok=True)
    pools = [_pool(name, arguments.pages, arguments.work) for name in SHARES]
    reader = Reader(_train(pools, arguments.steps, arguments.work / "checkpoint.pt"))
    reader.fit_projection([sample for pool in pools for sample in pool[::100]])
    reader.write(arguments.work / "letters.onnx")


if __name__ == "__main__":
    main()
