//! The choice between the selected photos and all that are shown, for a dialog that acts on many.

use crate::app::state::State;
use crate::app::state::scope::Scope;
use eframe::egui::Ui;

/// Returns the new scope, if one was chosen.
pub(crate) fn choice(ui: &mut Ui, state: &State, scope: Scope) -> Option<Scope> {
    let selected = match state.count_in(Scope::Selected) {
        1 => "This photo".to_owned(),
        count => format!("The {count} selected"),
    };
    let shown = format!("All {} shown", state.count_in(Scope::Shown));

    let mut chosen = scope;
    ui.horizontal(|ui| {
        ui.radio_value(&mut chosen, Scope::Selected, selected);
        ui.radio_value(&mut chosen, Scope::Shown, shown);
    });
    (chosen != scope).then_some(chosen)
}
