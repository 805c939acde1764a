//! What every panel and dialog is handed.

use crate::app::state::State;
use crate::app::state::action::Action;
use crate::app::state::file::Shot;
use crate::app::ui::pictures::Pictures;
use crate::app::ui::view::View;
use crate::app::workers::Activity;
use crate::library::summary::Details;
use crate::metadata::Field;
use eframe::egui::Rect;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

pub(crate) struct Context<'a> {
    pub state: &'a State,
    pub activities: &'a [Activity],
    pub pictures: &'a mut Pictures,
    pub widgets: &'a mut WidgetState,
    pub actions: Vec<Action>,
}

impl Context<'_> {
    /// The state takes it once this frame is drawn.
    pub(crate) fn send(&mut self, action: impl Into<Action>) {
        self.actions.push(action.into());
    }
}

/// Where the grid or the filmstrip last scrolled to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ScrolledTo {
    pub shot: Shot,
    pub place: usize,
}

/// What the panels remember from one frame to the next. Losing it would lose none of the user's work.
#[derive(Default)]
pub(crate) struct WidgetState {
    pub view: View,
    pub grid_columns: usize,
    pub scrolled_to: Option<ScrolledTo>,
    /// Where the current photo last lay in the grid, from the grid's top.
    pub current_cell: Option<Rect>,
    /// The open folder that the folder pane last brought into view.
    pub scrolled_to_folder: Option<PathBuf>,
    pub shows_more_filters: bool,
    pub scrolls_to_opened_tag: bool,
    /// While a burst plays, the last frame's figures stand until the next frame's arrive.
    pub last_details: Option<Rc<Details>>,
    /// Whether the Tags tab lacks its rows in this frame, and expects them.
    pub awaits_tags: bool,
    /// The fill of each box that its caret has been placed for.
    pub box_fills: HashMap<Field, u64>,
    pub fading: Option<Fading>,
}

/// The notice that will fade, and when by egui's clock.
#[derive(Clone, Copy)]
pub(crate) struct Fading {
    pub notice: u64,
    pub at: f64,
}

/// The window appears once this frame is painted, so work that can wait should not compete with it.
pub(crate) fn is_first_frame(ctx: &eframe::egui::Context) -> bool {
    ctx.cumulative_frame_nr() == 0
}
