//! An XML document as a tree that remembers where each part lies in the text, so that an edit can leave the rest
//! of the text alone. No entity is ever expanded.

use crate::container::limits;
use crate::error::{Fault, Result};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    pub namespace: Arc<str>,
    /// As written, with its prefix.
    pub full: String,
}

impl Name {
    pub(crate) fn local(&self) -> &str {
        self.full.rsplit(':').next().unwrap_or_default()
    }

    pub(crate) fn is(&self, namespace: &str, local: &str) -> bool {
        self.local() == local && *self.namespace == *namespace
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub name: Name,
    pub value: String,
    /// From the first letter of its name to its closing quote.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: Name,
    /// The prefixes that it declares, and their namespaces.
    pub declares: Vec<(String, Arc<str>)>,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
    pub text: String,
    pub span: Range<usize>,
    /// Between its tags; none for `<empty/>`.
    pub content: Option<Range<usize>>,
}

impl Element {
    /// The chain of elements from this one down to the first that `wanted` accepts.
    pub(crate) fn path_to(&self, wanted: &impl Fn(&Self) -> bool) -> Option<Vec<&Self>> {
        let mut path =
            if wanted(self) { Vec::new() } else { self.children.iter().find_map(|child| child.path_to(wanted))? };
        path.insert(0, self);
        Some(path)
    }
}

/// A nameless element whose children are the document's top level.
pub(crate) fn parse(text: &str) -> Result<Element> {
    let damaged = |why: &dyn std::fmt::Display| Fault::malformed(format!("the XML is damaged: {why}"));
    let skipped = text.len() - text.trim_start_matches('\u{FEFF}').len();
    let mut reader = Reader::from_str(&text[skipped..]);
    let (mut open, mut current) = (Vec::<Element>::new(), Element::default());
    let mut nodes = 0;
    loop {
        let start = skipped + reader.buffer_position() as usize;
        let event = match reader.read_event() {
            Ok(event) => event,
            // Packets are often followed by rubbish.
            Err(_) if open.is_empty() && !current.children.is_empty() => Event::Eof,
            Err(error) => return Err(damaged(&error)),
        };
        let end = skipped + reader.buffer_position() as usize;
        match event {
            Event::Start(ref tag) | Event::Empty(ref tag) => {
                let mut element = begin(tag, text, &current, &open).map_err(|error| damaged(&error))?;
                nodes += 1 + element.attributes.len() + element.declares.len();
                if nodes > limits::XML_NODES || open.len() >= limits::XML_DEPTH {
                    return Err(Fault::OverLimit("XML that is too large or too deeply nested".into()));
                }
                element.span = start..end;
                if matches!(event, Event::Start(_)) {
                    element.content = Some(end..end);
                    open.push(std::mem::replace(&mut current, element));
                } else {
                    current.children.push(element);
                }
            }
            Event::End(_) => {
                let Some(parent) = open.pop() else { return Ok(current) };
                let mut element = std::mem::replace(&mut current, parent);
                element.span.end = end;
                element.content = element.content.map(|content| content.start..start);
                current.children.push(element);
            }
            Event::Text(words) if !open.is_empty() => current.text.push_str(&words.xml10_content()),
            Event::CData(words) => current.text.push_str(&words.xml10_content()),
            Event::GeneralRef(_) => {
                let reference = text.get(start..end).unwrap_or_default();
                current.text.push_str(&quick_xml::escape::unescape(reference).unwrap_or(reference.into()));
            }
            Event::Eof if open.is_empty() => return Ok(current),
            Event::Eof => return Err(damaged(&"it ends inside an element")),
            _ => {}
        }
    }
}

fn begin(tag: &BytesStart, text: &str, parent: &Element, above: &[Element]) -> Result<Element, quick_xml::Error> {
    let mut element = Element::default();
    // The reader borrows from `text`, so a slice's address gives its place.
    let offset = |part: &str| (part.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize);
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        let key = attribute.key.0;
        let value = attribute.normalized_value(XmlVersion::Explicit1_0).unwrap_or(attribute.value.clone()).into_owned();
        match key.strip_prefix("xmlns").filter(|rest| rest.is_empty() || rest.starts_with(':')) {
            Some(prefix) => element.declares.push((prefix.trim_start_matches(':').into(), value.into())),
            None => {
                let span = offset(key)..offset(&attribute.value) + attribute.value.len() + 1;
                element.attributes.push(Attribute { name: Name { full: key.into(), ..Name::default() }, value, span });
            }
        }
    }
    let resolve = |full: &str| {
        let prefix = full.split_once(':').map_or("", |(prefix, _)| prefix);
        let scopes =
            [&element.declares, &parent.declares].into_iter().chain(above.iter().rev().map(|outer| &outer.declares));
        scopes
            .flatten()
            .take(4096)
            .find(|(declared, _)| declared == prefix)
            .map(|(_, uri)| uri.clone())
            .unwrap_or_default()
    };
    let name = Name { namespace: resolve(tag.name().0), full: tag.name().0.into() };
    for attribute in element.attributes.iter_mut().filter(|attribute| attribute.name.full.contains(':')) {
        attribute.name.namespace = resolve(&attribute.name.full);
    }
    Ok(Element { name, ..element })
}

/// Text as XML or HTML content or attribute value. Characters that XML 1.0 forbids become U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let forbidden = |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    quick_xml::escape::escape(text.replace(forbidden, "\u{FFFD}")).into_owned()
}
