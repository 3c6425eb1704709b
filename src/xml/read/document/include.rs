//! Replaces the elements of XInclude 1.0 by what they name, where external files are allowed.
//!
//! ```text
//! <xi:include href="chapter.xml"/>              the root element of that document
//! <xi:include href="code.txt" parse="text"/>    the characters of that file
//! ```
//!
//! The replacement is made as markup, and is then read like the text of an entity. So an included
//! text joins the text around it, and every place within is reported at the `xi:include`.

use super::markup::Markup;
use super::reader::{Event, Reader};
use super::tag::Tag;
use crate::base::{Diagnostic, excerpt};
use crate::xml::datatypes::is_char;
use crate::xml::read::markup::Address;
use encoding_rs::Encoding;
use std::path::PathBuf;

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";
const MOST_NESTED: usize = 32;

/// What an `xi:include` asks for.
struct Request {
    address: Address,
    /// The encoding, if the file is to be taken as text.
    as_text: Option<&'static Encoding>,
}

impl Reader<'_> {
    /// Whether the start tag that comes next is one to replace. It reads nothing.
    pub(super) fn is_at_include(&mut self) -> Result<bool, Diagnostic> {
        if self.input.expander.outside.is_none() || self.is_within_include {
            return Ok(false);
        }
        self.input.token(|cursor, expander| {
            let start = cursor.at;
            cursor.expect("<")?;
            let name = cursor.name()?;
            if cursor.peek().is_none() {
                return Err(cursor.expected("`>`"));
            }
            let (prefix, local) = name.split_once(':').unwrap_or(("", name));
            cursor.at = start;
            if local != "include" {
                return Ok(false);
            }
            let mut tag = Tag::default();
            tag.read(cursor, expander, &self.subset)?;
            cursor.at = start;
            let mut attributes = tag.attributes(&self.namespaces);
            let own = attributes.find(|own| own.name.declared_prefix() == Some(prefix));
            Ok(own.map(|own| own.value).or(self.namespaces.uri(prefix)) == Some(XINCLUDE))
        })
    }

    /// Reads a whole `xi:include`, and makes its replacement the input.
    pub(super) fn include(&mut self) -> Result<(), Diagnostic> {
        let (offset, position) = self.input.here();
        let (text, last, depth) = (std::mem::take(&mut self.text), self.last, self.depth());
        self.is_within_include = true;
        self.last = Some(self.start_tag()?);
        let request = self.request();
        let fallback = self.fallback()?;
        self.close();
        (self.text, self.last, self.is_within_include) = (text, last, false);

        let replacement = request.and_then(|request| {
            let markup = match (self.input.expander.file(&request.address), request.as_text) {
                (Ok((_, bytes)), Some(encoding)) => characters(&bytes, encoding)?,
                (Ok((path, bytes)), None) => self.root_of(path, &bytes)?,
                (Err(error), _) if !error.is_unreadable => return Err(error),
                (Err(error), _) => fallback.ok_or_else(|| Diagnostic::error(&error.message))?,
            };
            self.input.expander.charge(markup.len(), 0).map_err(|fault| fault.diagnostic)?;
            Ok(markup)
        });
        let replacement =
            replacement.map_err(|error| self.locate(error, position, "included here"))?;
        self.input.enter_included(replacement, offset, depth)
    }

    /// Notes the `xml:base` of the element that has just started.
    pub(super) fn rebase(&mut self) -> Result<(), Diagnostic> {
        let own = self.attributes().find(|own| own.name.written == "xml:base");
        if let Some(base) = own.map(|own| self.base().join(own.value)) {
            // A base may be as long as all those above it together, so it counts as an expansion.
            let length = base.to_string().len();
            self.input.token(|cursor, expander| expander.charge(length, cursor.at))?;
            self.bases.push((self.depth(), base));
        }
        Ok(())
    }

    /// The address at which a relative one starts: that of the innermost `xml:base` or file.
    fn base(&self) -> Address {
        let (outer_depth, file) = self.input.file();
        let own = self.bases.last().filter(|(depth, _)| *depth > outer_depth);
        own.map_or(file, |(_, base)| base.clone())
    }

    fn request(&self) -> Result<Request, Diagnostic> {
        let attribute =
            |name| self.attributes().find(|own| own.name.written == name).map(|own| own.value);
        let href = attribute("href").unwrap_or("");
        if attribute("xpointer").is_some() || href.contains('#') {
            return Err(Diagnostic::error(
                "only whole files are included, and no XPointer is read",
            )
            .help("if you trust the document, expand it first with `xmllint --xinclude`"));
        }
        let label = attribute("encoding").unwrap_or("UTF-8");
        let unknown =
            || Diagnostic::error(format!("the encoding `{}` is not known", excerpt(label)));
        let as_text = match attribute("parse") {
            None | Some("xml") => None,
            Some("text") => {
                Some(Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?)
            }
            Some(_) => return Err(Diagnostic::error("`parse` is either `xml` or `text`")),
        };
        Ok(Request { address: self.base().join(href), as_text })
    }

    /// Reads to the end of the `xi:include`, and returns what its `xi:fallback` holds.
    fn fallback(&mut self) -> Result<Option<String>, Diagnostic> {
        let (depth, mut fallback) = (self.depth(), None);
        let outer = self.declared_prefixes();
        while let Some(event) = self.next()? {
            let name = self.name();
            match event {
                Event::End { .. } if self.depth() == depth => break,
                Event::Start if self.depth() == depth + 1 && name.uri == Some(XINCLUDE) => {
                    if name.local != "fallback" || fallback.is_some() {
                        let message =
                            "of XInclude's elements, an `include` may hold one `fallback`";
                        return Err(self.input.error(message));
                    }
                    // These declarations vanish with the two elements that carry them.
                    let lost = [outer.clone(), self.declared_prefixes()].concat();
                    fallback = Some(self.copy(&lost)?);
                }
                _ => {}
            }
        }
        Ok(fallback)
    }

    fn declared_prefixes(&self) -> Vec<String> {
        let kept = self.attributes().filter(|own| own.value != XINCLUDE);
        kept.filter_map(|own| own.name.declared_prefix().map(str::to_owned)).collect()
    }

    /// Reads another document, and returns its root element.
    fn root_of(&mut self, path: PathBuf, bytes: &[u8]) -> Result<String, Diagnostic> {
        let name = path.display().to_string();
        // The included root must not fall into the default namespace around it.
        let has_default = self.namespace("").is_some_and(|uri| !uri.is_empty());
        let lost = Vec::from_iter(has_default.then(String::new));
        let mut expander = self.input.expander.for_included(bytes.len())?;
        if let Some(outside) = &mut expander.outside {
            if outside.is_open(&path) {
                return Err(Diagnostic::error(format!("{name} includes itself")));
            }
            if outside.included.len() == MOST_NESTED {
                let message = format!("inclusions are nested more than {MOST_NESTED} deep");
                return Err(Diagnostic::error(message));
            }
            outside.included.push(path);
        }
        let mut reader = Reader::with_expander(bytes, &name, expander)?;
        if self.ignores_attribute_lists {
            reader.ignore_attribute_lists();
        }
        let markup = reader.copy(&lost)?;
        self.input.expander.resume_after(reader.input.expander);
        Ok(markup)
    }

    /// Reads to the end of the open element or of the document, and returns that as markup. Its
    /// outermost elements declare the prefixes in `lost`.
    fn copy(&mut self, lost: &[String]) -> Result<String, Diagnostic> {
        let mut markup = Markup::default();
        while let Some(event) = self.next()? {
            let name = self.name();
            match event {
                Event::Start => {
                    let mut bindings = Vec::new();
                    for prefix in lost.iter().filter(|_| markup.depth == 0) {
                        bindings.extend(self.namespace(prefix).map(|uri| (prefix.as_str(), uri)));
                    }
                    if name.uri == Some(XINCLUDE) {
                        let prefix = name.written.split_once(':').map_or("", |(prefix, _)| prefix);
                        bindings.push((prefix, XINCLUDE));
                    }
                    markup.start(name.written, self.attributes(), bindings);
                }
                Event::Text { is_escaped } => markup.characters(self.text(), is_escaped),
                Event::End { .. } if markup.depth == 0 => break,
                Event::End { is_void } => markup.end(name.written, is_void),
            }
            self.input.expander.budget.allow_bytes(markup.text.len(), "the included text")?;
        }
        Ok(markup.text)
    }
}

/// Decodes a file that is included as text, and returns it as markup.
fn characters(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Diagnostic> {
    let (text, encoding, has_errors) = encoding.decode(bytes);
    if has_errors || !text.chars().all(is_char) {
        let message =
            format!("the included file is no text that XML allows in {}", encoding.name());
        return Err(Diagnostic::error(message).help("name its encoding with `encoding=\"…\"`"));
    }
    let mut markup = Markup::default();
    markup.characters(&text, false);
    Ok(markup.text)
}
