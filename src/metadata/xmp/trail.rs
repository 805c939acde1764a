//! Follows a path through a packet, in each of RDF's spellings (ISO 16684-1, 7.9).

use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::xml::Element;
use crate::metadata::xmp::path::{Path, Step};
use crate::metadata::xmp::{RDF, Stored, Xmp, array, default_item, language, members, simple};

/// How far a path leads in one place.
#[derive(Clone)]
pub(super) struct Trail<'a> {
    /// The number of steps taken.
    pub depth: usize,
    pub end: Stored<'a>,
    /// The elements around `end`, outermost first.
    pub scope: Vec<&'a Element>,
}

impl Xmp {
    /// Every place that at least the first step leads to. A packet may hold a property more than once.
    pub(super) fn trails(&self, path: &Path) -> Vec<Trail<'_>> {
        let mut trails = Vec::new();
        for description in self.descriptions() {
            follow(Trail { depth: 0, end: Stored::Element(description), scope: self.path_to_rdf() }, path, &mut trails);
        }
        trails.retain(|trail| trail.depth > 0);
        trails
    }

    /// What the whole path leads to.
    pub(super) fn found(&self, path: &Path) -> Vec<Stored<'_>> {
        self.trails(path).into_iter().filter(|trail| trail.depth == path.steps.len()).map(|trail| trail.end).collect()
    }
}

fn follow<'a>(trail: Trail<'a>, path: &Path, trails: &mut Vec<Trail<'a>>) {
    let (Stored::Element(element), Some(step)) = (trail.end, path.steps.get(trail.depth)) else {
        trails.push(trail);
        return;
    };
    let holder = array(element).unwrap_or(structure(element));
    let ends: Vec<Stored> = match (step, array(element)) {
        (Step::Member(wanted), None) => members(holder).filter(|member| wanted.is(member.name())).collect(),
        (Step::Item(number), Some(list)) => {
            list.children.get(number.wrapping_sub(1)).map(Stored::Element).into_iter().collect()
        }
        (Step::Language(tag), Some(alt)) => item_in(alt, tag).map(Stored::Element).into_iter().collect(),
        _ => Vec::new(),
    };
    if ends.is_empty() {
        trails.push(trail);
        return;
    }

    let scope = [&trail.scope[..], &[element, holder]].concat();
    for end in ends {
        follow(Trail { depth: trail.depth + 1, end, scope: scope.clone() }, path, trails);
    }
}

/// The element that holds a structure's members.
pub(super) fn structure(property: &Element) -> &Element {
    property.children.iter().find(|child| child.name.is(RDF.uri, "Description")).unwrap_or(property)
}

fn item_in<'a>(alt: &'a Element, tag: &str) -> Option<&'a Element> {
    if tag.eq_ignore_ascii_case(DEFAULT_TAG) {
        return if alt.name.local() == "Alt" { default_item(alt) } else { None };
    }
    alt.children.iter().find(|item| language(item).is_some_and(|own| own.eq_ignore_ascii_case(tag)))
}

/// Whether it holds neither members nor items.
pub(super) fn is_hollow(element: &Element) -> bool {
    match array(element) {
        Some(list) => list.children.is_empty(),
        None => members(structure(element)).next().is_none() && simple(element).trim().is_empty(),
    }
}

pub(super) fn has_parse_type(element: &Element) -> bool {
    element.attributes.iter().any(|attribute| attribute.name.is(RDF.uri, "parseType"))
}
