//! What a rename, copy, move or undo would do to each photo, with those that it cannot take first.

use crate::app::state::files::{FileJob, FilesDialog};
use crate::app::state::wording::{counted, file_name, sentence};
use crate::app::ui::text::Label;
use crate::app::ui::theme::{RADIUS, palette};
use crate::app::ui::widgets;
use crate::library::transfer::{Plan, PlannedShot};
use crate::platform::folder_of;
use eframe::egui::{Frame, ScrollArea, Ui};

/// The list keeps its height, so that the boxes stay in place while they are typed in.
const LIST_HEIGHT: f32 = 150.0;
const ONE_PHOTO_HEIGHT: f32 = 40.0;
const MOST_ROWS: usize = 300;
/// Of the list's width.
const OLD_NAME_SHARE: f32 = 0.4;

pub(crate) fn show(ui: &mut Ui, dialog: &FilesDialog) {
    let plan = dialog.preview.as_ref().map(|preview| &preview.plan);
    match plan {
        Some(Ok(plan)) => summary(ui, plan),
        Some(Err(why)) => widgets::error(ui, why),
        None if dialog.is_planning => {
            widgets::weak(ui, "Looking at the files…");
        }
        None => {
            widgets::weak(ui, "Type or choose a folder.");
        }
    }

    let is_one_photo = dialog.photos.len() == 1 && dialog.job != FileJob::Undo;
    let height = if is_one_photo { ONE_PHOTO_HEIGHT } else { LIST_HEIGHT };
    Frame::new().fill(palette(ui).field).corner_radius(RADIUS).inner_margin(10.0).show(ui, |ui| {
        let area = ScrollArea::vertical().id_salt("photos").min_scrolled_height(height).max_height(height);
        area.auto_shrink(false).show(ui, |ui| {
            if let Some(Ok(plan)) = plan {
                rows(ui, plan);
            }
        });
    });
}

fn summary(ui: &mut Ui, plan: &Plan) {
    let blocked = plan.count_blocked();
    let going = plan.going().count();
    let files: usize = plan.going().map(|shot| shot.files.len()).sum();
    if blocked > 0 {
        widgets::warning(ui, &format!("{} would be left out. Nothing is ever overwritten", counted(blocked, "photo")));
    } else if going == 0 {
        widgets::weak(ui, "Nothing would change.");
    } else if files > going {
        widgets::weak(ui, &format!("{}, in {}.", counted(going, "photo"), counted(files, "file")));
    } else {
        widgets::weak(ui, &format!("{}.", counted(going, "photo")));
    }
    if !plan.gone.is_empty() {
        let gone = counted(plan.gone.len(), "photo");
        widgets::warning(ui, &format!("{gone} cannot be put back, having been deleted or moved again since"));
    }
}

fn rows(ui: &mut Ui, plan: &Plan) {
    ui.spacing_mut().interact_size.y = 16.0;
    let old_width = ui.available_width() * OLD_NAME_SHARE;
    let blocked = plan.shots.iter().filter(|shot| shot.obstacle.is_some());
    let others = plan.shots.iter().filter(|shot| shot.obstacle.is_none());
    for shot in blocked.chain(others).take(MOST_ROWS) {
        let outcome = match &shot.obstacle {
            Some(why) => Label::new(sentence(why)).colour(palette(ui).warning),
            None if shot.is_in_place => Label::new("Stays as it is").weak(),
            None => Label::new(format!("→ {}", new_place(shot))),
        };
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(old_width);
                ui.add(Label::new(old_names(shot)).size(13.0));
            });
            ui.vertical(|ui| ui.add(outcome.size(13.0)));
        });
    }
    if plan.shots.len() > MOST_ROWS {
        widgets::small(ui, &format!("and {} more", plan.shots.len() - MOST_ROWS));
    }
}

/// `a.jpg + NEF, xmp`.
fn old_names(shot: &PlannedShot) -> String {
    let name = file_name(&shot.lead().from);
    let endings: Vec<_> =
        shot.files[1..].iter().filter_map(|file| Some(file.from.extension()?.to_string_lossy())).collect();
    if endings.is_empty() { name } else { format!("{name} + {}", endings.join(", ")) }
}

fn new_place(shot: &PlannedShot) -> String {
    let lead = shot.lead();
    if folder_of(&lead.from) == folder_of(&lead.to) {
        file_name(&lead.to)
    } else {
        format!("{}{}{}", file_name(folder_of(&lead.to)), std::path::MAIN_SEPARATOR, file_name(&lead.to))
    }
}
