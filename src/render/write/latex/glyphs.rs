//! Spells any character so that pdflatex can set it with its default fonts, and estimates its
//! width.
//!
//! ```text
//! é    \'{e}        α    \ensuremath{\alpha}        木    [U+6728]
//! ```

use unicode_normalization::UnicodeNormalization;

const ACCENTS: [(char, char); 13] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{304}', '='),
    ('\u{306}', 'u'),
    ('\u{307}', '.'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30b}', 'H'),
    ('\u{30c}', 'v'),
    ('\u{323}', 'd'),
    ('\u{327}', 'c'),
];

/// Each entry is a character and then its command.
const TEXT_COMMANDS: &str = "ßss øo ØO łl ŁL æae ÆAE œoe ŒOE ıi –textendash —textemdash ‘textquoteleft ’textquoteright \
    “textquotedblleft ”textquotedblright";
const MATH_COMMANDS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
    ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi \
    ΩOmega ∅emptyset →to ←gets ↦mapsto ⇒Rightarrow ·cdot ∂partial ∼sim ≡equiv ∪cup ∩cap ∈in ∉notin ⊂subset ⊆subseteq \
    ⊇supseteq ≤leq ≥geq ≠neq ≼preceq ⪯preceq ×times …ldots ‖Vert ¬neg ∧wedge ∨vee ⊤top ⊥bot ∞infty";

fn command(commands: &'static str, c: char) -> Option<&'static str> {
    if c.is_ascii() { None } else { commands.split(' ').find_map(|entry| entry.strip_prefix(c)) }
}

/// Returns the command for a mathematical symbol, without its backslash.
pub fn symbol(c: char) -> Option<&'static str> {
    command(MATH_COMMANDS, c)
}

/// Spells a character beyond ASCII, if the text fonts have it or can make it with an accent.
pub fn letter(c: char) -> Option<String> {
    if let Some(command) = command(TEXT_COMMANDS, c) {
        return Some(format!("\\{command}{{}}"));
    }
    let [base, mark] = std::iter::once(c).nfd().collect::<Vec<char>>()[..] else { return None };
    let (_, accent) =
        ACCENTS.iter().find(|&&(known, _)| known == mark && base.is_ascii_alphabetic())?;
    Some(format!("\\{accent}{{{base}}}"))
}

/// Spells a character in running text. One without a glyph is shown by its code point.
pub fn roman(c: char) -> String {
    match c {
        '#' | '%' | '&' => format!("\\{c}"),
        '$' | '_' | '{' | '}' | '\\' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => {
            format!("\\texttt{{{}}}", typed(c))
        }
        // At the start of a table's row, these would be read as options of the `\\` before them.
        '[' | '*' => format!("{{{c}}}"),
        _ if c.is_ascii() => c.to_string(),
        _ if let Some(command) = symbol(c) => format!("\\ensuremath{{\\{command}}}"),
        _ => letter(c).unwrap_or_else(|| format!("{{[}}U+{:04X}]", u32::from(c))),
    }
}

/// Spells a character in the typewriter font. That font has all of ASCII, but lacks some accents to
/// make room, so other characters are set in roman.
pub fn typed(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' | '\\' | '^' | '~' | '`' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ if c.is_ascii() => c.to_string(),
        _ => format!("\\textrm{{{}}}", roman(c)),
    }
}

/// Estimates the width of a character in Computer Modern, upright or italic, in ems.
pub fn advance(c: char) -> f64 {
    match c {
        ' ' | 'i' | 'l' | '.' | ',' | ':' | ';' | '\'' | '[' | ']' => 0.34,
        'j' | 'r' | 's' | 't' | 'f' | '(' | ')' => 0.43,
        'm' | 'w' | 'æ' | 'œ' => 0.83,
        'M' | 'W' | 'Æ' | 'Œ' | '—' | '…' | '→' | '←' | '↦' | '⇒' | '∞' => 1.1,
        'A'..='Z' | '+' | '=' | '<' | '>' | '#' | '%' | '&' | '@' => 0.8,
        _ if c.is_ascii() => 0.53,
        _ if symbol(c).is_some() || letter(c).is_some() => {
            if c.is_lowercase() {
                0.6
            } else {
                0.8
            }
        }
        // This is the width of `[U+XXXX]`.
        _ => 5.2,
    }
}
