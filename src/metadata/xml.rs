//! An XML document as a tree that remembers where each part lies in the text, so that an edit can leave the rest
//! of the text alone. No entity is ever expanded.

use crate::container::limits;
use crate::error::{Fault, Result};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

/// How many declarations are searched for one prefix, which bounds the work on a hostile document.
const MOST_DECLARATIONS: usize = 4096;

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

/// An `xmlns` attribute.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    /// Empty for the default namespace.
    pub prefix: String,
    pub uri: Arc<str>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: Name,
    pub declares: Vec<Declaration>,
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
    let mark_len = text.len() - text.trim_start_matches('\u{FEFF}').len();
    let mut reader = Reader::from_str(&text[mark_len..]);
    let mut tree = TreeBuilder { text, current: Element::default(), ancestors: Vec::new(), nodes: 0 };

    loop {
        let start = mark_len + reader.buffer_position() as usize;
        let event = match reader.read_event() {
            Ok(event) => event,
            // Packets are often followed by rubbish.
            Err(_) if tree.is_at_top() && !tree.current.children.is_empty() => return Ok(tree.current),
            Err(error) => return Err(damaged(error)),
        };
        let span = start..mark_len + reader.buffer_position() as usize;

        match event {
            Event::Start(tag) => tree.open(&tag, span)?,
            Event::Empty(tag) => tree.add_empty(&tag, span)?,
            Event::End(_) | Event::Eof if tree.is_at_top() => return Ok(tree.current),
            Event::End(_) => tree.close(span),
            Event::Eof => return Err(damaged("it ends inside an element")),
            Event::Text(words) if !tree.is_at_top() => tree.current.text.push_str(&words.xml10_content()),
            Event::CData(words) => tree.current.text.push_str(&words.xml10_content()),
            Event::GeneralRef(_) => tree.add_reference(span),
            _ => {}
        }
    }
}

fn damaged(why: impl Display) -> Fault {
    Fault::malformed(format!("the XML is damaged: {why}"))
}

struct TreeBuilder<'a> {
    text: &'a str,
    /// The innermost element that is still open.
    current: Element,
    /// Those around it, outermost first.
    ancestors: Vec<Element>,
    nodes: usize,
}

impl TreeBuilder<'_> {
    fn is_at_top(&self) -> bool {
        self.ancestors.is_empty()
    }

    fn open(&mut self, tag: &BytesStart, span: Range<usize>) -> Result<()> {
        let mut element = self.element(tag, span)?;
        element.content = Some(element.span.end..element.span.end);
        let parent = std::mem::replace(&mut self.current, element);
        self.ancestors.push(parent);
        Ok(())
    }

    fn close(&mut self, end_tag: Range<usize>) {
        let Some(parent) = self.ancestors.pop() else { return };
        let mut element = std::mem::replace(&mut self.current, parent);
        element.span.end = end_tag.end;
        if let Some(content) = &mut element.content {
            content.end = end_tag.start;
        }
        self.current.children.push(element);
    }

    fn add_empty(&mut self, tag: &BytesStart, span: Range<usize>) -> Result<()> {
        let element = self.element(tag, span)?;
        self.current.children.push(element);
        Ok(())
    }

    /// One that XML does not define itself stays as it is written.
    fn add_reference(&mut self, span: Range<usize>) {
        let reference = self.text.get(span).unwrap_or_default();
        self.current.text.push_str(&quick_xml::escape::unescape(reference).unwrap_or(reference.into()));
    }

    fn element(&mut self, tag: &BytesStart, span: Range<usize>) -> Result<Element> {
        let mut element = Element { span, ..Element::default() };
        self.read_attributes(tag, &mut element).map_err(damaged)?;

        let full = tag.name().0;
        element.name = Name { namespace: self.namespace_of(full, &element.declares), full: full.into() };
        for attribute in &mut element.attributes {
            // The default namespace does not apply to attributes.
            if attribute.name.full.contains(':') {
                attribute.name.namespace = self.namespace_of(&attribute.name.full, &element.declares);
            }
        }

        self.nodes += 1 + element.attributes.len() + element.declares.len();
        if self.nodes > limits::XML_NODES || self.ancestors.len() >= limits::XML_DEPTH {
            return Err(Fault::OverLimit("XML that is too large or too deeply nested".into()));
        }
        Ok(element)
    }

    fn read_attributes(&self, tag: &BytesStart, element: &mut Element) -> Result<(), quick_xml::Error> {
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let key = attribute.key.0;
            let normalized = attribute.normalized_value(XmlVersion::Explicit1_0);
            let value = normalized.unwrap_or(attribute.value.clone()).into_owned();

            if let Some(prefix) = declared_prefix(key) {
                element.declares.push(Declaration { prefix: prefix.into(), uri: value.into() });
            } else {
                let closing_quote = self.offset_of(&attribute.value) + attribute.value.len();
                let span = self.offset_of(key)..closing_quote + 1;
                element.attributes.push(Attribute { name: Name { full: key.into(), ..Name::default() }, value, span });
            }
        }
        Ok(())
    }

    /// The reader borrows from the text, so a slice's address gives its place.
    fn offset_of(&self, part: &str) -> usize {
        (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize)
    }

    /// Empty if the name's prefix is declared neither by its `own` element nor by one around it.
    fn namespace_of(&self, name: &str, own: &[Declaration]) -> Arc<str> {
        let prefix = name.split_once(':').map_or("", |(prefix, _)| prefix);
        let outer = self.ancestors.iter().rev().flat_map(|ancestor| &ancestor.declares);
        let mut in_scope = own.iter().chain(&self.current.declares).chain(outer).take(MOST_DECLARATIONS);
        match in_scope.find(|declared| declared.prefix == prefix) {
            Some(declared) => declared.uri.clone(),
            None => Arc::default(),
        }
    }
}

/// None unless the attribute is `xmlns` or `xmlns:prefix`.
fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    if rest.is_empty() || rest.starts_with(':') { Some(rest.trim_start_matches(':')) } else { None }
}

/// Text as XML or HTML content or attribute value. Characters that XML 1.0 forbids become U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let forbidden = |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    quick_xml::escape::escape(text.replace(forbidden, "\u{FFFD}")).into_owned()
}
