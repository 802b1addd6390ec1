"""Experiments over many images, formats and efforts."""

import importlib
import os
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import product
from statistics import fmean
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm.auto import tqdm

from ._errors import InvalidArgumentError
from ._native import Format, Texture, build, compare
from ._sources import as_source

_EFFORTS = {"realtime": 0, "fast": 2, "normal": 4, "high": 7, "max": 9}


def _optional(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}; install texblock[{extra}]") from error


def flip_error(reference: Any, other: Any) -> tuple[float, NDArray[np.float32]]:
    """NVIDIA's FLIP: how different two images look, from 0 to 1. It needs texblock[flip].

    Each is a Texture, an array, a Pillow image or a path. If the reference is HDR or an array of
    floats, both are taken to be linear light, and otherwise to be sRGB. Alpha is ignored.

    Returns:
        The mean, and the value of each texel.
    """
    evaluator = _optional("flip_evaluator", "flip")
    textures = [_as_texture(image) for image in (reference, other)]
    sizes = [f"{it.width}x{it.height}x{it.depth}" for it in textures]
    if sizes[0] != sizes[1] or textures[0].depth > 1:
        raise InvalidArgumentError(
            f"FLIP needs two flat images of one size, not {' and '.join(sizes)}"
        )
    colours = [np.ascontiguousarray(_upright(it)[..., :3]) for it in textures]
    dynamic_range = "HDR" if textures[0].format.is_hdr else "LDR"
    errors, mean, _ = evaluator.evaluate(*colours, dynamic_range, applyMagma=False)
    return float(mean), errors[..., 0]


def _as_texture(image: Any) -> Texture:
    source = as_source(image)
    if isinstance(source, Texture):
        return source
    return build(source, "rgba32f" if source.dtype.kind == "f" else "rgba16")


def _upright(texture: Texture) -> NDArray[np.float32]:
    axes = tuple(axis for axis, name in enumerate("yx") if name in texture.flipped)
    return np.flip(texture.decode(dtype=np.float32), axes)


_flip_error = flip_error


def sweep(
    images: Iterable[Any] | Mapping[str, Any],
    formats: Iterable[str | Format],
    efforts: Iterable[int | str] = (4,),
    *,
    channels: int = 0,
    flip_error: bool = False,
    threads: int = 1,
    show_progress: bool = True,
    **options: Any,
) -> list[dict[str, Any]]:
    """Encodes each image in each format at each effort, and returns a row for each result.

    A row has "image", "format", "effort", "bits_per_texel", "bytes", "seconds" and
    "megapixels_per_second", and the metrics of compare(), with "psnr_r" and so on for single
    channels. pandas.DataFrame() takes the list as it is, and so does plot().

    Args:
        images: Textures, arrays, Pillow images or paths, or a dict of them by name.
        formats: Names or Formats.
        efforts: As in encode().
        channels: How many count, from red on. 0 means those that image and format both have.
        flip_error: Adds the mean of flip_error().
        threads: For encoding; 1, so that speeds compare. Each is of one run, by the wall clock.
        show_progress: Shows a bar on standard error.
        options: Those of build() that keep the image's size and values, such as usage or weights.
    """
    if isinstance(images, str | os.PathLike | np.ndarray | Texture) or hasattr(images, "getbands"):
        images = [images]
    if not isinstance(images, Mapping):
        images = {_name(image, index): image for index, image in enumerate(images)}
    formats = [formats] if isinstance(formats, str | Format) else formats
    efforts = [efforts] if isinstance(efforts, int | str) else efforts
    settings = list(product(map(Format, formats), efforts))
    normal_map = bool(options.get("normal_map")) or options.get("usage") == "normal"

    rows = []
    with tqdm(total=len(images) * len(settings), disable=not show_progress, leave=False) as bar:
        for name, image in images.items():
            source = as_source(image)
            for format, effort in settings:
                # The first use of a format builds its tables, which is no part of its speed.
                build(np.zeros((8, 8, 4), np.uint8), format, effort=effort, **options)
                start = time.perf_counter()
                texture = build(source, format, effort=effort, threads=threads, **options)
                seconds = time.perf_counter() - start
                row = {"image": name, **_cost(texture, effort, seconds)}
                row |= _flat(compare(source, texture, channels=channels, normal_map=normal_map))
                if flip_error:
                    row["flip_error"] = _flip_error(source, texture)[0]
                rows.append(row)
                bar.update()
    return rows


def _name(image: Any, index: int) -> str:
    return os.fspath(image) if isinstance(image, str | os.PathLike) else str(index)


def _cost(texture: Texture, effort: int | str, seconds: float) -> dict[str, Any]:
    return {
        "format": texture.format.name,
        "effort": int(_EFFORTS.get(str(effort).lower(), effort)),
        "bits_per_texel": texture.format.bits_per_texel,
        "bytes": texture.surface().blocks.size,
        "seconds": seconds,
        "megapixels_per_second": texture.width * texture.height * texture.depth / seconds / 1e6,
    }


def _flat(metrics: dict[str, Any]) -> dict[str, Any]:
    for metric in ("rmse", "psnr"):
        values = metrics.pop(f"channel_{metric}")
        metrics |= {f"{metric}_{c}": value for c, value in zip("rgba", values, strict=False)}
    return metrics


def plot(rows: Iterable[Mapping[str, Any]], metric: str = "psnr") -> Any:
    """Draws a metric of sweep()'s rows against size and against speed. It needs texblock[plot].

    Each point is the mean over the images. An infinite one is left out.

    Returns:
        A matplotlib Figure.
    """
    groups: dict[str, dict[int, list[Mapping[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if metric not in row:
            raise InvalidArgumentError(f"a row has no {metric!r}; it has {', '.join(row)}")
        groups[row["format"]][row["effort"]].append(row)

    pyplot = _optional("matplotlib.pyplot", "plot")
    figure, axes = pyplot.subplots(1, 2, figsize=(11, 4.5), sharey=True, layout="constrained")
    for index, (format, efforts) in enumerate(groups.items()):
        for chart, key in zip(axes, ("bits_per_texel", "megapixels_per_second"), strict=True):
            x, y = (
                [fmean(row[it] for row in efforts[e]) for e in sorted(efforts)]
                for it in (key, metric)
            )
            chart.plot(x, y, marker="os^D"[index // 10 % 4], label=format)
    axes[0].set(xlabel="Bits per texel", ylabel=metric)
    axes[1].set(xlabel="Megapixels a second", xscale="log")
    for chart in axes:
        chart.grid(alpha=0.3)
    figure.legend(handles=axes[0].lines, loc="outside right center")
    return figure
