//! The text of a document, with general entities opened as they are met.

use super::window::{Position, Window};
use crate::base::{Diagnostic, excerpt};
use crate::xml::read::markup::{Cursor, Expander, Fault, Reference, check_nesting};

/// A token that fails this near to the end of the window may only have been cut off.
const LOOKAHEAD: usize = 16;

/// An entity that is being read, and the text that it interrupts.
#[derive(Default)]
struct Frame {
    name: String,
    outer: String,
    reference: usize,
    resume: usize,
    /// The elements that were open before it.
    depth: usize,
}

pub struct Input<'a> {
    /// The window on the document, or the text of the innermost open entity.
    text: String,
    at: usize,
    window: Window<'a>,
    frames: Vec<Frame>,
    /// Frames whose strings wait to be used again.
    spare: Vec<Frame>,
    pub expander: Expander<'a>,
}

impl<'a> Input<'a> {
    pub fn new(window: Window<'a>, expander: Expander<'a>) -> Input<'a> {
        Input {
            text: String::new(),
            at: 0,
            window,
            frames: Vec::new(),
            spare: Vec::new(),
            expander,
        }
    }

    /// What comes next: at least `length` bytes, unless the document or the entity ends sooner.
    #[inline]
    pub fn peek(&mut self, length: usize) -> Result<&[u8], Diagnostic> {
        while self.text.len() - self.at < length && self.refill()? {}
        Ok(&self.text.as_bytes()[self.at..])
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// Reads a token, from its start again if the window ended within it.
    #[inline]
    pub fn token<T>(
        &mut self,
        mut read: impl FnMut(&mut Cursor, &mut Expander) -> Result<T, Fault>,
    ) -> Result<T, Diagnostic> {
        loop {
            let mut cursor = Cursor { text: &self.text, at: self.at };
            match read(&mut cursor, &mut self.expander) {
                Ok(token) => {
                    self.at = cursor.at;
                    return Ok(token);
                }
                Err(fault) => self.refill_after(fault, cursor.rest().len())?,
            }
        }
    }

    #[cold]
    fn refill_after(&mut self, fault: Fault, left: usize) -> Result<(), Diagnostic> {
        // A refill moves the text, but not the distance from the start of the token.
        let distance = fault.at.saturating_sub(self.at);
        if left < LOOKAHEAD && self.refill()? {
            return Ok(());
        }
        Err(self.place(Fault { at: self.at + distance, ..fault }))
    }

    /// Hands over the text up to `end` piece by piece, however long `what` is, and moves past that end.
    pub fn through(
        &mut self,
        end: &str,
        what: &str,
        mut sink: impl FnMut(&str),
    ) -> Result<(), Diagnostic> {
        let mut start = None;
        loop {
            let rest = &self.text[self.at..];
            if let Some(length) = memchr::memmem::find(rest.as_bytes(), end.as_bytes()) {
                sink(&self.take(length + end.len())[..length]);
                return Ok(());
            }
            let length = rest.floor_char_boundary(rest.len().saturating_sub(end.len()));
            let start = *start.get_or_insert_with(|| self.position_of(self.at));
            sink(self.take(length));
            if !self.refill()? {
                let unclosed = Diagnostic::error(format!("this {what} is never closed"));
                return Err(self.locate(unclosed, start, "its text starts here"));
            }
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<bool, Diagnostic> {
        if !self.frames.is_empty() {
            return Ok(false);
        }
        let budget = self.expander.budget;
        budget.poll()?;
        // The window is about to double, and a token that has been read is held twice.
        budget.allow_bytes(4 * (self.text.len() - self.at), "a tag's length")?;
        let added = self.window.slide(&mut self.text, &mut self.at);
        let added =
            added.map_err(|diagnostic| self.place(Fault { at: self.text.len(), diagnostic }))?;
        self.expander.credit(added);
        Ok(added > 0)
    }

    /// Reads a reference among `depth` open elements, and says whether it gave a character by number.
    /// A character is appended to `text`, and an entity is read next.
    pub fn reference(&mut self, depth: usize, text: &mut String) -> Result<bool, Diagnostic> {
        let mut frame = self.spare.pop().unwrap_or_default();
        frame.name.clear();
        let is_numbered = self.token(|cursor, _| {
            frame.reference = cursor.at;
            let reference = cursor.reference()?;
            match reference {
                Reference::Character(c) | Reference::Predefined(c) => text.push(c),
                Reference::Entity(name) => frame.name.push_str(name),
            }
            Ok(matches!(reference, Reference::Character(_)))
        })?;
        if frame.name.is_empty() {
            self.spare.push(frame);
        } else {
            self.enter(Frame { depth, ..frame }).map_err(|fault| self.place(fault))?;
        }
        Ok(is_numbered)
    }

    fn enter(&mut self, mut frame: Frame) -> Result<(), Fault> {
        check_nesting(
            &frame.name,
            self.frames.iter().map(|frame| frame.name.as_str()),
            frame.reference,
        )?;
        frame.outer.clear();
        frame.outer.push_str(&self.expander.replacement(&frame.name, frame.reference)?);
        std::mem::swap(&mut self.text, &mut frame.outer);
        frame.resume = std::mem::take(&mut self.at);
        self.frames.push(frame);
        Ok(())
    }

    pub fn leave(&mut self) {
        if let Some(mut frame) = self.frames.pop() {
            std::mem::swap(&mut self.text, &mut frame.outer);
            self.at = frame.resume;
            self.spare.push(frame);
        }
    }

    /// The elements that were open before the entity being read, if one is.
    #[inline]
    pub fn entity_depth(&self) -> Option<usize> {
        self.frames.last().map(|frame| frame.depth)
    }

    /// Notes that an event starts here.
    #[inline]
    pub fn mark(&mut self) {
        self.window.mark(self.in_document(self.at));
    }

    pub fn marked(&self) -> Position {
        self.window.marked(self.document())
    }

    pub fn marked_offset(&self) -> usize {
        self.window.marked_offset()
    }

    pub fn locate(&self, diagnostic: Diagnostic, position: Position, label: &str) -> Diagnostic {
        self.window.locate(self.document(), diagnostic, position, label)
    }

    /// An error in what comes next.
    #[cold]
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.place(Fault::new(self.at, message))
    }

    fn place(&self, fault: Fault) -> Diagnostic {
        let entity =
            self.frames.last().map(|frame| format!("in the text of `&{};`", excerpt(&frame.name)));
        self.locate(
            fault.diagnostic,
            self.position_of(fault.at),
            entity.as_deref().unwrap_or("here"),
        )
    }

    fn position_of(&self, at: usize) -> Position {
        self.window.position(self.document(), self.in_document(at))
    }

    fn document(&self) -> &str {
        self.frames.first().map_or(&self.text, |frame| &frame.outer)
    }

    /// All of an entity is at the reference to it.
    #[inline]
    fn in_document(&self, at: usize) -> usize {
        self.frames.first().map_or(at, |frame| frame.reference)
    }
}
