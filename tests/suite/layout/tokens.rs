//! Rust source as words and signs, without its comments and literals.

/// The words of `source`, each `::`, and each other sign.
pub fn tokens(source: &str) -> Vec<&str> {
    let mut found = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match comment_length(rest).or_else(|| literal_length(rest)) {
            Some(length) => length,
            None => {
                let length = match rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()) {
                    0 if rest.starts_with("::") => 2,
                    0 => first.len_utf8(),
                    word => word,
                };
                found.push(&rest[..length]);
                length
            }
        };
        rest = rest[length..].trim_start();
    }
    found
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    if !text.starts_with("/*") {
        return None;
    }
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of the string or character that `text` starts with. A lifetime is neither.
fn literal_length(text: &str) -> Option<usize> {
    if let Some(raw) = text.strip_prefix(['b', 'c']).unwrap_or(text).strip_prefix('r') {
        let body = raw.trim_start_matches('#').strip_prefix('"')?;
        let closing = format!("\"{}", "#".repeat(raw.len() - body.len() - 1));
        return Some(text.len() - body.len() + body.find(&closing)? + closing.len());
    }
    let mut chars = text.chars();
    let quote = chars.next().filter(|&c| c == '"' || c == '\'')?;
    if quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'') {
        return None;
    }
    loop {
        match chars.next()? {
            '\\' => _ = chars.next(),
            c if c == quote => return Some(text.len() - chars.as_str().len()),
            _ => {}
        }
    }
}
