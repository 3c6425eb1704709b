//! Expands general entities such as `&name;`, within a limit.
//!
//! Ten entities that each refer ten times to the one before make a short file expand to billions of
//! bytes. So every expansion is charged to an allowance, which grows only with real input.

use super::address::Address;
use super::cursor::{Cursor, Fault, Reference};
use super::encoding::decode;
use super::outside::Outside;
use crate::base::limits::{Budget, Limit};
use crate::base::{Diagnostic, Source, excerpt, nearest};
use crate::xml::schema::{Entities, Entity};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::PathBuf;
use std::sync::Arc;

const MOST_NESTED: usize = 64;
/// What each byte of real input adds to the allowance, so that a long text may expand further.
const EXPANSION_PER_BYTE: u64 = 4;
/// What a reference costs beside its text, so that empty entities are not free.
const BYTES_PER_REFERENCE: u64 = 8;

/// What opening a file costs, since even an empty one takes time.
const BYTES_PER_FILE: usize = 1024;

const ALLOW_FILES: &str = "`--external-files`, or `set external_files on`, lets a document use the \
                           files in its own folder and below";

pub struct Expander<'a> {
    pub budget: &'a Budget,
    pub declared: Entities,
    /// The entities of a DTD that was supplied from outside. Those in `declared` take precedence.
    inherited: Option<&'a Entities>,
    /// Whether the document names an external subset, which might declare an unknown entity.
    pub has_unread_subset: bool,
    /// A parameter entity that the document refers to but that was not read, and why. It might
    /// declare anything first, so no later declaration counts (XML 1.0, 5.1).
    pub unread: Option<(String, Diagnostic)>,
    /// Where the external entities among `declared` are.
    pub addresses: FxHashMap<String, Address>,
    /// The files that a document may use. It is `None` unless the user has allowed them.
    pub outside: Option<Outside>,
    /// The files that have raised the allowance. Each does so only once.
    credited: FxHashSet<PathBuf>,
    /// The bytes that references may still add.
    allowance: u64,
}

impl<'a> Expander<'a> {
    pub fn new(inherited: Option<&'a Entities>, budget: &'a Budget) -> Expander<'a> {
        let allowance = budget.limits.at_least_default(Limit::Nodes);
        Expander {
            budget,
            declared: Entities::default(),
            inherited,
            has_unread_subset: false,
            unread: None,
            addresses: FxHashMap::default(),
            outside: None,
            credited: FxHashSet::default(),
            allowance,
        }
    }

    /// Makes the expander for an included document of `bytes`. It knows none of this document's
    /// entities, but takes over the allowance until `resume_after`.
    pub fn for_included(&mut self, bytes: usize) -> Result<Expander<'a>, Diagnostic> {
        // Its reader takes the bytes for new input, and that credit is taken back in advance.
        self.charge(EXPANSION_PER_BYTE as usize * bytes, 0).map_err(|fault| fault.diagnostic)?;
        Ok(Expander {
            outside: self.outside.clone(),
            credited: std::mem::take(&mut self.credited),
            allowance: self.allowance,
            ..Expander::new(self.inherited, self.budget)
        })
    }

    pub fn resume_after(&mut self, included: Expander) {
        (self.credited, self.allowance) = (included.credited, included.allowance);
    }

    /// Forgets what a `DOCTYPE` has declared, so that it can be read again.
    pub fn forget(&mut self) {
        self.declared.clear();
        self.addresses.clear();
        self.unread = None;
    }

    /// Whether no DTD has been supplied that declares entities.
    pub fn inherits_nothing(&self) -> bool {
        self.inherited.is_none_or(Entities::is_empty)
    }

    /// Resolves a `reference` that occurs in `source`, which is the document unless it has a path.
    pub fn address(&self, reference: &str, source: &Source) -> Address {
        source.path.clone().map_or_else(|| self.base(), Address::File).join(reference)
    }

    /// The address of the document.
    pub fn base(&self) -> Address {
        self.outside.as_ref().map_or(Address::File(PathBuf::new()), Outside::base)
    }

    /// Reads a file that a document names, if that is allowed, and charges for it.
    pub fn file(&mut self, address: &Address) -> Result<(PathBuf, Vec<u8>), Diagnostic> {
        self.charge(BYTES_PER_FILE, 0).map_err(|fault| fault.diagnostic)?;
        let Some(outside) = &self.outside else {
            return Err(Diagnostic::error("external files are off").help(ALLOW_FILES));
        };
        let (path, bytes) = outside.read(address, self.budget)?;
        if self.credited.insert(path.clone()) {
            // Twice, so that an included document may both be read and be copied.
            self.credit(2 * bytes.len());
        }
        self.charge(bytes.len(), 0).map_err(|fault| fault.diagnostic)?;
        Ok((path, bytes))
    }

    /// Reads the file of `name`, if that is an external entity of the document's own. `at` is the
    /// offset of the reference.
    pub fn external(&mut self, name: &str, at: usize) -> Result<Option<Arc<Source>>, Fault> {
        let Some(address) = self.addresses.get(name).cloned() else { return Ok(None) };
        let (path, bytes) = self.file(&address).map_err(|cause| {
            because(at, format!("the external entity `&{};` is not read", excerpt(name)), &cause)
        })?;
        decode(&path, &bytes, self.budget).map(Some).map_err(|diagnostic| Fault { at, diagnostic })
    }

    /// Raises the allowance for `bytes` of real input.
    pub fn credit(&mut self, bytes: usize) {
        self.allowance += EXPANSION_PER_BYTE * bytes as u64;
    }

    /// Takes an expansion of `bytes` from the allowance. `at` is the offset to blame if it runs
    /// out.
    pub fn charge(&mut self, bytes: usize, at: usize) -> Result<(), Fault> {
        let left = self.allowance.checked_sub(bytes as u64 + BYTES_PER_REFERENCE);
        let left =
            left.ok_or_else(|| self.budget.exceeded(Limit::Nodes, "the expansion of entities"));
        self.allowance = left.map_err(Fault::stopped(at))?;
        self.budget.spend(bytes).map_err(Fault::stopped(at))
    }

    /// Returns the text of the entity `name`, and charges for it. `at` is the offset of the
    /// reference.
    pub fn replacement(&mut self, name: &str, at: usize) -> Result<Arc<str>, Fault> {
        let fault = |what: &str| Fault::new(at, format!("the entity `&{};` {what}", excerpt(name)));
        let own = self.declared.get(name);
        if let (None, Some((unread, cause))) = (own, &self.unread) {
            let (name, unread) = (excerpt(name), excerpt(unread));
            let what =
                format!("`&{name};` may come from the external `%{unread};`, which is not read");
            return Err(because(at, what, cause));
        }
        let text = match own.or_else(|| self.inherited?.get(name)) {
            Some(Entity::Internal(text)) => Arc::clone(text),
            Some(Entity::External) if own.is_some() => {
                return Err(fault("is external, so it may not stand in an attribute's value"));
            }
            Some(Entity::External) => {
                return Err(fault("is an external one of the DTD, and those are never read")
                    .help("declare it in the document's own `DOCTYPE`"));
            }
            Some(Entity::Unparsed) => {
                return Err(fault("is unparsed, so only an attribute can name it"));
            }
            None if self.has_unread_subset && self.inherits_nothing() => {
                return Err(fault("is not declared here, and the external subset is not read")
                    .help(format!("validate against that DTD; {ALLOW_FILES}")));
            }
            None => {
                let known =
                    self.declared.keys().chain(self.inherited.into_iter().flat_map(Entities::keys));
                let diagnostic = fault("is not declared").diagnostic.suggest(
                    nearest(name, known.map(String::as_str)),
                    "declare it, or write the character itself",
                );
                return Err(Fault { at, diagnostic });
            }
        };
        self.charge(text.len(), at)?;
        Ok(text)
    }

    /// Appends the value of a CDATA attribute (XML 1.0, 3.3.3). References in the `literal` are
    /// expanded, and its tabs and line ends become spaces.
    #[inline]
    pub fn attribute_value(&mut self, literal: Cursor, value: &mut String) -> Result<(), Fault> {
        self.normalise(literal, &[], value)
    }

    fn normalise(
        &mut self,
        mut cursor: Cursor,
        open: &[&str],
        value: &mut String,
    ) -> Result<(), Fault> {
        loop {
            let is_plain = |byte: &&u8| **byte >= b' ' && !matches!(byte, b'<' | b'&');
            value.push_str(cursor.take(cursor.rest().iter().take_while(is_plain).count()));
            let at = cursor.at;
            match cursor.peek() {
                None => return Ok(()),
                Some(b'<') => {
                    return Err(Fault::new(at, "an attribute's value may not hold `<`")
                        .help("write `&lt;`, or close the quote before it"));
                }
                Some(b'&') => match cursor.reference()? {
                    Reference::Character(c) | Reference::Predefined(c) => value.push(c),
                    Reference::Entity(name) => {
                        check_nesting(name, open.iter().copied(), at)?;
                        let text = self.replacement(name, at)?;
                        self.normalise(Cursor::new(&text), &[open, &[name]].concat(), value)
                            .map_err(|fault| Fault { at, ..fault })?;
                        self.budget
                            .allow_bytes(value.len(), "a tag's length")
                            .map_err(Fault::stopped(at))?;
                    }
                },
                Some(_) => {
                    cursor.at += 1;
                    value.push(' ');
                }
            }
        }
    }
}

/// Makes the fault `what`, with its `cause` as the reason. A limit stays a limit.
fn because(at: usize, what: String, cause: &Diagnostic) -> Fault {
    match &cause.help {
        _ if cause.stop.is_some() => Fault { at, diagnostic: cause.clone() },
        Some(help) if !cause.is_unreadable => {
            Fault::new(at, format!("{what}: {}", cause.message)).help(help.clone())
        }
        _ => Fault::new(at, format!("{what}: {}", cause.message)),
    }
}

/// Refuses to enter the entity `name` if it is already `open`, or if too many others are.
pub fn check_nesting<'a>(
    name: &str,
    open: impl Iterator<Item = &'a str>,
    at: usize,
) -> Result<(), Fault> {
    for (depth, outer) in (1..).zip(open) {
        if outer == name {
            return Err(Fault::new(at, format!("the entity `{}` refers to itself", excerpt(name))));
        }
        if depth == MOST_NESTED {
            return Err(Fault::new(
                at,
                format!("entities are nested more than {MOST_NESTED} deep"),
            ));
        }
    }
    Ok(())
}

/// Appends `value` trimmed and with single spaces, as every attribute type but CDATA wants it.
pub fn collapse_spaces(value: &str, collapsed: &mut String) {
    for (index, word) in value.split(' ').filter(|word| !word.is_empty()).enumerate() {
        collapsed.extend((index > 0).then_some(' '));
        collapsed.push_str(word);
    }
}
