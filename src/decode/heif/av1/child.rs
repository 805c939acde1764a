//! The AV1 decoder's own process: takes jobs from its input, and writes planes to its output.

use crate::decode::heif::av1::messages::{self, Heading, Job};
use crate::decode::heif::codes::UNSPECIFIED;
use crate::format::heif::image::Nclx;
use re_rav1d::pixel::YUVRange;
use re_rav1d::{Decoder, Picture, PixelLayout, PlanarImageComponent, Settings};
use std::io::{self, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::exit;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc;

/// The exit code after a panic.
pub(super) const PANICKED: i32 = 70;
/// More do not help with one picture.
const MOST_THREADS: u32 = 16;

static IS_PANIC_EXPECTED: AtomicBool = AtomicBool::new(false);

type Decode = fn(Job) -> Option<Picture>;

pub(super) fn serve(decode: Decode) -> ! {
    // Left alone, a panic would abort with a crash report, or end one thread and leave the others waiting for it.
    panic::set_hook(Box::new(|_| {
        if !IS_PANIC_EXPECTED.load(SeqCst) {
            exit(PANICKED);
        }
    }));

    // The input closes when the parent ends, however it ends. This thread sees that even in the middle of a picture.
    let (sender, jobs) = mpsc::channel();
    std::thread::spawn(move || {
        while let Ok(job) = Job::read(&mut io::stdin().lock()) {
            let _ = sender.send(job);
        }
        exit(0);
    });
    exit(answer_all(&jobs, decode).is_err().into())
}

fn answer_all(jobs: &mpsc::Receiver<Job>, decode: Decode) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(messages::BUFFER_BYTES, io::stdout().lock());
    writeln!(out, "{}", messages::GREETING)?;
    out.flush()?;
    for job in jobs {
        match decode(job) {
            Some(picture) => write_picture(&mut out, &picture)?,
            None => messages::write_heading(&mut out, None)?,
        }
        out.flush()?;
    }
    Ok(())
}

pub(super) fn decode(job: Job) -> Option<Picture> {
    let mut settings = Settings::new();
    settings.set_n_threads(job.threads.clamp(1, MOST_THREADS));
    settings.set_max_frame_delay(1);
    settings.set_frame_size_limit(job.most_pixels);
    // Of a picture that sharpens layer by layer, only the last.
    settings.set_all_layers(false);
    let mut decoder = Decoder::with_settings(&settings).ok()?;

    match decoder.send_data(job.stream, None, None, None) {
        Err(error) if !error.is_again() => None,
        _ => decoder.get_picture().ok(),
    }
}

fn write_picture(out: &mut impl Write, picture: &Picture) -> io::Result<()> {
    let chroma_step = match picture.pixel_layout() {
        PixelLayout::I400 => [0, 0],
        PixelLayout::I420 => [2, 2],
        PixelLayout::I422 => [2, 1],
        PixelLayout::I444 => [1, 1],
    };
    let nclx = Nclx {
        primaries: code(|| picture.color_primaries() as u16),
        transfer: code(|| picture.transfer_characteristic() as u16),
        matrix: code(|| picture.matrix_coefficients() as u16),
        is_full_range: picture.color_range() == YUVRange::Full,
    };
    let (width, bits) = (picture.width(), picture.bit_depth() as u32);
    messages::write_heading(out, Some(&Heading { size: [width, picture.height()], bits, chroma_step, nclx }))?;

    let mut write_plane = |component: PlanarImageComponent, width: u32| {
        let row_bytes = (width * bits.div_ceil(8)) as usize;
        let plane = picture.plane(component);
        plane.chunks(picture.stride(component) as usize).try_for_each(|row| out.write_all(&row[..row_bytes]))
    };
    write_plane(PlanarImageComponent::Y, width)?;
    if picture.pixel_layout() != PixelLayout::I400 {
        write_plane(PlanarImageComponent::U, width.div_ceil(chroma_step[0]))?;
        write_plane(PlanarImageComponent::V, width.div_ceil(chroma_step[0]))?;
    }
    Ok(())
}

/// `re_rav1d` panics when asked for a colour code that H.273 reserves, though the picture is sound.
fn code(read: impl FnOnce() -> u16) -> u16 {
    IS_PANIC_EXPECTED.store(true, SeqCst);
    let code = panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or(UNSPECIFIED);
    IS_PANIC_EXPECTED.store(false, SeqCst);
    code
}
