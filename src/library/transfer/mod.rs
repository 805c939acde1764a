//! Copies, moves and renames whole shots, and never overwrites a file.
//!
//! A [`Plan`] says where each file would go, and what stands in the way. [`carry_out`] does it, one shot at a time, and
//! keeps the record from which [`undo`] plans the way back.

mod clashes;
pub(crate) mod copy;
mod mover;
mod order;
mod plan;
mod record;
mod relocate;
mod renaming;
mod run;
#[cfg(test)]
mod tests;
pub(crate) mod undo;

pub(crate) use plan::{Kind, Plan, PlannedShot};
pub(crate) use renaming::NamedShots;
pub(crate) use run::{Report, Surroundings, carry_out};
