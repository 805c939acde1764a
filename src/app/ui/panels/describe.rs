//! The Describe tab: the rows of its fields, and what it says about the file.

use crate::app::state::action::{EditAction, FolderAction};
use crate::app::state::file::Shot;
use crate::app::state::photo_facts::caption_length;
use crate::app::state::sections::MAIN_FIELDS;
use crate::app::state::wording::file_name;
use crate::app::ui::context::Context;
use crate::app::ui::panels::{
    colour_labels, field_box, field_controls, keywords, languages, pairs, sections, value_button,
};
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use crate::edit::Edit;
use crate::format::Writing;
use crate::library::summary::Summary;
use crate::metadata::Field;
use crate::metadata::reconcile::{FieldCopy, Origin};
use crate::metadata::text::Charset;
use eframe::egui::{self, Align, Layout, RichText, Ui, UiBuilder};

const LABEL_WIDTH: f32 = 84.0;
/// Room for the word “Caption” and its mark.
const SWITCH_INDENT: f32 = 62.0;

const CHARSETS: [(Charset, &str); 16] = [
    (encoding_rs::WINDOWS_1252, "Western"),
    (encoding_rs::MACINTOSH, "Western (Mac)"),
    (encoding_rs::WINDOWS_1250, "Central European"),
    (encoding_rs::WINDOWS_1251, "Cyrillic"),
    (encoding_rs::KOI8_R, "Cyrillic (KOI8)"),
    (encoding_rs::WINDOWS_1253, "Greek"),
    (encoding_rs::WINDOWS_1254, "Turkish"),
    (encoding_rs::WINDOWS_1255, "Hebrew"),
    (encoding_rs::WINDOWS_1256, "Arabic"),
    (encoding_rs::WINDOWS_1257, "Baltic"),
    (encoding_rs::WINDOWS_874, "Thai"),
    (encoding_rs::SHIFT_JIS, "Japanese (Shift-JIS)"),
    (encoding_rs::EUC_JP, "Japanese (EUC)"),
    (encoding_rs::GBK, "Chinese, simplified"),
    (encoding_rs::BIG5, "Chinese, traditional"),
    (encoding_rs::EUC_KR, "Korean"),
];

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    widgets::scrolling(ui, "describe", |ui| {
        if let Some(summary) = cx.state.current_summary() {
            where_edits_go(cx, ui, summary);
        }
        pairs::where_edits_go(cx, ui, shot);
        encoding(cx, ui, shot);

        caption_heading(cx, ui, shot);
        control(cx, ui, shot, Field::Caption);
        for field in MAIN_FIELDS {
            row(cx, ui, shot, field);
        }
        sections::show(cx, ui, shot, row);
    });
}

fn caption_heading(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let mark = if cx.state.is_box_edited(shot, Field::Caption) { " •" } else { "" };
    let line = ui.label(RichText::new(format!("Caption{mark}")).weak()).rect.with_max_x(ui.max_rect().max.x);
    let beside = line.with_min_x(line.min.x + SWITCH_INDENT);
    let mut switch = ui.new_child(UiBuilder::new().max_rect(beside).layout(Layout::left_to_right(Align::Center)));
    switch.spacing_mut().interact_size.y = line.height();
    languages::switch(cx, &mut switch);

    let caption = &cx.state.form.get(Field::Caption).text;
    // The child is made for an empty caption too, so that the ids of what follows stay the same.
    let rest = line.with_min_x(switch.min_rect().max.x.min(line.max.x));
    let mut corner = ui.new_child(UiBuilder::new().max_rect(rest).layout(Layout::right_to_left(Align::Center)));
    if !caption.is_empty() {
        corner.add(egui::Label::new(RichText::new(caption_length(caption)).small().weak()).truncate());
    }
}

fn label(cx: &Context, shot: Shot, field: Field) -> String {
    let name = match field {
        Field::CaptionWriter => "Writer",
        Field::KeywordPaths => "Hierarchy",
        Field::CountryCode => "ISO code",
        Field::CreatorTitle => "Job title",
        Field::CreatorEmail => "Email",
        Field::CreatorPhone => "Phone",
        Field::CreatorUrl => "Website",
        Field::UsageTerms => "Terms",
        Field::SourceType => "Origin",
        _ => field.homes().label,
    };
    let name = match cx.state.form.language_of(field) {
        Some(language) => format!("{name} {language}"),
        None => name.to_owned(),
    };
    if cx.state.is_box_edited(shot, field) { format!("{name} •") } else { name }
}

fn row(cx: &mut Context, ui: &mut Ui, shot: Shot, field: Field) {
    // With an id of its own, a row keeps its focus whatever comes and goes above it.
    ui.push_id(field, |ui| {
        widgets::form_row(ui, &label(cx, shot, field), LABEL_WIDTH, |ui| control(cx, ui, shot, field))
    });
}

fn control(cx: &mut Context, ui: &mut Ui, shot: Shot, field: Field) {
    match field {
        Field::Keywords => keywords::show(cx, ui),
        Field::Rating => field_controls::stars(cx, ui),
        Field::Label => colour_labels::show(cx, ui),
        Field::Urgency => field_controls::urgency(cx, ui),
        Field::SourceType => field_controls::source_type(cx, ui),
        Field::Orientation => field_controls::orientation(cx, ui),
        _ => field_box::show(cx, ui, shot, field),
    }
    if let Some(error) = &cx.state.form.get(field).error {
        widgets::error(ui, error);
    }
    if cx.state.form.language_of(field).is_some() {
        languages::default_text(cx, ui, shot, field);
    } else {
        conflict(cx, ui, shot, field);
    }
    pairs::difference(cx, ui, shot, field);
}

fn conflict(cx: &mut Context, ui: &mut Ui, shot: Shot, field: Field) {
    let state = cx.state;
    let Some(reading) = state.folder.frame(shot).and_then(|frame| frame.fields.readings.get(&field)) else { return };
    if reading.conflict.is_empty() || state.form.targets.len() != 1 || state.is_edited(shot, field) {
        return;
    }

    ui.label(RichText::new("The file's copies disagree. Choose one:").small().color(palette(ui).warning));
    for copy in &reading.conflict {
        let values = field.values(&copy.values);
        let is_clicked = ui.add_enabled_ui(values.is_ok(), |ui| copy_button(ui, copy)).inner;
        if is_clicked && let Ok(values) = values {
            cx.send(EditAction::Make(Edit::Set { field, values }));
        }
    }
}

fn copy_button(ui: &mut Ui, copy: &FieldCopy) -> bool {
    let origin = match copy.origin {
        Origin::Container => "File",
        Origin::PngText => "PNG",
        Origin::Iptc => "IPTC",
        Origin::Xmp => "XMP",
        Origin::Sidecar => "Sidecar",
        Origin::SecondSidecar => "Sidecar 2",
        Origin::Exif | Origin::Windows => "Exif",
    };
    let origin_width = if copy.origin.is_sidecar() { 60.0 } else { 34.0 };
    value_button::show(ui, origin, origin_width, &copy.values.join("; "))
}

fn where_edits_go(cx: &Context, ui: &mut Ui, summary: &Summary) {
    let colour = palette(ui).weak;
    if summary.format.policy().writing == Writing::Sidecar {
        widgets::remark(ui, Icon::Info, colour, "A raw file is never written. Edits go to an XMP sidecar beside it.");
    } else if cx.state.settings.always_use_sidecars {
        widgets::remark(ui, Icon::Info, colour, "Edits go to an XMP sidecar, as chosen in Settings.");
    } else if let Some(sidecar) = &summary.sidecar {
        let text = format!("What the sidecar {} says comes before the file's own.", file_name(sidecar));
        widgets::remark(ui, Icon::Info, colour, &text);
    }
    if summary.has_credentials {
        widgets::remark(
            ui,
            Icon::Signature,
            colour,
            "This file has Content Credentials. Cutline has not verified them.",
        );
    }
}

/// Shown only where text had to be guessed at.
fn encoding(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let Some(charset) = cx.state.folder.frame(shot).and_then(|frame| frame.fields.legacy_charset) else { return };
    let mut options = CHARSETS.to_vec();
    if !options.iter().any(|(listed, _)| *listed == charset) {
        options.push((charset, charset.name()));
    }

    let label = if cx.state.file(shot).charset.is_some() {
        RichText::new("Old text is read as").weak()
    } else {
        RichText::new("Old text is guessed to be").color(palette(ui).warning)
    };
    ui.horizontal(|ui| {
        ui.label(label);
        if let Some(chosen) = widgets::choice(ui, "Text encoding", &charset, &options) {
            cx.send(FolderAction::ReadTextAs(chosen));
        }
    });
}
