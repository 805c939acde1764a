//! The window benchmark. Each scenario has a process of its own, so that its peak memory is its own.

mod driver;
mod inputs;

use crate::app::bench::driver::Driver;
use crate::app::state::action::{FolderAction, Selecting, ViewAction};
use crate::app::state::command::{Command, Mode, Zoom};
use crate::app::state::filter::Filter;
use crate::app::state::settings::{MIN_WINDOW_SIZE, Setting};
use crate::app::window::App;
use eframe::egui::{Rect, ViewportCommand};
use std::error::Error;
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

struct Scenario {
    name: &'static str,
    script: fn(&Driver, PathBuf),
    input: &'static str,
}

const SCENARIOS: [Scenario; 11] = [
    Scenario { name: "step", script: step, input: "shoot-2000" },
    Scenario { name: "play", script: play, input: "burst-30" },
    Scenario { name: "grid", script: grid, input: "shoot-2000" },
    Scenario { name: "grid", script: grid, input: "shoot-5000" },
    Scenario { name: "grid", script: grid, input: "shoot-20000" },
    Scenario { name: "archive", script: archive, input: "flat-50000" },
    Scenario { name: "archive", script: archive, input: "tree-50000" },
    Scenario { name: "frames", script: frames, input: "burst-100" },
    Scenario { name: "frames", script: frames, input: "burst-1000" },
    Scenario { name: "scan", script: scan, input: "scan-1" },
    Scenario { name: "browse", script: browse, input: "shoot-2000" },
];

/// Runs every scenario, or those named in the arguments, and prints what it measures.
pub fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, index, folder] = &arguments[..]
        && flag == "--scenario"
    {
        let Scenario { name, script, input } = SCENARIOS[index.parse::<usize>()?];
        let path = PathBuf::from(folder).join(input);
        println!("{name}, {input}");
        driver::drive(folder.as_ref(), move |driver| script(driver, path))?;
        println!("  peak memory: {}", status_line("VmHWM:").unwrap_or("not measured on this system".into()));
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    inputs::make(folder.path())?;
    for (index, Scenario { name, .. }) in SCENARIOS.iter().enumerate() {
        if arguments.is_empty() || arguments.iter().any(|wanted| wanted == name) {
            let mut child = std::process::Command::new(std::env::current_exe()?);
            if !child.args(["--scenario", &index.to_string()]).arg(folder.path()).status()?.success() {
                return Err(format!("the scenario “{name}” failed").into());
            }
        }
    }
    Ok(())
}

fn status_line(key: &str) -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once(key)?.1.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.0} MB", kibibytes * 1024.0 / 1e6))
}

/// User and system time of all threads, in the kernel's ticks of 10 ms (proc(5)).
fn processor_ticks() -> Option<u64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2).map(|ticks| ticks.parse::<u64>().ok()).sum()
}

fn is_on_show(app: &App) -> bool {
    app.state.current().is_some_and(|shot| app.interface.pictures.is_ready(&app.state.folder.version(shot)))
}

fn is_read(app: &App) -> bool {
    app.state.current().is_some() && !app.state.loading.is_listing && app.state.folder.unread_count == 0
}

fn is_quiet(app: &App) -> bool {
    is_read(app) && app.interface.pictures.cache.pool.is_idle()
}

fn open(driver: &Driver, path: PathBuf) -> Instant {
    let began = Instant::now();
    driver.send(FolderAction::Open(vec![path]));
    began
}

fn report_time(what: &str, since: Instant) {
    println!("  {what}: {} ms", since.elapsed().as_millis());
}

fn report_frames(what: &str, frames: &[f64]) {
    let median = frames[frames.len() / 2];
    let longest = frames[frames.len() - 1];
    println!("  {what}: median {median:.1} ms, longest {longest:.1} ms of {} frames", frames.len());
}

fn step(driver: &Driver, shoot: PathBuf) {
    open(driver, shoot.join("0.jpg"));
    driver.until(is_quiet);
    driver.take_frames();
    for _ in 0..30 {
        driver.send(Command::Next);
        assert!(driver.with(|timed, _| is_on_show(&timed.app)), "the next photo was not prefetched");
        driver.until(is_quiet);
    }
    report_frames("stepping to prefetched photos", &driver.take_frames());
    for _ in 0..150 {
        driver.send(Command::Next);
        sleep(Duration::from_millis(20));
    }
    let released = Instant::now();
    report_frames("holding the key for 150 photos", &driver.take_frames());
    driver.until(is_on_show);
    report_time("from release to the full picture", released);
    driver.until(is_quiet);
    sleep(Duration::from_secs(2));
    let before = processor_ticks();
    sleep(Duration::from_secs(5));
    if let Some((after, before)) = processor_ticks().zip(before) {
        println!("  processor time in 5 s of idling: {} ms", 10 * (after - before));
    }
}

fn play(driver: &Driver, burst: PathBuf) {
    open(driver, burst);
    driver.until(is_quiet);
    driver.send(Setting::FramesPerSecond(Some(30)));
    driver.send(Command::Play);
    for [width, height] in [[1280.0, 800.0], MIN_WINDOW_SIZE] {
        driver.with(move |_, ctx| ctx.send_viewport_cmd(ViewportCommand::InnerSize([width, height].into())));
        sleep(Duration::from_secs(4));
        let count = || driver.with(|timed, _| ([timed.steps, timed.frames.len()], Instant::now()));
        let (before, began) = count();
        sleep(Duration::from_secs(5));
        let (after, ended) = count();
        let [shown, painted] = [0, 1].map(|at| (after[at] - before[at]) as f64 / (ended - began).as_secs_f64());
        println!("  set to 30 a second at {width} × {height}: {shown:.1} frames in {painted:.1} repaints a second");
    }
}

fn grid(driver: &Driver, shoot: PathBuf) {
    let began = open(driver, shoot);
    driver.until(|app| app.state.current().is_some());
    driver.send(Command::Mode(Mode::Grid));
    driver.until(|app| app.state.current_summary().is_some() && app.interface.pictures.cache.pool.is_idle());
    report_time("first screen filled", began);
    driver.until(is_read);
    report_time("every file read", began);
    let columns = driver.with(|timed, _| timed.app.interface.widgets.grid_columns);
    driver.take_frames();
    for _ in 0..100 {
        driver.send(ViewAction::StepCells(columns as isize, Selecting::Only));
    }
    report_frames("scrolling a row a frame", &driver.take_frames());
}

/// Opens the folder with its subfolders, searches it, and saves one photo.
fn archive(driver: &Driver, folder: PathBuf) {
    let began = open(driver, folder);
    driver.until(|app| !app.state.loading.is_opening);
    if driver.with(|timed, _| timed.app.state.current().is_none()) {
        driver.send(Command::IncludeSubfolders);
        driver.until(|app| app.state.current().is_some());
    }
    driver.send(Command::Mode(Mode::Grid));
    driver.until(|app| app.state.current_summary().is_some() && app.interface.pictures.cache.pool.is_idle());
    report_time("first screen filled", began);
    driver.until(|app| !app.state.loading.is_listing);
    report_time("every file listed", began);
    report_frames("while listing", &driver.take_frames());
    driver.until(is_read);
    report_time("every file read", began);
    report_frames("while reading", &driver.take_frames());

    let words = "2012-05 jpg";
    for end in (1..=words.len()).chain([0]) {
        driver.send(FolderAction::Filter(Filter { text: words[..end].into(), ..Filter::default() }));
    }
    report_frames("typing a search", &driver.take_frames());

    driver.send(Command::Rate(3));
    driver.send(Command::Save);
    sleep(Duration::from_secs(2));
    report_frames("saving a rating", &driver.take_frames());
}

fn frames(driver: &Driver, burst: PathBuf) {
    let began = open(driver, burst);
    driver.until(|app| is_on_show(app) && app.state.current_summary().is_some());
    report_time("first frame on show", began);
    driver.take_frames();
    for _ in 0..99 {
        driver.send(Command::Next);
        driver.until(is_on_show);
    }
    report_frames("stepping through 100", &driver.take_frames());
}

fn scan(driver: &Driver, scan: PathBuf) {
    let began = open(driver, scan);
    driver.until(is_on_show);
    report_time("30,000 × 20,000 on show", began);
    driver.until(is_quiet);
    let began = Instant::now();
    driver.send(Command::Zoom(Zoom::ActualSize));
    driver.until(is_quiet);
    report_time("sharp at 100 %", began);
    let began = Instant::now();
    let whole = Rect::from_min_max([0.0; 2].into(), [30_000.0, 20_000.0].into());
    for _ in 0..10 {
        driver.with(move |timed, _| timed.app.interface.widgets.view.pan([900.0, 600.0].into(), whole));
        driver.until(is_quiet);
    }
    report_time("ten pans of a screen each", began);
}

fn browse(driver: &Driver, shoot: PathBuf) {
    let began = open(driver, shoot.join("0.jpg"));
    driver.until(is_read);
    for _ in 0..2000 {
        driver.until(is_on_show);
        driver.send(Command::Next);
    }
    report_time("2,000 photos, each shown in full", began);
}
