//! The way to one value of a packet: members of structures, items of lists, and languages.

use crate::metadata::xml::Name;
use crate::metadata::xmp::{Property, Shape, namespaces};
use std::fmt;

/// A property or a member of a structure.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    pub prefix: String,
    pub local: String,
    /// Empty where the prefix stands for nothing known.
    pub uri: String,
    /// Whether the namespace was given, so that the prefix alone does not find it.
    pub is_exact: bool,
    /// The shape that its standard gives it. A structure counts as simple.
    pub shape: Option<Shape>,
}

impl Member {
    pub(super) fn is(&self, name: &Name) -> bool {
        let is_spelled_alike = name.full.split_once(':').unwrap_or(("", &name.full)) == (&self.prefix, &self.local);
        (!self.uri.is_empty() && name.is(&self.uri, &self.local)) || (!self.is_exact && is_spelled_alike)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Member(Member),
    /// Counted from 1.
    Item(usize),
    Language(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Path {
    pub steps: Vec<Step>,
}

impl Path {
    pub(crate) fn of(Property { namespace, name, shape }: Property) -> Self {
        let mut steps = Vec::new();
        let mut parts = name.split('/').peekable();
        while let Some(part) = parts.next() {
            let (prefix, local) = part.split_once(':').unwrap_or((namespace.prefix, part));
            let own = if prefix == namespace.prefix { None } else { namespaces::with_prefix(prefix) };
            steps.push(Step::Member(Member {
                prefix: prefix.into(),
                local: local.into(),
                uri: own.unwrap_or(namespace).uri.into(),
                is_exact: true,
                shape: Some(if parts.peek().is_none() { shape } else { Shape::Simple }),
            }));
        }
        Self { steps }
    }

    pub(crate) fn then(&self, step: Step) -> Self {
        let mut path = self.clone();
        path.steps.push(step);
        path
    }

    /// Its first `count` steps.
    pub(crate) fn start(&self, count: usize) -> Self {
        Self { steps: self.steps.iter().take(count).cloned().collect() }
    }

    /// The standard shape of what it leads to.
    pub(crate) fn shape(&self) -> Option<Shape> {
        match self.steps.last()? {
            Step::Member(member) => member.shape,
            _ => None,
        }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, step) in self.steps.iter().enumerate() {
            match step {
                Step::Member(member) => {
                    write!(out, "{}{}:{}", if index == 0 { "" } else { "/" }, member.prefix, member.local)?;
                }
                Step::Item(number) => write!(out, "[{number}]")?,
                Step::Language(language) => write!(out, "[{language}]")?,
            }
        }
        Ok(())
    }
}
