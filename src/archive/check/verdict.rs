//! What a check finds.

use crate::archive::check::Profile;
use crate::edit::{Edit, FrameEdit, Repair};
use crate::metadata::text::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Error { "error" } else { "warning" }
    }

    pub(super) fn error_if(is_serious: bool) -> Self {
        if is_serious { Self::Error } else { Self::Warning }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub severity: Severity,
    pub profile: Profile,
    pub frame: usize,
    /// Empty for a finding about the whole file.
    pub group: String,
    pub tag: Option<u16>,
    pub clause: &'static str,
    pub message: String,
    pub repair: Option<Repair>,
}

impl Finding {
    /// `IFD0 0x8298`.
    pub(crate) fn place(&self) -> String {
        match self.tag {
            Some(tag) => format!("{} 0x{tag:04X}", self.group),
            None => self.group.clone(),
        }
    }

    pub(crate) fn reference(&self) -> String {
        self.profile.reference(self.clause)
    }
}

/// How many of a file's pictures a deep check decoded, damaged or not, and how many it could not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decoded {
    pub pictures: usize,
    pub unchecked: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Verdict {
    pub profiles: Vec<Profile>,
    /// Errors first.
    pub findings: Vec<Finding>,
    /// None unless the check was deep.
    pub decoded: Option<Decoded>,
}

impl Verdict {
    pub(crate) fn errors(&self) -> usize {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error).count()
    }

    pub(crate) fn repairs(&self) -> Vec<FrameEdit> {
        let mut edits = Vec::new();
        for finding in &self.findings {
            if let Some(repair) = &finding.repair {
                edits.push(FrameEdit { frame: Some(finding.frame), edit: Edit::Repair(repair.clone()) });
            }
        }
        edits
    }

    /// `TIFF/EP: 2 errors, 1 warning; 2 pictures decoded`.
    pub(crate) fn headline(&self) -> String {
        let labels: Vec<&str> = self.profiles.iter().map(|profile| profile.label()).collect();
        let subject = if labels.is_empty() { "Structure".into() } else { labels.join(" and ") };

        let errors = self.errors();
        let mut headline = match (errors, self.findings.len() - errors) {
            (0, 0) => format!("{subject}: no findings"),
            (_, 0) => format!("{subject}: {}", counted(errors, "error")),
            (0, warnings) => format!("{subject}: {}", counted(warnings, "warning")),
            (_, warnings) => format!("{subject}: {}, {}", counted(errors, "error"), counted(warnings, "warning")),
        };
        if let Some(decoded) = self.decoded {
            headline += &format!("; {} decoded", counted(decoded.pictures, "picture"));
            if decoded.unchecked > 0 {
                headline += &format!(", {} unchecked", decoded.unchecked);
            }
        }
        headline
    }
}
