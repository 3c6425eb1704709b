//! The text of a document, with general entities opened as they are met.
//!
//! It hides two things from the reader. First, only a window of the document is in memory, and a
//! token may cross its end. Such a token fails, the window is refilled, and the token is read again
//! from its start. So the code for tokens can work on a plain `&str`.
//!
//! Second, at a reference such as `&name;` the entity's text takes the window's place until it is
//! used up. No token can therefore cross the end of an entity, which is just what XML demands.

use super::window::{Position, Window};
use crate::base::{Diagnostic, Source, excerpt};
use crate::xml::read::markup::{
    Address, Cursor, Declaration, Expander, Fault, Reference, check_nesting,
};
use std::sync::Arc;

/// If a token fails within this many bytes of the window's end, it may only have been cut off.
const LOOKAHEAD: usize = 16;

/// An entity that is being read, and the text that it interrupts.
#[derive(Default)]
struct Frame {
    /// It is empty for the replacement of an `xi:include`.
    name: String,
    /// The file of an external entity.
    file: Option<Arc<Source>>,
    outer: String,
    /// The offsets in `outer` of the reference's `&`, and of what follows its `;`.
    reference: usize,
    resume: usize,
    /// How many elements were open at the reference. As many must be open when the entity ends.
    depth: usize,
}

pub struct Input<'a> {
    /// The window on the document, or the text of the innermost open entity.
    text: String,
    at: usize,
    window: Window<'a>,
    frames: Vec<Frame>,
    /// Finished frames, kept so that the next reference need not allocate.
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

    /// Returns what comes next: at least `length` bytes, unless the document or the entity ends
    /// sooner.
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

    /// Reads a token with `read`. If the window ends within the token, `read` is called again from
    /// the same start, so it must be safe to repeat.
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

    /// Refills the window if the token may have been cut off, and otherwise reports the fault.
    /// `left` is the number of bytes that the token left unread.
    #[cold]
    fn refill_after(&mut self, fault: Fault, left: usize) -> Result<(), Diagnostic> {
        // A refill moves the text, but not the distance from the start of the token.
        let distance = fault.at.saturating_sub(self.at);
        if left < LOOKAHEAD && self.refill()? {
            return Ok(());
        }
        Err(self.place(Fault { at: self.at + distance, ..fault }))
    }

    /// Passes the text up to `end` to `sink`, and moves past `end`. The text goes in pieces, so it
    /// need not fit in the window. `what` names the construct if `end` never comes.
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
            // The last bytes are held back, since they may be the start of `end`.
            let length = rest.floor_char_boundary(rest.len().saturating_sub(end.len()));
            let start = *start.get_or_insert_with(|| self.position_of(self.at));
            sink(self.take(length));
            if !self.refill()? {
                let unclosed = Diagnostic::error(format!("this {what} is never closed"));
                return Err(self.locate(unclosed, start, "its text starts here"));
            }
        }
    }

    /// Reads more of the document, and says whether there was more. An open entity is in memory
    /// whole, so it has no more.
    #[cold]
    fn refill(&mut self) -> Result<bool, Diagnostic> {
        if !self.frames.is_empty() {
            return Ok(false);
        }
        let budget = self.expander.budget;
        budget.poll()?;
        // The unread text is about to double, and a token is held twice: here and in its copy.
        budget.allow_bytes(4 * (self.text.len() - self.at), "a tag's length")?;
        let added = self.window.slide(&mut self.text, &mut self.at);
        let added =
            added.map_err(|diagnostic| self.place(Fault { at: self.text.len(), diagnostic }))?;
        self.expander.credit(added);
        Ok(added > 0)
    }

    /// Reads a reference, while `depth` elements are open. A character is appended to `text`, and
    /// an entity's text becomes the input. Returns whether it was a numeric reference, like
    /// `&#60;`.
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
        frame.file = self.expander.external(&frame.name, frame.reference)?;
        let Some(file) = &frame.file else {
            frame.outer.push_str(&self.expander.replacement(&frame.name, frame.reference)?);
            self.push(frame);
            return Ok(());
        };
        frame.outer.push_str(&file.text);
        self.push(frame);
        let mut cursor = Cursor::new(&self.text);
        Declaration::Text.read(&mut cursor)?;
        self.at = cursor.at;
        Ok(())
    }

    /// Swaps the input with the text that `frame` holds.
    fn push(&mut self, mut frame: Frame) {
        std::mem::swap(&mut self.text, &mut frame.outer);
        frame.resume = std::mem::take(&mut self.at);
        self.frames.push(frame);
    }

    /// Makes `markup` the input, while `depth` elements are open. It replaces an element that
    /// started at `offset`, as `here` gave it.
    pub fn enter_included(
        &mut self,
        markup: String,
        offset: usize,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        // A fallback may hold further inclusions, and each of those has a frame.
        let open = self.frames.iter().map(|frame| frame.name.as_str());
        check_nesting("<", open, self.at).map_err(|fault| self.place(fault))?;
        let reference = offset.saturating_sub(self.window.dropped());
        self.push(Frame { outer: markup, reference, depth, ..Frame::default() });
        Ok(())
    }

    #[inline]
    pub fn is_in_included(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.name.is_empty())
    }

    /// The address of the innermost open file, and how many elements were open when it started.
    pub fn file(&self) -> (usize, Address) {
        for frame in self.frames.iter().rev() {
            if let Some(path) = frame.file.as_ref().and_then(|file| file.path.clone()) {
                return (frame.depth, Address::File(path));
            }
        }
        (0, self.expander.base())
    }

    /// The offset in the whole document of what comes next, and its position.
    pub fn here(&self) -> (usize, Position) {
        (self.window.dropped() + self.in_document(self.at), self.position_of(self.at))
    }

    pub fn leave(&mut self) {
        if let Some(mut frame) = self.frames.pop() {
            std::mem::swap(&mut self.text, &mut frame.outer);
            self.at = frame.resume;
            self.spare.push(frame);
        }
    }

    /// If an entity is being read, returns how many elements were open when it started.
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

    /// Makes an error that points at what comes next.
    #[cold]
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.place(Fault::new(self.at, message))
    }

    fn place(&self, fault: Fault) -> Diagnostic {
        let (position, frame) = (self.position_of(fault.at), self.frames.last());
        let label = match frame {
            None => "here".into(),
            Some(frame) if frame.name.is_empty() => "in what is included here".into(),
            Some(frame) => format!("in the text of `&{};`", excerpt(&frame.name)),
        };
        let diagnostic = match frame.and_then(|frame| frame.file.as_ref()) {
            Some(file) => fault.within(file, "here"),
            None => fault.diagnostic,
        };
        self.locate(diagnostic, position, &label)
    }

    fn position_of(&self, at: usize) -> Position {
        self.window.position(self.document(), self.in_document(at))
    }

    fn document(&self) -> &str {
        self.frames.first().map_or(&self.text, |frame| &frame.outer)
    }

    /// Maps an offset to one in the window. Every place within an entity maps to the outermost
    /// reference, since that is what the user can see.
    #[inline]
    fn in_document(&self, at: usize) -> usize {
        self.frames.first().map_or(at, |frame| frame.reference)
    }
}
