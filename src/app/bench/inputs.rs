//! The files that the benchmark opens.

use crate::container::build::{NewIfd, build};
use crate::container::{ByteOrder, Source, Value, id};
use crate::decode::Bitmap;
use crate::error::Result;
use crate::{samples, store};
use std::io::Write;
use std::path::Path;

const TAKEN: &str = "2026:05:31 14:30:00";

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

/// Scenarios open what is named `KIND-COUNT` here.
pub(super) fn make(folder: &Path) -> Result<()> {
    let photo = folder.join("photo.jpg");
    write(&photo, &samples::exif_jpeg(&grainy(6000, 4000), 1, TAKEN, "10")?)?;
    println!("The 24 MP JPEG has {:.1} MB.", photo.metadata()?.len() as f64 / 1e6);
    for count in [2000, 5000, 20_000] {
        let shoot = folder.join(format!("shoot-{count}"));
        std::fs::create_dir(&shoot)?;
        (0..count).try_for_each(|number| std::fs::hard_link(&photo, shoot.join(format!("{number}.jpg"))))?;
    }
    archives(folder)?;
    let frame = samples::tiff_ep_frame(&grainy(1500, 1000), TAKEN)?;
    for count in [30, 100, 1000] {
        write(&folder.join(format!("burst-{count}")), &build(ByteOrder::Little, &vec![frame.clone(); count])?)?;
    }
    write(&folder.join("scan-1"), &scan(30_000, 20_000)?)
}

/// 50,000 files in one folder, and as many in 500. Most are links, to 500 photos, since a file's links are limited.
fn archives(folder: &Path) -> Result<()> {
    let flat = folder.join("flat-50000");
    std::fs::create_dir(&flat)?;
    let picture = grainy(600, 400);
    for day in 0..500 {
        let inner = folder.join(format!("tree-50000/{}/{}", 2000 + day / 25, day % 25));
        std::fs::create_dir_all(&inner)?;
        let photo = folder.join(format!("day-{day}.jpg"));
        let taken = format!("{}:05:{:02} 14:30:00", 2000 + day / 25, 1 + day % 25);
        write(&photo, &samples::exif_jpeg(&picture, 1, &taken, "10")?)?;
        // These are no links, since the benchmark saves the first photo.
        std::fs::copy(&photo, inner.join("0.jpg"))?;
        std::fs::copy(&photo, flat.join(format!("{}.jpg", 100 * day)))?;
        for number in 1..100 {
            std::fs::hard_link(&photo, inner.join(format!("{number}.jpg")))?;
            std::fs::hard_link(&photo, flat.join(format!("{}.jpg", 100 * day + number)))?;
        }
    }
    Ok(())
}

/// RGB in Deflate strips of 16 rows.
fn scan(width: u32, height: u32) -> Result<Source> {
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
