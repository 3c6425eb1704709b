//! Writes a `Text` as LaTeX, switching between text and mathematics as the roles of its pieces ask.
//!
//! TeX does not break a line inside a long name or term. So the writer measures how far it has gone
//! since the last place to break, and offers a new one when that gets too far.

use super::glyphs::{advance, letter, roman, symbol, typed};
use crate::render::text::subscripted;
use crate::render::{Role, Text, harmless};
use std::io::{self, Write};

/// The greatest width, in ems, without a place to break the line.
pub const LONGEST_RUN: f64 = 8.5;
/// TeX reads each source line into a fixed buffer, and holds a whole paragraph in fixed memory.
/// These two limits keep a huge text within both.
const LONGEST_SOURCE_LINE: usize = 2000;
const MOST_SOURCE_LINES: usize = 20;

/// Writes a text that may be broken into lines.
pub fn write(text: &Text, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = LatexWriter::new(out);
    text.emit(&mut |role, piece| {
        let piece = harmless(piece);
        let parts = parts(role, &piece);
        if parts.len() > 1 && matches!(role, Role::Name | Role::State) {
            return writer.long_name(&parts, is_italic(&piece));
        }
        for part in parts {
            writer.offer_break(role, part)?;
            writer.piece(role, part)?;
        }
        Ok(())
    })?;
    writer.enter(false)
}

/// Writes a text for a box of one line.
pub fn write_unbroken(text: &Text, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = LatexWriter::new(out);
    text.emit(&mut |role, piece| writer.piece(role, &harmless(piece)))?;
    writer.enter(false)
}

/// Estimates the width of a text in ems. It reads the whole text, so clip a huge one first.
pub fn ems(text: &Text) -> f64 {
    let mut ems = 0.0;
    let _ = text.emit(&mut |role, piece| {
        ems += piece_ems(role, &harmless(piece));
        Ok(())
    });
    ems
}

fn piece_ems(role: Role, piece: &str) -> f64 {
    if let Some((letter, subscript)) = subscripted(role, piece).filter(|_| piece.contains('_')) {
        return piece_ems(Role::Name, letter) + piece_ems(Role::Sub, subscript);
    }
    let is_name = role.is_script()
        || matches!(role, Role::Name | Role::State | Role::Product | Role::Closure);
    let is_typed = role == Role::Code || (is_name && !is_italic(piece));
    let plain: f64 =
        piece.chars().map(|c| if is_typed && c.is_ascii() { 0.53 } else { advance(c) }).sum();
    match role {
        Role::Strong | Role::Bad => 1.15 * plain,
        Role::Product => 0.8 + 0.9 * plain,
        Role::Closure => 0.5 + 0.9 * plain,
        _ if role.is_script() => 0.9 * plain,
        // TeX puts spaces around operators and relations.
        Role::Sign if piece.contains(['+', '=']) => plain + 0.5,
        Role::Name | Role::State => plain + 0.1,
        _ => plain,
    }
}

/// Splits a piece wherever it would run for too long, and prose also after each space.
fn parts(role: Role, piece: &str) -> Vec<&str> {
    let (mut parts, mut start, mut run) = (Vec::new(), 0, 0.0);
    let is_prose = matches!(role, Role::Words | Role::Good | Role::Dim);
    for (at, c) in piece.char_indices() {
        let width = advance(c).max(if is_prose { 0.0 } else { 0.6 });
        if run + width > LONGEST_RUN || (is_prose && piece[..at].ends_with(' ')) {
            parts.push(&piece[start..at]);
            (start, run) = (at, 0.0);
        }
        run += width;
    }
    parts.push(&piece[start..]);
    parts
}

struct LatexWriter<'o> {
    out: &'o mut dyn Write,
    is_math: bool,
    /// Whether the last atom has a subscript, and whether it has a superscript. TeX refuses a
    /// second of either, so that goes on an empty atom, `{}`.
    scripts: [bool; 2],
    /// The ems since the last place to break.
    run: f64,
    line_length: usize,
    line_count: usize,
}

impl<'o> LatexWriter<'o> {
    fn new(out: &'o mut dyn Write) -> LatexWriter<'o> {
        LatexWriter {
            out,
            is_math: false,
            scripts: [false; 2],
            run: 0.0,
            line_length: 0,
            line_count: 0,
        }
    }

    /// Switches into or out of mathematics, if it is not already there.
    fn enter(&mut self, is_math: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.is_math, is_math) != is_math {
            write!(self.out, "$")
        } else {
            Ok(())
        }
    }

    /// Offers a place to break before `part`, if the run would otherwise get too long. A part that
    /// ends a phrase starts a new run, since TeX can break there anyway.
    fn offer_break(&mut self, role: Role, part: &str) -> io::Result<()> {
        let width = piece_ems(role, part);
        let is_attached = role.is_script() || role == Role::Closure;
        if self.run > 0.0 && self.run + width > LONGEST_RUN + if is_attached { 1.5 } else { 0.0 } {
            write!(self.out, "\\penalty900{}", if self.is_math { " " } else { "{}" })?;
            self.run = 0.0;
        }
        let ends_phrase = match role {
            Role::Sign => {
                part.trim_end().ends_with([',', ';']) || [" + ", " = ", " -> "].contains(&part)
            }
            Role::Words | Role::Good | Role::Dim => part.ends_with(' '),
            _ => false,
        };
        self.run = if ends_phrase { 0.0 } else { self.run + width };
        if self.line_length > LONGEST_SOURCE_LINE {
            (self.line_length, self.line_count) = (0, self.line_count + 1);
            if self.line_count.is_multiple_of(MOST_SOURCE_LINES) {
                self.enter(false)?;
                write!(self.out, "\\endgraf")?;
            }
            writeln!(self.out, "%")?;
        }
        Ok(())
    }

    /// Sets a name of several parts as text, since mathematics would leave gaps between them.
    fn long_name(&mut self, parts: &[&str], is_italic: bool) -> io::Result<()> {
        // A comma before the name gets its space only if something follows it in the same formula.
        write!(self.out, "{}", if self.is_math { "{}" } else { "" })?;
        parts.iter().try_for_each(|part| {
            self.offer_break(Role::Name, part)?;
            self.enter(false)?;
            let tex = if is_italic {
                format!("{{\\itshape {}}}", each(part, roman))
            } else {
                set(Role::Code, part).1
            };
            self.line_length += tex.len();
            self.out.write_all(tex.as_bytes())
        })
    }

    fn piece(&mut self, role: Role, piece: &str) -> io::Result<()> {
        let (is_math, mut tex) = set(role, piece);
        // An operator gets its spaces only if there is something before it.
        if role == Role::Sign && !self.is_math && piece.starts_with(' ') {
            tex.insert_str(0, "{}");
        }
        self.enter(is_math)?;
        match tex.chars().next().filter(|_| is_math).and_then(|c| "_^".find(c)) {
            Some(side) => {
                if self.scripts[side] {
                    write!(self.out, "{{}}")?;
                    self.scripts = [false; 2];
                }
                self.scripts[side] = true;
            }
            None => {
                let has_subscript = matches!(role, Role::State | Role::Product)
                    || subscripted(role, piece).is_some();
                self.scripts = [has_subscript, false];
            }
        }
        self.line_length += tex.len();
        self.out.write_all(tex.as_bytes())
    }
}

/// Converts a piece to LaTeX, and says whether it must stand in mathematics.
fn set(role: Role, piece: &str) -> (bool, String) {
    match role {
        Role::Words | Role::Good | Role::Dim => (false, each(piece, roman)),
        Role::Strong | Role::Bad => (false, format!("\\textbf{{{}}}", each(piece, roman))),
        Role::Code => (false, format!("\\texttt{{{}}}", each(piece, typed))),
        _ if let Some((letter, digits)) = subscripted(role, piece) => {
            (true, format!("{}_{{{}}}", name(letter), name(digits)))
        }
        Role::Name | Role::State => (true, name(piece)),
        Role::Sign => (true, each(&piece.replace("->", "→"), sign)),
        Role::Sub | Role::Mark | Role::Index => (true, format!("_{{{}}}", name(piece))),
        Role::Sup => (true, format!("^{{{}}}", name(piece))),
        Role::Product => (true, format!(" \\cdot_{{{}}} ", name(piece))),
        Role::Closure => (true, format!("^{{*_{{{}}}}}", name(piece))),
    }
}

fn each(text: &str, set: fn(char) -> String) -> String {
    text.chars().map(set).collect()
}

fn is_italic(name: &str) -> bool {
    name.chars().all(|c| c.is_ascii_alphanumeric() || (c.is_alphabetic() && letter(c).is_some()))
}

/// Sets a name within mathematics. It avoids amsmath's commands, so that a picture needs TikZ
/// alone.
fn name(name: &str) -> String {
    let mut chars = name.chars();
    match (chars.next(), chars.next()) {
        (Some(c), None) if let Some(command) = symbol(c) => format!("\\{command} "),
        (Some(c), None) if c.is_ascii_alphabetic() => name.to_owned(),
        _ if name.bytes().all(|byte| byte.is_ascii_digit()) => name.to_owned(),
        _ if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("\\mathit{{{name}}}"),
        _ if is_italic(name) => format!("\\textit{{{}}}", each(name, roman)),
        _ => format!("\\texttt{{{}}}", each(name, typed)),
    }
}

fn sign(c: char) -> String {
    match c {
        '{' | '}' => format!("\\{c}"),
        ',' | ';' => format!("{c}\\allowbreak "),
        _ if let Some(command) = symbol(c) => format!("\\{command} "),
        _ if c.is_ascii() && !"#$%&_^~\\".contains(c) => c.to_string(),
        _ => format!("\\textrm{{{}}}", roman(c)),
    }
}
