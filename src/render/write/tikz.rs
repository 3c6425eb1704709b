//! A drawing as a TikZ picture, scaled down to the page if it must be.

use super::tex;
use crate::render::layout::drawing::{Drawing, Point, Style};
use crate::render::{Role, Shape};
use std::io::{self, Write};

/// A label set in 10 pt is about as wide as the drawing expects at this many millimetres a pixel.
const MILLIMETRES: f64 = 0.24;
const PAGE: Point = (168.0, 215.0);

const STYLES: &str = r"  round/.style={draw, rounded corners=3mm, align=center, inner sep=0pt, fill=white},
  final/.style={round, double, double distance=1.2pt}, rule/.style={round, sharp corners},
  good/.style={fill=green!12}, bad/.style={draw=red, thick, fill=red!10}, dim/.style={draw=gray, dashed},
  branch/.style={}, arrow/.style={-stealth}, link/.style={-stealth, thick, dotted},
  tag/.style={fill=white, inner sep=0.5pt}]";

pub fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (drawing.size.0 * MILLIMETRES, drawing.size.1 * MILLIMETRES);
    let scale = (PAGE.0 / width).min(PAGE.1 / height).min(1.0);
    // In centimetres, which keeps the numbers within what TeX can hold.
    let at = |(x, y): Point| {
        format!("({:.2}, {:.2})", x * MILLIMETRES / 10.0, (drawing.size.1 - y) * MILLIMETRES / 10.0)
    };
    writeln!(out, "\\begin{{center}}\\begin{{tikzpicture}}[scale={scale:.3}, transform shape,")?;
    writeln!(out, "{}", STYLES.replace("3mm", &format!("{:.2}mm", 3.0 * scale)))?;
    for line in &drawing.lines {
        let style = match line.style {
            Style::Branch => "branch",
            Style::Arrow => "arrow",
            Style::DottedArrow => "link",
        };
        writeln!(
            out,
            "\\draw[{style}] {};",
            line.points.iter().copied().map(at).collect::<Vec<_>>().join(" -- ")
        )?;
    }
    for node in &drawing.nodes {
        let shape = match node.vertex.shape {
            Shape::Round => "round",
            Shape::Double => "final",
            Shape::Box => "rule",
        };
        let tone = match node.vertex.tone {
            Role::Good => ", good",
            Role::Bad => ", bad",
            Role::Dim => ", dim",
            _ => "",
        };
        let (width, height) = (node.size.0 * MILLIMETRES, node.size.1 * MILLIMETRES);
        write!(
            out,
            "\\node[{shape}{tone}, minimum width={width:.1}mm, minimum height={height:.1}mm] at {} {{",
            at(node.centre)
        )?;
        for (index, line) in node.vertex.lines.iter().enumerate() {
            write!(out, "{}", if index > 0 { " \\\\ " } else { "" })?;
            tex::write(line, out)?;
        }
        writeln!(out, "}};")?;
    }
    for (centre, label) in drawing.lines.iter().filter_map(|line| line.label.as_ref()) {
        write!(out, "\\node[tag] at {} {{", at(*centre))?;
        tex::write(label, out)?;
        writeln!(out, "}};")?;
    }
    write!(out, "\\end{{tikzpicture}}\\end{{center}}")
}
