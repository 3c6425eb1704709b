//! Which format a text is in, by how it starts. A file's name counts for nothing.
//!
//! The tools agree on no extensions, but their first words differ: `(format` or `(VAR` starts a
//! rewriting system, `@NTA` a VTF file, a lone word and then a rule a grammar, and a heading such
//! as `Ops` a Timbuk file. Timbuk is tried last and takes whatever is left, so that its reader says
//! what it expected. Formats that we know but do not read are refused by name before that.

use super::trs::{self, Imported};
use super::{rtg, timbuk, vtf};
use crate::automaton::Automaton;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Source, Span};
use crate::syntax::parse_script;
use crate::syntax::vocabulary::{Command, Word};
use crate::xml::{self, FileKind};
use std::sync::Arc;

/// The automaton called `name` in a file of any format that is read, or else its first.
pub fn read(
    text: &str,
    name: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    let found = match read_any(text, name, remarks, budget)? {
        Imported::Automaton(automaton) => return Ok(automaton),
        Imported::System(_) => "a rewriting system",
        Imported::Equations(_) => "a set of equations",
        Imported::Transducer(_) => "a transducer",
    };
    Err(Diagnostic::error(format!("this is {found}, and no automaton"))
        .at(Span::default(), "an automaton is wanted of this text")
        .help("`import` in a script reads it"))
}

/// The part called `name` in a file of any format that is read. Without a name it is the first
/// automaton, or the one rewriting system.
pub fn read_any(
    text: &str,
    name: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Imported, Diagnostic> {
    if let Some(format) = trs::Format::of(text) {
        let unnamed = Diagnostic::error("this file holds one rewriting system, which has no name")
            .help("leave the name out");
        return if name.is_some() {
            Err(unnamed)
        } else {
            format.read(text, remarks, budget).map(Imported::System)
        };
    }
    if rtg::is_transducer(text) && !text.contains("Final States") {
        let unnamed = Diagnostic::error("this file holds one transducer, which has no name")
            .help("leave the name out");
        return match name {
            Some(_) => Err(unnamed),
            None => rtg::read_transducer(text, remarks, budget).map(Imported::Transducer),
        };
    }
    let is_rtg = rtg::is_rtg(text);
    // A grammar's start state may be called `@S`, which looks like the kind of a VTF section.
    if vtf::first_kind(text).is_some() && (!is_rtg || text.contains("%Root")) {
        return vtf::read(text, name, remarks, budget).map(Imported::Automaton);
    }
    if is_rtg {
        let unnamed = Diagnostic::error("an RTG file holds one grammar, which has no name")
            .help("leave the name out");
        return if name.is_some() {
            Err(unnamed)
        } else {
            rtg::read(text, remarks, budget).map(Imported::Automaton)
        };
    }
    match unread(text).filter(|_| !timbuk::is_timbuk(text)) {
        Some(refusal) => Err(refusal),
        None => trs::read_specification(text, name, remarks, budget),
    }
}

/// The name of the text's format, if `import` reads it. This gives a hint when such a file is run
/// as a script by mistake.
pub fn importable(text: &str) -> Option<&'static str> {
    let is_timbuk =
        timbuk::is_timbuk(text) && (text.contains("Ops") || text.contains("Transitions"));
    let is_vtf = vtf::first_kind(text) == Some("@NTA");
    let is_tiburon = rtg::is_rtg(text) || rtg::is_transducer(text);
    [(is_timbuk, "Timbuk"), (is_vtf, "VTF"), (is_tiburon, "Tiburon")]
        .into_iter()
        .find(|&(is_format, _)| is_format)
        .map(|(_, name)| name)
        .or_else(|| trs::Format::of(text).map(trs::Format::name))
}

/// Whether a text is better taken for a script than for a damaged file of another format.
pub fn is_like_script(source: &Arc<Source>, budget: &Budget) -> bool {
    importable(&source.text).is_none() || parse_script(source, budget).errors.is_empty()
}

/// The refusal of a format that is known and not read.
fn unread(text: &str) -> Option<Diagnostic> {
    const READ: &str = "`help import` lists the formats that are read";
    let line = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//"))?;
    let word = line.split(|c: char| c.is_whitespace() || c == '(').next()?;
    let (format, help) = match word {
        "Numbers" | "Constants" | "Predicates" | "Root" | "Extended"
            if text.contains("Transitions") || text.contains("Dirac") =>
        {
            (
                "an AutoQ file with definitions of its own",
                "only AutoQ's older files, which start with `Ops`, are Timbuk",
            )
        }
        "HOA:" => ("an ω-automaton in the HOA format", READ),
        "digraph" | "strict" | "graph" => {
            ("a Graphviz picture", "export the automaton `as timbuk` or `as tre` instead")
        }
        _ if word.starts_with(['{', '[']) && line.contains('"') || line == "{" => {
            ("JSON", "export the automaton `as timbuk` or `as tre` instead")
        }
        _ if word.starts_with('<') && text.contains("<structure") => ("a JFLAP file", READ),
        _ if word.starts_with('<') => ("XML", READ),
        _ if Command::parse(word).is_some() => (
            "a script",
            "run it with `load \"file\"`; `import` takes a name from a script whose file ends in `.tre`",
        ),
        _ => return None,
    };
    let start = line.as_ptr().addr() - text.as_ptr().addr();
    let error = Diagnostic::error(format!("this is {format}, which `import` does not read"));
    Some(error.at(Span::from(start..start + word.len().max(1)), "it starts like this").help(help))
}

/// Which kind of XML file this is, unless it is an automaton that only looks like one: a state may
/// be called `<S>`, and an automaton's file anything.
pub fn xml_kind(path: &std::path::Path, bytes: &[u8]) -> Option<FileKind> {
    xml::recognise(path, bytes, |kind, text| {
        let is_rtg = super::rtg::is_rtg(text);
        if kind != FileKind::Compact {
            return is_rtg && !text.starts_with("<?xml");
        }
        let is_vtf = text.lines().any(|line| line.trim_start().starts_with("@NTA"));
        is_rtg || is_vtf || super::timbuk::is_timbuk(text)
    })
}
