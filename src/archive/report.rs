//! The results of checks, as JSON lines or as one self-contained HTML page.

use super::check::{Finding, Verdict};
use crate::metadata::xml::escape;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// A file, and its verdict or why it could not be checked.
pub(crate) type Checked = (PathBuf, Result<Verdict, String>);

pub(crate) fn json(path: &Path, verdict: &Result<Verdict, String>) -> Value {
    let file = path.to_string_lossy();
    let finding = |finding: &Finding| {
        json!({
            "severity": finding.severity.name(), "profile": finding.profile.name(), "frame": finding.frame + 1,
            "group": Some(&finding.group).filter(|group| !group.is_empty()), "tag": finding.tag, "clause": finding.clause,
            "message": finding.message, "fixable": finding.repair.is_some(),
        })
    };
    match verdict {
        Ok(verdict) => json!({
            "file": file,
            "profiles": Vec::from_iter(verdict.profiles.iter().map(|profile| profile.name())),
            "findings": Vec::from_iter(verdict.findings.iter().map(finding)),
        }),
        Err(error) => json!({"file": file, "error": error}),
    }
}

impl Finding {
    /// `IFD0 0x8298`.
    pub(crate) fn place(&self) -> String {
        format!("{}{}", self.group, self.tag.map(|tag| format!(" 0x{tag:04X}")).unwrap_or_default())
    }

    /// `TIFF/EP 5.2.41`, unless the clause names its own standard.
    pub(crate) fn reference(&self) -> String {
        if self.clause.contains(", ") {
            self.clause.into()
        } else {
            format!("{}, {}", self.profile.label(), self.clause)
        }
    }
}

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;max-width:60em;margin:2em auto;padding:0 1em;color-scheme:light dark}\
summary{cursor:pointer;padding:.3em 0}table{border-collapse:collapse;width:100%;margin:.3em 0 1em}\
td,th{text-align:left;vertical-align:top;padding:.25em .8em .25em 0;border-top:1px solid #8884}\
td:not(:nth-child(3)){white-space:nowrap}.error{color:#d33}.warning{color:#b70}.fine{color:#293}";

pub(crate) fn html(files: &[Checked]) -> String {
    let fails = |verdict: &Result<Verdict, String>| verdict.as_ref().map_or(true, |verdict| verdict.errors() > 0);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Cutline check</title><style>{STYLE}</style>\n\
         <h1>Cutline check</h1>\n<p>Files checked: {}. With errors: {}. Cutline {}, {}.</p>\n",
        files.len(),
        files.iter().filter(|(_, verdict)| fails(verdict)).count(),
        env!("CARGO_PKG_VERSION"),
        chrono::Local::now().format("%Y-%m-%d %H:%M"),
    );
    for (path, verdict) in files {
        let (class, open) = if fails(verdict) { ("error", " open") } else { ("fine", "") };
        let headline = verdict.as_ref().map_or_else(String::clone, Verdict::headline);
        page += &format!(
            "<details{open}><summary><b>{}</b> <span class=\"{class}\">{}</span></summary>",
            escape(&path.to_string_lossy()),
            escape(&headline)
        );
        if let Some(verdict) = verdict.as_ref().ok().filter(|verdict| !verdict.findings.is_empty()) {
            page += "<table><tr><th>Severity<th>Tag<th>Finding<th>Clause\n";
            for finding in &verdict.findings {
                let (severity, cells) = (
                    finding.severity.name(),
                    [finding.place(), finding.message.clone(), finding.reference()].map(|cell| escape(&cell)),
                );
                page += &format!("<tr><td class=\"{severity}\">{severity}<td>{}\n", cells.join("<td>"));
            }
            page += "</table>";
        }
        page += "</details>\n";
    }
    page + "</html>\n"
}
