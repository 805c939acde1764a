//! Which colour profile pictures are shown in, and where it comes from.

use crate::decode::Output;
use std::path::PathBuf;

/// Where the user wants the display's profile to come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProfileSource {
    System,
    Srgb,
    File,
}

/// What the system said of its display.
#[derive(Default)]
pub(crate) enum SystemProfile {
    #[default]
    NotOffered,
    Usable {
        name: String,
        output: Output,
    },
    Unusable {
        why: String,
    },
}

pub(crate) enum DisplayAction {
    /// Unless the user has chosen otherwise.
    AskSystem,
    SystemAnswered(SystemProfile),
    Use(ProfileSource),
    FileLoaded {
        path: PathBuf,
        output: Output,
    },
}
