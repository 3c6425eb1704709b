//! Turns a large count in a pattern into bounds on the length of the whole string.
//!
//! ```text
//! [a-z][a-z0-9]{0,254}    is    [a-z][a-z0-9]*    with a length from 1 to 255
//! ```
//!
//! An automaton needs a state for each repetition, while a length is only a number. The two say
//! the same if the repeated part and all that stands around it have fixed lengths.

use super::nfa::Regex;

/// A count up to this is cheap enough to be written out.
const SMALL: u32 = 40;

/// The least and the greatest length. `None` sets no upper bound.
pub type Lengths = (u64, Option<u64>);

/// Removes the largest count from `regex`, if these lengths can take its place.
pub fn loosen(regex: &mut Regex) -> Option<Lengths> {
    let mut pieces = Vec::new();
    flatten(regex, &mut pieces);
    // If a piece has no fixed length, it is the only one that can be loosened.
    let chosen = (0..pieces.len()).max_by_key(|&at| width(pieces[at]).unwrap_or(u64::MAX))?;
    let Regex::Repeat(body, least, most) = pieces.swap_remove(chosen) else { return None };
    let each = width(body).filter(|_| most.unwrap_or(*least) > SMALL)?;
    let mut around = 0u64;
    for piece in pieces {
        around = around.checked_add(width(piece)?)?;
    }
    let length = |count: u32| each.checked_mul(count.into())?.checked_add(around);
    let longest = match *most {
        Some(most) => Some(length(most)?),
        None => None,
    };
    let lengths = (length(*least)?, longest);
    (*least, *most) = (0, None);
    Some(lengths)
}

fn flatten<'a>(regex: &'a mut Regex, pieces: &mut Vec<&'a mut Regex>) {
    match regex {
        Regex::Sequence(parts) => {
            for part in parts {
                flatten(part, pieces);
            }
        }
        _ => pieces.push(regex),
    }
}

/// The length of all the strings that match, if they have but one.
fn width(regex: &Regex) -> Option<u64> {
    match regex {
        Regex::Symbol(_) => Some(1),
        Regex::Sequence(parts) => {
            parts.iter().try_fold(0u64, |sum, part| sum.checked_add(width(part)?))
        }
        Regex::Choice(parts) => {
            let (first, others) = parts.split_first()?;
            width(first).filter(|&own| others.iter().all(|other| width(other) == Some(own)))
        }
        Regex::Repeat(body, least, most) if Some(*least) == *most => {
            width(body)?.checked_mul((*least).into())
        }
        Regex::Repeat(..) => None,
    }
}
