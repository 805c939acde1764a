//! A packet as a flat list of names and values.

use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::xml::Element;
use crate::metadata::xmp::{RDF, Stored, Xmp, array, language, members, simple};

/// One value of a packet, for listing. Structures are spelled out in the name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub name: String,
    pub values: Vec<String>,
    pub is_list: bool,
}

impl Row {
    fn single(name: String, value: &str) -> Self {
        Self { name, values: vec![value.to_owned()], is_list: false }
    }
}

impl Xmp {
    pub(crate) fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for stored in self.stored() {
            flatten(stored, stored.name().full.clone(), &mut rows);
        }
        rows
    }
}

/// Adds a row for each value at and below `stored`.
pub(super) fn flatten(stored: Stored, name: String, rows: &mut Vec<Row>) {
    match stored {
        Stored::Attribute(attribute) => rows.push(Row::single(name, &attribute.value)),
        Stored::Element(element) => match array(element) {
            Some(list) => flatten_list(list, name, rows),
            None if is_leaf(element) => rows.push(Row::single(name, simple(element))),
            None => flatten_structure(element, &name, rows),
        },
    }
}

fn flatten_list(list: &Element, name: String, rows: &mut Vec<Row>) {
    if list.name.local() != "Alt" && list.children.iter().all(is_leaf) {
        let values = list.children.iter().map(|item| simple(item).to_owned()).collect();
        rows.push(Row { name, values, is_list: true });
        return;
    }

    for (index, item) in list.children.iter().enumerate() {
        let item_name = match language(item) {
            Some(DEFAULT_TAG) => name.clone(),
            Some(language) => format!("{name}[{language}]"),
            None => format!("{name}[{}]", index + 1),
        };
        flatten(Stored::Element(item), item_name, rows);
    }
}

fn flatten_structure(structure: &Element, name: &str, rows: &mut Vec<Row>) {
    for member in members(structure) {
        // A description only wraps the members, and is no step of their path.
        let is_wrapper = member.name().is(RDF.uri, "Description");
        let member_name = if is_wrapper { name.to_owned() } else { format!("{name}/{}", member.name().full) };
        flatten(member, member_name, rows);
    }
}

fn is_leaf(element: &Element) -> bool {
    members(element).next().is_none()
}
