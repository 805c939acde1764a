//! Every setting, in one dialog. A change takes effect at once.

use crate::app::state::action::DialogAction;
use crate::app::state::dialog::{Confirmation, JournalSize};
use crate::app::state::display::{DisplayAction, ProfileSource};
use crate::app::state::settings::{Setting, Theme};
use crate::app::state::update::display;
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::aid_settings;
use crate::app::ui::dialogs::recovery;
use crate::app::ui::dialogs::shell::Shell;
use crate::app::ui::widgets::{self, form_row};
use crate::tags::display::byte_count;
use eframe::egui::{self, Button, DragValue, Ui};

const LABEL_WIDTH: f32 = 130.0;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, journal_size: JournalSize) {
    Shell::showing("Settings", 540.0).show(cx, ctx, |cx, ui| {
        ui.spacing_mut().item_spacing.y = 8.0;
        form_row(ui, "Theme", LABEL_WIDTH, |ui| ui.horizontal(|ui| theme(cx, ui)));
        form_row(ui, "Display profile", LABEL_WIDTH, |ui| display_profile(cx, ui));
        form_row(ui, "Burst gap", LABEL_WIDTH, |ui| burst_gap(cx, ui));
        form_row(ui, "Raw + JPEG", LABEL_WIDTH, |ui| pairs(cx, ui));
        form_row(ui, "Culling", LABEL_WIDTH, |ui| culling(cx, ui));
        aid_settings::show(cx, ui, LABEL_WIDTH);
        form_row(ui, "Saving", LABEL_WIDTH, |ui| saving(cx, ui));
        form_row(ui, "Undo journal", LABEL_WIDTH, |ui| journal(cx, ui, journal_size));
        if !cx.state.waiting_saves.is_empty() {
            form_row(ui, "Interrupted saves", LABEL_WIDTH, |ui| recovery::list(cx, ui));
        }
        widgets::small(ui, concat!("Cutline ", env!("CARGO_PKG_VERSION")));
    });
}

fn theme(cx: &mut Context, ui: &mut Ui) {
    let themes = [(Theme::Dark, "Dark"), (Theme::Light, "Light"), (Theme::System, "As the system")];
    if let Some(theme) = widgets::segmented(ui, cx.state.settings.theme, &themes) {
        cx.send(Setting::Theme(theme));
    }
}

fn display_profile(cx: &mut Context, ui: &mut Ui) {
    ui.horizontal(|ui| {
        let sources = [(ProfileSource::System, "The system's"), (ProfileSource::Srgb, "sRGB")];
        if let Some(source) = widgets::segmented(ui, cx.state.settings.profile_source(), &sources) {
            cx.send(DisplayAction::Use(source));
        }
        if ui.button("Choose…").accessible_name("Choose a display profile").clicked() {
            cx.send(DisplayAction::Use(ProfileSource::File));
        }
    });
    widgets::small(ui, &format!("In use: {}.", display::in_use(cx.state)));
}

fn burst_gap(cx: &mut Context, ui: &mut Ui) {
    let mut seconds = cx.state.settings.burst_gap_seconds;
    let control = DragValue::new(&mut seconds).range(0.0..=60.0).speed(0.05).max_decimals(2).suffix(" s");
    if ui.add(control).accessible_name("Burst gap").changed() {
        cx.send(Setting::BurstGap(seconds));
    }
    widgets::small(ui, "Shots from one camera that are at most this far apart form a burst.");
}

fn pairs(cx: &mut Context, ui: &mut Ui) {
    if let Some(is_on) = widgets::checkbox(ui, cx.state.settings.pair_files, "Treat as one photo") {
        cx.send(Setting::PairFiles(is_on));
    }
    widgets::small(ui, "A raw file and its JPEG or HEIF are edited, renamed and moved together.");
}

fn culling(cx: &mut Context, ui: &mut Ui) {
    let settings = &cx.state.settings;
    if let Some(is_on) = widgets::checkbox(ui, settings.move_on_after_rating, "Move on after rating") {
        cx.send(Setting::MoveOnAfterRating(is_on));
    }
    if let Some(is_on) = widgets::checkbox(ui, settings.save_ratings_at_once, "Save ratings at once") {
        cx.send(Setting::SaveRatingsAtOnce(is_on));
    }
    widgets::small(ui, "Colour labels count as ratings. Only those are written. Other edits wait until you save.");
}

fn saving(cx: &mut Context, ui: &mut Ui) {
    if let Some(is_on) = widgets::checkbox(ui, cx.state.settings.keep_modified, "Keep each file's modification time") {
        cx.send(Setting::KeepModified(is_on));
    }
    widgets::small(ui, "Backup programs that go by that time may then miss your edits.");

    let settings = &cx.state.settings;
    if let Some(is_on) = widgets::checkbox(ui, settings.always_use_sidecars, "Keep all edits in sidecars") {
        cx.send(Setting::AlwaysUseSidecars(is_on));
    }
    widgets::small(ui, "For masters that must not change. Many programs ignore such sidecars.");
    ui.add_enabled_ui(!settings.always_use_sidecars, |ui| {
        if let Some(is_on) = widgets::checkbox(ui, settings.add_iptc_to_jpegs, "Give JPEGs an IPTC block") {
            cx.send(Setting::AddIptcToJpegs(is_on));
        }
        widgets::small(ui, "Some agencies read only this older form. It is added when you save.");
    });
}

fn journal(cx: &mut Context, ui: &mut Ui, JournalSize { saves, bytes }: JournalSize) {
    ui.horizontal(|ui| {
        if ui.add_enabled(saves > 0, Button::new("Clear…")).accessible_name("Clear the journal").clicked() {
            cx.send(DialogAction::Ask(Confirmation::ClearJournal { saves }));
        }
        ui.label(format!("{}, {}", counted(saves, "save"), byte_count(bytes)));
    });
    widgets::small(ui, "It keeps what each save replaced, removed locations included, where only you can read it.");
}
