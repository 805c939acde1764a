//! Chooses the display's colour profile. The user's choice wins over the system's.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::display::{DisplayAction, ProfileSource, SystemProfile};
use crate::app::state::effect::Task;
use crate::app::state::update::asking;
use crate::app::state::wording::file_name;
use crate::decode::Output;
use crate::store::StoredPath;

pub(crate) fn apply(state: &mut State, action: DisplayAction) {
    match action {
        DisplayAction::AskSystem => ask_system(state),
        DisplayAction::SystemAnswered(profile) => take_system_profile(state, profile),
        DisplayAction::Use(ProfileSource::File) => {
            let wanted = Wanted::File { title: "Choose the display's ICC profile", endings: &["icc", "icm"] };
            asking::for_paths(state, wanted, PathUse::DisplayProfile);
        }
        DisplayAction::Use(source) => {
            state.settings.display_profile = None;
            state.settings.use_system_profile = source == ProfileSource::System;
            state.output = Output::Srgb;
            ask_system(state);
        }
        DisplayAction::FileLoaded { path, output } => {
            state.settings.display_profile = Some(StoredPath::new(&path));
            state.output = output;
        }
    }
}

fn ask_system(state: &mut State) {
    if state.settings.profile_source() == ProfileSource::System {
        state.start(Task::ReadSystemProfile);
    }
}

fn take_system_profile(state: &mut State, profile: SystemProfile) {
    if state.settings.profile_source() != ProfileSource::System {
        return;
    }
    match &profile {
        SystemProfile::NotOffered => {}
        SystemProfile::Usable { output, .. } => state.output = output.clone(),
        SystemProfile::Unusable { why } => {
            state.notices.warn(format!("Pictures are shown in sRGB. The system's display profile is left out: {why}"));
        }
    }
    state.system_profile = profile;
}

/// The profile that pictures are shown in, and why if it is not the one that was asked for.
pub(crate) fn in_use(state: &State) -> String {
    if let Some(file) = &state.settings.display_profile {
        let name = file_name(&file.to_path());
        return if state.output == Output::Srgb { format!("sRGB, since {name} cannot be used") } else { name };
    }
    if !state.settings.use_system_profile {
        return "sRGB".into();
    }
    match &state.system_profile {
        SystemProfile::NotOffered => "sRGB, since the system gives Cutline no profile".into(),
        SystemProfile::Usable { name, .. } => format!("{name}, from the system"),
        SystemProfile::Unusable { .. } => "sRGB, since the system's profile cannot be used".into(),
    }
}
