//! Asks for files or a place to write: through the system's dialog, or Cutline's own where the system has none.

use super::super::App;
use super::super::widgets::{self, Icon, file_name};
use super::{Dialog, Shell, focus_first, was_entered};
use crate::error::Fault;
use crate::library::folder;
use crate::platform;
use eframe::egui::{self, Button, ScrollArea, Ui};
use std::path::{Path, PathBuf};

const LIST_HEIGHT: f32 = 240.0;

#[derive(Clone)]
pub(in crate::app) enum Wanted {
    Photos,
    /// With the dialog's title.
    Folder(&'static str),
    /// With the endings to offer.
    File(&'static str, &'static [&'static str]),
    /// With a name to suggest. An existing file comes back only if the user agreed to replace it.
    NewFile(&'static str, String),
}

impl Wanted {
    fn title(&self) -> &'static str {
        match self {
            Self::Photos => "Open photos",
            Self::Folder(title) | Self::File(title, _) | Self::NewFile(title, _) => title,
        }
    }

    fn endings(&self) -> &'static [&'static str] {
        match self {
            Self::Photos => folder::EXTENSIONS,
            Self::File(_, endings) => endings,
            _ => &[],
        }
    }
}

type Then = Box<dyn FnOnce(&mut App, Vec<PathBuf>) + Send>;

pub(in crate::app) struct Chooser {
    wanted: Wanted,
    then: Then,
    folder: PathBuf,
    /// Folders first, each with whether it is one.
    entries: Vec<(PathBuf, bool)>,
    typed: String,
    problem: Option<String>,
    /// The existing file that the user has been warned of.
    to_replace: Option<PathBuf>,
}

/// `then` gets at least one path, and is not called if the user cancels.
pub(in crate::app) fn choose(
    app: &mut App,
    wanted: Wanted,
    then: impl FnOnce(&mut App, Vec<PathBuf>) + Send + 'static,
) {
    let near = app
        .shelf
        .current
        .map(|shot| platform::folder_of(&app.shelf.items[shot.item].path).to_owned())
        .or(app.shelf.folder.clone());
    let start = near.or_else(|| Some(directories::UserDirs::new()?.home_dir().to_owned())).unwrap_or_default();
    let (asked, folder, may_use_system) = (wanted.clone(), start.clone(), app.uses_system_dialogs);
    app.background.spawn(
        move || (may_use_system && platform::has_file_dialog()).then(|| ask_system(&asked, &folder)),
        move |app, answer| match answer {
            Some(paths) if paths.is_empty() => {}
            Some(paths) => then(app, paths),
            None => {
                let typed = if let Wanted::NewFile(_, name) = &wanted { name.clone() } else { String::new() };
                let chooser = Chooser {
                    wanted,
                    then: Box::new(then),
                    folder: start.clone(),
                    entries: Vec::new(),
                    typed,
                    problem: None,
                    to_replace: None,
                };
                enter(app, chooser, start, false);
            }
        },
    );
}

fn ask_system(wanted: &Wanted, folder: &Path) -> Vec<PathBuf> {
    let mut dialog = rfd::FileDialog::new().set_title(wanted.title()).set_directory(folder);
    if !wanted.endings().is_empty() {
        let both_cases: Vec<String> =
            wanted.endings().iter().flat_map(|ending| [ending.to_string(), ending.to_uppercase()]).collect();
        dialog = dialog.add_filter("Suitable files", &both_cases).add_filter("All files", &["*"]);
    }
    match wanted {
        Wanted::Photos => dialog.pick_files().unwrap_or_default(),
        Wanted::Folder(_) => Vec::from_iter(dialog.pick_folder()),
        Wanted::File(..) => Vec::from_iter(dialog.pick_file()),
        Wanted::NewFile(_, name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
    }
}

fn list(folder: &Path, wanted: &Wanted) -> std::io::Result<Vec<(PathBuf, bool)>> {
    let suits = |path: &Path| {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        matches!(wanted, Wanted::NewFile(..)) || wanted.endings().contains(&ending.as_str())
    };
    let paths =
        std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()).filter(|path| !file_name(path).starts_with('.'));
    let mut entries: Vec<(PathBuf, bool)> = paths
        .map(|path| (path.is_dir(), path))
        .filter(|(is_folder, path)| *is_folder || suits(path))
        .map(|(is_folder, path)| (path, is_folder))
        .collect();
    entries.sort_by_cached_key(|(path, is_folder)| (!is_folder, folder::natural_key(path)));
    Ok(entries)
}

/// Goes into `path` if it is a folder, and otherwise takes it as the answer. With `accept`, a folder is an answer too.
fn enter(app: &mut App, mut chooser: Chooser, path: PathBuf, accept: bool) {
    let work = move || {
        let takes_folder = accept && matches!(chooser.wanted, Wanted::Folder(_) | Wanted::Photos);
        chooser.problem = match (&chooser.wanted, path.is_dir(), path.exists()) {
            (_, true, _) if takes_folder => return (chooser, Some(path)),
            (_, true, _) => list(&path, &chooser.wanted)
                .map(|entries| (chooser.entries, chooser.folder) = (entries, path))
                .err()
                .map(|error| Fault::from(error).to_string()),
            (Wanted::Folder(_), ..) => Some("there is no such folder".into()),
            (Wanted::NewFile(..), _, true) if chooser.to_replace.replace(path.clone()).as_ref() != Some(&path) => {
                Some(format!("{} exists already. Choose Replace to write over it", file_name(&path)))
            }
            (Wanted::NewFile(..), ..) | (_, _, true) => return (chooser, Some(path)),
            _ => Some(format!("there is no {}", path.display())),
        };
        (chooser, None)
    };
    app.background.spawn(work, |app, (chooser, answer)| match answer {
        Some(path) => (chooser.then)(app, vec![path]),
        None => app.interrupt_with(Dialog::Chooser(chooser)),
    });
}

pub(super) fn show(app: &mut App, ctx: &egui::Context, mut chooser: Chooser) -> Option<Chooser> {
    let typed = chooser.folder.join(chooser.typed.trim());
    let verb = match &chooser.wanted {
        Wanted::NewFile(..) if chooser.to_replace.as_ref() == Some(&typed) => "Replace",
        Wanted::NewFile(..) => "Write",
        Wanted::Folder(_) | Wanted::Photos if chooser.typed.is_empty() => "Choose this folder",
        _ => "Choose",
    };
    let (mut clicked, mut is_entered) = (None, false);
    let answer = Shell::asking(chooser.wanted.title(), 560.0).show(ctx, &[(verb, true)], |ui| {
        clicked = browse(ui, &chooser);
        let response = ui
            .add(widgets::text_box(&mut chooser.typed).hint_text(widgets::hint("A name, or a whole path")))
            .accessible_name("File name");
        focus_first(ui, &response);
        is_entered = was_entered(ui, &response) && verb != "Replace";
        chooser.problem.as_ref().inspect(|problem| widgets::warning(ui, problem));
        widgets::small(ui, "Install xdg-desktop-portal or zenity to get your desktop's own file dialog.");
    })?;
    let (path, accept) = match clicked {
        Some((path, false)) if matches!(chooser.wanted, Wanted::NewFile(..)) => {
            return Some(Chooser { typed: file_name(&path), ..chooser });
        }
        Some((path, _)) => (path, false),
        None if answer.is_some() || is_entered => (chooser.folder.join(chooser.typed.trim()), true),
        None => return Some(chooser),
    };
    enter(app, chooser, path, accept);
    None
}

/// Returns the entry that was clicked.
fn browse(ui: &mut Ui, chooser: &Chooser) -> Option<(PathBuf, bool)> {
    let mut clicked = None;
    ui.horizontal(|ui| {
        if widgets::icon_button(ui, Icon::ArrowUp, "Up one folder").clicked() {
            clicked = chooser.folder.parent().map(|parent| (parent.to_owned(), true));
        }
        widgets::clipped(ui, chooser.folder.display().to_string());
    });
    ui.separator();
    let area = ScrollArea::vertical()
        .id_salt(&chooser.folder)
        .max_height(LIST_HEIGHT)
        .min_scrolled_height(LIST_HEIGHT)
        .auto_shrink(false);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        area.show_rows(ui, ui.spacing().interact_size.y, chooser.entries.len(), |ui, rows| {
            for (path, is_folder) in &chooser.entries[rows] {
                let button = Button::new((
                    widgets::icon(if *is_folder { Icon::Folder } else { Icon::FileText }),
                    file_name(path),
                ))
                .gap(6.0)
                .frame_when_inactive(false)
                .truncate();
                if ui.add(button.sense(egui::Sense::CLICK)).accessible_name(file_name(path)).clicked() {
                    clicked = Some((path.clone(), *is_folder));
                }
            }
        });
    });
    clicked
}
