//! Text as LaTeX: formulas in mathematics, and any name in a form that pdflatex can set.

use crate::render::text::numbered;
use crate::render::{Role, Text, harmless};
use std::io::{self, Write};
use unicode_normalization::UnicodeNormalization;

/// Writes a text, opening and closing mathematics as its pieces need.
pub fn write(text: &Text, out: &mut dyn Write) -> io::Result<()> {
    let mut is_math = false;
    let mut previous = Role::Words;
    // TeX reads a line at a time into a fixed buffer.
    let mut line_length = 0;
    text.emit(&mut |role, piece| {
        let (needs_math, mut tex) = set(role, piece);
        let is_high = |role: Role| matches!(role, Role::Sup | Role::Closure);
        if is_high(role) && is_high(previous) {
            tex.insert_str(0, "{}");
        }
        if std::mem::replace(&mut is_math, needs_math) != needs_math {
            tex.insert(0, '$');
        }
        previous = role;
        line_length += tex.len();
        if line_length > 2000 {
            tex.push_str(if is_math { "\\allowbreak\n" } else { "%\n" });
            line_length = 0;
        }
        out.write_all(tex.as_bytes())
    })?;
    if is_math { write!(out, "$") } else { Ok(()) }
}

/// A piece in LaTeX, and whether that is mathematics.
fn set(role: Role, piece: &str) -> (bool, String) {
    match role {
        Role::Words | Role::Good | Role::Dim => (false, words(piece)),
        Role::Strong | Role::Bad => (false, format!("\\textbf{{{}}}", words(piece))),
        Role::Code => (false, format!("\\texttt{{{}}}", typed(piece))),
        Role::State if let Some((letter, digits)) = numbered(piece) => {
            (true, format!("{letter}_{{{digits}}}"))
        }
        Role::Name | Role::State => (true, name(piece)),
        Role::Sign => (true, sign(piece)),
        Role::Sub | Role::Mark | Role::Index => (true, format!("_{{{}}}", name(piece))),
        Role::Sup => (true, format!("^{{{}}}", name(piece))),
        Role::Product => (true, format!(" \\cdot_{{{}}} ", name(piece))),
        Role::Closure => (true, format!("^{{*_{{{}}}}}", name(piece))),
    }
}

fn name(name: &str) -> String {
    let mut chars = name.chars();
    match (chars.next(), chars.next()) {
        (Some(c), None) if let Some(command) = symbol(c) => format!("\\{command} "),
        (Some(c), None) if c.is_ascii_alphabetic() => name.to_owned(),
        _ if name.bytes().all(|byte| byte.is_ascii_digit()) => name.to_owned(),
        _ if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("\\mathit{{{name}}}"),
        _ => format!("\\text{{\\ttfamily {}}}", typed(name)),
    }
}

fn sign(sign: &str) -> String {
    let set = |c: char| match c {
        '{' | '}' => format!("\\{c}"),
        ',' | ';' => format!("{c}\\allowbreak"),
        _ => symbol(c).map_or(c.to_string(), |command| format!("\\{command} ")),
    };
    sign.replace("->", "→").chars().map(set).collect()
}

pub fn words(words: &str) -> String {
    let set = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => format!("\\texttt{{{}}}", typed(&c.to_string())),
        _ => character(c),
    };
    harmless(words).chars().map(set).collect()
}

/// For the typewriter font, which has every ASCII character at its own code.
fn typed(text: &str) -> String {
    let set = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' | '\\' | '^' | '~' | '`' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ => character(c),
    };
    harmless(text).chars().map(set).collect()
}

/// A character that is not special to TeX, outside mathematics. One without a glyph is named.
fn character(c: char) -> String {
    const ACCENTS: [(char, &str); 10] = [
        ('\u{300}', "`"),
        ('\u{301}', "'"),
        ('\u{302}', "^"),
        ('\u{303}', "~"),
        ('\u{304}', "="),
        ('\u{306}', "u"),
        ('\u{308}', "\""),
        ('\u{30a}', "r"),
        ('\u{30c}', "v"),
        ('\u{327}', "c"),
    ];
    let accent = |mark: char| ACCENTS.iter().find(|&&(known, _)| known == mark).map(|&(_, command)| command);
    match std::iter::once(c).nfd().collect::<Vec<char>>()[..] {
        _ if c.is_ascii() => c.to_string(),
        _ if let Some(command) = symbol(c) => format!("\\ensuremath{{\\{command}}}"),
        [base, mark]
            if base.is_ascii_alphabetic()
                && let Some(command) = accent(mark) =>
        {
            format!("\\{command}{{{base}}}")
        }
        ['ß'] => "\\ss{}".into(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    }
}

/// The command for a character of mathematics.
fn symbol(c: char) -> Option<&'static str> {
    const COMMANDS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
        ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi \
        ΩOmega ∅emptyset →to ↦mapsto ·cdot ∂partial ∼sim ∪cup ∩cap ∈in ×times …ldots ‖Vert ¬neg ∧wedge ∨vee ⊤top ⊥bot";
    COMMANDS.split(' ').find_map(|entry| entry.strip_prefix(c)).filter(|_| !c.is_ascii())
}
