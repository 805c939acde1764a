//! Shares a JPEG's XMP out between its main packet and the extension that takes what does not fit in one segment
//! (XMP specification part 3, 1.1.3.1). Properties move whole, as the text they are.

use crate::error::{Fault, Result};
use crate::metadata::xml::{self, Element, Name, escape};
use crate::metadata::xmp::edit::{Replacement, declaration};
use crate::metadata::xmp::{self, Xmp};
use md5::{Digest, Md5};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

const RDF: &str = xmp::RDF.uri;
const NOTE: &str = "http://ns.adobe.com/xmp/note/";
const HAS_EXTENSION: &str = "HasExtendedXMP";
/// Enough for the note that names an extension.
const NOTE_ROOM: usize = 256;

/// What ties an extension to its main packet.
pub(crate) fn guid(extension: &[u8]) -> String {
    Md5::digest(extension).iter().map(|byte| format!("{byte:02X}")).collect()
}

pub(crate) fn is_named_by(main: &Xmp, guid: &str) -> bool {
    memchr::memmem::find(main.as_bytes(), guid.as_bytes()).is_some()
}

pub(crate) struct Packets {
    pub main: Xmp,
    pub extension: Option<Xmp>,
}

/// Brings the main packet within `room`, and makes it name its extension as that now is. `old_main` is the main
/// packet before the edits.
pub(crate) fn share_out(packets: &Packets, old_main: Option<&Xmp>, room: usize) -> Result<Packets> {
    let mut main = Document::of(&packets.main)?;
    let mut extension = match &packets.extension {
        Some(extension) => Document::of(extension)?,
        None => Document::empty()?,
    };
    main.take(|name| name.is(NOTE, HAS_EXTENSION))?;

    // An edit writes to both packets. The extension's copy is the one that has the other languages.
    let old_properties = match old_main {
        Some(packet) => Document::of(packet)?.properties(),
        None => Vec::new(),
    };
    for property in main.properties() {
        let is_same = |name: &Name| name.is(&property.name.namespace, property.name.local());
        if old_properties.iter().any(|old| is_same(&old.name)) {
            continue;
        }
        if let Some(moved) = extension.take(is_same)? {
            main.take(is_same)?;
            main.put(&moved)?;
        }
    }

    while main.unpadded_len()? + NOTE_ROOM + main.subject().len() > room {
        let Some(largest) = main.properties().into_iter().max_by_key(|property| property.span.len()) else {
            return Err(Fault::refused("the XMP packet is too large for a JPEG, even without its properties"));
        };
        let is_same = |name: &Name| name.is(&largest.name.namespace, largest.name.local());
        main.take(is_same)?;
        extension.take(is_same)?;
        extension.put(&largest)?;
    }

    if extension.properties().is_empty() {
        return Ok(Packets { main: main.to_packet()?, extension: None });
    }
    let extension = extension.to_packet()?;
    main.put_note(&guid(extension.as_bytes()))?;
    Ok(Packets { main: main.to_packet()?, extension: Some(extension) })
}

/// A top-level property, with all that it needs to stand in another packet.
struct Movable {
    name: Name,
    span: Range<usize>,
    text: String,
    is_attribute: bool,
    /// The namespaces in scope, by prefix.
    scope: Rc<BTreeMap<String, String>>,
    /// The description that holds it, if that holds nothing else.
    sole_holder: Option<Range<usize>>,
}

struct Document {
    text: String,
    root: Element,
}

impl Document {
    fn new(text: String) -> Result<Self> {
        Ok(Self { root: xml::parse(&text)?, text })
    }

    fn of(packet: &Xmp) -> Result<Self> {
        Self::new(String::from_utf8_lossy(packet.as_bytes()).into_owned())
    }

    /// An extension has no packet wrapper.
    fn empty() -> Result<Self> {
        Self::new(format!(
            "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n <rdf:RDF xmlns:rdf=\"{RDF}\">\n </rdf:RDF>\n</x:xmpmeta>"
        ))
    }

    fn to_packet(&self) -> Result<Xmp> {
        Xmp::parse(self.text.as_bytes())
    }

    fn unpadded_len(&self) -> Result<usize> {
        Ok(self.to_packet()?.padded_to(0).len())
    }

    fn path_to_rdf(&self) -> Vec<&Element> {
        self.root.path_to(&|element| element.name.is(RDF, "RDF")).unwrap_or_default()
    }

    fn properties(&self) -> Vec<Movable> {
        let path = self.path_to_rdf();
        let Some(rdf) = path.last() else { return Vec::new() };

        let mut properties = Vec::new();
        for description in &rdf.children {
            let mut scope = BTreeMap::new();
            for element in path.iter().chain([&description]) {
                scope.extend(element.declares.iter().map(|own| (own.prefix.clone(), own.uri.to_string())));
            }
            let scope = Rc::new(scope);
            let movable = |name: &Name, span: &Range<usize>| Movable {
                name: name.clone(),
                span: span.clone(),
                text: self.text.get(span.clone()).unwrap_or_default().to_owned(),
                is_attribute: false,
                scope: scope.clone(),
                sole_holder: None,
            };

            let first = properties.len();
            for attribute in &description.attributes {
                if !attribute.name.namespace.is_empty() && *attribute.name.namespace != *RDF {
                    properties.push(Movable { is_attribute: true, ..movable(&attribute.name, &attribute.span) });
                }
            }
            for child in &description.children {
                properties.push(movable(&child.name, &child.span));
            }
            if let [only] = &mut properties[first..] {
                only.sole_holder = Some(description.span.clone());
            }
        }
        properties
    }

    /// Removes every property of a name, and gives the first.
    fn take(&mut self, is_wanted: impl Fn(&Name) -> bool) -> Result<Option<Movable>> {
        let mut taken = self.properties();
        taken.retain(|property| is_wanted(&property.name));
        for property in taken.iter().rev() {
            let span = property.sole_holder.as_ref().unwrap_or(&property.span);
            self.replace(span.clone(), "")?;
        }
        Ok(taken.into_iter().next())
    }

    fn put(&mut self, property: &Movable) -> Result<()> {
        let mut attributes = String::new();
        for (prefix, uri) in property.scope.iter() {
            attributes.push_str(&declaration(prefix, uri));
        }
        let rdf = property.scope.iter().find(|(prefix, uri)| !prefix.is_empty() && *uri == RDF);
        let rdf = rdf.map_or("rdf", |(prefix, _)| prefix);
        if !property.scope.contains_key(rdf) {
            attributes.push_str(&format!(" xmlns:rdf=\"{RDF}\""));
        }

        let start = format!("<{rdf}:Description {rdf}:about=\"{}\"{attributes}", self.subject());
        let text = &property.text;
        if property.is_attribute {
            self.append(&format!("{start} {text}/>"))
        } else {
            self.append(&format!("{start}>{text}</{rdf}:Description>"))
        }
    }

    fn put_note(&mut self, guid: &str) -> Result<()> {
        self.append(&format!(
            "<rdf:Description rdf:about=\"{}\" xmlns:rdf=\"{RDF}\" xmlns:xmpNote=\"{NOTE}\" xmpNote:{HAS_EXTENSION}=\"{guid}\"/>",
            self.subject()
        ))
    }

    /// All the descriptions of a packet must be about the same thing (ISO 16684-1, 7.4).
    fn subject(&self) -> String {
        let path = self.path_to_rdf();
        let attributes = path.last().and_then(|rdf| rdf.children.first()).map_or(&[][..], |first| &first.attributes);
        let about = attributes.iter().find(|attribute| attribute.name.local() == "about");
        about.map(|about| escape(&about.value)).unwrap_or_default()
    }

    fn append(&mut self, description: &str) -> Result<()> {
        let path = self.path_to_rdf();
        let Some(rdf) = path.last() else { return Err(Fault::malformed("the packet holds no RDF")) };
        match &rdf.content {
            Some(content) => self.replace(content.end..content.end, &format!("\n  {description}\n ")),
            None => {
                let opening = Replacement::opening(rdf, description);
                self.replace(opening.span, &opening.text)
            }
        }
    }

    /// The white space before `span` goes with it.
    fn replace(&mut self, span: Range<usize>, new: &str) -> Result<()> {
        let (Some(before), Some(after)) = (self.text.get(..span.start), self.text.get(span.end..)) else {
            return Err(Fault::malformed("the XMP packet cannot be edited safely"));
        };
        *self = Self::new([before.trim_end(), new, after].concat())?;
        Ok(())
    }
}
