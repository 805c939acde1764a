//! The window benchmark. It is built into the library as `app::bench`, since it looks at the window's insides.
//! Each scenario has a process of its own, so that its peak memory is its own.

mod driver;
mod folders;
mod heic;
mod inputs;
mod report;
mod system;
mod viewing;

use crate::app::bench::driver::Driver;
use crate::app::bench::inputs::Input;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

struct Scenario {
    name: &'static str,
    script: fn(&Driver, PathBuf),
    input: Input,
}

const SCENARIOS: [Scenario; 14] = [
    Scenario { name: "step", script: viewing::step, input: Input::Shoot(2000) },
    Scenario { name: "zoom", script: viewing::zoom, input: Input::Burst },
    Scenario { name: "cold", script: viewing::cold, input: Input::Burst },
    Scenario { name: "heic", script: viewing::heic, input: Input::Heics },
    Scenario { name: "play", script: viewing::play, input: Input::Frames(30) },
    Scenario { name: "frames", script: viewing::frames, input: Input::Frames(100) },
    Scenario { name: "frames", script: viewing::frames, input: Input::Frames(1000) },
    Scenario { name: "scan", script: viewing::scan, input: Input::Scan },
    Scenario { name: "grid", script: folders::grid, input: Input::Shoot(2000) },
    Scenario { name: "grid", script: folders::grid, input: Input::Shoot(5000) },
    Scenario { name: "grid", script: folders::grid, input: Input::Shoot(20_000) },
    Scenario { name: "archive", script: folders::archive, input: Input::FlatArchive },
    Scenario { name: "archive", script: folders::archive, input: Input::ArchiveTree },
    Scenario { name: "browse", script: viewing::browse, input: Input::Shoot(2000) },
];

/// It takes minutes, so it runs only when it is named.
const LONG_SCENARIO: &str = "browse";
const CHILD_FLAG: &str = "--scenario";

/// Runs the scenarios that the arguments name, or else all the short ones, and prints what they measure.
pub fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, index, folder] = &arguments[..]
        && flag == CHILD_FLAG
    {
        return run_here(SCENARIOS.get(index.parse::<usize>()?).ok_or("there is no such scenario")?, Path::new(folder));
    }
    if let Some(unknown) = arguments.iter().find(|name| !SCENARIOS.iter().any(|scenario| scenario.name == *name)) {
        let mut names: Vec<&str> = SCENARIOS.iter().map(|scenario| scenario.name).collect();
        names.dedup();
        return Err(format!("“{unknown}” is none of the scenarios: {}", names.join(", ")).into());
    }

    let folder = tempfile::tempdir()?;
    for (index, scenario) in SCENARIOS.iter().enumerate() {
        let is_named = arguments.iter().any(|name| name == scenario.name);
        if is_named || (arguments.is_empty() && scenario.name != LONG_SCENARIO) {
            run_in_child(index, folder.path())?;
        }
    }
    Ok(())
}

fn run_in_child(index: usize, folder: &Path) -> Outcome {
    let Scenario { name, input, .. } = SCENARIOS[index];
    println!("{name}, {}", input.name());
    if let Some(lack) = input.missing_tool() {
        println!("  NOT MEASURED: {lack}");
        return Ok(());
    }
    input.make_in(folder)?;

    let status = Command::new(std::env::current_exe()?).args([CHILD_FLAG, &index.to_string()]).arg(folder).status()?;
    if !status.success() {
        return Err(format!("the scenario “{name}” failed").into());
    }
    Ok(())
}

fn run_here(&Scenario { script, input, .. }: &Scenario, folder: &Path) -> Outcome {
    let path = folder.join(input.name());
    let home = tempfile::tempdir_in(folder)?;
    driver::drive(home.path(), move |driver| script(driver, path))?;
    match system::peak_memory() {
        Some(bytes) => println!("  peak memory: {} MB", bytes / 1_000_000),
        None => println!("  peak memory: not measured on this system"),
    }
    Ok(())
}
