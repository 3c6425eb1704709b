//! Writes a picture in TikZ. It needs no TikZ library and no other package, since `layout` has
//! already placed everything.

use super::names::node_names;
use super::text;
use crate::base::limits::Budget;
use crate::render::layout::drawing::{DOUBLE_GAP, Drawing, Line, Node, Pen, Style};
use crate::render::layout::geometry::{Ellipse, Point};
use crate::render::layout::label::Label;
use crate::render::{Picture, Role, Shape, Text};
use std::io::{self, Write};

/// A font size, and the size of a pixel in points that leaves room for labels in that font.
#[derive(Clone, Copy)]
pub struct Scale {
    font_size: u32,
    pub points: f64,
    /// The factor by which the text is scaled, in a picture that is made to fit.
    zoom: f64,
}

impl Scale {
    pub fn zoomed(zoom: f64) -> Scale {
        Scale { points: SCALES[0].points * zoom, zoom, ..SCALES[0] }
    }
}

/// The scales to try, largest first. Text is never scaled and subscripts stay at 7 pt, so a picture
/// shrinks less than its font does.
pub const SCALES: [Scale; 4] = [
    Scale { font_size: 10, points: 0.68, zoom: 1.0 },
    Scale { font_size: 9, points: 0.63, zoom: 1.0 },
    Scale { font_size: 8, points: 0.58, zoom: 1.0 },
    Scale { font_size: 7, points: 0.54, zoom: 1.0 },
];

/// The longest side of a picture, in points. TeX's lengths end at 16,383, and a PDF's pages at
/// 14,400.
pub const LONGEST_SIDE: f64 = 14_000.0;

/// TeX's fixed memory holds about this many pieces of curve. A node or a line of a label counts as
/// four.
const MOST_PIECES: usize = 20_000;

const STYLES: &str = r" number/.style={font=\fontsize{7}{7}\selectfont},
  plain/.style={fill=blue!4}, good/.style={draw=green!45!black, fill=green!10},
  bad/.style={draw=red!80!black, thick, fill=red!10}, dim/.style={draw=gray, dashed},
  branch/.style={line width=0.4pt}, arrow/.style={line width=0.55pt, -stealth},
  link/.style={-stealth, thick, dotted, purple}]";

/// Writes the picture alone, with labels in the size of ordinary text unless it must fit some room.
/// TikZ remembers where it is, so that another picture on the slide can point at its states.
pub fn write(picture: &Picture, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let drawing = draw(picture, budget)?;
    let scale = Scale::zoomed(drawing.zoom.unwrap_or(1.0));
    if !fits_memory(&drawing) || drawing.size.x.max(drawing.size.y) * scale.points > LONGEST_SIDE {
        return Err(io::Error::other(
            "the picture is larger than TeX can hold; write it `as svg` instead",
        ));
    }
    write_drawing(&drawing, scale, "remember picture, ", out)
}

pub fn fits_memory(drawing: &Drawing) -> bool {
    let labels = drawing
        .nodes
        .iter()
        .map(|node| &node.label)
        .chain(drawing.captions.iter().map(|caption| &caption.label));
    let pieces = drawing.lines.iter().map(|line| line.curve.0.len());
    pieces.chain(labels.map(|label| 4 * label.lines.len().max(1))).sum::<usize>() <= MOST_PIECES
}

pub fn draw(picture: &Picture, budget: &Budget) -> io::Result<Drawing> {
    picture.draw(|line: &Text| text::ems(line) * 10.0 / SCALES[0].points, SCALES[0].points, budget)
}

/// Writes a `tikzpicture`. Like the drawing, it has y growing downwards.
pub fn write_drawing(
    drawing: &Drawing,
    Scale { font_size, points, zoom }: Scale,
    options: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    // A unit is ten pixels. TikZ reads each number as a length before it scales it, so large
    // numbers would overflow.
    let unit = (10_000.0 * points).round() / 1000.0;
    let scaled = if zoom < 1.0 { format!(", scale={zoom:.3}") } else { String::new() };
    writeln!(
        out,
        "\\begin{{tikzpicture}}[{options}x={unit}pt, y=-{unit}pt, \
         font=\\fontsize{{{font_size}}}{{{font_size}}}\\selectfont,\n  \
         every node/.style={{inner sep=0pt, anchor=base{scaled}}},{STYLES}"
    )?;
    writeln!(out, "\\useasboundingbox (0,0) rectangle {};", pair(drawing.size))?;
    drawing.lines.iter().try_for_each(|found| line(found, out))?;
    drawing.nodes.iter().try_for_each(|found| node(found, out))?;
    named_nodes(drawing, points / zoom, out)?;
    for caption in &drawing.captions {
        if caption.covers_lines {
            writeln!(
                out,
                "\\fill[white] {};",
                caption.bounds().corners().map(pair).join(" rectangle ")
            )?;
        }
        label(&caption.label, caption.centre, out)?;
    }
    writeln!(out, "\\end{{tikzpicture}}%")
}

/// Puts an invisible node over each state, with the state's name and size.
fn named_nodes(drawing: &Drawing, points: f64, out: &mut dyn Write) -> io::Result<()> {
    let (states, outlines): (Vec<&str>, Vec<Ellipse>) =
        drawing.nodes.iter().filter_map(|node| Some((node.name.as_deref()?, node.outline))).unzip();
    for (name, Ellipse { centre, radii }) in node_names(&states).iter().zip(outlines) {
        let shape = if radii.x == radii.y { "circle, " } else { "" };
        let [width, height] = [radii.x, radii.y].map(|radius| 2.0 * radius * points);
        writeln!(
            out,
            "\\node[{shape}anchor=center, minimum width={width:.1}pt, minimum height={height:.1}pt] \
             ({name}) at {} {{}};",
            pair(centre)
        )?;
    }
    Ok(())
}

fn pair(at: Point) -> String {
    format!("({:.2},{:.2})", at.x / 10.0, at.y / 10.0)
}

fn line(Line { curve, style }: &Line, out: &mut dyn Write) -> io::Result<()> {
    let pen;
    let style = match *style {
        Style::Series(series) => {
            let Pen { colour: [red, green, blue], width, dash } = Pen::of(series);
            let ends = if dash > 0.0 {
                format!("dash pattern=on {dash}pt off {dash}pt")
            } else {
                "line cap=round".into()
            };
            let colour = format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}");
            pen =
                format!("draw={colour}, line width={:.1}pt, line join=round, {ends}", 0.6 * width);
            &pen
        }
        Style::Grid => "branch, black!25",
        Style::Branch => "branch",
        Style::Arrow => "arrow",
        Style::DottedArrow => "link",
    };
    write!(out, "\\draw[{style}] {}", pair(curve.start()))?;
    if curve.is_straight() {
        write!(out, " -- {}", pair(curve.end()))?;
    } else {
        for &[_, b, c, d] in &curve.0 {
            write!(out, "\n  .. controls {} and {} .. {}", pair(b), pair(c), pair(d))?;
        }
    }
    writeln!(out, ";")
}

fn node(node: &Node, out: &mut dyn Write) -> io::Result<()> {
    let command = match (node.tone, node.shape) {
        (_, Shape::Start) => return Ok(()),
        (_, Shape::Junction) => "fill",
        (Role::Good, _) => "draw[good]",
        (Role::Bad, _) => "draw[bad]",
        (Role::Dim, _) => "draw[dim]",
        _ => "draw[plain]",
    };
    let inner = (node.shape == Shape::Double).then(|| node.outline.grown(-DOUBLE_GAP));
    for Ellipse { centre, radii } in [node.outline].into_iter().chain(inner) {
        writeln!(
            out,
            "\\{command} {} ellipse ({:.2} and {:.2});",
            pair(centre),
            radii.x / 10.0,
            radii.y / 10.0
        )?;
    }
    label(&node.label, node.outline.centre, out)
}

fn label(label: &Label, centre: Point, out: &mut dyn Write) -> io::Result<()> {
    let (style, to_baseline) = if label.is_small { ("[number]", 3.5) } else { ("", 3.8) };
    for (below, line) in label.rows() {
        write!(
            out,
            "\\node{style} at {} {{",
            pair(Point { y: centre.y + below + to_baseline, ..centre })
        )?;
        text::write_unbroken(line, out)?;
        writeln!(out, "}};")?;
    }
    Ok(())
}
