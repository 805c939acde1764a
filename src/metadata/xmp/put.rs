//! Sets and removes what a path leads to.

use crate::error::{Fault, Result};
use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::xml::{Element, escape};
use crate::metadata::xmp::edit::{Replacement, attribute_replacement, items};
use crate::metadata::xmp::path::{Path, Step};
use crate::metadata::xmp::trail::{has_parse_type, is_hollow, structure};
use crate::metadata::xmp::{Shape, Stored, Xmp, array, is_value, members};

impl Xmp {
    /// Gives a list these items, and anything else their text. Texts by language get it as their default.
    pub(crate) fn put(&mut self, path: &Path, values: &[String]) -> Result<()> {
        let mut draft = self.clone();
        let mut path = path.clone();
        if draft.shape_at(&path) == Shape::Alt {
            path = path.then(Step::Language(DEFAULT_TAG.into()));
        }
        draft.make_way(&path)?;

        let mut replacements = Vec::new();
        for stored in draft.found(&path) {
            replacements.push(draft.filling(stored, &path, values)?);
        }
        draft.apply(replacements)?;
        *self = draft;
        Ok(())
    }

    /// Removes it, and leaves what held it: see [`Self::prune`].
    pub(crate) fn delete(&mut self, path: &Path) -> Result<()> {
        self.apply(self.found(path).into_iter().map(|stored| self.removal(stored)).collect())
    }

    /// Removes the lists and structures on the way that hold nothing.
    pub(crate) fn prune(&mut self, path: &Path) -> Result<()> {
        for count in (1..path.steps.len()).rev() {
            let mut found = self.found(&path.start(count));
            found.retain(|stored| matches!(stored, Stored::Element(element) if is_hollow(element)));
            self.apply(found.into_iter().map(|stored| self.removal(stored)).collect())?;
        }
        Ok(())
    }

    /// The shape that it has as a list, or else the one that its standard gives it.
    pub(crate) fn shape_at(&self, path: &Path) -> Shape {
        let list = match self.found(path).first() {
            Some(Stored::Element(element)) => array(element),
            _ => None,
        };
        match list.map(|list| list.name.local()) {
            Some("Alt") => Shape::Alt,
            Some("Seq") => Shape::Seq,
            Some(_) => Shape::Bag,
            None => path.shape().unwrap_or(Shape::Simple),
        }
    }

    fn filling(&self, stored: Stored, path: &Path, values: &[String]) -> Result<Replacement> {
        let text = values.join("; ");
        let element = match stored {
            Stored::Attribute(attribute) => return Ok(attribute_replacement(attribute, &text)),
            Stored::Element(element) => element,
        };
        let holder = array(element).unwrap_or(structure(element));
        if let Some(attribute) = holder.attributes.iter().find(|attribute| is_value(&attribute.name)) {
            return Ok(attribute_replacement(attribute, &text));
        }
        if let Some(value) = holder.children.iter().find(|child| is_value(&child.name)) {
            return self.filling(Stored::Element(value), path, values);
        }

        let has_members = |element: &Element| members(element).next().is_some();
        let is_nested =
            if array(element).is_some() { holder.children.iter().any(has_members) } else { has_members(holder) };
        if is_nested {
            return Err(Fault::refused(format!("{path} holds members of its own; name one of them")));
        }

        let shape = self.shape_at(path);
        if let Some(content) = array(element).and_then(|list| list.content.clone()) {
            return Ok(Replacement { span: content, text: items(&self.rdf_prefix(), shape, values) });
        }
        if shape != Shape::Simple || has_parse_type(element) {
            return Ok(self.replacement(element, shape, values));
        }
        Ok(match &element.content {
            Some(content) => Replacement { span: content.clone(), text: escape(&text) },
            None => Replacement::opening(element, &escape(&text)),
        })
    }
}
