"""Checks, outside the timing, that a program did its job. Each raises `NotDone` if not."""

import json
from pathlib import Path

import numpy as np
from PIL import Image

from commands import run

# In levels of 255. Filters and JPEG's losses stay well within it; another picture does not.
MOST_MEAN_ERROR = 5.0


class NotDone(Exception):
    pass


def mean_error(found: np.ndarray, wanted: np.ndarray) -> float:
    return float(np.abs(found.astype(np.int16) - wanted).mean())


def is_preview(path: Path, wanted: Image.Image) -> None:
    with Image.open(path) as preview:
        if preview.size != wanted.size:
            raise NotDone(f"{path.name} measures {preview.size}, not {wanted.size}")
        if mean_error(np.asarray(preview.convert("RGB")), np.asarray(wanted)) > MOST_MEAN_ERROR:
            raise NotDone(f"{path.name} does not show the picture")


def is_row_of(picture: Image.Image, row: np.ndarray) -> None:
    """`row` has the RGB pixels of one line across the picture, at any scale."""
    width = len(row)
    scaled = picture.resize((width, round(width * picture.height / picture.width)), reducing_gap=2)
    if min(mean_error(row, candidate) for candidate in np.asarray(scaled)) > MOST_MEAN_ERROR:
        raise NotDone("the window does not show the picture")


def mentions(output: str, text: str, times: int) -> None:
    if output.count(text) < times:
        raise NotDone(f"'{text}' was listed {output.count(text)} times, not {times}")


def all_hold(files: list[Path], tags: list[str], value: str) -> None:
    """As ExifTool reads them. Each tag is named with its group, as in `IFD0:Copyright`."""
    for record in json.loads(run(["exiftool", "-json", "-G1", "-fast", *(f"-{tag}" for tag in tags), *files])):
        for tag in tags:
            if record.get(tag) != value:
                raise NotDone(f"{record['SourceFile']} has {record.get(tag)!r} in {tag}")
