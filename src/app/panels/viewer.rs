//! The Photo view: one picture, with its burst's controls and its exposure below.

use super::super::App;
use super::super::commands::Command;
use super::super::model::pictures::Shown;
use super::super::model::shelf::Shot;
use super::super::theme::palette;
use super::super::widgets::{self, Icon};
use super::{pane, plot, toolbar};
use crate::library::summary::Details;
use crate::photo::Purpose;
use eframe::egui::{Frame, Panel, Rect, RichText, Slider, Ui};

const MARGIN: f32 = 10.0;
const FOOT_HEIGHT: f32 = 40.0;

/// Returns the picture's area.
pub(super) fn show(app: &mut App, ui: &mut Ui, bar: Frame) -> Rect {
    let Some(shot) = app.shelf.current else { return ui.max_rect() };
    // The room is the same with and without a burst's controls, so that stepping never changes the size to decode.
    let whole = ui.available_rect_before_wrap();
    let room =
        (whole.size() - eframe::egui::vec2(2.0 * MARGIN, 2.0 * MARGIN + FOOT_HEIGHT + 12.0)) * ui.pixels_per_point();
    app.settings.viewer_pixels = app.pictures.set_screen([room.x as u32, room.y as u32]);
    let has_burst = app.shelf.place_in_run().is_some();
    let height = FOOT_HEIGHT + 12.0 + if has_burst { 32.0 } else { 0.0 };
    let area = whole.with_max_y(whole.max.y - height);
    let (_, shown) =
        pane::show(app, ui, shot, if app.view.zoom.is_some() { area } else { area.shrink(MARGIN) }, app.rendition);
    let details = app.pictures.details(&app.shelf.subject(shot));
    Panel::bottom("viewer foot").frame(bar).exact_size(height).resizable(false).show(ui, |ui| {
        if has_burst {
            ui.horizontal(|ui| transport(app, ui));
        }
        // While a burst plays, the last frame's figures stand until the next frame's arrive.
        app.panels.last_details =
            details.clone().or(app.panels.last_details.take().filter(|_| app.shelf.frame(shot).is_some()));
        app.panels.last_details.clone().inspect(|details| summary(app, ui, shot, details, shown.as_deref()));
    });
    let mut remarks = shown.as_ref().map(|shown| shown.notices.clone()).unwrap_or_default();
    remarks.extend(details.iter().flat_map(|details| details.warnings.first().cloned()));
    pane::show_remarks(ui, area, &remarks);
    area
}

fn transport(app: &mut App, ui: &mut Ui) {
    let Some((index, count)) = app.shelf.place_in_run() else { return };
    toolbar::icon_command(app, ui, Command::Play, if app.playback.is_some() { Icon::Pause } else { Icon::Play }, false);
    let (run, mut chosen) = (app.shelf.run(), index);
    ui.spacing_mut().slider_width = (ui.available_width() - 380.0).clamp(60.0, 420.0);
    if ui.add(Slider::new(&mut chosen, 0..=count - 1).show_value(false)).accessible_name("Frame").changed() {
        app.playback = None;
        app.go_to(run[chosen]);
    }
    ui.label(format!("Frame {} of {count}", index + 1));
    let is_exact = app.shelf.frame(run[index]).is_some_and(|frame| frame.capture.has_subseconds);
    if let Some(seconds) = app.time_in_run(&run, index).filter(|_| index > 0) {
        ui.label(
            RichText::new(if is_exact { format!("+{seconds:.2} s") } else { format!("≈ +{seconds:.1} s") }).weak(),
        );
    }
    widgets::from_right(ui, |ui| {
        ui.spacing_mut().combo_width = 104.0;
        let rates = [None, Some(2), Some(5), Some(10), Some(15), Some(30)]
            .map(|rate| (rate, rate.map_or("Real time".into(), |rate| format!("{rate} a second"))));
        widgets::choice(ui, "Playback speed", &mut app.settings.frames_per_second, &rates);
        let is_sharpest = app.sharpest() == app.shelf.current;
        toolbar::icon_command(app, ui, Command::Sharpest, Icon::Focus, is_sharpest);
    });
}

fn summary(app: &mut App, ui: &mut Ui, shot: Shot, details: &Details, shown: Option<&Shown>) {
    ui.horizontal(|ui| {
        ui.set_height(FOOT_HEIGHT);
        widgets::from_right(ui, |ui| {
            plot::histogram(ui, shown.and_then(|shown| shown.histogram.as_deref()), FOOT_HEIGHT - 4.0);
            renditions(app, ui, details, shown);
            if details.subject.len() >= 2 {
                toolbar::icon_command(app, ui, Command::Subject, Icon::Crosshair, app.settings.show_subject);
            }
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.add_space(2.0);
                let item = &app.shelf.items[shot.item];
                widgets::clipped(
                    ui,
                    if details.exposure.is_empty() { item.name.clone() } else { details.exposure.join("    ") },
                );
                let facts = [
                    Some(format!("{:.0} %", app.view.scale() * 100.0)),
                    item.read().map(|summary| summary.format.label().to_owned()),
                    app.shelf.frame(shot).map(|frame| frame.capture.camera.clone()).filter(|camera| !camera.is_empty()),
                    details.lens.clone(),
                ];
                widgets::clipped(
                    ui,
                    RichText::new(facts.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")).small().weak(),
                );
            });
        });
    });
}

fn renditions(app: &mut App, ui: &mut Ui, details: &Details, shown: Option<&Shown>) {
    let is_sideways = shown.is_some_and(|shown| (5..=8).contains(&shown.shape.orientation));
    let label = |&(purpose, width, height): &(Purpose, u32, u32)| {
        let (width, height) = if is_sideways { (height, width) } else { (width, height) };
        format!("{} {width} × {height}", widgets::sentence(purpose.label()).trim_end_matches('.'))
    };
    let mut chosen = app.rendition.or(shown.map(|shown| shown.rendition)).unwrap_or(0);
    match &details.renditions[..] {
        [] => {}
        [only] => _ = ui.label(RichText::new(label(only).trim_start_matches("Main image ")).color(palette(ui).weak)),
        all => {
            ui.spacing_mut().combo_width = 188.0;
            if widgets::choice(ui, "Rendition", &mut chosen, &Vec::from_iter(all.iter().map(label).enumerate())) {
                app.rendition = Some(chosen).filter(|&index| index > 0);
                app.view.fit();
            }
        }
    }
}
