//! Changes to a packet, made as replacements in its text.

use crate::error::{Fault, Result};
use crate::metadata::xml::{Attribute, Declaration, Element, Name, escape};
use crate::metadata::xmp::path::Path;
use crate::metadata::xmp::{Property, RDF, Shape, Stored, Xmp, array, default_item, members};
use std::ops::Range;

/// New text for a span of the packet's.
pub(super) struct Replacement {
    pub span: Range<usize>,
    pub text: String,
}

impl Replacement {
    pub(super) fn insertion(at: usize, text: String) -> Self {
        Self { span: at..at, text }
    }

    /// Gives an `<empty/>` element this content and an end tag.
    pub(super) fn opening(element: &Element, content: &str) -> Self {
        let end = element.span.end;
        Self { span: end - "/>".len()..end, text: format!(">{content}</{}>", element.name.full) }
    }
}

impl Xmp {
    /// Sets every occurrence of a property, or adds it. With no values it is blanked: see [`Self::remove`].
    pub(crate) fn set(&mut self, property: Property, values: &[String]) -> Result<()> {
        let mut replacements = Vec::new();
        let mut is_placed = false;
        for stored in self.find(property) {
            match stored {
                Stored::Element(element) => {
                    replacements.push(self.replacement(element, property.shape, values));
                    is_placed = true;
                }
                Stored::Attribute(attribute) if property.shape == Shape::Simple => {
                    replacements.push(attribute_replacement(attribute, &values.join("; ")));
                    is_placed = true;
                }
                // An attribute cannot hold a list.
                Stored::Attribute(_) => replacements.push(self.removal(stored)),
            }
        }

        self.apply(replacements)?;
        if is_placed { Ok(()) } else { self.put(&Path::of(property), values) }
    }

    /// Removes a property. One that has other languages keeps them, and its default text is blanked.
    pub(crate) fn remove(&mut self, property: Property) -> Result<()> {
        let removal = |stored: Stored| match stored {
            Stored::Element(element) if property.shape == Shape::Alt && has_translations(element) => {
                self.replacement(element, Shape::Alt, &[])
            }
            _ => self.removal(stored),
        };
        self.apply(self.find(property).map(removal).collect())?;
        self.prune(&Path::of(property))
    }

    /// Removes every property and structure member, at any depth, whose name `unwanted` accepts. Returns whether there
    /// were any.
    pub(crate) fn purge(&mut self, unwanted: &dyn Fn(&Name) -> bool) -> Result<bool> {
        let mut replacements = Vec::new();
        let mut pending: Vec<&Element> = self.descriptions().iter().collect();
        while let Some(element) = pending.pop() {
            for member in members(element) {
                if unwanted(member.name()) {
                    replacements.push(self.removal(member));
                } else if let Stored::Element(inner) = member {
                    pending.push(inner);
                }
            }
        }

        let found = !replacements.is_empty();
        self.apply(replacements)?;
        Ok(found)
    }

    /// The packet with its padding grown or shrunk to bring it as near to `len` bytes as it can come.
    pub(crate) fn padded_to(&self, len: usize) -> Vec<u8> {
        let Some(trailer) = self.text.rfind("<?xpacket end") else {
            return format!("{}{}", self.text, " ".repeat(len.saturating_sub(self.text.len()))).into();
        };
        let (body, trailer) = self.text.split_at(trailer);
        let body = body.trim_end();
        let padding = len.saturating_sub(body.len() + trailer.len() + 1);
        format!("{body}{}\n{trailer}", " ".repeat(padding)).into()
    }

    pub(super) fn removal(&self, stored: Stored) -> Replacement {
        let span = match stored {
            Stored::Attribute(attribute) => &attribute.span,
            Stored::Element(element) => &element.span,
        };
        // The space before it goes too.
        let start = self.text.get(..span.start).map_or(span.start, |before| before.trim_end().len());
        Replacement { span: start..span.end, text: String::new() }
    }

    pub(super) fn rdf_prefix(&self) -> String {
        let name = self.path_to_rdf().last().map_or("", |rdf| &rdf.name.full);
        name.strip_suffix("RDF").unwrap_or_default().to_owned()
    }

    pub(super) fn replacement(&self, element: &Element, shape: Shape, values: &[String]) -> Replacement {
        let rdf = self.rdf_prefix();
        if shape == Shape::Alt
            && has_translations(element)
            && let Some(alt) = array(element)
        {
            let text = items(&rdf, shape, values);
            return match default_item(alt) {
                Some(item) => Replacement { span: item.span.clone(), text },
                None => Replacement::insertion(alt.children.first().map_or(0, |first| first.span.start), text),
            };
        }
        self.rewritten(element, &content(&rdf, shape, values))
    }

    /// The element with new content, and of its attributes only the declarations.
    pub(super) fn rewritten(&self, element: &Element, content: &str) -> Replacement {
        let declarations = declarations(element);
        let name = &element.name.full;
        Replacement { span: element.span.clone(), text: format!("<{name}{declarations}>{content}</{name}>") }
    }

    pub(super) fn appending(&self, parent: &Element, child: &str) -> Replacement {
        match &parent.content {
            Some(content) => Replacement::insertion(self.text[..content.end].trim_end().len(), child.into()),
            None => Replacement::opening(parent, &format!("{child}\n  ")),
        }
    }

    pub(super) fn apply(&mut self, mut replacements: Vec<Replacement>) -> Result<()> {
        if replacements.is_empty() {
            return Ok(());
        }
        replacements.sort_by_key(|replacement| replacement.span.start);

        let mut text = String::with_capacity(self.text.len());
        let mut at = 0;
        let misplaced = || Fault::malformed("the XMP packet cannot be edited safely");
        for replacement in &replacements {
            text.push_str(self.text.get(at..replacement.span.start).ok_or_else(misplaced)?);
            text.push_str(&replacement.text);
            at = replacement.span.end;
        }
        text.push_str(self.text.get(at..).ok_or_else(misplaced)?);

        *self = Self::from_text(text)?;
        Ok(())
    }
}

pub(super) fn attribute_replacement(attribute: &Attribute, value: &str) -> Replacement {
    // A parser turns a bare line break in an attribute into a space.
    let value = escape(value).replace('\n', "&#xA;").replace('\t', "&#x9;");
    Replacement { span: attribute.span.clone(), text: format!("{}=\"{value}\"", attribute.name.full) }
}

fn has_translations(property: &Element) -> bool {
    let Some(list) = array(property) else { return false };
    let defaults = if default_item(list).is_some() { 1 } else { 0 };
    list.name.is(RDF.uri, "Alt") && list.children.len() > defaults
}

/// The prefixes that are declared around a place in the packet.
pub(super) struct Scope<'a> {
    /// Innermost first, so that the first of a prefix is the one that counts.
    declarations: Vec<&'a Declaration>,
}

impl<'a> Scope<'a> {
    pub(super) fn at_end_of(path: &[&'a Element]) -> Self {
        Self { declarations: path.iter().rev().flat_map(|element| &element.declares).collect() }
    }

    pub(super) fn prefix_for(&self, uri: &str) -> Option<&'a str> {
        let mut prefixes = self.declarations.iter().map(|&declared| declared.prefix.as_str());
        prefixes.find(|prefix| !prefix.is_empty() && self.meaning(prefix) == Some(uri))
    }

    pub(super) fn free_prefix(&self, usual: &str) -> String {
        let mut prefix = usual.to_owned();
        while self.meaning(&prefix).is_some() {
            prefix.push('_');
        }
        prefix
    }

    fn meaning(&self, prefix: &str) -> Option<&'a str> {
        let declared = *self.declarations.iter().find(|declared| declared.prefix == prefix)?;
        Some(&declared.uri)
    }
}

/// The element's own `xmlns` attributes, each after a space.
pub(super) fn declarations(element: &Element) -> String {
    element.declares.iter().map(|declared| declaration(&declared.prefix, &declared.uri)).collect()
}

pub(super) fn declaration(prefix: &str, uri: &str) -> String {
    format!(" xmlns{}{prefix}=\"{}\"", if prefix.is_empty() { "" } else { ":" }, escape(uri))
}

pub(super) fn items(rdf: &str, shape: Shape, values: &[String]) -> String {
    match shape {
        Shape::Alt => format!("<{rdf}li xml:lang=\"x-default\">{}</{rdf}li>", escape(&values.join("; "))),
        _ => values.iter().map(|value| format!("<{rdf}li>{}</{rdf}li>", escape(value))).collect(),
    }
}

fn content(rdf: &str, shape: Shape, values: &[String]) -> String {
    match shape {
        Shape::Simple => escape(&values.join("; ")),
        _ => format!("<{rdf}{shape:?}>{}</{rdf}{shape:?}>", items(rdf, shape, values)),
    }
}
