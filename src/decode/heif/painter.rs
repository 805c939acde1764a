//! The state of one decode. `item` and `compose` draw with it, and `deep` does so in sixteen bits.

use crate::decode::bitmap::Bitmap;
use crate::decode::target::Target;
use crate::error::{Fault, Result};
use crate::format::heif::image::{Image, Nclx};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What an image is drawn for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// With what the images that it is part of state about them.
    Colours(Option<Nclx>),
    /// It is drawn in grey.
    Alpha,
}

impl Role {
    /// The role that holds inside `image`. What is stated further out counts for more.
    pub(super) fn within(self, image: &Image) -> Self {
        match self {
            Self::Colours(outer) => Self::Colours(outer.or(image.nclx)),
            Self::Alpha => Self::Alpha,
        }
    }
}

/// What decoding has shown the colours to be in.
pub(super) enum Space {
    Coded(Nclx),
    /// The file's profile no longer describes them.
    ToneMapped(Nclx),
    /// The profile inside a JPEG item.
    Embedded(Vec<u8>),
}

/// What all the threads of one decode share.
pub(super) struct Painter<'a> {
    pub target: &'a Target<'a>,
    pub is_damaged: AtomicBool,
    pub space: OnceLock<Space>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(target: &'a Target<'a>) -> Self {
        Self { target, is_damaged: AtomicBool::new(false), space: OnceLock::new() }
    }

    /// A damaged part is noted and left out. Any other fault fails the picture.
    pub(super) fn unless_damaged(&self, part: Result<Bitmap>) -> Result<Option<Bitmap>> {
        match part {
            Ok(bitmap) => Ok(Some(bitmap)),
            Err(Fault::Malformed(_)) => {
                self.is_damaged.store(true, Relaxed);
                Ok(None)
            }
            Err(fault) => Err(fault),
        }
    }
}

pub(super) fn area([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}
