"""The jobs: their inputs, each side's command, and what shows that it worked."""

import itertools
import shutil
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PIL import Image

import heic
import pictures
import proof
from commands import Command, timed
from screen import virtual_screen

CAMERA_SIZE = (6000, 4000)
PREVIEW_SIDE = 1500
COPYRIGHT = "Copyright 2024 Example Agency"

# Does the job once, checks the result, and returns the seconds that the job alone took.
Contender = Callable[[], float]


@dataclass(frozen=True)
class Workspace:
    cutline: Path
    folder: Path


@dataclass(frozen=True)
class Contest:
    cutline: Contender
    peer: Contender


@dataclass(frozen=True)
class Job:
    title: str
    command: str
    peer: str
    programs: list[str]
    set_up: Callable[[Workspace], AbstractContextManager[Contest]]


@contextmanager
def launch(space: Workspace) -> Iterator[Contest]:
    picture = pictures.scene(*CAMERA_SIZE)
    file = space.folder / "photo.jpg"
    pictures.write_jpeg(picture, file)

    with virtual_screen() as screen:

        def show(viewer: Command) -> float:
            sighting = screen.launch(viewer)
            proof.is_row_of(picture, sighting.row)
            return sighting.seconds

        yield Contest(
            cutline=lambda: show([space.cutline, file]),
            peer=lambda: show(["feh", "--scale-down", "--geometry", "1280x800+160+100", file]),
        )


@contextmanager
def preview(
    name: str, size: tuple[int, int], write: Callable[[Image.Image, Path], None], space: Workspace
) -> Iterator[Contest]:
    picture = pictures.scene(*size)
    file = space.folder / name
    write(picture, file)
    picture.thumbnail((PREVIEW_SIDE, PREVIEW_SIDE))
    result = space.folder / "preview.jpg"

    def shrink(command: Command) -> float:
        seconds = timed(command).seconds
        proof.is_preview(result, picture)
        result.unlink()
        return seconds

    # Cutline's quality is 90, with chroma halved.
    peer_result = f"{result}[Q=90,subsample-mode=on]"
    yield Contest(
        cutline=lambda: shrink([space.cutline, "export", file, "--max-size", str(PREVIEW_SIDE), "-o", result]),
        peer=lambda: shrink(["vipsthumbnail", file, "--size", str(PREVIEW_SIDE), "-o", peer_result]),
    )


@contextmanager
def read_tags(space: Workspace) -> Iterator[Contest]:
    shoot = space.folder / "shoot"
    files = pictures.write_shoot(pictures.camera_jpeg(space.folder), shoot)

    def list_tags(command: Command) -> float:
        listing = timed(command)
        proof.mentions(listing.output, pictures.CAMERA_MODEL, len(files))
        return listing.seconds

    yield Contest(
        cutline=lambda: list_tags([space.cutline, "info", "--json", shoot]),
        peer=lambda: list_tags(["exiv2", "-pa", *files]),
    )


@contextmanager
def set_copyright(space: Workspace) -> Iterator[Contest]:
    jpeg = pictures.camera_jpeg(space.folder)
    shoot = space.folder / "shoot"

    def edit_fresh_shoot(command: Command) -> float:
        files = pictures.write_shoot(jpeg, shoot)
        seconds = timed([*command, *files]).seconds
        proof.all_hold(files, ["IFD0:Copyright", "XMP-dc:Rights"], COPYRIGHT)
        shutil.rmtree(shoot)
        return seconds

    edits = ["-M", f"set Exif.Image.Copyright {COPYRIGHT}", "-M", f"set Xmp.dc.rights {COPYRIGHT}"]
    yield Contest(
        cutline=lambda: edit_fresh_shoot([space.cutline, "set", "--copyright", COPYRIGHT]),
        peer=lambda: edit_fresh_shoot(["exiv2", *edits]),
    )


@contextmanager
def caption_scan(space: Workspace) -> Iterator[Contest]:
    own_file = space.folder / "cutline.tif"
    peer_file = space.folder / "peer.tif"
    pictures.write_scan(own_file)
    shutil.copyfile(own_file, peer_file)
    # Each is longer than the last, so that none fits in the old one's place.
    captions = itertools.accumulate(itertools.repeat("A glass plate."), lambda so_far, more: f"{so_far} {more}")

    def caption(file: Path, command: Callable[[str], Command]) -> float:
        text = next(captions)
        seconds = timed([*command(text), file]).seconds
        proof.all_hold([file], ["IFD0:ImageDescription", "XMP-dc:Description"], text)
        return seconds

    yield Contest(
        cutline=lambda: caption(own_file, lambda text: [space.cutline, "set", "--caption", text]),
        peer=lambda: caption(peer_file, lambda text: ["exiftool", "-overwrite_original", f"-MWG:Description={text}"]),
    )


def preview_job(title: str, set_up: Callable[[Workspace], AbstractContextManager[Contest]], *tools: str) -> Job:
    return Job(title, f"export --max-size {PREVIEW_SIDE}", "vipsthumbnail", ["vipsthumbnail", *tools], set_up)


JOBS = {
    "launch": Job("Launch to a 24 MP JPEG on screen", "cutline FILE", "feh", ["feh", "Xvfb", "openbox"], launch),
    "jpeg": preview_job(
        f"24 MP JPEG to a {PREVIEW_SIDE} px preview", partial(preview, "photo.jpg", CAMERA_SIZE, pictures.write_jpeg)
    ),
    "lzw": preview_job(
        "24 MP LZW TIFF to the same", partial(preview, "photo.tif", CAMERA_SIZE, pictures.write_lzw_tiff)
    ),
    "heic": preview_job(
        "12 MP tiled HEIC to the same",
        partial(preview, "photo.heic", heic.PHONE_SIZE, heic.write_tiled_heic),
        "heif-enc",
    ),
    "read": Job("Read all tags of a shoot", "info --json", "Exiv2", ["exiv2", "exiftool"], read_tags),
    "write": Job("Set copyright on a shoot", "set --copyright", "Exiv2", ["exiv2", "exiftool"], set_copyright),
    "scan": Job("Caption a 300 MB TIFF", "set --caption", "ExifTool", ["exiftool", "vips"], caption_scan),
}
