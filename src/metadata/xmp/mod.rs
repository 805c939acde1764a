//! An XMP packet (ISO 16684-1). Reading is here; `edit` changes one property and leaves all other text as it was.

mod edit;
pub(crate) mod extended;
mod languages;
pub(crate) mod namespaces;
pub(crate) mod path;
mod put;
pub(crate) mod regions;
pub(crate) mod schema;
mod spelling;
#[cfg(test)]
mod tests;
mod trail;
mod within;

use super::text;
use super::xml::{self, Attribute, Element, Name};
use crate::error::{Fault, Result};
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

/// One value of a packet, for listing. Structures are spelled out in the name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub name: String,
    pub values: Vec<String>,
    pub is_list: bool,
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
        let wide = match bytes {
            [0xFF, 0xFE, ..] | [b'<', 0, ..] => Some(encoding_rs::UTF_16LE),
            [0xFE, 0xFF, ..] | [0, b'<', ..] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let text = match wide {
            Some(charset) => charset.decode(bytes).0.trim_end_matches('\0').to_owned(),
            // Old programs put code-page bytes into packets that are otherwise UTF-8.
            None => (text::trim_nuls(bytes).utf8_chunks())
                .flat_map(|chunk| {
                    [chunk.valid().into(), encoding_rs::WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
                })
                .collect(),
        };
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
            Stored::Element(element) => match array(element) {
                Some(alt) if alt.name.local() == "Alt" => {
                    default_item(alt).or(alt.children.first()).map(simple).into_iter().collect()
                }
                Some(list) => list.children.iter().map(simple).collect(),
                None => vec![simple(element)],
            },
        };
        Some(values.into_iter().map(text::tidy).filter(|value| !value.is_empty()).collect())
    }

    pub(crate) fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        self.stored().for_each(|stored| flatten(stored, stored.name().full.clone(), &mut rows));
        rows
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
    alt.children.iter().find(|item| language(item).is_none_or(|language| language.eq_ignore_ascii_case("x-default")))
}

fn is_value(name: &Name) -> bool {
    name.is(RDF.uri, "value") || name.is(RDF.uri, "resource")
}

/// The text of a value, which may be a resource or carry qualifiers.
fn simple(element: &Element) -> &str {
    let attribute = element.attributes.iter().find(|attribute| is_value(&attribute.name));
    let inner = || element.path_to(&|inner| is_value(&inner.name)).and_then(|path| path.last().copied());
    attribute.map_or_else(|| &inner().unwrap_or(element).text, |attribute| &attribute.value)
}

fn flatten(stored: Stored, name: String, rows: &mut Vec<Row>) {
    let element = match stored {
        Stored::Attribute(attribute) => {
            return rows.push(Row { name, values: vec![attribute.value.clone()], is_list: false });
        }
        Stored::Element(element) => element,
    };
    let is_leaf = |element: &Element| members(element).next().is_none();
    match array(element) {
        Some(list) if list.name.local() != "Alt" && list.children.iter().all(is_leaf) => {
            rows.push(Row {
                name,
                values: list.children.iter().map(|item| simple(item).into()).collect(),
                is_list: true,
            });
        }
        Some(list) => {
            for (index, item) in list.children.iter().enumerate() {
                let name = match language(item) {
                    Some("x-default") => name.clone(),
                    Some(language) => format!("{name}[{language}]"),
                    None => format!("{name}[{}]", index + 1),
                };
                flatten(Stored::Element(item), name, rows);
            }
        }
        None if is_leaf(element) => rows.push(Row { name, values: vec![simple(element).into()], is_list: false }),
        None => {
            for member in members(element) {
                let inner = member.name();
                let name =
                    if inner.is(RDF.uri, "Description") { name.clone() } else { format!("{name}/{}", inner.full) };
                flatten(member, name, rows);
            }
        }
    }
}
