//! A writer for each format, and the choice among them.
//!
//! Text, JSON, LaTeX and HTML can show any document. A picture format needs a document with exactly
//! one picture, and CSV needs one with exactly one table.

mod csv;
mod dot;
mod html;
mod json;
mod latex;
mod markdown;
mod markup;
mod svg;
mod terminal;
mod wrap;

pub use json::{write_line as write_json_line, write_text_line as write_json_text};
pub use terminal::Screen;

use super::{Document, Figure, Part};
use crate::base::limits::{Budget, Stop};
use crate::syntax::vocabulary::Format;
use latex::tikz;
use std::io::{self, Write};

impl Document<'_> {
    /// Returns the formats in which this document can be written.
    pub fn formats(&self) -> Vec<Format> {
        let pictures = match self.sole_picture().map(|picture| &picture.figure) {
            Some(Figure::Plot(_)) => vec![Format::Svg, Format::Tikz],
            Some(Figure::Forest(_) | Figure::Graph(_)) => {
                vec![Format::Dot, Format::Svg, Format::Tikz]
            }
            None => Vec::new(),
        };
        [Format::Text, Format::Json]
            .into_iter()
            .chain(pictures)
            .chain([Format::Latex, Format::Html])
            .chain(self.sole_table().map(|_| Format::Csv))
            .collect()
    }

    /// Writes the rows of its one table with no padding and no escapes, for text that must read
    /// back.
    pub fn write_verbatim(&self, out: &mut dyn Write) -> io::Result<()> {
        for row in
            self.sole_table().into_iter().flat_map(|table| (0..table.length).map(&*table.row))
        {
            row.iter().try_for_each(|cell| {
                cell.emit_plain(&mut |_, piece| out.write_all(piece.as_bytes()))
            })?;
            writeln!(out)?;
        }
        Ok(())
    }

    /// Each of its pictures that can be drawn, as SVG.
    pub fn pictures(&self, budget: &Budget) -> Result<Vec<String>, Stop> {
        let mut drawn = Vec::new();
        for part in &self.parts {
            let (Part::Picture(picture), mut text) = (part, Vec::new()) else { continue };
            match svg::write(picture, &self.title, budget, &mut text) {
                Ok(()) => drawn.push(String::from_utf8_lossy(&text).into()),
                Err(error) => Stop::within(&error).map_or(Ok(()), Err)?,
            }
        }
        Ok(drawn)
    }

    /// The size in points that the type of its one picture gets, if that is made to fit some room.
    pub fn type_size(&self, format: Format, budget: &Budget) -> Option<f64> {
        let picture = self.sole_picture().filter(|picture| picture.fit.is_some())?;
        let drawing = match format {
            Format::Svg => svg::draw(picture, budget),
            Format::Tikz => tikz::draw(picture, budget),
            _ => return None,
        };
        Some(10.0 * drawing.ok()?.zoom?)
    }

    /// If its picture is too large to lay out, returns the reason.
    pub fn refusal(&self) -> Option<String> {
        self.sole_picture()?.figure.refusal()
    }

    /// Writes the document in `format`, which must be one of [`Document::formats`]. In JSON, `kind`
    /// becomes the first field.
    pub fn write(
        self,
        kind: &str,
        format: Format,
        screen: Screen,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match (format, self.sole_picture()) {
            (Format::Json, _) => json::write_line(kind, self.into_fields(), out),
            (Format::Latex, _) => latex::write(&self, budget, out),
            (Format::Html, _) => html::write(&self, budget, out),
            (Format::Markdown, _) => markdown::write(&self, out),
            (Format::Csv, _) if let Some(table) = self.sole_table() => csv::write(table, out),
            (Format::Dot, Some(picture)) => dot::write(&picture.figure, budget, out),
            (Format::Svg, Some(picture)) => svg::write(picture, &self.title, budget, out),
            (Format::Tikz, Some(picture)) => tikz::write(picture, budget, out),
            _ => terminal::write(&self, screen, out),
        }
    }
}
