//! Options kept under a name, for the window and the command line alike.

use crate::error::{Fault, Result};
use crate::library::deliver::options::Options;
use crate::store::{self, Stored};
use serde::{Deserialize, Serialize};
use std::io;
use std::num::{NonZeroU32, NonZeroU64};
use std::path::Path;

const FILE_NAME: &str = "delivery-presets.json";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Preset {
    pub name: String,
    #[serde(flatten)]
    pub options: Options,
}

impl Preset {
    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.trim().to_lowercase()
    }
}

/// Those that the user has kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Presets {
    #[serde(rename = "presets")]
    pub kept: Vec<Preset>,
}

impl Stored for Presets {
    const VERSION: u32 = 1;
}

fn built_in() -> [Preset; 4] {
    let preset = |name: &str, side: u32, bytes: u64, is_public: bool| Preset {
        name: name.into(),
        options: Options {
            max_size: NonZeroU32::new(side),
            max_bytes: NonZeroU64::new(bytes),
            remove_location: is_public,
            remove_serials: is_public,
            ..Options::default()
        },
    };
    [
        preset("Full size", 0, 0, false),
        preset("Wire", 4000, 3_000_000, false),
        preset("Email", 1600, 500_000, false),
        preset("Web", 2048, 0, true),
    ]
}

impl Presets {
    pub(crate) fn load(data_folder: &Path) -> Result<Self> {
        let path = data_folder.join(FILE_NAME);
        match store::load(&path) {
            Ok(presets) => Ok(presets),
            Err(Fault::Io(error)) if error.kind() == io::ErrorKind::NotFound => Ok(Self::default()),
            Err(fault) => Err(Fault::refused(fault.in_file(&path).to_string())),
        }
    }

    /// The built-in ones first. A kept preset stands in place of a built-in one of its name.
    pub(crate) fn all(&self) -> Vec<Preset> {
        let mut all = Vec::from(built_in());
        all.retain(|preset| !self.is_kept(&preset.name));
        all.extend(self.kept.iter().cloned());
        all
    }

    pub(crate) fn is_kept(&self, name: &str) -> bool {
        self.kept.iter().any(|preset| preset.is_named(name))
    }

    pub(crate) fn named(&self, name: &str) -> Option<Preset> {
        self.all().into_iter().find(|preset| preset.is_named(name))
    }

    /// Keeps `options` under `name`, or with none deletes that preset. The file is read afresh, so another window's
    /// presets stay, and one that cannot be read is never replaced.
    #[cfg(any(feature = "gui", test))]
    pub(crate) fn change(data_folder: &Path, name: &str, options: Option<Options>) -> Result<Self> {
        let mut presets = Self::load(data_folder)?;
        presets.kept.retain(|preset| !preset.is_named(name));
        if let Some(options) = options {
            presets.kept.push(Preset { name: name.trim().into(), options });
            presets.kept.sort_by_key(|preset| preset.name.to_lowercase());
        }
        store::save(&data_folder.join(FILE_NAME), &presets)?;
        Ok(presets)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rough() -> Options {
        Options { quality: Some(40), ..Options::default() }
    }

    #[test]
    fn a_kept_preset_is_found_again_in_any_case() {
        let folder = tempfile::tempdir().unwrap();
        Presets::change(folder.path(), "Proofs", Some(rough())).unwrap();
        assert_eq!(Presets::load(folder.path()).unwrap().named("proofs").unwrap().options, rough());
    }

    #[test]
    fn a_built_in_preset_comes_back_when_its_replacement_is_deleted() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            Presets::change(folder.path(), "Web", Some(rough())).unwrap().named("Web").unwrap().options,
            rough()
        );
        assert_eq!(Presets::change(folder.path(), "Web", None).unwrap().all(), built_in());
    }

    #[test]
    fn a_newer_or_damaged_file_is_never_replaced() {
        for content in [r#"{"version": 2, "presets": []}"#, r#"{"version": 1, "pres"#] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(FILE_NAME);
            std::fs::write(&path, content).unwrap();
            assert!(Presets::change(folder.path(), "Proofs", Some(rough())).is_err());
            assert_eq!(std::fs::read_to_string(path).unwrap(), content);
        }
    }

    #[test]
    fn version_one_is_read() {
        let json = r#"{"version": 1, "presets": [{"name": "Desk", "max-size": 3000, "max-bytes": 2000000,
            "quality": 85, "pattern": "{date}", "remove-location": true, "remove-serials": true}]}"#;
        let options = Options {
            max_size: NonZeroU32::new(3000),
            max_bytes: NonZeroU64::new(2_000_000),
            quality: Some(85),
            pattern: Some("{date}".into()),
            remove_location: true,
            remove_serials: true,
        };
        assert_eq!(
            store::from_json::<Presets>(json.as_bytes()).unwrap().kept,
            [Preset { name: "Desk".into(), options }]
        );
    }
}
