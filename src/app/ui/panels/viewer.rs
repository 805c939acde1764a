//! The Photo view: one picture, with its burst's controls and its exposure below.

use crate::app::state::action::{Selecting, ViewAction};
use crate::app::state::command::Command;
use crate::app::state::file::Shot;
use crate::app::state::playback::time_in_burst;
use crate::app::state::settings::Setting;
use crate::app::state::wording::sentence;
use crate::app::ui::cache::Picture;
use crate::app::ui::context::Context;
use crate::app::ui::panels::{pane, photo_heading, plot, toolbar};
use crate::app::ui::text::Label;
use crate::app::ui::widgets::{self, Icon};
use crate::app::ui::{menus, prefetch};
use crate::format::Turn;
use crate::library::summary::Details;
use crate::metadata::Field;
use crate::metadata::xmp::regions;
use crate::photo::Purpose;
use eframe::egui::{Panel, Rect, RichText, Slider, Ui, vec2};

const MARGIN: f32 = 10.0;
const SUMMARY_HEIGHT: f32 = 40.0;
const FOOT_HEIGHT: f32 = SUMMARY_HEIGHT + 12.0;
const TRANSPORT_HEIGHT: f32 = 32.0;

const RATES: [(Option<u8>, &str); 6] = [
    (None, "Real time"),
    (Some(2), "2 a second"),
    (Some(5), "5 a second"),
    (Some(10), "10 a second"),
    (Some(15), "15 a second"),
    (Some(30), "30 a second"),
];

/// Returns the picture's area.
pub(crate) fn show(cx: &mut Context, ui: &mut Ui) -> Rect {
    let state = cx.state;
    let Some(shot) = state.current() else { return ui.max_rect() };
    let room = ui.available_rect_before_wrap();
    let (heading, whole) = room.split_top_bottom_at_y(room.min.y + photo_heading::HEIGHT);
    photo_heading::show(cx, ui, shot, heading);
    set_room(cx, ui, whole);

    let has_burst = state.place_in_burst().is_some();
    let foot_height = if has_burst { FOOT_HEIGHT + TRANSPORT_HEIGHT } else { FOOT_HEIGHT };
    let area = whole.with_max_y(whole.max.y - foot_height);
    let pane_area = if cx.widgets.view.zoom.is_some() { area } else { area.shrink(MARGIN).with_min_y(area.min.y) };
    let pane::Pane { response, picture } = pane::show(cx, ui, shot, pane_area, state.rendition);
    menus::for_picture(cx, &response, shot);

    let details = cx.pictures.details(&state.folder.version(shot));
    if details.is_some() || state.folder.frame(shot).is_none() {
        cx.widgets.last_details = details.clone();
    }
    Panel::bottom("viewer foot").frame(widgets::bar(ui)).exact_size(foot_height).resizable(false).show(ui, |ui| {
        if has_burst {
            ui.horizontal(|ui| transport(cx, ui, shot));
        }
        if let Some(details) = cx.widgets.last_details.clone() {
            ui.horizontal(|ui| summary(cx, ui, shot, &details, picture.as_deref()));
        }
    });

    let mut remarks = picture.map(|picture| picture.notices.clone()).unwrap_or_default();
    remarks.extend(details.and_then(|details| details.warnings.first().cloned()));
    pane::show_remarks(ui, area, &remarks);
    area
}

/// The room is the same with and without a burst's controls, so that stepping never changes the size to decode.
fn set_room(cx: &mut Context, ui: &Ui, whole: Rect) {
    let pixels = (whole.size() - vec2(2.0 * MARGIN, MARGIN + FOOT_HEIGHT)) * ui.pixels_per_point();
    let room = cx.pictures.set_room([pixels.x as u32, pixels.y as u32]);
    if room != cx.state.settings.viewer_pixels {
        cx.send(Setting::ViewerPixels(room));
    }
}

fn transport(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let state = cx.state;
    let Some(place) = state.place_in_burst() else { return };
    let burst = state.burst();
    toolbar::icon_command(cx, ui, Command::Play, if state.is_playing { Icon::Pause } else { Icon::Play });

    let mut chosen = place.index;
    ui.spacing_mut().slider_width = (ui.available_width() - 380.0).clamp(60.0, 420.0);
    if ui.add(Slider::new(&mut chosen, 0..=place.count - 1).show_value(false)).accessible_name("Frame").changed() {
        cx.send(ViewAction::Select(burst[chosen], Selecting::Only));
    }
    ui.label(format!("Frame {} of {}", place.index + 1, place.count));

    if place.index > 0
        && let Some(seconds) = time_in_burst(state, &burst, place.index)
    {
        let is_exact = state.folder.frame(shot).is_some_and(|frame| frame.capture.has_subseconds);
        let time = if is_exact { format!("+{seconds:.2} s") } else { format!("≈ +{seconds:.1} s") };
        ui.label(RichText::new(time).weak());
    }

    widgets::from_right(ui, |ui| {
        ui.spacing_mut().combo_width = 104.0;
        if let Some(rate) = widgets::choice(ui, "Playback speed", &state.settings.frames_per_second, &RATES) {
            cx.send(Setting::FramesPerSecond(rate));
        }
        let is_sharpest = prefetch::sharpest(state, cx.pictures) == Some(shot);
        toolbar::toggle_command(cx, ui, Command::Sharpest, Icon::Focus, is_sharpest);
    });
}

fn summary(cx: &mut Context, ui: &mut Ui, shot: Shot, details: &Details, picture: Option<&Picture>) {
    ui.set_height(SUMMARY_HEIGHT);
    widgets::from_right(ui, |ui| {
        plot::histogram(ui, picture.and_then(|picture| picture.histogram.as_deref()), SUMMARY_HEIGHT - 4.0);
        renditions(cx, ui, shot, details, picture);
        if !details.subject.is_empty() {
            toolbar::toggle_command(cx, ui, Command::MarkSubject, Icon::Crosshair, cx.state.settings.show_subject);
        }
        regions_toggle(cx, ui, shot);
        ui.vertical(|ui| facts(cx, ui, shot, details, picture));
    });
}

fn regions_toggle(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let state = cx.state;
    let Some(frame) = state.folder.frame(shot).filter(|frame| !frame.regions.is_empty()) else { return };
    toolbar::toggle_command(cx, ui, Command::MarkRegions, Icon::ScanFace, state.settings.show_regions);

    let names = regions::names(&frame.regions).join("; ");
    if !names.is_empty() {
        let text = format!("Regions: {names}");
        let room = eframe::egui::vec2(ui.available_width() * 0.4, ui.available_height());
        let label = ui.allocate_ui(room, |ui| ui.add(Label::new(&text).weak().truncate())).inner;
        widgets::with_tooltip(label, &text);
    }
}

fn facts(cx: &Context, ui: &mut Ui, shot: Shot, details: &Details, picture: Option<&Picture>) {
    let is_sideways = picture.is_some_and(|picture| picture.shape.is_sideways());
    let file = cx.state.file(shot);
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.add_space(2.0);
    let exposure = if details.exposure.is_empty() { "No exposure data".into() } else { details.exposure.join("    ") };
    let label = if details.exposure.is_empty() { Label::new(&exposure).weak() } else { Label::new(&exposure) };
    widgets::with_tooltip(ui.add(label.truncate()), &exposure);

    let mut facts = Vec::from_iter(details.lens.clone());
    facts.extend(cx.state.folder.frame(shot).map(|frame| frame.capture.camera.clone()));
    facts.extend(file.summary().map(|summary| summary.format.label().to_owned()));
    // The list of renditions shows the size of a raw file's preview, so the picture's own is told here.
    if details.renditions.iter().skip(1).any(|&(purpose, ..)| purpose == Purpose::Main) {
        let (width, height) = details.size;
        facts.push(if is_sideways { format!("{height} × {width}") } else { format!("{width} × {height}") });
    }
    facts.push(format!("{:.0} %", cx.widgets.view.scale() * 100.0));
    facts.retain(|fact| !fact.is_empty());
    let facts = facts.join("  ·  ");
    widgets::with_tooltip(ui.add(Label::new(&facts).small().weak().truncate()), &facts);
}

fn renditions(cx: &mut Context, ui: &mut Ui, shot: Shot, details: &Details, picture: Option<&Picture>) {
    let orientation = cx.state.number(shot, Field::Orientation).unwrap_or(1);
    let is_sideways = Turn::of_code(orientation as u8).is_sideways();
    let mut options = Vec::new();
    for (index, &(purpose, width, height)) in details.renditions.iter().enumerate() {
        let size = if is_sideways { format!("{height} × {width}") } else { format!("{width} × {height}") };
        options.push((index, format!("{} {size}", sentence(purpose.label()).trim_end_matches('.'))));
    }

    if let [(_, only)] = &options[..] {
        ui.label(RichText::new(only.trim_start_matches("Main image ")).weak());
    } else if !options.is_empty() {
        let chosen = cx.state.rendition.or(picture.map(|picture| picture.rendition)).unwrap_or(0);
        ui.spacing_mut().combo_width = 188.0;
        if let Some(index) = widgets::choice(ui, "Rendition", &chosen, &options) {
            cx.send(ViewAction::Rendition(index));
        }
    }
}
