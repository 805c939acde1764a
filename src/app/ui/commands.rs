//! Every command's label and keys. Menus, tooltips, the keyboard and the list of keys all read this.

use crate::app::state::command::{Command, Mode, Tab, Zoom};
use crate::app::state::export::ConversionKind;
use crate::app::state::files::FileJob;
use crate::metadata::choices::ColourLabel;
use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    File,
    Photos,
    Edit,
    Rate,
    Go,
    View,
    Archive,
}

pub(crate) const MENUS: [Menu; 7] =
    [Menu::File, Menu::Photos, Menu::Edit, Menu::Rate, Menu::Go, Menu::View, Menu::Archive];

pub(crate) struct CommandRow {
    pub command: Command,
    pub menu: Menu,
    pub label: &'static str,
    pub keys: Option<KeyboardShortcut>,
    /// A line is drawn above it in its menu.
    pub starts_group: bool,
}

const fn row(menu: Menu, command: Command, label: &'static str) -> CommandRow {
    CommandRow { command, menu, label, keys: None, starts_group: false }
}

impl CommandRow {
    const fn on(self, modifiers: Modifiers, key: Key) -> Self {
        Self { keys: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    const fn apart(self) -> Self {
        Self { starts_group: true, ..self }
    }
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

#[rustfmt::skip]
pub(crate) const COMMANDS: &[CommandRow] = {
    use Tab::{Check, Describe, History, Tags};
    use Command as C;
    use Menu::*;
    &[
        row(File, C::Open, "Open…").on(CTRL, Key::O),
        row(File, C::OpenFolder, "Open folder…").on(CTRL_SHIFT, Key::O),
        row(File, C::Save, "Save").on(CTRL, Key::S).apart(),
        row(File, C::SaveAndNext, "Save and go on").on(CTRL, Key::Enter),
        row(File, C::SaveAll, "Save all").on(CTRL_SHIFT, Key::S),
        row(File, C::Review, "Review changes…").on(CTRL, Key::R),
        row(File, C::ShowUnsaved, "Unsaved edits…").on(CTRL, Key::U),
        row(File, C::AnswerQuestions, "Answer waiting questions…"),
        row(File, C::SaveCopy, "Save a copy…"),
        row(File, C::Discard, "Discard changes"),
        row(File, C::ExportPicture, "Export picture…").on(CTRL_SHIFT, Key::E).apart(),
        row(File, C::ExportSheet, "Export fields as CSV…"),
        row(File, C::ImportSheet, "Import fields from a sheet…"),
        row(File, C::ChooseRoster, "Choose a roster of codes…"),
        row(File, C::ImportKeywordList, "Import a keyword list…"),
        row(File, C::Settings, "Settings…").on(CTRL, Key::Comma).apart(),
        row(File, C::Quit, "Quit").on(CTRL, Key::Q),
        row(Photos, C::Import, "Import from a card…").on(CTRL_SHIFT, Key::I),
        row(Photos, C::Files(FileJob::Rename), "Rename…").on(PLAIN, Key::F2).apart(),
        row(Photos, C::Files(FileJob::Copy), "Copy to…"),
        row(Photos, C::Files(FileJob::Move), "Move to…"),
        row(Photos, C::Files(FileJob::Undo), "Undo the last move or rename…"),
        row(Photos, C::Trash, "Move to trash…").on(PLAIN, Key::Delete).apart(),
        row(Photos, C::TrashRejects, "Trash the rejects…"),
        row(Photos, C::Deliver, "Deliver…").on(CTRL, Key::D).apart(),
        row(Photos, C::Geotag, "Geotag from a track…"),
        row(Photos, C::ShowInFolder, "Show in folder").apart(),
        row(Photos, C::OpenWith, "Open with…"),
        row(Edit, C::Undo, "Undo").on(CTRL, Key::Z),
        row(Edit, C::Redo, "Redo").on(CTRL_SHIFT, Key::Z),
        row(Edit, C::EditCaption, "Edit caption").on(CTRL, Key::E).apart(),
        row(Edit, C::WholeBurst, "Apply to whole burst").on(CTRL, Key::B),
        row(Edit, C::SelectAll, "Select all").on(CTRL, Key::A),
        row(Edit, C::CopyFields, "Copy fields").on(CTRL, Key::C).apart(),
        row(Edit, C::PasteFields, "Paste fields").on(CTRL, Key::V),
        row(Edit, C::Replace, "Find and replace…").on(CTRL_SHIFT, Key::F),
        row(Edit, C::Templates, "Templates…").on(CTRL, Key::T),
        row(Edit, C::RotateLeft, "Rotate left").on(PLAIN, Key::OpenBracket).apart(),
        row(Edit, C::RotateRight, "Rotate right").on(PLAIN, Key::CloseBracket),
        row(Edit, C::ShiftTime, "Shift capture time…"),
        row(Edit, C::SetZone, "Set time zone…"),
        row(Edit, C::RemoveLocation, "Remove location"),
        row(Edit, C::RemoveSerials, "Remove serial numbers"),
        row(Rate, C::Rate(0), "No stars").on(PLAIN, Key::Num0),
        row(Rate, C::Rate(1), "1 star").on(PLAIN, Key::Num1),
        row(Rate, C::Rate(2), "2 stars").on(PLAIN, Key::Num2),
        row(Rate, C::Rate(3), "3 stars").on(PLAIN, Key::Num3),
        row(Rate, C::Rate(4), "4 stars").on(PLAIN, Key::Num4),
        row(Rate, C::Rate(5), "5 stars").on(PLAIN, Key::Num5),
        row(Rate, C::Rate(-1), "Reject").on(PLAIN, Key::X),
        row(Rate, C::Label(Some(ColourLabel::Red)), "Red label").on(PLAIN, Key::Num6).apart(),
        row(Rate, C::Label(Some(ColourLabel::Yellow)), "Yellow label").on(PLAIN, Key::Num7),
        row(Rate, C::Label(Some(ColourLabel::Green)), "Green label").on(PLAIN, Key::Num8),
        row(Rate, C::Label(Some(ColourLabel::Blue)), "Blue label").on(PLAIN, Key::Num9),
        row(Rate, C::Label(Some(ColourLabel::Purple)), "Purple label"),
        row(Rate, C::Label(None), "No label"),
        row(Rate, C::MoveOnAfterRating, "Move on after rating").apart(),
        row(Rate, C::SaveRatingsAtOnce, "Save ratings at once"),
        row(Go, C::Previous, "Previous frame").on(PLAIN, Key::ArrowLeft),
        row(Go, C::Next, "Next frame").on(PLAIN, Key::ArrowRight),
        row(Go, C::PreviousFile, "Previous file or burst").on(PLAIN, Key::PageUp),
        row(Go, C::NextFile, "Next file or burst").on(PLAIN, Key::PageDown),
        row(Go, C::First, "First photo").on(PLAIN, Key::Home),
        row(Go, C::Last, "Last photo").on(PLAIN, Key::End),
        row(Go, C::Sharpest, "Sharpest frame").on(PLAIN, Key::B).apart(),
        row(Go, C::Play, "Play or pause").on(PLAIN, Key::Space),
        row(Go, C::Find, "Search").on(CTRL, Key::F).apart(),
        row(View, C::Mode(Mode::Grid), "Grid").on(PLAIN, Key::G),
        row(View, C::Mode(Mode::Photo), "Photo").on(PLAIN, Key::P),
        row(View, C::Mode(Mode::Compare), "Compare").on(PLAIN, Key::C),
        row(View, C::Zoom(Zoom::Fit), "Fit").on(PLAIN, Key::F).apart(),
        row(View, C::Zoom(Zoom::ActualSize), "100 %").on(PLAIN, Key::Z),
        row(View, C::Zoom(Zoom::In), "Zoom in").on(PLAIN, Key::Plus),
        row(View, C::Zoom(Zoom::Out), "Zoom out").on(PLAIN, Key::Minus),
        row(View, C::OtherFile, "Switch between raw and JPEG").on(PLAIN, Key::R),
        row(View, C::MarkSubject, "Show the subject's place").on(PLAIN, Key::S),
        row(View, C::MarkRegions, "Show faces and regions").on(PLAIN, Key::N),
        row(View, C::Tab(Describe), "Describe tab").on(CTRL, Key::Num1).apart(),
        row(View, C::Tab(Tags), "Tags tab").on(CTRL, Key::Num2),
        row(View, C::Tab(History), "History tab").on(CTRL, Key::Num3),
        row(View, C::Tab(Check), "Check tab").on(CTRL, Key::Num4),
        row(View, C::SidePanel, "Show or hide the panel").on(PLAIN, Key::I).apart(),
        row(View, C::FolderPane, "Show or hide the folders").on(PLAIN, Key::F9),
        row(View, C::IncludeSubfolders, "Include subfolders"),
        row(View, C::FullScreen, "Full screen").on(PLAIN, Key::F11),
        row(View, C::Keys, "Keyboard shortcuts").on(PLAIN, Key::Questionmark),
        row(Archive, C::CheckReport, "Check report…"),
        row(Archive, C::Record, "Z39.87 record…"),
        row(Archive, C::Convert(ConversionKind::PackBurst), "Save as TIFF/EP…").apart(),
        row(Archive, C::Convert(ConversionKind::ExtractFrames), "Save frames as files…"),
        row(Archive, C::Convert(ConversionKind::Nsk), "Save as NSK TIFF…"),
    ]
};

fn row_of(command: Command) -> Option<&'static CommandRow> {
    COMMANDS.iter().find(|row| row.command == command)
}

pub(crate) fn label(command: Command) -> &'static str {
    row_of(command).map_or("", |row| row.label)
}

/// Its keys as this system writes them, or nothing.
pub(crate) fn keys(ctx: &egui::Context, command: Command) -> String {
    let Some(keys) = row_of(command).and_then(|row| row.keys) else { return String::new() };
    let symbol = keys.logical_key.symbol_or_name();
    if keys.modifiers.is_none() && symbol.is_ascii() {
        return symbol.into();
    }
    ctx.format_shortcut(&keys).replace("Comma", ",").replace("Minus", "-")
}

pub(crate) fn tooltip(ctx: &egui::Context, command: Command) -> String {
    let keys = keys(ctx, command);
    if keys.is_empty() { label(command).into() } else { format!("{}  ({keys})", label(command)) }
}

/// The command for a key press. Shift is ignored where nothing uses it, since layouts need it for ? and +.
pub(crate) fn for_key(key: Key, modifiers: Modifiers) -> Option<Command> {
    if modifiers.alt {
        return None;
    }
    let key = if key == Key::Equals && !modifiers.command { Key::Plus } else { key };
    let without_shift = if modifiers.command { CTRL } else { PLAIN };
    let with_shift = Modifiers { shift: modifiers.shift, ..without_shift };
    let find =
        |modifiers: Modifiers| COMMANDS.iter().find(|row| row.keys == Some(KeyboardShortcut::new(modifiers, key)));
    find(with_shift).or_else(|| find(without_shift)).map(|row| row.command)
}
