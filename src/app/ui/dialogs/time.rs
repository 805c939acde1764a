//! Correcting capture times: by an amount, from one photo's real time, or in their zone.

use crate::app::state::State;
use crate::app::state::action::DialogAction;
use crate::app::state::dialog::{Correction, TimeDialog};
use crate::app::state::update::time::{self, Proposal};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::widgets;
use eframe::egui::{self, Ui};

const CORRECTIONS: [(Correction, &str); 3] =
    [(Correction::Amount, "By an amount"), (Correction::RealTime, "To a known time"), (Correction::Zone, "Zone")];

struct Wording {
    purpose: String,
    box_name: &'static str,
    hint: &'static str,
    button: &'static str,
}

impl Wording {
    fn of(state: &State, correction: Correction) -> Self {
        let frames = counted(state.shots_of(&state.shown_targets()).len(), "frame");
        let name = state.current().map_or("This photo", |shot| &state.file(shot).name);
        match correction {
            Correction::Amount => Self {
                purpose: format!("For a camera whose clock was wrong. Move the time of {frames} by:"),
                box_name: "Shift by",
                hint: "+1:00, -0:30:15, +3d or -1y 2d 4:00",
                button: "Shift",
            },
            Correction::RealTime => Self {
                purpose: format!("The whole selection moves by the same amount. {name} was really taken at:"),
                box_name: "Really taken at",
                hint: "YYYY-MM-DD hh:mm:ss, or hh:mm on the same day",
                button: "Shift",
            },
            Correction::Zone => Self {
                purpose: "The clock's reading stays as it is. The camera was set to this offset from UTC:".into(),
                box_name: "Time zone",
                hint: "+hh:mm or -hh:mm",
                button: "Set the zone",
            },
        }
    }
}

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &TimeDialog) {
    let wording = Wording::of(cx.state, dialog.correction);
    let proposal = time::propose(cx.state, dialog);
    let shell = Shell::asking("Correct the capture time", 460.0);
    shell.button_if(proposal.is_ok(), wording.button, DialogAction::CorrectTime).show(cx, ctx, |cx, ui| {
        let chosen = ui.horizontal(|ui| widgets::segmented(ui, dialog.correction, &CORRECTIONS)).inner;
        if let Some(correction) = chosen {
            cx.send(DialogAction::ChangeTime(TimeDialog::new(cx.state, correction)));
        }

        widgets::paragraph(ui, &wording.purpose);
        let input = shell::first_box(ui, wording.box_name, &dialog.typed, wording.hint);
        if let Some(typed) = input.text {
            cx.send(DialogAction::ChangeTime(TimeDialog { correction: dialog.correction, typed }));
        }
        if input.is_entered {
            cx.send(DialogAction::CorrectTime);
        }

        match &proposal {
            Ok(proposal) => outcome(ui, proposal),
            Err(_) if dialog.typed.is_empty() && dialog.correction == Correction::Amount => {
                widgets::weak(ui, "A sign, then years, days, or hours and minutes.");
            }
            Err(fault) => widgets::warning(ui, &fault.to_string()),
        }
    });
}

fn outcome(ui: &mut Ui, proposal: &Proposal) {
    widgets::weak(ui, &proposal.example);
    if proposal.left_out > 0 {
        let frames = counted(proposal.left_out, "frame");
        widgets::warning(ui, &format!("This leaves out {frames} whose time is not known so exactly."));
    }
}
