//! A drawing as SVG, to stand alone or inside a page.

use super::markup::escaped;
use crate::render::layout::drawing::{Drawing, FONT_SIZE, LINE_HEIGHT, Line, Placed, Point, Style, width};
use crate::render::text::numbered;
use crate::render::{Role, Shape, Text};
use std::io::{self, Write};

const INK: &str = "#333";

pub fn write(drawing: &Drawing, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (drawing.size.0.ceil(), drawing.size.1.ceil());
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">"
    )?;
    writeln!(
        out,
        "<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>",
        escaped(title)
    )?;
    drawing.lines.iter().try_for_each(|found| line(found, out))?;
    drawing.nodes.iter().try_for_each(|found| node(found, out))?;
    for (centre, label) in drawing.lines.iter().filter_map(|line| line.label.as_ref()) {
        rectangle(*centre, (self::width(label) + 2.0, LINE_HEIGHT - 4.0), 0.0, "fill=\"white\"", out)?;
        text(label, *centre, "#1a4f8b", out)?;
    }
    writeln!(out, "</svg>")
}

fn line(line: &Line, out: &mut dyn Write) -> io::Result<()> {
    let points =
        |points: &[Point]| points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    let (colour, dots) = match line.style {
        Style::DottedArrow => ("#b0306a", " stroke-dasharray=\"2 3\" stroke-width=\"1.5\""),
        Style::Branch | Style::Arrow => (INK, ""),
    };
    writeln!(out, "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\"{dots}/>", points(&line.points))?;
    // Drawn by hand, since a marker needs an id, and a page may hold many drawings.
    if let (Style::Arrow | Style::DottedArrow, &[.., before, tip]) = (line.style, &line.points[..]) {
        let angle = (before.1 - tip.1).atan2(before.0 - tip.0);
        let barb = |turn: f64| (tip.0 + 8.0 * (angle + turn).cos(), tip.1 + 8.0 * (angle + turn).sin());
        writeln!(out, "<polygon points=\"{}\" fill=\"{colour}\"/>", points(&[tip, barb(0.4), barb(-0.4)]))?;
    }
    Ok(())
}

fn node(node: &Placed, out: &mut dyn Write) -> io::Result<()> {
    let style = match (node.vertex.tone, node.vertex.shape) {
        (Role::Good, _) => "fill=\"#e6f4e6\" stroke=\"#2a7a2a\"",
        (Role::Bad, _) => "fill=\"#fde8e8\" stroke=\"#c02020\" stroke-width=\"2\"",
        (Role::Dim, _) => "fill=\"white\" stroke=\"#888\" stroke-dasharray=\"5 3\"",
        (_, Shape::Box) => "fill=\"#fff6dd\" stroke=\"#333\"",
        _ => "fill=\"#eef3fa\" stroke=\"#333\"",
    };
    rectangle(node.centre, node.size, node.corner_radius(), style, out)?;
    if node.vertex.shape == Shape::Double {
        rectangle(
            node.centre,
            (node.size.0 - 6.0, node.size.1 - 6.0),
            node.corner_radius() - 3.0,
            style,
            out,
        )?;
    }
    let top = node.centre.1 - LINE_HEIGHT * (node.vertex.lines.len() as f64 - 1.0) / 2.0;
    for (index, line) in node.vertex.lines.iter().enumerate() {
        text(
            line,
            (node.centre.0, top + LINE_HEIGHT * index as f64),
            if index == 0 { "black" } else { "#555" },
            out,
        )?;
    }
    Ok(())
}

fn rectangle(
    centre: Point,
    (width, height): Point,
    radius: f64,
    style: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (x, y) = (centre.0 - width / 2.0, centre.1 - height / 2.0);
    writeln!(
        out,
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" {style}/>"
    )
}

fn text(text: &Text, (x, y): Point, colour: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        "<text xml:space=\"preserve\" x=\"{x:.1}\" y=\"{:.1}\" fill=\"{colour}\">",
        y + 0.32 * FONT_SIZE
    )?;
    // Not every viewer knows `baseline-shift`, so each piece moves the baseline from where it is.
    let mut baseline = 0;
    let mut span = |shift: i32, piece: &str| {
        let size = if shift == 0 { "" } else { " font-size=\"75%\"" };
        match shift - std::mem::replace(&mut baseline, shift) {
            0 if shift == 0 => write!(out, "{}", escaped(piece)),
            step => write!(out, "<tspan dy=\"{step}\"{size}>{}</tspan>", escaped(piece)),
        }
    };
    text.emit(&mut |role, piece| match role {
        Role::Sub | Role::Mark | Role::Index => span(4, piece),
        Role::Sup => span(-5, piece),
        Role::Product => span(0, " ·").and_then(|()| span(4, piece)).and_then(|()| span(0, " ")),
        Role::Closure => span(0, "*").and_then(|()| span(4, piece)),
        Role::State if let Some((letter, digits)) = numbered(piece) => {
            span(0, letter).and_then(|()| span(4, digits))
        }
        _ => span(0, piece),
    })?;
    writeln!(out, "</text>")
}
