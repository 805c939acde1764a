//! An XMP packet (ISO 16684-1). Reading is here; `edit` changes one property and leaves all other text as it was.

mod edit;
pub(crate) mod extended;
mod languages;
pub(crate) mod namespaces;
pub(crate) mod path;
mod put;
pub(crate) mod regions;
mod rows;
pub(crate) mod schema;
mod spelling;
#[cfg(test)]
mod tests;
mod trail;
mod way;
mod within;

pub(crate) use rows::Row;

use crate::error::{Fault, Result};
use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::text;
use crate::metadata::xml::{self, Attribute, Element, Name};
use path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Namespace {
    pub prefix: &'static str,
    pub uri: &'static str,
}

const fn namespace(prefix: &'static str, uri: &'static str) -> Namespace {
    Namespace { prefix, uri }
}

const RDF: Namespace = namespace("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
pub(crate) const DC: Namespace = namespace("dc", "http://purl.org/dc/elements/1.1/");
pub(crate) const XMP: Namespace = namespace("xmp", "http://ns.adobe.com/xap/1.0/");
pub(crate) const PHOTOSHOP: Namespace = namespace("photoshop", "http://ns.adobe.com/photoshop/1.0/");
pub(crate) const TIFF: Namespace = namespace("tiff", "http://ns.adobe.com/tiff/1.0/");
pub(crate) const EXIF: Namespace = namespace("exif", "http://ns.adobe.com/exif/1.0/");
pub(crate) const IPTC_CORE: Namespace = namespace("Iptc4xmpCore", "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Simple,
    /// One text in several languages.
    Alt,
    Seq,
    Bag,
}

/// A member of a structure is named by the rest of its path, as in `CreatorContactInfo/Iptc4xmpCore:CiEmailWork`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Property {
    pub namespace: Namespace,
    pub name: &'static str,
    pub shape: Shape,
}

impl Property {
    pub(crate) const fn simple(namespace: Namespace, name: &'static str) -> Self {
        Self { namespace, name, shape: Shape::Simple }
    }

    pub(crate) const fn alt(namespace: Namespace, name: &'static str) -> Self {
        Self { namespace, name, shape: Shape::Alt }
    }

    pub(crate) const fn seq(namespace: Namespace, name: &'static str) -> Self {
        Self { namespace, name, shape: Shape::Seq }
    }

    pub(crate) const fn bag(namespace: Namespace, name: &'static str) -> Self {
        Self { namespace, name, shape: Shape::Bag }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Xmp {
    text: String,
    root: Element,
}

/// A property, which RDF lets a writer store in two ways.
#[derive(Clone, Copy)]
enum Stored<'a> {
    Attribute(&'a Attribute),
    Element(&'a Element),
}

impl<'a> Stored<'a> {
    fn name(self) -> &'a Name {
        match self {
            Self::Attribute(attribute) => &attribute.name,
            Self::Element(element) => &element.name,
        }
    }
}

impl Xmp {
    pub(crate) fn empty() -> Result<Self> {
        Self::from_text(format!(
            "<?xpacket begin=\"\u{FEFF}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n \
             <rdf:RDF xmlns:rdf=\"{}\">\n </rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"w\"?>",
            RDF.uri
        ))
    }

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes);
        if text.trim().is_empty() { Self::empty() } else { Self::from_text(text) }
    }

    fn from_text(text: String) -> Result<Self> {
        let xmp = Self { root: xml::parse(&text)?, text };
        if xmp.path_to_rdf().is_empty() { Err(Fault::malformed("the packet holds no RDF")) } else { Ok(xmp) }
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    fn path_to_rdf(&self) -> Vec<&Element> {
        self.root.path_to(&|element| element.name.is(RDF.uri, "RDF")).unwrap_or_default()
    }

    fn descriptions(&self) -> &[Element] {
        self.path_to_rdf().last().map_or(&[], |rdf| &rdf.children)
    }

    fn stored(&self) -> impl Iterator<Item = Stored<'_>> {
        self.descriptions().iter().flat_map(members)
    }

    fn find(&self, property: Property) -> impl Iterator<Item = Stored<'_>> {
        self.found(&Path::of(property)).into_iter()
    }

    pub(crate) fn has(&self, property: Property) -> bool {
        self.find(property).next().is_some()
    }

    /// The non-blank values of a property: a list's items, or the default language's text.
    pub(crate) fn get(&self, property: Property) -> Option<Vec<String>> {
        let values = match self.find(property).next()? {
            Stored::Attribute(attribute) => vec![attribute.value.as_str()],
            Stored::Element(element) => values_of(element),
        };
        Some(values.into_iter().map(text::tidy).filter(|value| !value.is_empty()).collect())
    }
}

fn decode(bytes: &[u8]) -> String {
    let utf16 = |charset: text::Charset| charset.decode(bytes).0.trim_end_matches('\0').to_owned();
    match bytes {
        [0xFF, 0xFE, ..] | [b'<', 0, ..] => utf16(encoding_rs::UTF_16LE),
        [0xFE, 0xFF, ..] | [0, b'<', ..] => utf16(encoding_rs::UTF_16BE),
        _ => mostly_utf8(text::trim_nuls(bytes)),
    }
}

/// Old programs put code-page bytes into packets that are otherwise UTF-8.
fn mostly_utf8(bytes: &[u8]) -> String {
    let mut decoded = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        decoded.push_str(chunk.valid());
        decoded.push_str(&text::decode_as(chunk.invalid(), Some(encoding_rs::WINDOWS_1252)));
    }
    decoded
}

fn values_of(property: &Element) -> Vec<&str> {
    let Some(list) = array(property) else { return vec![simple(property)] };
    if list.name.local() != "Alt" {
        return list.children.iter().map(simple).collect();
    }
    match default_item(list).or(list.children.first()) {
        Some(item) => vec![simple(item)],
        None => Vec::new(),
    }
}

/// The properties of a description or structure.
fn members(element: &Element) -> impl Iterator<Item = Stored<'_>> {
    let is_data =
        |attribute: &&Attribute| !attribute.name.namespace.is_empty() && *attribute.name.namespace != *RDF.uri;
    element.attributes.iter().filter(is_data).map(Stored::Attribute).chain(element.children.iter().map(Stored::Element))
}

fn array(property: &Element) -> Option<&Element> {
    property.children.first().filter(|child| ["Alt", "Seq", "Bag"].iter().any(|kind| child.name.is(RDF.uri, kind)))
}

fn language(item: &Element) -> Option<&str> {
    item.attributes.iter().find(|attribute| attribute.name.full == "xml:lang").map(|attribute| attribute.value.as_str())
}

fn default_item(alt: &Element) -> Option<&Element> {
    alt.children.iter().find(|item| language(item).is_none_or(|language| language.eq_ignore_ascii_case(DEFAULT_TAG)))
}

fn is_value(name: &Name) -> bool {
    name.is(RDF.uri, "value") || name.is(RDF.uri, "resource")
}

/// The text of a value, which may be a resource or carry qualifiers.
fn simple(element: &Element) -> &str {
    if let Some(attribute) = element.attributes.iter().find(|attribute| is_value(&attribute.name)) {
        return &attribute.value;
    }
    let path_to_value = element.path_to(&|inner| is_value(&inner.name)).unwrap_or_default();
    let holder = path_to_value.last().copied().unwrap_or(element);
    &holder.text
}
