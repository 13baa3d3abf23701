"""Small PNG files that depend on the drawing alone."""

import io
from os import PathLike
from pathlib import Path
from typing import BinaryIO

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ._style import style

_SHADES = 128


def save(figure: Figure, target: str | PathLike[str] | BinaryIO) -> None:
    """Write a PNG to a path, whose folder is made if need be, or to an open binary file.

    The same drawing gives the same bytes under one version of matplotlib. Saving freezes the
    figure's layout. For other formats, use `figure.savefig`.
    """
    if isinstance(target, str | PathLike):
        target = Path(target)
        if target.suffix.lower() != ".png":
            raise ValueError(f"{target} must end in .png; figure.savefig writes other formats")
        target.parent.mkdir(parents=True, exist_ok=True)
    drawn = io.BytesIO()
    with style():
        figure.savefig(drawn, format="png", pil_kwargs={"compress_level": 0})
        # A second layout would start from the first one's result, and differ by a pixel.
        figure.set_layout_engine("none")
    _with_palette(Image.open(drawn).convert("RGB")).save(target, format="PNG", optimize=True)


def _with_palette(image: Image.Image) -> Image.Image:
    """A third of the size. Each entry is the commonest colour of those it stands for.

    Their mean, which Pillow takes, would tint the white background and the lines' own colours.
    """
    small = image.quantize(_SHADES, Image.Quantize.FASTOCTREE)
    pixels = np.asarray(image).reshape(-1, 3)
    codes = pixels.astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)
    _, first, counts = np.unique(codes, return_index=True, return_counts=True)
    entries = np.asarray(small).ravel()
    palette = np.zeros((_SHADES, 3), np.uint8)
    for pixel in first[np.argsort(counts, kind="stable")]:
        palette[entries[pixel]] = pixels[pixel]
    small.putpalette(palette.tobytes())
    small.info.clear()
    return small
