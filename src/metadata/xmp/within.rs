//! What a packet holds at a path.

use crate::error::Result;
use crate::metadata::xml::{Declaration, Name};
use crate::metadata::xmp::edit::{Replacement, declaration};
use crate::metadata::xmp::namespaces;
use crate::metadata::xmp::path::{Member, Path, Step};
use crate::metadata::xmp::rows::flatten;
use crate::metadata::xmp::{Row, Stored, Xmp, array, simple};

impl Xmp {
    pub(crate) fn holds(&self, path: &Path) -> bool {
        !self.found(path).is_empty()
    }

    /// Every value at and below it.
    pub(crate) fn rows_at(&self, path: &Path) -> Vec<Row> {
        let mut rows = Vec::new();
        for stored in self.found(path) {
            flatten(stored, path.to_string(), &mut rows);
        }
        rows
    }

    /// Its text, or that of its first item.
    pub(crate) fn text_at(&self, path: &Path) -> Option<&str> {
        match *self.found(path).first()? {
            Stored::Attribute(attribute) => Some(&attribute.value),
            Stored::Element(element) => match array(element) {
                Some(list) => list.children.first().map(simple),
                None => Some(simple(element)),
            },
        }
    }

    pub(crate) fn item_count(&self, path: &Path) -> usize {
        match self.found(path).first() {
            Some(Stored::Element(element)) => array(element).map_or(0, |list| list.children.len()),
            _ => 0,
        }
    }

    /// Whether it names an item that lies beyond the next new one.
    pub(crate) fn skips_items(&self, path: &Path) -> bool {
        let mut steps = path.steps.iter().enumerate();
        steps.any(|(at, step)| matches!(step, Step::Item(number) if *number > self.item_count(&path.start(at)) + 1))
    }

    /// Adds each top-level property of `source` that `is_wanted` accepts, unless the packet has it already.
    pub(crate) fn adopt_all(&mut self, source: &Self, is_wanted: impl Fn(&Name) -> bool) -> Result<()> {
        // Each one parses the packet anew, so a hostile list must not be read to its end.
        const MOST: usize = 500;

        for name in source.stored().map(Stored::name).filter(|name| is_wanted(name)).take(MOST) {
            let Some(namespace) = namespaces::with_uri(&name.namespace) else { continue };
            let member = Member {
                prefix: namespace.prefix.into(),
                local: name.local().into(),
                uri: namespace.uri.into(),
                is_exact: true,
                shape: None,
            };
            let property = Path::default().then(Step::Member(member));
            if !self.holds(&property) {
                self.adopt(source, &property)?;
            }
        }
        Ok(())
    }

    /// Adds a top-level property as `source` has it, with the namespaces that it relies on there.
    pub(crate) fn adopt(&mut self, source: &Self, property: &Path) -> Result<()> {
        let Some(trail) = source.trails(property).into_iter().next() else { return Ok(()) };
        let element = match trail.end {
            Stored::Attribute(attribute) => return self.put(property, std::slice::from_ref(&attribute.value)),
            Stored::Element(element) => element,
        };
        let mut copy = source.text.get(element.span.clone()).unwrap_or_default().to_owned();
        let mut declared: Vec<&String> = element.declares.iter().map(|own| &own.prefix).collect();
        for Declaration { prefix, uri } in trail.scope.iter().rev().flat_map(|outer| &outer.declares) {
            if !declared.contains(&prefix) && (prefix.is_empty() || copy.contains(&format!("{prefix}:"))) {
                copy.insert_str("<".len() + element.name.full.len(), &declaration(prefix, uri));
                declared.push(prefix);
            }
        }

        self.make_way(property)?;
        let Some(&Stored::Element(place)) = self.found(property).first() else { return Ok(()) };
        self.apply(vec![Replacement { span: place.span.clone(), text: copy }])
    }
}
