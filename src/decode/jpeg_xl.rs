//! Decodes a JPEG XL picture as it is stored, or the first frame of an animation.

use crate::decode::bitmap::{Bitmap, DeepBitmap};
use crate::decode::canvas::MISSING;
use crate::decode::progress::Progress;
use crate::decode::target::{Decoded, DecodedDeep, Target};
use crate::decode::whole;
use crate::error::{Fault, Result};
use crate::format::jxl::codestream::{Codestream, OpenStream, fault};
use jxl::api::{Event, JxlOutputBuffer, JxlParallelRunner, JxlParallelRunnerFun};
use rayon::prelude::*;

pub(super) fn picture(codestream: &Codestream, target: &Target) -> Result<Decoded> {
    let stream = open(codestream)?;
    let mut bitmap = Bitmap::blank(codestream.size[0], codestream.size[1])?;
    bitmap.pixels.fill(MISSING);
    let is_whole = draw_first_frame(stream, bitmap.pixels.as_flattened_mut(), bitmap.height, target.progress)?;

    let bitmap = whole::part_wanted(bitmap, codestream.samples.has_alpha, target)?;
    Ok(Decoded { bitmap, profile: codestream.profile.clone(), damaged: !is_whole })
}

pub(super) fn deep_picture(codestream: &Codestream, target: &Target) -> Result<DecodedDeep> {
    let stream = open(codestream)?.in_sixteen_bits()?;
    let mut bitmap = DeepBitmap::blank(codestream.size[0], codestream.size[1])?;
    let bytes = bytemuck::cast_slice_mut(&mut bitmap.pixels);
    let is_whole = draw_first_frame(stream, bytes, bitmap.height, target.progress)?;
    Ok(DecodedDeep { bitmap, profile: codestream.profile.clone(), damaged: !is_whole })
}

fn open(codestream: &Codestream) -> Result<OpenStream> {
    if codestream.has_inks {
        return Err(Fault::unsupported("JPEG XL in CMYK"));
    }
    whole::check_claim(codestream.size, codestream.bytes.len())?;
    codestream.open()
}

/// Returns whether all of the frame was there.
fn draw_first_frame(stream: OpenStream, pixels: &mut [u8], rows: u32, progress: &Progress) -> Result<bool> {
    let OpenStream { mut decoder, mut input } = stream;
    let row_bytes = pixels.len() / rows as usize;
    let mut buffers = [JxlOutputBuffer::new(pixels, rows as usize, row_bytes)];
    let mut workers = Workers { progress };

    // The decoder does not say how much is left, so steps are only chances to cancel.
    progress.begin(0);
    loop {
        let event = decoder.process(&mut input, Some(&mut buffers), Some(&mut workers));
        progress.step()?;
        match event.map_err(fault)? {
            Event::FrameComplete { .. } => return Ok(true),
            Event::BasicInfo | Event::FrameHeader => {}
            Event::NeedMoreInput { .. } | Event::Complete => break,
        }
    }

    if decoder.flush_pixels(&mut buffers, Some(&mut workers)).map_err(fault)? {
        Ok(false)
    } else {
        Err(Fault::malformed("the file ends before any of its picture"))
    }
}

/// Lends the decoder rayon's threads, which hand a panic back to the thread that asked for the picture.
struct Workers<'a> {
    progress: &'a Progress,
}

impl JxlParallelRunner for Workers<'_> {
    fn run(&mut self, count: usize, task: &JxlParallelRunnerFun<'_>) -> jxl::error::Result<()> {
        (0..count).into_par_iter().try_for_each(|index| {
            self.progress.step().map_err(std::io::Error::other)?;
            task(index)
        })
    }

    fn num_threads(&self) -> usize {
        rayon::current_num_threads()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workers_panic_reaches_the_caller_where_it_can_be_caught() {
        let progress = Progress::default();
        let run =
            || Workers { progress: &progress }.run(8, &|index| if index == 7 { panic!("broken") } else { Ok(()) });
        assert!(std::panic::catch_unwind(run).is_err());
    }
}
