//! The window, in three parts around which data goes one way: `ui` sends actions to `state`, `state` hands tasks to
//! `workers`, and `workers` answer with actions. `window` joins them.

#[cfg(feature = "bench")]
#[path = "../../benchmarks/window/mod.rs"]
pub(crate) mod bench;
mod state;
#[cfg(test)]
mod tests;
mod ui;
mod window;
mod workers;

pub(crate) use window::run;
