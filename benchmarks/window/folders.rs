//! The scenarios that show a large folder in the grid.

use crate::app::bench::driver::{Driver, has_all, is_read};
use crate::app::bench::report;
use crate::app::state::action::{FolderAction, Selecting, ViewAction};
use crate::app::state::command::{Command, Mode};
use crate::app::state::filter::Filter;
use crate::app::ui::wanted::Urgency;
use crate::app::window::App;
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

/// Long enough for the watch to report a save, and for the listing that follows.
const AFTERMATH: Duration = Duration::from_millis(1500);

fn every_cell_shows_something(app: &App) -> bool {
    has_all(app, Urgency::Visible)
}

fn every_cell_is_final(app: &App) -> bool {
    has_all(app, Urgency::Later)
}

/// Includes the subfolders of a folder without photos. Returns when it began.
fn open_in_grid(driver: &Driver, folder: PathBuf) -> Instant {
    let began = Instant::now();
    driver.time(FolderAction::Open(vec![folder]), |app| !app.state.loading.is_opening);
    let show_grid = |app: &mut App| match app.state.current() {
        Some(_) => app.send(Command::Mode(Mode::Grid)),
        None => app.send(Command::IncludeSubfolders),
    };
    report::time("every cell shows something", driver.after(show_grid, every_cell_shows_something) - began);
    began
}

pub(super) fn grid(driver: &Driver, shoot: PathBuf) {
    let began = open_in_grid(driver, shoot);
    report::time("every cell is final", driver.until(every_cell_is_final) - began);
    report::time("that, and every file read", driver.until(is_read) - began);

    let columns = driver.with(|timed, _| timed.app.interface.widgets.grid_columns);
    driver.take_frames();
    for _ in 0..100 {
        driver.send(ViewAction::StepCells(columns as isize, Selecting::Only));
    }
    report::times("interface time, scrolling a row a frame", driver.take_frames());
}

/// Opens the folder, searches it, saves one photo and selects all.
pub(super) fn archive(driver: &Driver, folder: PathBuf) {
    let began = open_in_grid(driver, folder);
    report::time("every file listed", driver.until(|app| !app.state.loading.is_listing) - began);
    report::times("interface time, listing", driver.take_frames());
    report::time("every file read", driver.until(is_read) - began);
    report::times("interface time, reading", driver.take_frames());

    let words = "2012-05 jpg";
    for end in (1..=words.len()).chain([0]) {
        driver.send(FolderAction::Filter(Filter { text: words[..end].into(), ..Filter::default() }));
    }
    report::times("interface time, typing a search", driver.take_frames());

    driver.send(Command::Rate(3));
    driver.time(Command::Save, |app| app.state.drafts.is_empty());
    sleep(AFTERMATH);
    report::times("interface time, saving a rating", driver.take_frames());

    for _ in 0..5 {
        driver.send(Command::SelectAll);
        driver.send(ViewAction::StepCells(1, Selecting::Only));
    }
    report::times("interface time, selecting all", driver.take_frames());
}
