"""Writes a HEIC as phones do: a grid of HEVC tiles (ISO/IEC 23008-12, 6.6.2.3).

Debian 12's heif-enc makes no grids, so it codes each tile, and the container is put together here.
Run alone, `python3 heic.py FILE` writes one of 12 MP.
"""

import math
import struct
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from commands import run
from pictures import scene

PHONE_SIZE = (4032, 3024)
TILE_SIDE = 512
GRID_ID = 1
HIDDEN = 1
ESSENTIAL = 0x80


@dataclass(frozen=True)
class Tile:
    configuration_box: bytes
    data: bytes


def write_tiled_heic(picture: Image.Image, path: Path) -> None:
    columns = math.ceil(picture.width / TILE_SIDE)
    rows = math.ceil(picture.height / TILE_SIDE)
    tiles = []
    for top in range(0, picture.height, TILE_SIDE):
        for left in range(0, picture.width, TILE_SIDE):
            tiles.append(encode_tile(picture.crop((left, top, left + TILE_SIDE, top + TILE_SIDE))))
    if any(tile.configuration_box != tiles[0].configuration_box for tile in tiles):
        raise ValueError("heif-enc gave the tiles different parameters")

    grid = struct.pack(">4B2H", 0, 0, rows - 1, columns - 1, picture.width, picture.height)
    items = [grid, *(tile.data for tile in tiles)]

    # With the data first, its offsets do not depend on the size of what lists them.
    file_type = box(b"ftyp", b"heic", bytes(4), b"mif1", b"heic")
    data_start = len(file_type) + len(box(b"mdat"))
    meta = full_box(
        b"meta",
        full_box(b"hdlr", bytes(4), b"pict", bytes(13)),
        full_box(b"pitm", words(GRID_ID)),
        *item_list(len(tiles)),
        item_properties(picture, tiles),
        item_locations(items, data_start),
    )
    path.write_bytes(file_type + box(b"mdat", *items) + meta)


def encode_tile(picture: Image.Image) -> Tile:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "tile.png")
        coded = Path(folder, "tile.heic")
        picture.save(source, compress_level=0)
        run(["heif-enc", "--quality", "55", "-p", "preset=veryfast", "--output", coded, source])
        file = coded.read_bytes()
    return Tile(first_box(file, b"hvcC"), first_box(file, b"mdat")[len(box(b"mdat")) :])


def tile_ids(count: int) -> range:
    return range(GRID_ID + 1, GRID_ID + 1 + count)


def item_list(tile_count: int) -> list[bytes]:
    """The boxes that name the items, and give the grid its tiles."""
    entries = [full_box(b"infe", words(GRID_ID, 0), b"grid\0", version=2)]
    for tile_id in tile_ids(tile_count):
        entries.append(full_box(b"infe", words(tile_id, 0), b"hvc1\0", version=2, flags=HIDDEN))
    references = box(b"dimg", words(GRID_ID, tile_count, *tile_ids(tile_count)))
    return [full_box(b"iinf", words(len(entries)), *entries), full_box(b"iref", references)]


def item_properties(picture: Image.Image, tiles: list[Tile]) -> bytes:
    # sRGB's primaries and curve, and heif-enc's default: the BT.601 matrix, at full range.
    colour = box(b"colr", b"nclx", words(1, 13, 6), b"\x80")
    grid_size = full_box(b"ispe", struct.pack(">2I", *picture.size))
    tile_size = full_box(b"ispe", struct.pack(">2I", TILE_SIDE, TILE_SIDE))
    properties = box(b"ipco", colour, grid_size, tile_size, tiles[0].configuration_box)

    # Each item has a count, and then its properties by their places above, from 1.
    links = [words(GRID_ID) + bytes([2, 1, 2])]
    for tile_id in tile_ids(len(tiles)):
        links.append(words(tile_id) + bytes([3, 1, 3, 4 | ESSENTIAL]))
    return box(b"iprp", properties, full_box(b"ipma", struct.pack(">I", len(links)), *links))


def item_locations(items: list[bytes], offset: int) -> bytes:
    four_byte_offsets_and_lengths = b"\x44\x00"
    entries = []
    for item_id, item in enumerate(items, GRID_ID):
        entries.append(words(item_id, 0, 1) + struct.pack(">2I", offset, len(item)))
        offset += len(item)
    return full_box(b"iloc", four_byte_offsets_and_lengths, words(len(entries)), *entries)


def words(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}H", *numbers)


def box(kind: bytes, *parts: bytes) -> bytes:
    body = b"".join(parts)
    return struct.pack(">I4s", 8 + len(body), kind) + body


def full_box(kind: bytes, *parts: bytes, version: int = 0, flags: int = 0) -> bytes:
    return box(kind, struct.pack(">I", version << 24 | flags), *parts)


def first_box(file: bytes, kind: bytes) -> bytes:
    start = file.index(kind) - 4
    return file[start : start + int.from_bytes(file[start : start + 4], "big")]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: heic.py FILE")
    write_tiled_heic(scene(*PHONE_SIZE), Path(sys.argv[1]))
