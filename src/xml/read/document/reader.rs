//! Yields the events of a document, one at a time.
//!
//! An event carries no strings. The caller asks the reader for the name, the attributes or the
//! text, which it lends from buffers that the next event reuses. So reading rarely allocates. Open
//! elements are kept on a stack of the reader's own, so deep nesting cannot overflow the call
//! stack.

use super::input::Input;
use super::namespaces::Namespaces;
use super::tag::{Attribute, Tag};
use super::window::{Position, Window};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, excerpt};
use crate::xml::name::Name;
use crate::xml::read::markup::{Address, Declaration, Decoder, Expander, Fault, Outside};
use crate::xml::read::subset::{Declarations, read_doctype};
use crate::xml::schema::{Entities, Entity};
use std::io::Read;

/// What the [`Reader`] has just read. Its details can be asked of the reader until the next event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Start,
    /// All the characters between two tags. It is empty only if it was an empty CDATA section.
    Text {
        /// Whether it had a CDATA section or a character reference. A DTD never takes such a text
        /// for mere spacing between elements.
        is_escaped: bool,
    },
    End {
        /// Whether nothing at all stood between the tags, not even a comment.
        is_void: bool,
    },
}

pub struct Reader<'a> {
    pub(super) input: Input<'a>,
    pub(super) subset: Declarations,
    /// No declarations, for the elements that the internal subset does not apply to.
    no_subset: Declarations,
    pub(super) ignores_attribute_lists: bool,
    /// The previous event, or `None` before the root.
    pub(super) last: Option<Event>,
    tag: Tag,
    pub(super) text: String,
    pub(super) namespaces: Namespaces,
    /// Whether the events are those of an `xi:include` itself, which the caller never sees.
    pub(super) is_within_include: bool,
    /// The open elements with an `xml:base`, each as its depth and that address.
    pub(super) bases: Vec<(usize, Address)>,
    /// The names of the open elements end to end, and where each starts.
    open_names: String,
    open: Vec<u32>,
}

impl<'a> Reader<'a> {
    /// Reads up to the root element. The document's own external DTD is not read, but the caller
    /// may supply the `entities` of one in its place.
    pub fn new(
        bytes: impl Read + 'a,
        name: &str,
        entities: Option<&'a Entities>,
        budget: &'a Budget,
    ) -> Result<Reader<'a>, Diagnostic> {
        Reader::with_outside(bytes, name, entities, None, budget)
    }

    /// Is like `new`, but takes external entities and XInclude's files from `outside`.
    pub fn with_outside(
        bytes: impl Read + 'a,
        name: &str,
        entities: Option<&'a Entities>,
        outside: Option<Outside>,
        budget: &'a Budget,
    ) -> Result<Reader<'a>, Diagnostic> {
        let mut expander = Expander::new(entities, budget);
        expander.outside = outside;
        Reader::with_expander(bytes, name, expander)
    }

    pub(super) fn with_expander(
        bytes: impl Read + 'a,
        name: &str,
        expander: Expander<'a>,
    ) -> Result<Reader<'a>, Diagnostic> {
        let window = Window::new(Decoder::new(bytes, name)?, name);
        let mut reader = Reader {
            input: Input::new(window, expander),
            subset: Declarations::default(),
            no_subset: Declarations::default(),
            ignores_attribute_lists: false,
            is_within_include: false,
            bases: Vec::new(),
            last: None,
            tag: Tag::default(),
            text: String::new(),
            namespaces: Namespaces::new(),
            open_names: String::new(),
            open: Vec::new(),
        };
        reader.prolog()?;
        Ok(reader)
    }

    /// Leaves out what the internal subset says about attributes. Validation against a DTD needs
    /// this: the subset's declarations do not extend that DTD, so its defaults may not count either.
    pub fn ignore_attribute_lists(&mut self) {
        self.subset = Declarations::default();
        self.ignores_attribute_lists = true;
    }

    /// Whether the internal subset may change the attributes of an element.
    pub fn has_attribute_lists(&self) -> bool {
        !self.subset.attributes.is_empty()
    }

    /// Returns the next event, or `None` at the end of a well-formed document. It must not be
    /// called again after an error.
    pub fn next(&mut self) -> Result<Option<Event>, Diagnostic> {
        let event = match self.last {
            None => self.root()?,
            Some(Event::Start) if self.tag.is_closed => Event::End { is_void: true },
            Some(last) => {
                if matches!(last, Event::End { .. }) {
                    self.close();
                }
                if self.open.is_empty() {
                    return self.epilog().map(|()| None);
                }
                self.content()?
            }
        };
        self.last = Some(event);
        Ok(self.last)
    }

    /// The element that starts, ends, or holds the text.
    #[inline]
    pub fn name(&self) -> Name<'_> {
        self.namespaces.element(innermost(&self.open_names, &self.open))
    }

    /// The attributes of the last start tag, followed by the defaults from the internal subset.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = Attribute<'_>> + Clone {
        self.tag.attributes(&self.namespaces)
    }

    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The namespace of a prefix in scope. That of `""` is the default one, which may be empty.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.uri(prefix)
    }

    /// Refuses a start tag that breaks the rules of namespaces. This is a separate call because a
    /// document under a DTD need not obey them.
    pub fn check_namespaces(&mut self) -> Result<(), Diagnostic> {
        let Some((name, reason)) = self.tag.namespace_fault(&self.namespaces) else {
            return Ok(());
        };
        let error = Diagnostic::error(format!("`{}` {reason}", excerpt(name)));
        Err(self.locate(error, self.position(), "in this tag"))
    }

    /// The names of the unparsed entities that the internal subset declares.
    pub fn unparsed_entities(&self) -> impl Iterator<Item = &str> {
        let declared = self.input.expander.declared.iter();
        declared.filter(|(_, entity)| **entity == Entity::Unparsed).map(|(name, _)| name.as_str())
    }

    /// Returns where the event starts. Counting resumes from the last answer, so asking at every
    /// event adds only one pass over the text.
    pub fn position(&self) -> Position {
        self.input.marked()
    }

    /// Where the event starts, in bytes of the decoded text.
    pub fn offset(&self) -> usize {
        self.input.marked_offset()
    }

    /// Labels a position, and shows its line if that is still in memory.
    pub fn locate(&self, diagnostic: Diagnostic, position: Position, label: &str) -> Diagnostic {
        self.input.locate(diagnostic, position, label)
    }

    fn prolog(&mut self) -> Result<(), Diagnostic> {
        self.input.peek("<?xml ".len())?;
        self.input.token(|cursor, _| Declaration::Xml.read(cursor).map(drop))?;
        self.skip_miscellany()?;
        if self.input.peek("<!DOCTYPE".len())?.starts_with(b"<!DOCTYPE") {
            self.subset = self.input.token(|cursor, expander| {
                // This may be a second attempt after a refill, so forget what the first declared.
                expander.forget();
                read_doctype(cursor, expander)
            })?;

            self.skip_miscellany()?;
        }
        match self.input.peek(2)? {
            [b'<', next, ..] if !b"!/".contains(next) => Ok(()),
            _ => self.input.token(|cursor, _| Err(cursor.expected("the root element"))),
        }
    }

    fn root(&mut self) -> Result<Event, Diagnostic> {
        if self.is_at_include()? {
            return Err(self.input.error("an `xi:include` cannot be the root"));
        }
        self.start_tag()
    }

    fn epilog(&mut self) -> Result<(), Diagnostic> {
        self.skip_miscellany()?;
        if self.input.peek(1)?.is_empty() {
            return Ok(());
        }
        Err(self.input.error("the document goes on after the end of its root element"))
    }

    /// Skips white space, comments and processing instructions.
    fn skip_miscellany(&mut self) -> Result<(), Diagnostic> {
        loop {
            match self.input.peek(4)? {
                [b' ' | b'\t' | b'\n', ..] => _ = self.input.take(1),
                [b'<', b'!', b'-', b'-', ..] => self.skip_comment()?,
                [b'<', b'?', ..] => self.skip_instruction()?,
                _ => return Ok(()),
            }
        }
    }

    /// Reads the next event within an element. Text is gathered across comments, CDATA sections and
    /// references, up to the next tag.
    fn content(&mut self) -> Result<Event, Diagnostic> {
        let (mut is_escaped, mut is_void) = (false, self.last == Some(Event::Start));
        self.text.clear();
        loop {
            let has_text = is_escaped || !self.text.is_empty();
            if !has_text && !self.is_within_include {
                self.input.mark();
            }
            match self.input.peek(4)? {
                [b'<', b'!', b'-', b'-', ..] => self.skip_comment()?,
                [b'<', b'?', ..] => self.skip_instruction()?,
                [b'<', b'!', ..] => {
                    self.cdata_section()?;
                    is_escaped = true;
                }
                [b'<', b'/', ..] if has_text => return Ok(Event::Text { is_escaped }),
                [b'<', b'/', ..] => return self.end_tag().map(|()| Event::End { is_void }),
                [b'<', ..] => {
                    match self.input.expander.outside.is_some() && self.is_at_include()? {
                        true => self.include()?,
                        false if has_text => return Ok(Event::Text { is_escaped }),
                        false => return self.start_tag(),
                    }
                }
                [b'&', ..] => {
                    is_escaped |= self.input.reference(self.open.len(), &mut self.text)?
                }
                [b']', b']', b'>', ..] => {
                    return Err(self.input.error("text may not hold `]]>`").help("write `]]&gt;`"));
                }
                [] => self.end_of_text()?,
                [_, rest @ ..] => {
                    let length = 1 + memchr::memchr3(b'<', b'&', b']', rest).unwrap_or(rest.len());
                    self.text.push_str(self.input.take(length));
                }
            }
            is_void = false;
            self.input.expander.budget.allow_bytes(self.text.len(), "the length of a text")?;
        }
    }

    /// How many elements are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn start_tag(&mut self) -> Result<Event, Diagnostic> {
        if !self.is_within_include {
            self.input.mark();
        }
        let subset = if self.input.is_in_included() { &self.no_subset } else { &self.subset };
        self.input.token(|cursor, expander| self.tag.read(cursor, expander, subset))?;
        self.open.push(self.open_names.len() as u32);
        self.open_names.push_str(self.tag.name());
        self.tag.declare_namespaces(&mut self.namespaces, self.open.len());
        if self.input.expander.outside.is_some() {
            self.rebase()?;
        }
        let held = self.open_names.len() + size_of_val(&self.open[..]) + self.namespaces.bytes();
        self.input.expander.budget.allow_bytes(held, "the nesting of elements")?;
        Ok(Event::Start)
    }

    fn end_tag(&mut self) -> Result<(), Diagnostic> {
        if self.input.entity_depth() == Some(self.open.len()) {
            return Err(self
                .input
                .error("an entity may not close an element that starts outside it"));
        }
        let open = innermost(&self.open_names, &self.open);
        self.input.token(|cursor, _| {
            let start = cursor.at;
            // Nearly always the tag is exactly the expected one, and its name need not be scanned.
            if cursor.eat("</") && cursor.eat(open) && cursor.eat(">") {
                return Ok(());
            }
            cursor.at = start + "</".len();
            let name = cursor.name()?;
            if name != open {
                let message =
                    format!("expected `</{}>`, but found `</{}>`", excerpt(open), excerpt(name));
                return Err(Fault::new(start, message));
            }
            cursor.space();
            cursor.expect(">")
        })
    }

    /// Pops the innermost element. This waits until the event after its `End`, so that the caller
    /// can still ask for its name and its prefixes.
    pub(super) fn close(&mut self) {
        self.bases.pop_if(|(depth, _)| *depth == self.open.len());
        if let Some(start) = self.open.pop() {
            self.namespaces.close(self.open.len() + 1);
            self.open_names.truncate(start as usize);
        }
    }

    /// Handles the end of the input within an element. That is an error, unless an entity has ended
    /// and closed all that it opened.
    fn end_of_text(&mut self) -> Result<(), Diagnostic> {
        let what = match self.input.entity_depth() {
            Some(depth) if depth == self.open.len() => {
                self.input.leave();
                return Ok(());
            }
            Some(_) => "entity",
            None => "document",
        };
        Err(self
            .input
            .error(format!("the {what} ends before `</{}>`", excerpt(self.name().written))))
    }

    fn cdata_section(&mut self) -> Result<(), Diagnostic> {
        self.input.token(|cursor, _| cursor.expect("<![CDATA["))?;
        // Past the limit, nothing more is kept, and the caller reports it.
        let most = self.input.expander.budget.limits.max_bytes();
        self.input.through("]]>", "CDATA section", |piece| {
            self.text.push_str(if self.text.len() > most { "" } else { piece });
        })
    }

    fn skip_comment(&mut self) -> Result<(), Diagnostic> {
        self.input.take("<!--".len());
        self.input.through("--", "comment", |_| {})?;
        self.input.token(|cursor, _| cursor.end_of_comment())
    }

    fn skip_instruction(&mut self) -> Result<(), Diagnostic> {
        self.input.token(|cursor, _| cursor.start_of_instruction())?;
        self.input.through("?>", "processing instruction", |_| {})
    }
}

#[inline]
fn innermost<'a>(names: &'a str, starts: &[u32]) -> &'a str {
    &names[starts.last().map_or(0, |&start| start as usize)..]
}
