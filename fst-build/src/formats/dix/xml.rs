//! The elements and the text of an XML file, with their places.
//!
//! Nothing is expanded but XML's own five entities and character references, and no other file is
//! read.

use std::borrow::Cow;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::reader::Reader;

use crate::source::{Code, File, Parsed, Report, Span};

/// The elements that Apertium's scripts and stylesheets replace before `lt-comp` runs.
const PREPROCESSED: &[&str] = &[
    "prm",
    "sa",
    "xi:include",
    "include",
    "e-group",
    "lmacro",
    "def-macro",
    "symbol-list",
    "metadix",
    "param",
    "with-param",
];

/// An opening tag.
#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub name: &'a str,
    /// The name and the attributes.
    content: &'a str,
}

pub enum Node<'a> {
    Open(Tag<'a>),
    Text(&'a str),
    Reference(char),
    /// The end of the open element.
    Close,
}

pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Cow<'a, str>,
    pub span: Span,
}

pub struct Xml<'a> {
    pub file: &'a File,
    reader: Reader<&'a [u8]>,
    /// The names of the open elements, as slices of the file.
    open: Vec<&'a str>,
}

impl<'a> Xml<'a> {
    pub fn new(file: &'a File) -> Self {
        let mut reader = Reader::from_str(&file.text);
        reader.config_mut().expand_empty_elements = true;
        Xml {
            file,
            reader,
            open: vec![],
        }
    }

    pub fn span(&self, tag: Tag<'_>) -> Span {
        self.file.span_of(tag.name)
    }

    /// The end of the file closes it as if it were an element.
    pub fn next(&mut self) -> Parsed<Node<'a>> {
        let text: &'a str = &self.file.text;
        loop {
            let start = self.reader.buffer_position() as usize;
            let event = self.reader.read_event();
            let after = |skip: usize, length: usize| {
                let part = text.get(start + skip..start + skip + length);
                part.unwrap_or(&text[..0])
            };
            return Ok(match event.map_err(|error| self.malformed(&error))? {
                Event::Start(tag) => {
                    let name = after(1, tag.name().0.len());
                    self.open.push(name);
                    Node::Open(Tag {
                        name,
                        content: after(1, tag.len()),
                    })
                }
                Event::End(_) => {
                    self.open.pop();
                    Node::Close
                }
                Event::Text(content) => Node::Text(after(0, content.len())),
                Event::CData(content) => Node::Text(after("<![CDATA[".len(), content.len())),
                Event::GeneralRef(name) => {
                    Node::Reference(self.reference(&name, after(0, name.len() + 2))?)
                }
                Event::Eof => match self.open.last() {
                    Some(name) => return Err(self.unclosed(name)),
                    None => Node::Close,
                },
                _ => continue,
            });
        }
    }

    /// The next element in the open one. Text between elements means nothing, as in `lt-comp`.
    pub fn child(&mut self) -> Parsed<Option<Tag<'a>>> {
        loop {
            match self.next()? {
                Node::Open(tag) => return Ok(Some(tag)),
                Node::Close => return Ok(None),
                Node::Text(_) | Node::Reference(_) => {}
            }
        }
    }

    /// Reads to the end of `tag`, which may hold only text.
    pub fn text(&mut self, tag: Tag<'_>) -> Parsed<String> {
        let mut text = String::new();
        loop {
            match self.next()? {
                Node::Open(inner) => return Err(self.misplaced(inner, tag.name, &[])),
                Node::Text(more) => text.push_str(more),
                Node::Reference(character) => text.push(character),
                Node::Close => return Ok(text),
            }
        }
    }

    /// Reads to the end of the open element, whatever it holds.
    pub fn skip(&mut self) -> Parsed<()> {
        let depth = self.open.len();
        while self.open.len() >= depth.max(1) {
            self.next()?;
        }
        Ok(())
    }

    pub fn attributes(
        &self,
        tag: Tag<'a>,
    ) -> impl Iterator<Item = Parsed<Attribute<'a>>> + use<'a> {
        let file = self.file;
        Attributes::new(tag.content, tag.name.len()).map(move |attribute| {
            let fault = |span, what: String| {
                Report::new(
                    Code::Syntax,
                    span,
                    format!("this is not well-formed XML: {what}"),
                )
                .help("write each attribute once, as in `n=\"value\"`, with `&amp;` for `&`")
            };
            let attribute =
                attribute.map_err(|error| fault(file.span_of(tag.content), error.to_string()))?;
            let Cow::Borrowed(written) = attribute.value else {
                return Err(fault(file.span_of(tag.content), "a bad attribute".into()));
            };
            let span = file.span_of(written);
            Ok(Attribute {
                name: attribute.key.0,
                value: unescape(written).map_err(|error| fault(span, error.to_string()))?,
                span,
            })
        })
    }

    pub fn attribute(&self, tag: Tag<'a>, name: &str) -> Parsed<Option<Attribute<'a>>> {
        let is_it = |found: &Parsed<Attribute<'_>>| !found.as_ref().is_ok_and(|a| a.name != name);
        self.attributes(tag).find(is_it).transpose()
    }

    pub fn required(&self, tag: Tag<'a>, name: &str) -> Parsed<Attribute<'a>> {
        self.attribute(tag, name)?.ok_or_else(|| {
            let message = format!("this `<{}>` has no attribute `{name}`", tag.name);
            Report::new(Code::Syntax, self.span(tag), message)
                .help(format!("write `<{} {name}=\"...\"`", tag.name))
        })
    }

    /// The error for a `tag` in the element `parent`, which may hold only those `allowed`.
    pub fn misplaced(&self, tag: Tag<'_>, parent: &str, allowed: &[&str]) -> Box<Report> {
        let (name, span) = (tag.name, self.span(tag));
        if PREPROCESSED.contains(&name) || name.contains(':') {
            let message = format!("`<{name}>` needs a script or XSLT to be run on the file first");
            return Report::new(Code::Unsupported, span, message).help(
                "make the plain `.dix` file that `lt-comp` reads, as the module's Makefile does, and name that",
            );
        }
        let listed: Vec<String> = allowed.iter().map(|name| format!("`<{name}>`")).collect();
        let help = match &listed[..] {
            [] => format!("`<{parent}>` holds no elements; is its end tag missing?"),
            _ => format!("`<{parent}>` may hold {}", listed.join(", ")),
        };
        let message = format!("`<{name}>` can't stand in `<{parent}>`");
        Report::new(Code::Syntax, span, message).help(help)
    }

    fn reference(&self, name: &BytesRef<'_>, written: &str) -> Parsed<char> {
        let predefined = resolve_xml_entity(name).and_then(|text| text.chars().next());
        let character = predefined.or_else(|| name.resolve_char_ref().ok().flatten());
        character.ok_or_else(|| {
            let message =
                format!("the entity `{written}` is not supported, nor is it by `lt-comp`");
            Report::new(Code::Unsupported, self.file.span_of(written), message)
                .help("write the text itself, or expand the file with `xmllint --noent`")
        })
    }

    fn unclosed(&self, name: &str) -> Box<Report> {
        let message = format!("this `<{name}>` is never closed");
        Report::new(Code::Unclosed, self.file.span_of(name), message)
            .help(format!("end it with `</{name}>`, or write `<{name}/>`"))
    }

    fn malformed(&self, error: &Error) -> Box<Report> {
        if let (Error::IllFormed(IllFormedError::MismatchedEndTag { found, .. }), Some(name)) =
            (error, self.open.last())
        {
            return self
                .unclosed(name)
                .note(format!("`</{found}>` comes first"));
        }
        let text = &self.file.text;
        let mut start = text.len().min(self.reader.error_position() as usize);
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        let length = text[start..].chars().next().map_or(0, char::len_utf8);
        let message = format!("this is not well-formed XML: {error}");
        Report::new(Code::Syntax, self.file.span(start, start + length), message)
            .help("in text, write `&lt;` for `<` and `&amp;` for `&`")
    }
}
