//! Fits text into a terminal's columns. Widths are those on the screen, where a character may take
//! two columns or none.

use crate::render::{Role, Text, harmless};
use unicode_width::UnicodeWidthChar;

pub type Row = Vec<(Role, char)>;

pub fn width(line: &[(Role, char)]) -> usize {
    line.iter().map(|&(_, c)| c.width().unwrap_or(0)).sum()
}

/// Breaks a text into at most `most_lines` lines, and says whether it had to be cut. A line breaks
/// at its last space, if that is in its second half.
pub fn wrap(text: &Text, columns: usize, most_lines: usize) -> (Vec<Row>, bool) {
    let mut lines = Vec::new();
    let (mut line, mut used) = (Row::new(), 0);
    let result = text.emit_plain(&mut |role, piece| {
        for c in harmless(piece).chars() {
            line.push((role, c));
            used += c.width().unwrap_or(0);
            if used > columns && line.len() > 1 {
                let space =
                    line.iter().rposition(|&(_, c)| c == ' ').filter(|&at| at > line.len() / 2);
                let rest = line.split_off(space.map_or(line.len() - 1, |at| at + 1));
                line.pop_if(|(_, c)| *c == ' ');
                lines.push(std::mem::replace(&mut line, rest));
                used = width(&line);
            }
            if lines.len() >= most_lines && !line.is_empty() {
                return Err(std::io::ErrorKind::WriteZero.into());
            }
        }
        Ok(())
    });
    match lines.last_mut() {
        Some(last) if result.is_err() => {
            last.truncate(last.len() - usize::from(width(last) >= columns));
            last.push((Role::Dim, '…'));
        }
        Some(_) if line.is_empty() => {}
        _ => lines.push(line),
    }
    (lines, result.is_err())
}

/// Narrows the widest columns until all fit into `room`, or until they are hardly readable.
pub fn fit(widths: &mut [usize], room: usize) {
    while widths.iter().sum::<usize>() > room
        && let Some(widest) = widths.iter_mut().max().filter(|widest| **widest > 6)
    {
        *widest -= 1;
    }
}
