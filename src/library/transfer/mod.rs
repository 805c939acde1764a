//! Copies, moves and renames files, and never overwrites one.

pub(crate) mod copy;
#[cfg(test)]
mod tests;
