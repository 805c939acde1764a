//! What each command does, and when it can.

use super::commands::Command;
use super::dialogs::{self, Dialog};
use super::{App, Mode, Tab};
use crate::edit::Edit;
use crate::metadata::Field;
use eframe::egui::{self, ViewportCommand};

const ZOOM_STEP: f32 = 1.5;

impl App {
    pub(super) fn can(&self, command: Command) -> bool {
        use Command::*;
        let has_photo = self.shelf.current_summary().is_some();
        let in_burst = self.shelf.place_in_run().is_some();
        match command {
            Open | OpenFolder | ImportSheet | Settings | Quit | FullScreen | Keys => true,
            Save | Discard => self.has_unsaved_target(),
            SaveAll | Review => self.drafts.count() > 0,
            Undo => self.drafts.can_undo(),
            Redo => self.drafts.can_redo(),
            PasteFields => has_photo && !self.copied_fields.is_empty(),
            Play | Sharpest | WholeBurst => in_burst,
            PackBurst => in_burst || self.shelf.selected.len() > 1,
            ExtractFrames => self.shelf.current_summary().is_some_and(|summary| summary.frames.len() > 1),
            Fit | ActualSize | ZoomIn | ZoomOut | Subject => self.shelf.current.is_some() && self.mode != Mode::Grid,
            Previous | Next | PreviousFile | NextFile | First | Last | SelectAll | Grid | Photo | Compare | Find
            | Tab(_) | SidePanel => self.shelf.current.is_some(),
            EditCaption | ExportSheet | CheckReport | SaveAndNext => self.shelf.current.is_some(),
            _ => has_photo,
        }
    }

    pub(super) fn run(&mut self, ctx: &egui::Context, command: Command) {
        if matches!(
            command,
            Command::Save | Command::SaveAndNext | Command::SaveAll | Command::Review | Command::SaveCopy
        ) && !self.finish_typing()
        {
            return;
        }
        if !self.can(command) {
            return;
        }
        match command {
            Command::Open => self.choose_photos(false),
            Command::OpenFolder => self.choose_photos(true),
            Command::Save => self.save_drafts(self.target_paths(), false),
            Command::SaveAndNext => {
                self.save_drafts(self.target_paths(), false);
                if self.whole_burst || self.shelf.selected.len() > 1 { self.step_past_targets() } else { self.step(1) }
            }
            Command::SaveAll => self.save_drafts(self.drafts.paths(), false),
            Command::Review => self.save_drafts(self.drafts.paths(), true),
            Command::SaveCopy => self.save_copy(),
            Command::Discard => self.drafts.discard(&self.target_paths()),
            Command::ExportPicture => self.export_picture(),
            Command::ExportSheet => self.export_sheet(),
            Command::ImportSheet => self.import_sheet(),
            Command::Settings => dialogs::settings::open(self),
            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
            Command::Undo | Command::Redo => self.undo(command == Command::Redo),
            Command::EditCaption => {
                self.show_tab(Tab::Describe);
                self.panels.describe.focus(Field::Caption);
            }
            Command::CopyFields => self.copy_fields(ctx),
            Command::PasteFields => self.paste_fields(),
            Command::Templates => dialogs::templates::open(self),
            Command::ShiftTime => self.dialog = Some(Dialog::ShiftTime(String::new())),
            Command::RemoveLocation => self.remove_private(Edit::RemoveLocation, "location"),
            Command::RemoveSerials => self.remove_private(Edit::RemoveSerials, "serial numbers"),
            Command::WholeBurst => self.whole_burst ^= true,
            Command::SelectAll => self.shelf.select_all(),
            Command::RotateLeft | Command::RotateRight => self.rotate(command == Command::RotateRight),
            Command::Rate(stars) => self.rate(stars),
            Command::Previous | Command::Next => self.step(if command == Command::Next { 1 } else { -1 }),
            Command::PreviousFile | Command::NextFile => self.step_run(command == Command::NextFile),
            Command::First | Command::Last => self.go_to_end(command == Command::Last),
            Command::Sharpest => self.sharpest().into_iter().for_each(|shot| self.go_to(shot)),
            Command::Play => self.toggle_playback(),
            Command::Grid => self.set_mode(Mode::Grid),
            Command::Photo => self.set_mode(Mode::Photo),
            Command::Compare => self.set_mode(Mode::Compare),
            Command::Fit => self.view.fit(),
            Command::ActualSize => self.view.toggle_actual_size(),
            Command::ZoomIn => self.view.zoom_by(ZOOM_STEP),
            Command::ZoomOut => self.view.zoom_by(1.0 / ZOOM_STEP),
            Command::Subject => self.settings.show_subject ^= true,
            Command::Find => self.find(),
            Command::Tab(tab) => self.show_tab(tab),
            Command::SidePanel => self.panels.hide_side ^= true,
            Command::FullScreen => ctx.send_viewport_cmd(ViewportCommand::Fullscreen(
                ctx.input(|input| input.viewport().fullscreen != Some(true)),
            )),
            Command::Keys => self.dialog = Some(Dialog::Keys),
            Command::CheckReport => self.export_report(),
            Command::Record => dialogs::record::open(self),
            Command::PackBurst | Command::ExtractFrames | Command::SaveNsk => dialogs::convert::open(self, command),
        }
        ctx.request_repaint();
    }

    fn show_tab(&mut self, tab: Tab) {
        (self.tab, self.panels.hide_side) = (tab, false);
    }

    /// Searches the tags if they are on show, and otherwise the folder.
    fn find(&mut self) {
        let in_tags = self.tab == Tab::Tags && self.mode != Mode::Grid && !self.panels.hide_side;
        if !in_tags {
            self.set_mode(Mode::Grid);
        }
        self.panels.wants_focus =
            Some(egui::Id::unique(if in_tags { super::panels::tags::SEARCH } else { super::panels::grid::SEARCH }));
    }
}
