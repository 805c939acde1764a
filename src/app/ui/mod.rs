//! What the window draws. It reads the state, keeps only widget state of its own, and sends actions.

pub(crate) mod cache;
mod close_up;
pub(crate) mod commands;
mod context;
mod dialogs;
mod focus;
pub(crate) mod input_queue;
pub(crate) mod interface;
mod keyboard;
mod menus;
pub(crate) mod panels;
mod pictures;
mod playback;
mod prefetch;
pub(crate) mod text;
pub(crate) mod theme;
mod view;
pub(crate) mod wanted;
mod widgets;
