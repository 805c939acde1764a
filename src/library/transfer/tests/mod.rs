//! Tests of copying, moving and renaming.

mod copying;
