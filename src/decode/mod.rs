//! From a frame to pixels: segments, codec, samples, colour, scale, orientation.

mod bitmap;
mod canvas;
mod channels;
mod codec;
mod coded;
mod colour;
mod colour_model;
mod compression;
pub(crate) mod deep;
mod heif;
pub(crate) mod icc;
mod jpeg;
mod jpeg_xl;
mod layout;
mod layout_tags;
mod png;
mod progress;
mod raster;
mod render;
mod request;
mod samples;
mod sensor;
mod srgb;
mod target;
#[cfg(test)]
mod tests;
mod unpack;
mod verify;
mod webp;
mod whole;
mod ycbcr;

pub(crate) use bitmap::{Bitmap, DeepBitmap, Rect, over_white};
pub(crate) use channels::Channels;
pub(crate) use heif::av1::serve_if_asked as serve_as_decoder_if_asked;
pub(crate) use icc::Output;
pub(crate) use layout::photometric;
pub(crate) use progress::Progress;
#[cfg(feature = "gui")]
pub(crate) use raster::coarse::coarse;
pub(crate) use render::{FALLBACK_NOTICE, as_jpeg_stream, decode, pixel_aspect};
pub(crate) use request::{Picture, Request};
pub(crate) use unpack::{Span, has_inks, spans, unpack};
pub(crate) use verify::{Soundness, verify};
