//! The text of a DTD, with parameter entities opened as they are met.
//!
//! The open texts form a stack. A reference such as `%name;` pushes the entity's text, and the end
//! of that text pops it. Both can happen wherever white space may stand, so `space` does them, and
//! the code that reads declarations hardly knows of entities.

use crate::base::limits::Limit;
use crate::base::{Diagnostic, Source, excerpt, nearest};
use crate::xml::read::markup::{Cursor, Declaration, Expander, Fault, check_nesting, decode};
use crate::xml::schema::Line;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// The most memory that a token leads to, in 32-bit words.
const WORDS_PER_TOKEN: u64 = 25;

#[derive(Clone)]
pub struct ExternalId {
    pub public: Option<String>,
    pub system: String,
}

/// Loads an external parameter entity, given its identifier and the file that declared it.
pub type Load<'a> = dyn FnMut(&ExternalId, &Source) -> Result<Arc<Source>, Diagnostic> + 'a;

pub enum Parameter {
    Internal(Arc<Source>),
    External { id: ExternalId, declared_in: Arc<Source> },
}

/// Where a reference to a parameter entity stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    BetweenDeclarations,
    InDeclaration,
}

/// A text that is being read.
struct Frame {
    source: Arc<Source>,
    at: usize,
    /// The entity whose text it is, if any.
    name: Rc<str>,
    /// Where the frame below refers to it.
    reference: usize,
}

pub struct Input<'a, 'b> {
    top: Frame,
    below: Vec<Frame>,
    /// How many frames were below the top when the current declaration began. A declaration must
    /// end in the text where it began, so `space` does not pop that text.
    floor: usize,
    /// The floor between declarations. It is 1 while a document's external subset is read.
    ground: usize,
    tokens: u64,
    parameters: FxHashMap<Rc<str>, Parameter>,
    /// How to load a file. It is `None` for a document, whose files the expander reads.
    load: Option<&'b mut Load<'b>>,
    pub expander: &'b mut Expander<'a>,
}

impl<'a, 'b> Input<'a, 'b> {
    pub fn new(
        source: Arc<Source>,
        load: Option<&'b mut Load<'b>>,
        expander: &'b mut Expander<'a>,
    ) -> Self {
        let top = Frame { source, at: 0, name: "".into(), reference: 0 };
        Input {
            top,
            below: Vec::new(),
            floor: 0,
            ground: 0,
            tokens: 0,
            parameters: FxHashMap::default(),
            load,
            expander,
        }
    }

    pub fn is_internal_subset(&self) -> bool {
        self.load.is_none() && self.file().path.is_none()
    }

    pub fn is_in_entity(&self) -> bool {
        !self.below.is_empty()
    }

    /// Whether the end of the current text is not yet the end of the subset.
    pub fn is_above_ground(&self) -> bool {
        self.below.len() > self.ground
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { text: &self.top.source.text, at: self.top.at }
    }

    /// How far the outermost text has been read.
    pub fn reached(&self) -> usize {
        self.below.first().unwrap_or(&self.top).at
    }

    /// Reads a token, which never crosses the end of an entity.
    pub fn token<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.expanded(|cursor, _| read(cursor))
    }

    /// Reads a token that may refer to general entities.
    pub fn expanded<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor, &mut Expander) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut cursor = Cursor { text: &self.top.source.text, at: self.top.at };
        let result = read(&mut cursor, self.expander);
        self.top.at = cursor.at;
        self.tokens += 1;
        let budget = self.expander.budget;
        let allowed =
            budget.allow_words(Limit::Nodes, WORDS_PER_TOKEN * self.tokens, "the size of the DTD");
        allowed.and_then(|()| budget.spend(8)).map_err(Fault::stopped(cursor.at))?;
        result
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let mut cursor = self.cursor();
        let is_there = cursor.eat(token);
        self.top.at = cursor.at;
        is_there
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        self.token(|cursor| cursor.expect(token))
    }

    pub fn name(&mut self) -> Result<String, Fault> {
        self.token(|cursor| cursor.name().map(str::to_owned))
    }

    /// Moves to the next declaration, in whichever entity that is.
    pub fn start_declaration(&mut self) -> Result<(), Fault> {
        self.floor = self.ground;
        self.separators(Site::BetweenDeclarations)?;
        self.floor = self.below.len();
        Ok(())
    }

    pub fn end_declaration(&mut self, end: &str) -> Result<(), Fault> {
        self.space()?;
        let at = self.top.at;
        if self.cursor().rest().starts_with(b"--") {
            return Err(Fault::new(at, "a comment within a declaration is SGML, not XML")
                .help("use the XML edition of this DTD, such as XHTML for HTML"));
        }
        self.expect(end)?;
        if self.below.len() > self.floor {
            return Err(Fault::new(at, "a declaration must end in the entity where it starts"));
        }
        Ok(())
    }

    /// Skips the white space within a declaration, and says whether there was any.
    pub fn space(&mut self) -> Result<bool, Fault> {
        self.separators(Site::InDeclaration)
    }

    pub fn require_space(&mut self) -> Result<(), Fault> {
        if self.space()? { Ok(()) } else { Err(self.cursor().expected("a space")) }
    }

    /// Skips white space, entering and leaving parameter entities on the way, and says whether
    /// there was any. Both ends of an entity count as white space (XML 1.0, 4.4.8).
    fn separators(&mut self, site: Site) -> Result<bool, Fault> {
        let mut is_separated = false;
        loop {
            is_separated |= self.token(|cursor| Ok(cursor.space()))?;
            let mut ahead = self.cursor();
            if ahead.peek().is_none() && self.below.len() > self.floor {
                self.leave();
            } else if ahead.eat("%") && ahead.is_at_name() {
                self.enter(site)?;
            } else {
                return Ok(is_separated);
            }
            is_separated = true;
        }
    }

    /// Reads a reference to a parameter entity, and makes the entity's text the input. Between
    /// the declarations of a document, an entity that cannot be had is passed over.
    pub fn enter(&mut self, site: Site) -> Result<(), Fault> {
        let may_pass = site == Site::BetweenDeclarations && self.load.is_none();
        let at = self.top.at;
        self.expect("%")?;
        let name =
            self.name().map_err(|fault| fault.help("write `&#37;` for the sign `%` itself"))?;
        self.expect(";")?;
        let fault = |what: &str| {
            Fault::new(at, format!("the parameter entity `%{};` {what}", excerpt(&name)))
        };
        if site == Site::InDeclaration && self.is_internal_subset() {
            return Err(fault("may stand only between declarations in an internal subset"));
        }
        if may_pass && self.expander.unread.is_some() {
            return Ok(());
        }
        check_nesting(&name, self.below.iter().chain([&self.top]).map(|frame| &*frame.name), at)?;
        let Some((key, parameter)) = self.parameters.get_key_value(name.as_str()) else {
            let nearest = nearest(&name, self.parameters.keys().map(|name| &**name));
            let diagnostic =
                fault("is not declared").diagnostic.suggest(nearest, "declare it before its use");
            return Err(Fault { at, diagnostic });
        };
        let source = match (parameter, &mut self.load) {
            (Parameter::Internal(source), _) => Arc::clone(source),
            (Parameter::External { id, declared_in }, Some(load)) => {
                load(id, declared_in).map_err(|diagnostic| Fault { at, diagnostic })?
            }
            (Parameter::External { id, declared_in }, None) => {
                let address = self.expander.address(&id.system, declared_in);
                let source = match self.expander.file(&address) {
                    Ok((path, bytes)) => decode(&path, &bytes, self.expander.budget),
                    Err(cause) if cause.stop.is_some() => Err(cause),
                    Err(cause) if may_pass => {
                        self.expander.unread = Some((name, cause));
                        return Ok(());
                    }
                    Err(cause) => return Err(fault(&format!("is not read: {}", cause.message))),
                };
                source.map_err(|diagnostic| Fault { at, diagnostic })?
            }
        };
        // A file is charged at least 1024 bytes, since opening even an empty one takes time.
        self.expander
            .charge(source.text.len().max(if source.path.is_some() { 1024 } else { 0 }), at)?;
        let frame = Frame { source, at: 0, name: Rc::clone(key), reference: at };
        self.below.push(std::mem::replace(&mut self.top, frame));
        self.skip_text_declaration()
    }

    /// Makes a document's external subset the input. `at` is where the document names it.
    pub fn enter_subset(&mut self, source: Arc<Source>, at: usize) -> Result<(), Fault> {
        let frame = Frame { source, at: 0, name: "".into(), reference: at };
        self.below.push(std::mem::replace(&mut self.top, frame));
        self.ground = 1;
        self.skip_text_declaration()
    }

    pub fn leave_subset(&mut self) {
        self.leave();
        self.ground = 0;
    }

    pub fn skip_text_declaration(&mut self) -> Result<(), Fault> {
        let is_file = self.top.source.path.is_some();
        self.token(|cursor| if is_file { Declaration::Text.read(cursor).map(drop) } else { Ok(()) })
    }

    pub fn leave(&mut self) {
        if let Some(frame) = self.below.pop() {
            self.top = frame;
        }
    }

    /// Declares a parameter entity. The first declaration of a name is the one that counts.
    pub fn declare(&mut self, name: &str, parameter: Parameter) {
        self.parameters.entry(name.into()).or_insert(parameter);
    }

    /// Returns the innermost text that the user can look at, and the offset there that stands for
    /// `at`. An internal entity has no file, so a place in it maps to the reference to it.
    fn visible(&self, mut at: usize) -> (&Frame, usize) {
        let mut frame = &self.top;
        for outer in self.below.iter().rev() {
            if frame.source.path.is_some() {
                break;
            }
            (at, frame) = (frame.reference, outer);
        }
        (frame, at)
    }

    pub fn file(&self) -> &Arc<Source> {
        &self.visible(0).0.source
    }

    /// The line of a file that is being read, or that refers to the entity which is.
    pub fn line(&self) -> Line {
        let (frame, at) = self.visible(self.cursor().at);
        Line::of(&frame.source, at as u32)
    }

    /// Labels a fault with its place in a file. In an internal subset it only gets its offset, and
    /// the document's reader labels it.
    pub fn place(&self, fault: Fault) -> Fault {
        let (frame, at) = self.visible(fault.at);
        let fault = Fault { at, ..fault };
        if self.is_internal_subset() {
            return fault;
        }
        let label = if std::ptr::eq(frame, &self.top) {
            "here".into()
        } else {
            format!("in the text of `%{};`", excerpt(&self.top.name))
        };
        // A document's reader needs an offset in the document, which is that of the first reference.
        let at = self.below.get(1).unwrap_or(&self.top).reference;
        Fault { at, diagnostic: fault.within(&frame.source, &label) }
    }
}
