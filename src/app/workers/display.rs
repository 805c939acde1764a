//! Reads and checks the display's colour profile: the system's, or a file that the user chose.

use crate::app::state::action::Action;
use crate::app::state::display::{DisplayAction, SystemProfile};
use crate::app::state::notices::Tone;
use crate::decode::{Output, icc};
use crate::error::Fault;
use crate::platform::display::{self, MOST_PROFILE_BYTES};
use crate::tags::display::{byte_count, profile_name};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) fn read_system_profile() -> Action {
    let profile = match display::profile() {
        Ok(Some(bytes)) => system_profile(bytes),
        Ok(None) => SystemProfile::NotOffered,
        Err(error) => SystemProfile::Unusable { why: Fault::from(error).to_string() },
    };
    DisplayAction::SystemAnswered(profile).into()
}

fn system_profile(bytes: Vec<u8>) -> SystemProfile {
    let name = profile_name(&bytes).unwrap_or_else(|| "an unnamed profile".into());
    match output_for(bytes) {
        // The first picture is already being decoded to sRGB, and need not be decoded again.
        Ok(Output::Display(bytes)) if icc::is_like_srgb(&bytes) => SystemProfile::Usable { name, output: Output::Srgb },
        Ok(output) => SystemProfile::Usable { name, output },
        Err(why) => SystemProfile::Unusable { why },
    }
}

pub(crate) fn load_profile(path: PathBuf) -> Action {
    let bytes = read_up_to_limit(&path).map_err(|error| Fault::from(error).to_string());
    match bytes.and_then(output_for) {
        Ok(output) => DisplayAction::FileLoaded { path, output }.into(),
        Err(why) => Action::Notify(Tone::Warning, format!("{} cannot be the display profile: {why}", path.display())),
    }
}

fn read_up_to_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(u64::from(MOST_PROFILE_BYTES) + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn output_for(profile: Vec<u8>) -> Result<Output, String> {
    if profile.len() > MOST_PROFILE_BYTES as usize {
        return Err(format!("it is larger than {}", byte_count(MOST_PROFILE_BYTES.into())));
    }
    Output::display(profile)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_profile_is_converted_to() {
        let profile = system_profile(icc::adobe_rgb_profile().unwrap());
        assert!(
            matches!(profile, SystemProfile::Usable { name, output: Output::Display(_) } if name.contains("Adobe"))
        );
    }

    #[test]
    fn an_srgb_profile_changes_no_decode() {
        let profile = system_profile(icc::srgb_profile().unwrap());
        assert!(matches!(profile, SystemProfile::Usable { output: Output::Srgb, .. }));
    }

    #[test]
    fn a_profile_that_is_cut_short_is_left_out() {
        let whole = icc::adobe_rgb_profile().unwrap();
        for length in [1, 127, 132, whole.len() / 2] {
            assert!(matches!(system_profile(whole[..length].to_vec()), SystemProfile::Unusable { .. }), "{length}");
        }
    }

    #[test]
    fn a_huge_profile_is_left_out() {
        let mut bytes = icc::adobe_rgb_profile().unwrap();
        bytes.resize(MOST_PROFILE_BYTES as usize + 1, 0);
        assert!(matches!(system_profile(bytes), SystemProfile::Unusable { why } if why.contains("larger than")));
    }
}
