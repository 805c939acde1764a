//! The results of checks, as JSON lines or as one self-contained HTML page.

use crate::archive::check::{Finding, Verdict};
use crate::error::Result;
use crate::metadata::xml::escape;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// What came of checking one file.
pub(crate) struct CheckedFile {
    pub path: PathBuf,
    /// Or why it could not be checked.
    pub verdict: Result<Verdict, String>,
}

impl CheckedFile {
    pub(crate) fn new(path: &Path, verdict: Result<Verdict>) -> Self {
        Self { path: path.to_owned(), verdict: verdict.map_err(|fault| fault.to_string()) }
    }

    fn fails(&self) -> bool {
        match &self.verdict {
            Ok(verdict) => verdict.errors() > 0,
            Err(_) => true,
        }
    }
}

pub(crate) fn json(checked: &CheckedFile) -> Value {
    let file = checked.path.to_string_lossy();
    let verdict = match &checked.verdict {
        Ok(verdict) => verdict,
        Err(error) => return json!({"file": file, "error": error}),
    };
    let profiles: Vec<&str> = verdict.profiles.iter().map(|profile| profile.name()).collect();
    let findings: Vec<Value> = verdict.findings.iter().map(finding_json).collect();

    let mut object = json!({"file": file, "profiles": profiles, "findings": findings});
    if let Some(decoded) = verdict.decoded {
        object["deep"] = json!({"decoded": decoded.pictures, "unchecked": decoded.unchecked});
    }
    object
}

fn finding_json(finding: &Finding) -> Value {
    let group = if finding.group.is_empty() { None } else { Some(&finding.group) };
    json!({
        "severity": finding.severity.name(),
        "profile": finding.profile.name(),
        "frame": finding.frame + 1,
        "group": group,
        "tag": finding.tag,
        "clause": finding.clause,
        "message": finding.message,
        "fixable": finding.repair.is_some(),
    })
}

const STYLE: &str = concat!(
    "body{font:15px/1.5 system-ui,sans-serif;max-width:60em;margin:2em auto;padding:0 1em;color-scheme:light dark}",
    "summary{cursor:pointer;padding:.3em 0}",
    "table{border-collapse:collapse;width:100%;margin:.3em 0 1em}",
    "td,th{text-align:left;vertical-align:top;padding:.25em .8em .25em 0;border-top:1px solid #8884}",
    "td:not(:nth-child(3)){white-space:nowrap}",
    ".error{color:#d33}",
    ".warning{color:#b70}",
    ".fine{color:#293}",
);

pub(crate) fn html(files: &[CheckedFile]) -> String {
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Cutline check</title><style>{STYLE}</style>\n\
         <h1>Cutline check</h1>\n<p>Files checked: {}. With errors: {}. Cutline {}, {}.</p>\n",
        files.len(),
        files.iter().filter(|file| file.fails()).count(),
        env!("CARGO_PKG_VERSION"),
        chrono::Local::now().format("%Y-%m-%d %H:%M"),
    );
    for file in files {
        page += &section(file);
    }
    page + "</html>\n"
}

/// That of a file which fails is unfolded.
fn section(file: &CheckedFile) -> String {
    let open = if file.fails() { " open" } else { "" };
    let class = if file.fails() { "error" } else { "fine" };
    let name = escape(&file.path.to_string_lossy());
    let (headline, table) = match &file.verdict {
        Ok(verdict) => (escape(&verdict.headline()), table(&verdict.findings)),
        Err(why) => (escape(why), String::new()),
    };
    format!(
        "<details{open}><summary><b>{name}</b> <span class=\"{class}\">{headline}</span></summary>{table}</details>\n"
    )
}

fn table(findings: &[Finding]) -> String {
    if findings.is_empty() {
        return String::new();
    }
    let mut table = String::from("<table><tr><th>Severity<th>Tag<th>Finding<th>Clause\n");
    for finding in findings {
        let severity = finding.severity.name();
        let cells = [escape(&finding.place()), escape(&finding.message), escape(&finding.reference())];
        table += &format!("<tr><td class=\"{severity}\">{severity}<td>{}\n", cells.join("<td>"));
    }
    table + "</table>"
}
