//! Adds the structures, lists and items that are missing on the way along a path, one change at a time.

use crate::error::{Fault, Result};
use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::xml::{Element, escape};
use crate::metadata::xmp::edit::{Replacement, Scope, declaration, declarations};
use crate::metadata::xmp::path::{Member, Path, Step};
use crate::metadata::xmp::trail::{Trail, has_parse_type, is_hollow, structure};
use crate::metadata::xmp::{RDF, Shape, Stored, Xmp, array, members, simple};

impl Xmp {
    pub(super) fn make_way(&mut self, path: &Path) -> Result<()> {
        // A step takes three changes at most: a respelling, a list, and its item.
        const ROUNDS_A_STEP: usize = 4;

        for _ in 0..ROUNDS_A_STEP * (path.steps.len() + 1) {
            let deepest = self.trails(path).into_iter().rev().max_by_key(|trail| trail.depth);
            let replacements = match deepest {
                Some(trail) if self.is_ready(&trail, path) => return Ok(()),
                Some(trail) => self.extension(&trail, path)?,
                None => self.new_property(path)?,
            };
            self.apply(replacements)?;
        }
        Err(Fault::malformed(format!("the XMP packet has no place for {path}")))
    }

    fn is_ready(&self, trail: &Trail, path: &Path) -> bool {
        let needs_element = matches!(trail.end, Stored::Attribute(_)) && self.shape_at(path) != Shape::Simple;
        trail.depth == path.steps.len() && !needs_element
    }

    fn new_property(&self, path: &Path) -> Result<Vec<Replacement>> {
        let rdf = self.rdf_prefix();
        let mut scope = self.path_to_rdf();
        let (Some(&holder), Some(Step::Member(member))) = (scope.last(), path.steps.first()) else {
            return Err(Fault::malformed("the packet holds no RDF"));
        };
        let declares = |element: &&Element| element.declares.iter().any(|declared| *declared.uri == *member.uri);
        let Some(description) = holder.children.iter().find(declares).or(holder.children.first()) else {
            let description = format!("\n  <{rdf}Description {rdf}about=\"\">\n  </{rdf}Description>");
            return Ok(vec![self.appending(holder, &description)]);
        };
        scope.push(description);
        self.new_member(description, &scope, member)
    }

    /// The next change on the way from the trail's end.
    fn extension(&self, trail: &Trail, path: &Path) -> Result<Vec<Replacement>> {
        let element = match trail.end {
            Stored::Element(element) => element,
            Stored::Attribute(attribute) => return Ok(self.as_element(trail, &attribute.value)),
        };
        let here = path.start(trail.depth);
        match path.steps.get(trail.depth) {
            Some(Step::Member(member)) => self.towards_member(trail, element, &here, member),
            Some(step) => Ok(vec![self.towards_item(element, &here, step)?]),
            None => Ok(Vec::new()),
        }
    }

    /// Respells an attribute as an element, which can hold more than text.
    fn as_element(&self, trail: &Trail, value: &str) -> Vec<Replacement> {
        let Some(holder) = trail.scope.last() else { return Vec::new() };
        if is_shorthand(holder) && trail.depth > 1 {
            return vec![self.spelled_out(holder)];
        }
        let name = &trail.end.name().full;
        vec![self.removal(trail.end), self.appending(holder, &format!("\n   <{name}>{}</{name}>", escape(value)))]
    }

    /// A structure whose members are its own attributes can have no children, so they move to a description in it.
    fn spelled_out(&self, element: &Element) -> Replacement {
        let rdf = self.rdf_prefix();
        let name = &element.name.full;
        let mut outer = declarations(element);
        let mut inner = String::new();
        for attribute in &element.attributes {
            let tag = if attribute.name.full == "xml:lang" { &mut outer } else { &mut inner };
            tag.push(' ');
            tag.push_str(self.text.get(attribute.span.clone()).unwrap_or_default());
        }
        Replacement { span: element.span.clone(), text: format!("<{name}{outer}><{rdf}Description{inner}/></{name}>") }
    }

    fn towards_member(
        &self,
        trail: &Trail,
        parent: &Element,
        here: &Path,
        member: &Member,
    ) -> Result<Vec<Replacement>> {
        let holder = structure(parent);
        let is_blank = is_hollow(parent);
        if array(parent).is_some() || (is_blank && here.shape().is_some_and(|shape| shape != Shape::Simple)) {
            return Err(Fault::refused(format!("{here} is a list; name one of its items, as in {here}[1]")));
        }
        if !is_blank && members(holder).next().is_none() {
            return Err(Fault::refused(format!("{here} holds text, and is no structure")));
        }
        if is_shorthand(holder) {
            return Ok(vec![self.spelled_out(holder)]);
        }
        if parent.children.is_empty() && !has_parse_type(parent) {
            return Ok(vec![after_name(parent, format!(" {}parseType=\"Resource\"", self.rdf_prefix()))]);
        }
        self.new_member(holder, &[&trail.scope[..], &[parent, holder]].concat(), member)
    }

    fn new_member(&self, holder: &Element, scope: &[&Element], member: &Member) -> Result<Vec<Replacement>> {
        let Member { prefix, local, uri, .. } = member;
        if uri.is_empty() {
            return Err(Fault::refused(format!(
                "the prefix “{prefix}” stands for no known namespace; name it, as in {{https://example.org/ns/}}{prefix}:{local}"
            )));
        }

        let scope = Scope::at_end_of(scope);
        let mut replacements = Vec::new();
        let prefix = match scope.prefix_for(uri) {
            Some(declared) => declared.to_owned(),
            None => {
                let free = scope.free_prefix(prefix);
                replacements.push(after_name(holder, declaration(&free, uri)));
                free
            }
        };
        replacements.push(self.appending(holder, &format!("\n   <{prefix}:{local}></{prefix}:{local}>")));
        Ok(replacements)
    }

    fn towards_item(&self, parent: &Element, here: &Path, step: &Step) -> Result<Replacement> {
        let rdf = self.rdf_prefix();
        let Some(list) = array(parent) else { return self.as_list(parent, here, step) };
        let is_alt = list.name.local() == "Alt";

        if let Step::Language(tag) = step {
            if !is_alt {
                return Err(Fault::refused(format!("{here} is not kept by language")));
            }
            let item = format!("<{rdf}li xml:lang=\"{}\"></{rdf}li>", escape(tag));
            return Ok(match list.children.first() {
                // The default comes first (ISO 16684-1, 8.2.2.4).
                Some(first) if tag == DEFAULT_TAG => Replacement::insertion(first.span.start, item),
                _ => self.appending(list, &item),
            });
        }
        if is_alt && here.shape() == Some(Shape::Alt) {
            return Err(Fault::refused(format!("{here} is kept by language; name one, as in {here}[de]")));
        }

        let next = list.children.len() + 1;
        match step {
            Step::Item(number) if *number == next => Ok(self.appending(list, &format!("<{rdf}li></{rdf}li>"))),
            _ => Err(Fault::refused(format!("the next new item of {here} is {here}[{next}]"))),
        }
    }

    /// Makes a list of a property that is none. Its text becomes the first item.
    fn as_list(&self, element: &Element, here: &Path, step: &Step) -> Result<Replacement> {
        let shape = match (here.shape(), step) {
            (None | Some(Shape::Alt), Step::Language(_)) => Shape::Alt,
            (_, Step::Language(_)) => return Err(Fault::refused(format!("{here} is not kept by language"))),
            (shape, _) => shape.unwrap_or(Shape::Bag),
        };
        if shape == Shape::Simple || members(structure(element)).next().is_some() {
            return Err(Fault::refused(format!("{here} is no list")));
        }
        if is_hollow(element) {
            return Ok(self.rewritten(element, &format!("<{0}{shape:?}></{0}{shape:?}>", self.rdf_prefix())));
        }
        Ok(self.replacement(element, shape, &[simple(element).to_owned()]))
    }
}

fn is_shorthand(holder: &Element) -> bool {
    let is_plain = !holder.name.is(RDF.uri, "Description") && !has_parse_type(holder);
    is_plain && holder.children.is_empty() && members(holder).next().is_some()
}

fn after_name(element: &Element, text: String) -> Replacement {
    let name_end = element.span.start + "<".len() + element.name.full.len();
    Replacement::insertion(name_end, text)
}
