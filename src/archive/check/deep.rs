//! Decodes every picture of a file, to find the damage that no header shows.

use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::verdict::Decoded;
use crate::decode::{self, Progress, Soundness};
use crate::error::Result;
use crate::photo::{Photo, Pixels};

pub(super) fn check(photo: &Photo, progress: &Progress, notes: &mut Notes) -> Result<Decoded> {
    let mut decoded = Decoded::default();
    for (frame_index, frame) in photo.frames.iter().enumerate() {
        for (index, rendition) in frame.renditions.iter().enumerate() {
            let (spot, clause) = match rendition.ifd() {
                Some(ifd) => (Spot::Ifd(ifd), notes.clause("4.6", "TIFF 6.0, 8")),
                None if matches!(rendition.pixels, Pixels::Jpeg(_)) => (Spot::Frame(frame_index), "T.81, B.2"),
                None => (Spot::Frame(frame_index), "Structure, picture data"),
            };
            let mut subject =
                format!("The {} of {} × {}", rendition.purpose.label(), rendition.width, rendition.height);
            if photo.frames.len() > 1 {
                subject += &format!(" in frame {}", frame_index + 1);
            }

            match decode::verify(photo, frame, index, progress)? {
                Soundness::Sound => decoded.pictures += 1,
                Soundness::Damaged(why) => {
                    decoded.pictures += 1;
                    notes.error(spot, clause, format!("{subject} is damaged: {why}."));
                }
                Soundness::Unchecked(why) => {
                    decoded.unchecked += 1;
                    notes.warning(spot, clause, format!("{subject} is unchecked: {why}."));
                }
            }
        }
    }
    Ok(decoded)
}
