"""The line network: a small U-Net whose deepest level sees some twenty pitches along a line."""

from __future__ import annotations

from itertools import pairwise
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from processing.lines.learned.channels import SIZE_STEP
from processing.training.storage import export_onnx

_WIDTHS = (32, 48, 64, 80)  # at 1/4, 1/8, 1/16 and 1/32 of the input


def _layer(
    inputs: int, outputs: int, kernel: tuple[int, int] = (3, 3), stride: int = 1
) -> nn.Sequential:
    padding = (kernel[0] - 1) // 2, (kernel[1] - 1) // 2
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


class _Residual(nn.Module):
    def __init__(self, width: int, kernel: tuple[int, int] = (3, 3)) -> None:
        super().__init__()
        self.layer = _layer(width, width, kernel)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.layer(features)


class LineNetwork(nn.Module):
    """Page channels (N, 2, H, W) to logits of the two outputs named in `learned.channels`."""

    def __init__(self) -> None:
        super().__init__()
        a, b, c, d = _WIDTHS
        self.down = nn.ModuleList(
            [
                nn.Sequential(_layer(2, 16, (4, 4), 2), _layer(16, a, stride=2), _Residual(a)),
                nn.Sequential(_layer(a, b, stride=2), _Residual(b), _Residual(b)),
                nn.Sequential(_layer(b, c, stride=2), _Residual(c), _Residual(c, (3, 5))),
                nn.Sequential(_layer(c, d, stride=2), _Residual(d, (3, 5)), _Residual(d, (3, 5))),
            ]
        )
        self.narrow = nn.ModuleList(_layer(i, o, (1, 1)) for i, o in pairwise(_WIDTHS[::-1]))
        self.up = nn.ModuleList([_Residual(c), _Residual(b, (3, 5)), _layer(a, a)])
        # Four outputs a cell give half-size maps without the cost of a half-size decoder.
        self.fine_head = nn.Conv2d(a, 3 * 4, 1)
        self.coarse_head = nn.Conv2d(b, 6, 1)
        assert self.fine_head.bias is not None
        nn.init.constant_(self.fine_head.bias, -3.0)

    def forward(self, page: Tensor) -> tuple[Tensor, Tensor]:
        skips = [page]
        for level in self.down:
            skips.append(level(skips[-1]))
        decoded = [skips.pop()]
        for narrow, level in zip(self.narrow, self.up, strict=True):
            larger = functional.interpolate(narrow(decoded[-1]), scale_factor=2.0)
            decoded.append(level(larger + skips.pop()))
        fine = functional.pixel_shuffle(self.fine_head(decoded[-1]), 2)
        return fine, self.coarse_head(decoded[-2])


def export(network: LineNetwork, path: Path) -> None:
    axes = {n: {2: f"{n}_height", 3: f"{n}_width"} for n in ("page", "fine", "coarse")}
    export_onnx(network, torch.zeros(1, 2, SIZE_STEP, SIZE_STEP), path, axes)
