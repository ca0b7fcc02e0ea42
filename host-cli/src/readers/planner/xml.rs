//! XML within limits. A document type is refused, so no entity is ever expanded or fetched.

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::diagnostic::{Diagnostic, Place, Source, quoted};
use crate::plan::{Decimal, Moment, limits};

/// An element, which knows where in its file it stands.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    source: &'a Source,
}

pub fn parse(source: &Source) -> Result<Document<'_>, Diagnostic> {
    check_shape(source)?;
    let options = ParsingOptions {
        allow_dtd: false,
        ..ParsingOptions::default()
    };
    let text = source.text().trim_start();
    Document::parse_with_options(text, options).map_err(|error| {
        let lines = text
            .split_inclusive('\n')
            .take((error.pos().row as usize).saturating_sub(1));
        let line = &text[lines.map(str::len).sum::<usize>()..];
        let column = line
            .char_indices()
            .nth((error.pos().col as usize).saturating_sub(1));
        let at = source.offset(line) + column.map_or(0, |(at, _)| at);
        match error {
            Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
                Diagnostic::error("the XML is cut off").at(&source.end())
            }
            other => Diagnostic::error(format!("the XML is not well formed: {other}"))
                .at(&source.span(at..at + 1)),
        }
    })
}

/// Checks the limits before the parser runs, since its stack grows with the depth, its memory with
/// the tags, and its time with the square of a tag's attributes.
fn check_shape(source: &Source) -> Result<(), Diagnostic> {
    let (mut rest, mut depth, mut tags, mut namespaces) = (source.text(), 0_usize, 0, 0);
    while let Some(open) = rest.find('<') {
        rest = &rest[open..];
        let place = source.place(&rest[..1]);
        let here = |error: Diagnostic| error.at(&place);
        tags += 1;
        limits::XML_TAGS.check(tags).map_err(here)?;
        let sections = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((begin, end)) = sections.iter().find(|(begin, _)| rest.starts_with(begin)) {
            rest = rest[begin.len()..]
                .split_once(end)
                .map_or("", |(_, after)| after);
            continue;
        }
        if rest.starts_with("<!") {
            let error = Diagnostic::error(
                "the XML declares a document type or entities, which are not read",
            );
            return Err(here(error).help("planners write none: remove the declaration"));
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = rest.find(|c| {
            match (quote, c) {
                (None, '"' | '\'') => (quote, attributes) = (Some(c), attributes + 1),
                (Some(open), _) if open == c => quote = None,
                _ => {}
            }
            quote.is_none() && c == '>'
        });
        let (tag, after) = rest.split_at(end.unwrap_or(rest.len()));
        namespaces += tag.matches("xmlns").count();
        limits::XML_ATTRIBUTES
            .check(attributes.max(namespaces))
            .map_err(here)?;
        match (tag.starts_with("</"), tag.ends_with('/')) {
            (true, _) => depth = depth.saturating_sub(1),
            (false, false) => depth += 1,
            (false, true) => {}
        }
        limits::XML_DEPTH.check(depth).map_err(here)?;
        rest = after;
    }
    Ok(())
}

impl<'a> Element<'a> {
    pub fn root(document: &'a Document<'a>, source: &'a Source) -> Self {
        Self {
            node: document.root_element(),
            source,
        }
    }

    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn place(self) -> Place {
        self.source
            .place(&self.node.document().input_text()[self.node.range()])
    }

    /// The number of nodes within it.
    pub fn size(self) -> usize {
        self.node.descendants().count()
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.named(self.node.children(), name)
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.children(name).next()
    }

    /// The elements with this name at any depth, in the order of the file.
    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.named(self.node.descendants(), name)
    }

    /// The entries of a list. Some programs wrap a list's entries in one more element of their own
    /// name, and others write an empty entry, so only those that hold a `key` count.
    pub fn entries(self, name: &'static str, key: &'static str) -> impl Iterator<Item = Self> {
        self.all(name)
            .filter(move |entry| entry.child(key).is_some())
    }

    fn named(
        self,
        nodes: impl Iterator<Item = Node<'a, 'a>>,
        name: &'static str,
    ) -> impl Iterator<Item = Self> {
        let elements =
            nodes.filter(move |node| node.is_element() && node.tag_name().name() == name);
        elements.map(move |node| Self { node, ..self })
    }

    /// How many elements with this name it lies in, itself included.
    pub fn depth(self, name: &'static str) -> usize {
        self.named(self.node.ancestors(), name).count()
    }

    /// The text of an attribute or a child element, unless it is missing or empty.
    pub fn text(self, key: &'static str) -> Option<&'a str> {
        let text = self
            .node
            .attribute(key)
            .or_else(|| self.child(key)?.node.text());
        text.map(str::trim).filter(|text| !text.is_empty())
    }

    /// What `parse` makes of [`Element::text`]. If that is nothing, the error says what was expected.
    pub fn value<T>(
        self,
        key: &'static str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let value = self.text(key).map(|text| {
            parse(text).ok_or_else(|| {
                let message = format!("`{key}` is {}, which is not {expected}", quoted(text));
                Diagnostic::error(message).at(&self.child(key).unwrap_or(self).place())
            })
        });
        value.transpose()
    }

    pub fn whole(self, key: &'static str) -> Result<Option<i64>, Diagnostic> {
        let parse = |text: &str| {
            text.parse::<Decimal>()
                .ok()?
                .to_steps::<i32>(1)
                .map(i64::from)
        };
        self.value(key, "a whole number", parse)
    }

    /// A number that is not negative, in hundredths. Planners store a third as a long fraction, so
    /// it is rounded.
    pub fn hundredths(self, key: &'static str) -> Result<Option<i64>, Diagnostic> {
        let parse = |text: &str| {
            text.parse::<f64>()
                .ok()
                .filter(|number| (0.0..1e9).contains(number))
        };
        Ok(self
            .value(key, "a number from 0 up", parse)?
            .map(|number| (number * 100.0).round() as i64))
    }

    pub fn flag(self, key: &'static str) -> Option<bool> {
        self.text(key)
            .map(|text| text == "1" || text.eq_ignore_ascii_case("true"))
    }

    pub fn moment(self, key: &'static str) -> Result<Option<Moment>, Diagnostic> {
        let moment = |text: &str| {
            let moment: Moment = text.parse().ok()?;
            Some(Moment {
                time: moment.time.or(text.contains(':').then_some(0)),
                ..moment
            })
        };
        match self.text(key) {
            // Programs write the first day of the year 1 for no date.
            Some(text) if text == "NA" || text.starts_with("0001-") => Ok(None),
            _ => self.value(key, "a date", moment),
        }
    }

    pub fn required(self, key: &'static str) -> Result<&'a str, Diagnostic> {
        self.text(key).ok_or_else(|| {
            Diagnostic::error(format!("this `{}` has no `{key}`", self.name())).at(&self.place())
        })
    }
}
