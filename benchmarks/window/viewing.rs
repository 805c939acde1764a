//! The scenarios that show one picture at a time.

use crate::app::bench::driver::{Driver, has_all, is_quiet, is_read};
use crate::app::bench::inputs::SCAN_SIZE;
use crate::app::bench::{report, system};
use crate::app::state::action::FolderAction;
use crate::app::state::command::{Command, Zoom};
use crate::app::state::settings::{MIN_WINDOW_SIZE, Setting};
use crate::app::ui::cache::Slot;
use crate::app::ui::wanted::Urgency;
use crate::app::window::App;
use eframe::egui::{Pos2, Rect, ViewportCommand, vec2};
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

/// From one picture being sharp to the next key, for someone who is quick at culling.
const DWELL: Duration = Duration::from_millis(300);
const KEY_REPEAT: Duration = Duration::from_millis(33);
const STEPS: usize = 20;

/// Whether the pane has all the pixels that it can show.
fn is_sharp(app: &App) -> bool {
    has_all(app, Urgency::OnShow)
}

fn has_coarse_picture(app: &App) -> bool {
    let Some(shot) = app.state.current() else { return false };
    is_sharp(app) || app.interface.pictures.cached(&app.state.folder.version(shot), Slot::Coarse).is_some()
}

fn open(driver: &Driver, path: PathBuf) {
    report::time("first picture", driver.time(FolderAction::Open(vec![path]), is_sharp));
}

/// The time of each step, from its key to its sharp picture.
fn steps(driver: &Driver, dwell: Duration) -> Vec<Duration> {
    let mut times = Vec::new();
    for _ in 0..STEPS {
        sleep(dwell);
        times.push(driver.time(Command::Next, is_sharp));
    }
    times
}

fn report_steps(driver: &Driver, what: &str) {
    report::times(&format!("{what}, dwelling {} ms", DWELL.as_millis()), steps(driver, DWELL));
    report::times(&format!("{what}, with no dwell"), steps(driver, Duration::ZERO));
}

/// The key is let go at the worst moment, just as it has repeated.
fn report_releases(driver: &Driver) {
    let mut times = Vec::new();
    for _ in 0..7 {
        for _ in 0..STEPS {
            let pressed = Instant::now();
            driver.send(Command::Next);
            sleep(KEY_REPEAT.saturating_sub(pressed.elapsed()));
        }
        times.push(driver.time(Command::Next, is_sharp));
    }
    report::times("from releasing a held key to the full picture", times);
}

/// Each is on a photo that has not been zoomed before.
fn report_first_zooms(driver: &Driver) {
    let mut times = Vec::new();
    for _ in 0..3 {
        sleep(DWELL);
        times.push(driver.time(Command::Zoom(Zoom::ActualSize), is_sharp));
        driver.send(Command::Zoom(Zoom::Fit));
        for _ in 0..5 {
            driver.time(Command::Next, is_sharp);
        }
    }
    report::times("the first zoom to 100 %", times);
}

pub(super) fn step(driver: &Driver, shoot: PathBuf) {
    open(driver, shoot.join("0.jpg"));
    driver.until(is_quiet);
    driver.take_frames();
    report_steps(driver, "a step");
    report_releases(driver);
    report::times("interface time in all of those", driver.take_frames());

    driver.until(is_quiet);
    sleep(Duration::from_secs(2));
    let before = system::processor_time();
    sleep(Duration::from_secs(3));
    if let Some((after, before)) = system::processor_time().zip(before) {
        report::time("processor time in 3 s of idling", after - before);
    }
}

/// It does not wait for the burst's scores, as nobody would.
pub(super) fn zoom(driver: &Driver, burst: PathBuf) {
    open(driver, burst.join("0.jpg"));
    driver.until(is_read);
    report_first_zooms(driver);
    driver.time(Command::Zoom(Zoom::ActualSize), is_sharp);
    report_steps(driver, "a step at 100 %");
}

pub(super) fn cold(driver: &Driver, burst: PathBuf) {
    if let Err(error) = system::drop_from_cache(&burst) {
        println!("  NOT MEASURED: the files cannot be dropped from the cache: {error}");
        return;
    }
    open(driver, burst.join("0.jpg"));
    driver.until(|app| !app.state.loading.is_listing);
    report::times("a step, with no dwell", steps(driver, Duration::ZERO));

    // Scoring the burst has read ahead.
    system::drop_from_cache(&burst).expect("it worked before");
    report::times(&format!("a step, dwelling {} ms", DWELL.as_millis()), steps(driver, DWELL));
}

pub(super) fn heic(driver: &Driver, shoot: PathBuf) {
    open(driver, shoot.join("0.heic"));
    driver.until(is_quiet);
    let has_failed = |app: &App| {
        app.state.current().is_none_or(|shot| app.interface.pictures.has_failed(&app.state.folder.version(shot)))
    };
    assert!(!driver.with(move |timed, _| has_failed(&timed.app)), "the HEIC was not decoded");

    report_steps(driver, "a step");
    report_releases(driver);
    report_first_zooms(driver);
}

pub(super) fn play(driver: &Driver, burst: PathBuf) {
    driver.time(FolderAction::Open(vec![burst.join("0.tif")]), is_quiet);
    driver.send(Setting::FramesPerSecond(Some(30)));
    driver.send(Command::Play);
    for [width, height] in [[1280.0, 800.0], MIN_WINDOW_SIZE] {
        driver.with(move |_, ctx| ctx.send_viewport_cmd(ViewportCommand::InnerSize([width, height].into())));
        sleep(Duration::from_secs(3));

        let count = || driver.with(|timed, _| (timed.steps, Instant::now()));
        let (before, began) = count();
        sleep(Duration::from_secs(3));
        let (after, ended) = count();
        let rate = (after - before) as f64 / (ended - began).as_secs_f64();
        println!("  set to 30 a second at {width} × {height}: {rate:.1} frames a second");
    }
}

pub(super) fn frames(driver: &Driver, burst: PathBuf) {
    open(driver, burst.join("0.tif"));
    driver.until(is_read);
    report::times("a step, with no dwell", (0..99).map(|_| driver.time(Command::Next, is_sharp)).collect());
}

pub(super) fn scan(driver: &Driver, scan: PathBuf) {
    let began = Instant::now();
    report::time(
        "a coarse whole picture",
        driver.time(FolderAction::Open(vec![scan.join("0.tif")]), has_coarse_picture),
    );
    report::time("the true one", driver.until(is_sharp) - began);
    driver.until(is_quiet);
    report::time("sharp at 100 %", driver.time(Command::Zoom(Zoom::ActualSize), is_sharp));

    let whole = Rect::from_min_size(Pos2::ZERO, SCAN_SIZE.map(|side| side as f32).into());
    let mut times = Vec::new();
    for _ in 0..10 {
        let began = Instant::now();
        times
            .push(driver.after(move |app| app.interface.widgets.view.pan(vec2(900.0, 600.0), whole), is_sharp) - began);
    }
    report::times("a pan by a screen", times);
}

pub(super) fn browse(driver: &Driver, shoot: PathBuf) {
    open(driver, shoot.join("0.jpg"));
    driver.until(is_read);
    report::times("a step, with no dwell", (1..2000).map(|_| driver.time(Command::Next, is_sharp)).collect());
}
