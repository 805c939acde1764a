//! Geotag from a track: the tracks, how the camera's clock is matched to them, and what each photo would get.

use crate::app::state::State;
use crate::app::state::geotag::{ChosenTrack, GeotagAction, GeotagDialog, GeotagForm, Outcome, Review, Row};
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::Context;
use crate::app::ui::dialogs::shell::{self, Shell};
use crate::app::ui::dialogs::{scope, table};
use crate::app::ui::widgets::{self, Icon, form_row};
use crate::library::track::placing::{self, DEFAULT_LONGEST_GAP};
use crate::library::track::{self, Span};
use chrono::TimeDelta;
use eframe::egui::{self, ScrollArea, Ui};

const LABEL_WIDTH: f32 = 96.0;
const SMALL_BOX_WIDTH: f32 = 130.0;
const TRACK_BOX_WIDTH: f32 = 520.0;
/// What the title, the buttons and the margins take of the window's height.
const FRAME_HEIGHT: f32 = 175.0;
/// The body keeps its height, so that the boxes stay in place while they are typed in.
const BODY_HEIGHT: f32 = 520.0;
const LEAST_REVIEW_HEIGHT: f32 = 90.0;
const MOST_ZONE_BUTTONS: usize = 4;

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, dialog: &GeotagDialog) {
    let dropped: Vec<_> =
        ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
    if !dropped.is_empty() {
        cx.send(GeotagAction::AddTracks(dropped));
    }

    let shell = Shell::asking("Geotag from a track", 780.0);
    shell.button_if(dialog.can_be_applied(), "Set positions", GeotagAction::Apply).show(cx, ctx, |cx, ui| {
        let bottom = ui.cursor().top() + BODY_HEIGHT.min(ctx.content_rect().height() - FRAME_HEIGHT);
        let mut form = dialog.form.clone();
        if let Some(scope) = form_row(ui, "Photos", LABEL_WIDTH, |ui| scope::choice(ui, cx.state, form.scope)) {
            form.scope = scope;
        }
        let asked = form_row(ui, "Tracks", LABEL_WIDTH, |ui| tracks(ui, &mut form, &dialog.tracks));
        clock(ui, &mut form);
        findings(ui, &mut form, dialog);
        if form != dialog.form {
            cx.send(GeotagAction::Change(form));
        }
        if let Some(action) = asked {
            cx.send(action);
        }

        let height = (bottom - ui.cursor().top()).max(LEAST_REVIEW_HEIGHT);
        let area = ScrollArea::vertical().id_salt("review").min_scrolled_height(height).max_height(height);
        area.auto_shrink(false).show(ui, |ui| rows(ui, cx.state, &dialog.review));
    });
}

fn tracks(ui: &mut Ui, form: &mut GeotagForm, chosen: &[ChosenTrack]) -> Option<GeotagAction> {
    let mut asked = None;
    ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.set_width(TRACK_BOX_WIDTH);
            let typed =
                shell::first_box(ui, "Track file", &form.typed_track, "Type a GPX file's path, and press Enter");
            if let Some(text) = typed.text {
                form.typed_track = text;
            }
            if typed.is_entered {
                asked = Some(GeotagAction::AddTypedTrack);
            }
        });
        if ui.button("Choose…").clicked() {
            asked = Some(GeotagAction::ChooseTracks);
        }
    });

    for track in chosen {
        let name = file_name(&track.path);
        ui.horizontal(|ui| {
            if widgets::icon_button(ui, Icon::X, &format!("Leave out {name}")).clicked() {
                asked = Some(GeotagAction::RemoveTrack(track.path.clone()));
            }
            match &track.reading {
                None => drop(widgets::weak(ui, &format!("Reading {name}…"))),
                Some(Err(why)) => widgets::error(ui, &format!("{name}: {why}")),
                Some(Ok(file)) if file.notices.is_empty() => drop(widgets::paragraph(ui, &name)),
                Some(Ok(file)) => widgets::warning(ui, &format!("{name}: {}", file.notices.join("; "))),
            }
        });
    }
    asked
}

fn clock(ui: &mut Ui, form: &mut GeotagForm) {
    let row = |ui: &mut Ui| {
        small_box(ui, "Camera's zone", &mut form.zone, "Each photo's own");
        ui.weak("Clock's error");
        small_box(ui, "Clock's error", &mut form.clock_error, "+45s if ahead");
        ui.weak("Longest gap");
        small_box(ui, "Longest gap", &mut form.longest_gap, DEFAULT_LONGEST_GAP);
    };
    form_row(ui, "Camera's zone", LABEL_WIDTH, |ui| ui.horizontal(row));
}

fn small_box(ui: &mut Ui, name: &str, text: &mut String, hint: &str) {
    ui.scope(|ui| {
        ui.set_width(SMALL_BOX_WIDTH);
        widgets::named_box(ui, name, text, hint);
    });
    ui.add_space(8.0);
}

fn findings(ui: &mut Ui, form: &mut GeotagForm, dialog: &GeotagDialog) {
    let review = &dialog.review;
    let matching = match dialog.form.matching() {
        Ok(matching) => matching,
        Err(fault) => return widgets::warning(ui, &fault.to_string()),
    };
    let Some(track_span) = review.track_span else {
        widgets::weak(
            ui,
            "Add a GPX track from a phone, a watch or a logger. Each photo gets the position for its time.",
        );
        return;
    };

    widgets::weak(ui, &spans(track_span, review.photo_span, matching.clock_error));
    suggest_zone(ui, form, review);
    ui.horizontal(|ui| {
        widgets::paragraph(ui, &summary(review));
        let elsewhere = review.count(|outcome| matches!(outcome, Outcome::Kept | Outcome::Replaced(_)));
        if elsewhere > 0 {
            ui.add_space(8.0);
            ui.checkbox(&mut form.replaces, format!("Replace the position of {}", counted(elsewhere, "photo")));
        }
    });
}

fn spans(track: Span, photos: Option<Span>, clock_error: TimeDelta) -> String {
    let mut text = format!("Track: {track}.");
    let Some(photos) = photos else { return text };
    text += &format!(" Photos: {photos}");
    if !clock_error.is_zero() {
        let way = if clock_error > TimeDelta::zero() { "ahead" } else { "behind" };
        text += &format!(", if the clock was {} {way}", track::in_words(clock_error));
    }
    text + "."
}

fn suggest_zone(ui: &mut Ui, form: &mut GeotagForm, review: &Review) {
    let Some(zones) = placing::name_zones(&review.better_zones) else { return };
    ui.horizontal(|ui| {
        widgets::paragraph(ui, &format!("More photos would fit if the camera was set to {zones}."));
        if review.better_zones.len() > MOST_ZONE_BUTTONS {
            return;
        }
        for zone in &review.better_zones {
            if ui.button(format!("Use {zone}")).clicked() {
                form.zone = zone.to_string();
            }
        }
    });
}

fn summary(review: &Review) -> String {
    if review.unread > 0 {
        return format!("Still reading {}…", counted(review.unread, "file"));
    }
    format!("{} of {} would get a new position.", review.count(Outcome::is_change), review.size_in_words())
}

fn rows(ui: &mut Ui, state: &State, review: &Review) {
    if !review.rows.is_empty() {
        let rows = review.rows.iter().map(|row| cells(state, row));
        table::show(ui, ["Photo", "Camera's clock", "Position"], [0.27, 0.2, 0.53], rows);
    }
}

fn cells(state: &State, row: &Row) -> [String; 3] {
    let shot = row.shots[0];
    let file = state.file(shot);
    let mut photo = state.folder.name_of(&file.path);
    if file.editable_frames() > 1 {
        photo += &format!(", frame {}", shot.frame + 1);
    }

    let time = row.time.map(|time| time.format("%Y-%m-%d %H:%M:%S").to_string()).unwrap_or_default();
    let outcome = match row.outcome {
        Outcome::Placed(position) => position.to_string(),
        Outcome::Replaced(position) => format!("{position}, in place of the one that it has"),
        Outcome::Kept => "Keeps the one that it has".into(),
        Outcome::AlreadyThere => "Has the track's position already".into(),
        Outcome::Unplaced(why) => format!("Not placed: {why}"),
        Outcome::Unreadable => format!("Not placed: {}", file.failure().unwrap_or("it has no picture")),
    };
    [photo, time, outcome]
}
