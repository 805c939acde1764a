//! The window's state and logic, apart from drawing.

pub(super) mod background;
pub(super) mod drafts;
mod fetch;
pub(super) mod filter;
pub(super) mod pictures;
pub(super) mod settings;
pub(super) mod shelf;
pub(super) mod view;
