//! Any character in a form that pdflatex can set with its default fonts, and how wide that is.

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

/// The command for a character of mathematics.
pub fn symbol(c: char) -> Option<&'static str> {
    command(MATH_COMMANDS, c)
}

/// A character beyond ASCII that the text fonts have, or can make with an accent.
pub fn letter(c: char) -> Option<String> {
    if let Some(command) = command(TEXT_COMMANDS, c) {
        return Some(format!("\\{command}{{}}"));
    }
    let [base, mark] = std::iter::once(c).nfd().collect::<Vec<char>>()[..] else { return None };
    let (_, accent) =
        ACCENTS.iter().find(|&&(known, _)| known == mark && base.is_ascii_alphabetic())?;
    Some(format!("\\{accent}{{{base}}}"))
}

/// A character in running text. One without a glyph is named.
pub fn roman(c: char) -> String {
    match c {
        '#' | '%' | '&' => format!("\\{c}"),
        '$' | '_' | '{' | '}' | '\\' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => {
            format!("\\texttt{{{}}}", typed(c))
        }
        // After the end of a row, these would be read as its options.
        '[' | '*' => format!("{{{c}}}"),
        _ if c.is_ascii() => c.to_string(),
        _ if let Some(command) = symbol(c) => format!("\\ensuremath{{\\{command}}}"),
        _ => letter(c).unwrap_or_else(|| format!("{{[}}U+{:04X}]", u32::from(c))),
    }
}

/// A character in the typewriter font, which has all of ASCII in the places of some accents.
pub fn typed(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' | '\\' | '^' | '~' | '`' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ if c.is_ascii() => c.to_string(),
        _ => format!("\\textrm{{{}}}", roman(c)),
    }
}

/// About the width of a character in Computer Modern, in ems, upright or italic.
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
        _ => 5.2,
    }
}
