"""Generates the inputs. Each is the same on every run."""

from pathlib import Path

import numpy as np
from PIL import Image

from commands import run

SHOOT_SIZE = 400
SCAN_SIDE = 10_000
CAMERA_MODEL = "Benchmark 1"

PREDICTOR_TAG = 317
HORIZONTAL_DIFFERENCES = 2

FIRST_TIME = "2024:05:18 14:00:00"
CAMERA_TAGS = {
    "EXIF:Make": "Cutline",
    "EXIF:Model": CAMERA_MODEL,
    "EXIF:Software": "Firmware 1.0",
    "EXIF:Orientation#": "1",
    "EXIF:ModifyDate": FIRST_TIME,
    "EXIF:DateTimeOriginal": FIRST_TIME,
    "EXIF:CreateDate": FIRST_TIME,
    "EXIF:OffsetTimeOriginal": "+02:00",
    "EXIF:SubSecTimeOriginal": "25",
    "EXIF:ExposureTime": "1/1000",
    "EXIF:ShutterSpeedValue": "1/1000",
    "EXIF:FNumber": "2.8",
    "EXIF:ApertureValue": "2.8",
    "EXIF:MaxApertureValue": "2.8",
    "EXIF:ISO": "400",
    "EXIF:ExposureProgram#": "3",
    "EXIF:ExposureCompensation": "-0.3",
    "EXIF:ExposureMode#": "0",
    "EXIF:MeteringMode#": "5",
    "EXIF:LightSource#": "0",
    "EXIF:Flash#": "16",
    "EXIF:WhiteBalance#": "0",
    "EXIF:SceneCaptureType#": "0",
    "EXIF:Contrast#": "0",
    "EXIF:Saturation#": "0",
    "EXIF:Sharpness#": "0",
    "EXIF:ColorSpace#": "1",
    "EXIF:FocalLength": "135",
    "EXIF:FocalLengthIn35mmFormat": "135",
    "EXIF:LensModel": "70-200mm f/2.8",
    "EXIF:SerialNumber": "0001",
    "EXIF:GPSLatitude": "48.2",
    "EXIF:GPSLatitudeRef": "N",
    "EXIF:GPSLongitude": "16.4",
    "EXIF:GPSLongitudeRef": "E",
    "XMP:Rating": "0",
}


def scene(width: int, height: int) -> Image.Image:
    """Like a photograph to a codec: detail at every scale, hard edges, calm areas, and a sensor's grain.

    Green always exceeds blue, which tells it from a window's greys.
    """
    random = np.random.default_rng(0)

    def clouds(feature_size: int) -> np.ndarray:
        coarse = random.standard_normal((height // feature_size + 2, width // feature_size + 2), dtype=np.float32)
        return np.asarray(Image.fromarray(coarse).resize((width, height), Image.Resampling.BICUBIC))

    shapes = 18 * clouds(600) + 10 * clouds(150) + 14 * np.sign(clouds(250))
    texture = 9 * clouds(40) + 7 * clouds(10) + 5 * clouds(3)
    focus = np.clip(0.6 + 0.5 * clouds(900), 0.1, 1.2)
    grain = 1.2 * random.standard_normal((height, width), dtype=np.float32)
    green = np.clip(150 + shapes + focus * texture + grain, 70, 250)

    red = green + 22 * clouds(400) + 4 * focus * clouds(12)
    blue = green - np.clip(60 + 12 * clouds(300) + 4 * focus * clouds(12), 40, None)
    channels = [Image.fromarray(np.clip(channel, 0, 255).astype(np.uint8)) for channel in (red, green, blue)]
    return Image.merge("RGB", channels)


def write_jpeg(picture: Image.Image, path: Path) -> None:
    """As cameras code theirs, but without restart markers, which would make a parallel decode easy."""
    picture.save(path, quality=93, subsampling="4:2:2")


def write_lzw_tiff(picture: Image.Image, path: Path) -> None:
    picture.save(path, compression="tiff_lzw", tiffinfo={PREDICTOR_TAG: HORIZONTAL_DIFFERENCES})


def write_scan(path: Path) -> None:
    """An uncompressed TIFF of 300 MB, in strips."""
    part = path.with_name("part of the scan.tif")
    scene(2000, 2000).save(part)
    run(["vips", "embed", part, path, "0", "0", str(SCAN_SIDE), str(SCAN_SIDE), "--extend", "mirror"])
    part.unlink()


def camera_jpeg(folder: Path) -> bytes:
    """A 2 MP picture with a camera's Exif, thumbnail and XMP. `folder` is for temporary files."""
    picture = scene(1800, 1200)
    photo = folder / "camera.jpg"
    thumbnail = folder / "thumbnail.jpg"
    write_jpeg(picture, photo)
    write_jpeg(picture.resize((160, 107)), thumbnail)

    tags = [f"-{name}={value}" for name, value in CAMERA_TAGS.items()]
    run(["exiftool", "-overwrite_original", *tags, f"-ThumbnailImage<={thumbnail}", photo])
    return photo.read_bytes()


def write_shoot(jpeg: bytes, folder: Path) -> list[Path]:
    """Copies of `camera_jpeg`, taken five seconds apart."""
    folder.mkdir()
    files = []
    for number in range(SHOOT_SIZE):
        minutes, seconds = divmod(5 * number, 60)
        taken = FIRST_TIME.removesuffix("00:00") + f"{minutes:02}:{seconds:02}"
        file = folder / f"IMG_{number:04}.jpg"
        file.write_bytes(jpeg.replace(FIRST_TIME.encode(), taken.encode()))
        files.append(file)
    return files
