//! The files that the benchmark opens. Each input is made when a scenario first needs it.

use crate::app::bench::{Outcome, heic};
use crate::container::build::{NewIfd, build};
use crate::container::{ByteOrder, Source, Value, id};
use crate::decode::Bitmap;
use crate::error::Result;
use crate::{samples, store};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(super) const SCAN_SIZE: [u32; 2] = [30_000, 20_000];
const TAKEN: &str = "2026:05:31 14:30:00";
const BURST_FILES: usize = 60;
const HEIC_FILES: usize = 300;
const ARCHIVE_DAYS: usize = 500;
const PHOTOS_A_DAY: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Input {
    /// So many links to one 24 MP JPEG.
    Shoot(usize),
    /// Distinct 24 MP JPEGs, taken a second apart.
    Burst,
    /// Links to one 12 MP HEIC.
    Heics,
    /// A TIFF/EP of so many frames.
    Frames(usize),
    Scan,
    FlatArchive,
    ArchiveTree,
}

impl Input {
    pub(super) fn name(self) -> String {
        match self {
            Self::Shoot(count) => format!("shoot-{count}"),
            Self::Burst => format!("burst-{BURST_FILES}"),
            Self::Heics => format!("heics-{HEIC_FILES}"),
            Self::Frames(count) => format!("frames-{count}"),
            Self::Scan => format!("scan-{}x{}", SCAN_SIZE[0], SCAN_SIZE[1]),
            Self::FlatArchive => format!("flat-{}", ARCHIVE_DAYS * PHOTOS_A_DAY),
            Self::ArchiveTree => format!("tree-{}", ARCHIVE_DAYS * PHOTOS_A_DAY),
        }
    }

    pub(super) fn missing_tool(self) -> Option<String> {
        let is_missing = self == Self::Heics && !heic::has_encoder();
        is_missing.then(|| format!("{} is not installed; Debian has it in libheif-examples", heic::ENCODER))
    }

    pub(super) fn make_in(self, folder: &Path) -> Outcome {
        let path = folder.join(self.name());
        if path.exists() {
            return Ok(());
        }
        // A file that is opened brings its neighbours, so each input lies in a folder of its own.
        fs::create_dir(&path)?;
        match self {
            Self::Shoot(count) => link(&large_jpeg(folder)?, &path, count, "jpg"),
            Self::Burst => burst(&fs::read(large_jpeg(folder)?)?, &path),
            Self::Heics => link(&large_heic(folder)?, &path, HEIC_FILES, "heic"),
            Self::Frames(count) => {
                let frame = samples::tiff_ep_frame(&grainy(1500, 1000), TAKEN)?;
                Ok(write(&path.join("0.tif"), &build(ByteOrder::Little, &vec![frame; count])?)?)
            }
            Self::Scan => Ok(write(&path.join("0.tif"), &scan(SCAN_SIZE)?)?),
            Self::FlatArchive => archive(|_| path.clone()),
            Self::ArchiveTree => archive(|day| path.join(format!("{}/{}", 2000 + day / 25, day % 25))),
        }
    }
}

/// Gradients with grain, so that the JPEG is as large as a camera's.
fn grainy(width: u32, height: u32) -> Bitmap {
    let pixel = |at: u32| {
        let grain = ((at ^ (at >> 7)).wrapping_mul(0x9E37_79B1) >> 28) as u8;
        [(at % width * 220 / width) as u8 + grain, (at / width * 220 / height) as u8 + grain, 110 + grain, 255]
    };
    Bitmap { width, height, pixels: (0..width * height).map(pixel).collect() }
}

fn write(path: &Path, bytes: &Source) -> Result<()> {
    store::write_output(path, false, |out| Ok(bytes.stream(|_, piece| out.write_all(piece))?))
}

fn large_jpeg(folder: &Path) -> Outcome<PathBuf> {
    let path = folder.join("photo.jpg");
    if !path.exists() {
        write(&path, &samples::exif_jpeg(&grainy(6000, 4000), 1, TAKEN, "10")?)?;
        println!("  the 24 MP JPEG has {:.1} MB", path.metadata()?.len() as f64 / 1e6);
    }
    Ok(path)
}

fn large_heic(folder: &Path) -> Outcome<PathBuf> {
    let path = folder.join("photo.heic");
    let [width, height] = heic::THUMBNAIL_SIZE;
    let tile = grainy(heic::TILE_SIDE, heic::TILE_SIDE);
    fs::write(&path, heic::tiled(&tile, &tile.scaled(width, height)?, folder)?)?;
    println!("  the 12 MP HEIC has {:.1} MB", path.metadata()?.len() as f64 / 1e6);
    Ok(path)
}

fn link(photo: &Path, shoot: &Path, count: usize, ending: &str) -> Outcome {
    for number in 0..count {
        fs::hard_link(photo, shoot.join(format!("{number}.{ending}")))?;
    }
    Ok(())
}

fn burst(photo: &[u8], folder: &Path) -> Outcome {
    for second in 0..BURST_FILES {
        fs::write(folder.join(format!("{second}.jpg")), taken_at(photo, &format!("2026:05:31 14:30:{second:02}")))?;
    }
    Ok(())
}

/// `photo` with another time in place of [`TAKEN`], which is far quicker than coding it anew.
fn taken_at(photo: &[u8], time: &str) -> Vec<u8> {
    let mut copy = photo.to_vec();
    for at in memchr::memmem::find_iter(photo, TAKEN) {
        copy[at..at + TAKEN.len()].copy_from_slice(time.as_bytes());
    }
    copy
}

/// Small JPEGs. A day's first is a file of its own, since the benchmark saves one. The rest are links to its second.
fn archive(folder_of_day: impl Fn(usize) -> PathBuf) -> Outcome {
    let small = samples::exif_jpeg(&grainy(600, 400), 1, TAKEN, "10")?.all()?.into_owned();
    for day in 0..ARCHIVE_DAYS {
        let folder = folder_of_day(day);
        fs::create_dir_all(&folder)?;
        let path = |number: usize| folder.join(format!("{}.jpg", PHOTOS_A_DAY * day + number));
        let photo = taken_at(&small, &format!("{}:05:{:02} 14:30:00", 2000 + day / 25, 1 + day % 25));
        fs::write(path(0), &photo)?;
        fs::write(path(1), &photo)?;
        for number in 2..PHOTOS_A_DAY {
            fs::hard_link(path(1), path(number))?;
        }
    }
    Ok(())
}

/// RGB in Deflate strips of 16 rows.
fn scan([width, height]: [u32; 2]) -> Result<Source> {
    let mut strip = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    for row in 0..16 {
        strip.write_all(&Vec::from_iter((0..width).flat_map(|x| [(x / 128) as u8, row * 16, x as u8])))?;
    }
    let strips = vec![Source::from(strip.finish()?); height as usize / 16];
    let ifd = NewIfd::default()
        .with(id::IMAGE_WIDTH, Value::long(width))
        .with(id::IMAGE_LENGTH, Value::long(height))
        .with(id::BITS_PER_SAMPLE, Value::shorts(&[8; 3]))
        .with_short(id::COMPRESSION, 8)
        .with_short(id::PHOTOMETRIC, 2)
        .with_short(id::SAMPLES_PER_PIXEL, 3)
        .with_short(id::ROWS_PER_STRIP, 16)
        .with_data(id::STRIP_OFFSETS, id::STRIP_BYTE_COUNTS, strips);
    build(ByteOrder::Little, &[ifd])
}
