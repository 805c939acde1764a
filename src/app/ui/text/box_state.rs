//! What a box remembers between frames, and how the app reaches it by the box's id.

use crate::app::ui::text::editor::Editor;
use crate::app::ui::text::pointer::Pointer;
use crate::app::ui::text::scroll::Scroll;
use crate::app::ui::text::selection::{Caret, Selection};
use eframe::egui::text_edit::TextEditState;
use eframe::egui::{Context, Id};
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct BoxState {
    pub editor: Editor,
    pub scroll: Scroll,
    pub pointer: Pointer,
    /// Whether the box had the focus, or its menu was open, when it was last shown.
    pub was_active: bool,
    /// The caret when the box was last shown. The box scrolls to it only when it has moved.
    pub shown_caret: Option<Caret>,
    /// Where the last keystroke left the caret, until it moves.
    pub typing_at: Option<usize>,
    /// The marked word that the menu was opened on.
    pub menu_word: Option<Range<usize>>,
    wants_caret_at_end: bool,
    wants_all_selected: bool,
}

impl BoxState {
    pub(super) fn take(ctx: &Context, id: Id) -> Self {
        ctx.data_mut(|data| std::mem::take(data.get_temp_mut_or_default(id)))
    }

    pub(super) fn store(self, ctx: &Context, id: Id) {
        ctx.data_mut(|data| data.insert_temp(id, self));
        // egui knows a text box by this, in `text_edit_focused`.
        if TextEditState::load(ctx, id).is_none() {
            TextEditState::default().store(ctx, id);
        }
    }

    /// Takes in what the app has done since the box was last shown.
    pub(super) fn catch_up(&mut self, text: &str, has_focus: bool) {
        if self.editor.text() != text {
            self.editor.adopt(text);
            self.typing_at = None;
            self.menu_word = None;
            self.pointer.let_go();
            self.shown_caret = None;
            if !has_focus {
                self.scroll = Scroll::default();
                self.editor.drop_composition();
            }
        }
        if self.was_active && !has_focus {
            self.editor.finish_composition();
        }

        if std::mem::take(&mut self.wants_caret_at_end) {
            self.editor.select(Selection::at(Caret::after(self.editor.text().len())));
        }
        if std::mem::take(&mut self.wants_all_selected) {
            self.editor.select_all();
        }
    }
}

/// Whether a text box has the focus.
pub(crate) fn is_typing(ctx: &Context) -> bool {
    ctx.text_edit_focused()
}

/// Puts the caret after whatever text the box holds when it is next shown. The focus stays where it is.
pub(crate) fn move_caret_to_end(ctx: &Context, id: Id) {
    let mut state = BoxState::take(ctx, id);
    state.wants_caret_at_end = true;
    state.store(ctx, id);
}

/// Selects whatever text the box holds when it is next shown, so that typing replaces it.
pub(crate) fn select_all(ctx: &Context, id: Id) {
    let mut state = BoxState::take(ctx, id);
    state.wants_all_selected = true;
    state.store(ctx, id);
}
