//! Reads a path as `info` prints it: `Iptc4xmpExt:LocationShown[2]/Iptc4xmpExt:City`, or `dc:title[de]`.
//! `{https://example.org/ns/}` before a name gives its prefix a namespace.

use crate::error::{Fault, Result};
use crate::metadata::xmp::path::{Member, Path, Step};
use crate::metadata::xmp::schema::{self, PropertyDef};
use crate::metadata::xmp::{RDF, Xmp, namespaces};

/// Well within the nesting that a packet may have.
const MOST_STEPS: usize = 16;

impl Path {
    /// A prefix means what the first of `packets` to declare it says, or else what it usually does.
    pub(crate) fn parse(text: &str, packets: &[&Xmp]) -> Result<Self> {
        let reader = PathReader { rest: text, packets, path: Self::default() };
        reader.read().ok_or_else(|| {
            let examples = "dc:title, dc:title[de] or plus:Licensor[1]/plus:LicensorName";
            Fault::refused(format!("“{text}” is no XMP path; one looks like {examples}"))
        })
    }

    /// The table's row for what it leads to.
    pub(crate) fn def(&self) -> Option<&'static PropertyDef> {
        let mut def = None;
        for step in &self.steps {
            if let Step::Member(member) = step {
                def = schema::find(def, &usual_name(&member.uri, &member.local));
            }
        }
        def
    }
}

struct PathReader<'a> {
    rest: &'a str,
    packets: &'a [&'a Xmp],
    path: Path,
}

impl<'a> PathReader<'a> {
    fn read(mut self) -> Option<Path> {
        while self.path.steps.len() < MOST_STEPS {
            let member = self.member()?;
            self.path.steps.push(Step::Member(member));
            while let Some(selector) = self.enclosed('[', ']') {
                self.path.steps.push(item_or_language(selector)?);
            }
            if self.rest.is_empty() {
                return Some(self.path);
            }
            self.rest = self.rest.strip_prefix('/')?;
        }
        None
    }

    fn enclosed(&mut self, open: char, close: char) -> Option<&'a str> {
        let (inside, rest) = self.rest.strip_prefix(open)?.split_once(close)?;
        self.rest = rest;
        Some(inside)
    }

    fn member(&mut self) -> Option<Member> {
        let given = self.enclosed('{', '}');
        let (name, rest) = self.rest.split_at(self.rest.find(['/', '[']).unwrap_or(self.rest.len()));
        self.rest = rest;
        let (prefix, local) = name.split_once(':')?;
        if !is_xml_name(prefix) || !is_xml_name(local) || ["xml", "xmlns"].contains(&prefix) {
            return None;
        }
        if given.is_some_and(|uri| !uri.contains(':') || uri.contains(|c: char| c.is_whitespace() || c.is_control())) {
            return None;
        }

        let uri = given.map_or_else(|| self.meaning(prefix), str::to_owned);
        if uri == RDF.uri && (local != "value" || self.path.steps.is_empty()) {
            return None;
        }
        let usual = usual_name(&uri, local);
        let shape = schema::find(self.path.def(), &usual).map(|def| def.shape).or(schema::other_shape(&usual));
        Some(Member { prefix: prefix.into(), local: local.into(), uri, is_exact: given.is_some(), shape })
    }

    /// Empty for a prefix that stands for nothing.
    fn meaning(&self, prefix: &str) -> String {
        for step in self.path.steps.iter().rev() {
            if let Step::Member(earlier) = step
                && earlier.prefix == prefix
            {
                return earlier.uri.clone();
            }
        }
        let declared = self.packets.iter().find_map(|packet| packet.declared(prefix));
        declared.or(namespaces::with_prefix(prefix).map(|namespace| namespace.uri)).unwrap_or_default().to_owned()
    }
}

impl Xmp {
    fn declared(&self, prefix: &str) -> Option<&str> {
        let chain = self.root.path_to(&|element| element.declares.iter().any(|own| own.prefix == prefix))?;
        chain.last()?.declares.iter().find(|own| own.prefix == prefix).map(|own| &*own.uri)
    }
}

fn usual_name(uri: &str, local: &str) -> String {
    format!("{}:{local}", namespaces::with_uri(uri).map_or("", |namespace| namespace.prefix))
}

/// The letters beyond ASCII are those that XML 1.0, 2.3, allows anywhere in a name.
fn is_xml_name(text: &str) -> bool {
    let may_begin = |c: char| c == '_' || (c.is_alphabetic() && (c.is_ascii() || c >= 'À'));
    text.starts_with(may_begin) && text.chars().all(|c| may_begin(c) || c.is_ascii_digit() || c == '-' || c == '.')
}

fn item_or_language(selector: &str) -> Option<Step> {
    if let Ok(number @ 1..) = selector.parse() {
        return Some(Step::Item(number));
    }
    let is_language = selector.starts_with(|c: char| c.is_ascii_alphabetic())
        && selector.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    if is_language { Some(Step::Language(selector.into())) } else { None }
}
