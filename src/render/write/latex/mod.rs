//! Writes a document for pdflatex. It uses ordinary tables, mathematics and TikZ, so that a reader
//! can cut out a part and edit it.
//!
//! TeX does not adapt to what is too large: it runs over the margin or out of memory. So this
//! writer estimates sizes itself, and chooses a form that fits. The heading and prose just before a
//! picture are called its lead, and are kept on the same page.

mod glyphs;
mod names;
mod table;
mod text;
pub mod tikz;

use crate::base::limits::Budget;
use crate::render::layout::drawing::Drawing;
use crate::render::layout::geometry::{Point, point};
use crate::render::layout::omission;
use crate::render::{Document, Figure, Part, Picture, Text};
use std::io::{self, Write};
use tikz::{LONGEST_SIDE, SCALES, Scale};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{amsmath, array, longtable, tikz}
% No subscript is smaller than 7 pt.
\DeclareMathSizes{7}{7}{7}{7} \DeclareMathSizes{8}{8}{7}{7} \DeclareMathSizes{9}{9}{7}{7}
\DeclareMathSizes{10}{10}{7}{7} \DeclareMathSizes{12}{12}{8}{7}
% A page of its own for a large picture: its width, and what is on it.
\newcommand{\sheet}[2]{\clearpage{\setbox0=\vbox{\hsize=#1 \linewidth=#1 #2}%
  \pdfpagewidth=\dimexpr#1+4cm\relax \pdfpageheight=\dimexpr\ht0+\dp0+4cm\relax
  \hoffset=\dimexpr2cm-1in\relax \voffset=\hoffset \shipout\box0}\stepcounter{page}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.2}
\begin{document}
\raggedright
";

/// The room for text on a page, in points.
const PAGE: Point = point(483.0, 720.0);
/// The tallest lead, in points, that is kept on one page with its picture.
const TALLEST_LEAD: f64 = 220.0;
/// A tree that needs a longer sheet, in points, is easier to read as a table.
const LONGEST_TREE_SHEET: f64 = 2400.0;

/// A paragraph that may have to stay with a picture.
enum Paragraph<'d> {
    Title(&'d str),
    Heading(&'d str),
    Body(&'d Text<'d>),
}

pub fn write(document: &Document, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    // Paragraphs wait here until it is known whether a picture follows them.
    let mut lead = vec![Paragraph::Title(&document.title)];
    for part in &document.parts {
        match part {
            Part::Heading(heading) => {
                if !matches!(lead[..], [Paragraph::Title(_)]) {
                    flush(&mut lead, out)?;
                }
                lead.push(Paragraph::Heading(heading));
            }
            Part::Prose(text) | Part::Formula(text) => lead.push(Paragraph::Body(text)),
            Part::Table(rows) => {
                flush(&mut lead, out)?;
                table::write(rows, budget, out)?;
                writeln!(out)?;
            }
            Part::Picture(found) => picture(found, &mut lead, budget, out)?,
        }
    }
    flush(&mut lead, out)?;
    writeln!(out, "\\end{{document}}")
}

fn flush(lead: &mut Vec<Paragraph>, out: &mut dyn Write) -> io::Result<()> {
    lead.drain(..).try_for_each(|paragraph| paragraph.write(out).and_then(|()| writeln!(out, "\n")))
}

impl Paragraph<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (command, words) = match *self {
            Paragraph::Title(words) => ("section", words),
            Paragraph::Heading(words) => ("subsection", words),
            Paragraph::Body(text) => return text::write(text, out),
        };
        write!(out, "\\{command}*{{")?;
        text::write(&words.into(), out)?;
        write!(out, "}}")
    }

    /// Estimates its height in points, from above. Only the start of a long text is measured, since
    /// that is too tall for a lead anyway.
    fn height(&self) -> f64 {
        let lines =
            |text: &Text, ems_per_line: f64| (text::ems(&text.clipped(4000)) / ems_per_line).ceil();
        match *self {
            Paragraph::Title(words) | Paragraph::Heading(words) => {
                22.0 + 18.0 * lines(&words.into(), 26.0)
            }
            Paragraph::Body(text) => 6.0 + 13.0 * lines(text, 40.0),
        }
    }
}

/// Writes a picture under its lead, at the largest scale that fits the page. Failing that, it gets
/// a larger sheet of its own, and failing that, a table takes its place.
fn picture(
    picture: &Picture,
    lead: &mut Vec<Paragraph>,
    budget: &Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let reason = match picture.figure.refusal() {
        Some(reason) => reason,
        None => {
            if lead.iter().map(Paragraph::height).sum::<f64>() > TALLEST_LEAD {
                flush(lead, out)?;
            }
            let drawing = tikz::draw(picture, budget)?;
            let fits_memory = tikz::fits_memory(&drawing);
            let fits = |scale: &Scale, room: Point| {
                fits_memory
                    && drawing.size.x * scale.points <= room.x
                    && drawing.size.y * scale.points <= room.y
            };
            let room = PAGE - point(0.0, lead.iter().map(Paragraph::height).sum());
            let mut scales = drawing.zoom.map(Scale::zoomed).into_iter().chain(SCALES);
            if let Some(scale) = scales.find(|scale| fits(scale, room)) {
                return figure(&drawing, scale, lead, out);
            }
            let longest = if matches!(picture.figure, Figure::Forest(_)) {
                LONGEST_TREE_SHEET
            } else {
                LONGEST_SIDE
            };
            if let Some(scale) =
                SCALES.into_iter().find(|scale| fits(scale, point(longest, longest)))
            {
                writeln!(
                    out,
                    "\\sheet{{{:.0}pt}}{{%",
                    (drawing.size.x * scale.points + 1.0).max(PAGE.x)
                )?;
                figure(&drawing, scale, lead, out)?;
                return writeln!(out, "}}\n");
            }
            "it is too large for a page".into()
        }
    };
    flush(lead, out)?;
    text::write(&omission(&reason), out)?;
    writeln!(out, "\n")?;
    picture.substitute().map_or(Ok(()), |rows| table::write(&rows, budget, out))
}

/// Writes the lead and the drawing so that no page can break between them.
fn figure(
    drawing: &Drawing,
    scale: Scale,
    lead: &mut Vec<Paragraph>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for paragraph in lead.drain(..) {
        let is_body = matches!(paragraph, Paragraph::Body(_));
        write!(out, "{}", if is_body { "{\\interlinepenalty=10000 " } else { "" })?;
        paragraph.write(out)?;
        writeln!(out, "{}", if is_body { "\\par}\\nopagebreak" } else { "" })?;
    }
    writeln!(out, "{{\\centering")?;
    tikz::write_drawing(drawing, scale, "", out)?;
    writeln!(out, "\\par}}\n")
}
