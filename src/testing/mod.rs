//! What tests and fuzzers use, and the tests of the crate as a whole. None of it is in the program.

pub mod exercise;
#[cfg(test)]
pub(crate) mod fixtures;
#[cfg(test)]
mod mutations;
#[cfg(test)]
mod structure;
