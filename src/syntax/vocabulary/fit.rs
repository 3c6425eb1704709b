//! The room that `set fit` gives a picture.

use std::fmt;

/// A width, and perhaps a height, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub width: f64,
    pub height: Option<f64>,
}

/// The text of a beamer slide is 108 mm wide. Under a title it is 68 mm high, at 4:3 and at 16:9.
const NAMED: [(&str, Fit); 2] = [
    ("slide", Fit { width: 108.0, height: Some(68.0) }),
    ("column", Fit { width: 52.0, height: Some(68.0) }),
];

impl Fit {
    /// Reads `slide`, `column`, `8cm`, `8cm x 5cm` or `none`.
    pub fn parse(text: &str) -> Result<Option<Fit>, String> {
        let text = text.to_lowercase();
        if text == "none" {
            return Ok(None);
        } else if let Some(&(_, fit)) = NAMED.iter().find(|(name, _)| *name == text) {
            return Ok(Some(fit));
        }
        let fit = match text.split_once(['x', '×']) {
            Some((width, height)) => millimetres(width)
                .zip(millimetres(height))
                .map(|(width, height)| Fit { width, height: Some(height) }),
            None => millimetres(&text).map(|width| Fit { width, height: None }),
        };
        fit.map(Some).ok_or_else(|| {
            "fit is `slide`, `column`, `none`, or a size from 1 cm to 4 m, such as `8cm` or \
             `8cm x 5cm`"
                .into()
        })
    }
}

fn millimetres(length: &str) -> Option<f64> {
    let units = [("mm", 1.0), ("cm", 10.0), ("in", 25.4), ("pt", 25.4 / 72.27)];
    let (number, unit) =
        units.iter().find_map(|&(name, unit)| Some((length.trim().strip_suffix(name)?, unit)))?;
    Some(number.trim().parse::<f64>().ok()? * unit).filter(|own| (10.0..=4000.0).contains(own))
}

impl fmt::Display for Fit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let rounded = |length: f64| (length * 100.0).round() / 100.0;
        match (NAMED.iter().find(|(_, fit)| fit == self), self.height) {
            (Some((name, _)), _) => formatter.write_str(name),
            (None, None) => write!(formatter, "{}mm", rounded(self.width)),
            (None, Some(height)) => {
                write!(formatter, "{}mm x {}mm", rounded(self.width), rounded(height))
            }
        }
    }
}
