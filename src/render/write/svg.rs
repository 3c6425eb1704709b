//! Writes a picture as SVG, to stand alone or inside a page.
//!
//! Colours are given as attributes, which every viewer understands. Each shape that has one also
//! has a class, so that a page's style can override it.

use super::markup::escaped;
use crate::base::limits::Budget;
use crate::render::layout::drawing::{Caption, DOUBLE_GAP, Drawing, Line, Node, Pen, Style};
use crate::render::layout::geometry::{Ellipse, Point};
use crate::render::layout::label::{FONT_SIZE, Label, SMALL_FONT_SIZE};
use crate::render::text::subscripted;
use crate::render::{Picture, Role, Shape, Text, harmless};
use std::io::{self, Write};
use unicode_width::UnicodeWidthChar;

const FONTS: &str =
    "'Latin Modern Roman', 'CMU Serif', Cambria, 'Times New Roman', 'Liberation Serif', serif";
const HEAD_LENGTH: f64 = 8.0;
const POINTS_IN_A_PIXEL: f64 = 72.27 / 96.0;

pub fn write(
    picture: &Picture,
    title: &str,
    budget: &Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_drawing(&draw(picture, budget)?, title, out)
}

pub fn draw(picture: &Picture, budget: &Budget) -> io::Result<Drawing> {
    picture.draw(width, POINTS_IN_A_PIXEL, budget)
}

pub fn write_drawing(drawing: &Drawing, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (drawing.size.x.ceil(), drawing.size.y.ceil());
    let zoom = drawing.zoom.unwrap_or(1.0);
    let [across, down] = [width, height].map(|side| (side * zoom).floor());
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across}\" height=\"{down}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" color=\"#111\" fill=\"currentColor\" \
         font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">"
    )?;
    writeln!(out, "<title>{}</title>", escaped(title))?;
    writeln!(out, "<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"white\"/>")?;
    drawing.lines.iter().try_for_each(|found| line(found, out))?;
    drawing.nodes.iter().try_for_each(|found| node(found, out))?;
    drawing.captions.iter().try_for_each(|found| caption(found, out))?;
    writeln!(out, "</svg>")
}

fn pair(at: Point) -> String {
    format!("{:.1},{:.1}", at.x, at.y)
}

fn line(Line { curve, style }: &Line, out: &mut dyn Write) -> io::Result<()> {
    let pen;
    let (stroke, fill) = match *style {
        Style::Series(series) => {
            let Pen { colour: [red, green, blue], width, dash } = Pen::of(series);
            let ends = match dash > 0.0 {
                true => format!("stroke-dasharray=\"{dash}\""),
                false => "stroke-linecap=\"round\"".into(),
            };
            pen = format!(
                " color=\"#{red:02x}{green:02x}{blue:02x}\" stroke-width=\"{width}\" stroke-linejoin=\"round\" {ends}"
            );
            (pen.as_str(), "")
        }
        Style::Grid => (" stroke-width=\"0.6\" stroke-opacity=\"0.25\"", ""),
        Style::Branch => (" stroke-width=\"0.8\"", ""),
        Style::Arrow => ("", ""),
        Style::DottedArrow => (
            " class=\"link\" color=\"#b0306a\" stroke-dasharray=\"2 3\" stroke-width=\"1.4\"",
            " class=\"link\" color=\"#b0306a\" fill=\"currentColor\"",
        ),
    };
    // The line ends in the notch of its head, so that the tip stays sharp.
    let tip = curve.end();
    let notch = Ellipse { centre: tip, radii: Point::default() }.grown(0.7 * HEAD_LENGTH);
    let has_head = matches!(style, Style::Arrow | Style::DottedArrow);
    let shaft =
        if !has_head { curve.clone() } else { curve.clone().reversed().leaving(notch).reversed() };
    write!(out, "<path d=\"M{}", pair(shaft.start()))?;
    match shaft.is_straight() {
        true => write!(out, " L{}", pair(shaft.end()))?,
        false => shaft
            .0
            .iter()
            .try_for_each(|&[_, b, c, d]| write!(out, " C{} {} {}", pair(b), pair(c), pair(d)))?,
    }
    writeln!(out, "\" fill=\"none\" stroke=\"currentColor\"{stroke}/>")?;
    // The head is a polygon. An SVG marker would need an id, which could clash when a page holds
    // many drawings.
    if has_head {
        let back = (shaft.end() - tip).unit() * HEAD_LENGTH;
        let corners = [
            tip,
            tip + back + back.normal() * 0.36,
            tip + back * 0.7,
            tip + back - back.normal() * 0.36,
        ];
        writeln!(out, "<polygon points=\"{}\"{fill}/>", corners.map(pair).join(" "))?;
    }
    Ok(())
}

fn node(node: &Node, out: &mut dyn Write) -> io::Result<()> {
    let style = match (node.tone, node.shape) {
        (_, Shape::Start) => return Ok(()),
        (_, Shape::Junction) => "class=\"junction\"",
        (Role::Good, _) => "class=\"good\" fill=\"#e6f4e6\" stroke=\"#2a7a2a\"",
        (Role::Bad, _) => "class=\"bad\" fill=\"#fde8e8\" stroke=\"#c02020\" stroke-width=\"2\"",
        (Role::Dim, _) => "class=\"paper\" fill=\"white\" stroke=\"#888\" stroke-dasharray=\"5 3\"",
        _ => "class=\"node\" fill=\"#f3f6fb\" stroke=\"currentColor\"",
    };
    let inner = (node.shape == Shape::Double).then(|| node.outline.grown(-DOUBLE_GAP));
    for Ellipse { centre: Point { x, y }, radii } in [node.outline].into_iter().chain(inner) {
        writeln!(
            out,
            "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{:.1}\" ry=\"{:.1}\" {style}/>",
            radii.x, radii.y
        )?;
    }
    label(&node.label, node.outline.centre, out)
}

fn caption(caption: &Caption, out: &mut dyn Write) -> io::Result<()> {
    if caption.covers_lines {
        let (Point { x, y }, size) = (caption.bounds().min, caption.label.size);
        writeln!(
            out,
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{:.1}\" height=\"{:.1}\" class=\"paper\" \
             fill=\"white\"/>",
            size.x, size.y
        )?;
    }
    label(&caption.label, caption.centre, out)
}

fn label(label: &Label, centre: Point, out: &mut dyn Write) -> io::Result<()> {
    for (below, line) in label.rows() {
        let baseline = centre.y
            + below
            + if label.is_small { 0.33 * SMALL_FONT_SIZE } else { 0.27 * FONT_SIZE };
        write!(out, "<text xml:space=\"preserve\" x=\"{:.1}\" y=\"{baseline:.1}\"", centre.x)?;
        if label.is_small {
            write!(out, " font-size=\"{SMALL_FONT_SIZE}\"")?;
        }
        write!(out, ">")?;
        spans(line, out)?;
        writeln!(out, "</text>")?;
    }
    Ok(())
}

fn spans(line: &Text, out: &mut dyn Write) -> io::Result<()> {
    // Not every viewer knows `baseline-shift`, so each piece uses `dy`, which is relative to the
    // piece before.
    let mut baseline = 0;
    // A superscript steps back to stand above a subscript. These are the width of that subscript,
    // and how far it sticks out beyond the superscript.
    let (mut subscript, mut overhang) = (0.0, 0.0);
    let mut span = |shift: i32, is_name: bool, piece: &str| {
        let mut attributes = match shift - std::mem::replace(&mut baseline, shift) {
            0 => String::new(),
            step => format!(" dy=\"{step}\""),
        };
        let width = 0.5 * SMALL_FONT_SIZE * piece.chars().count() as f64;
        let step = if shift < 0 { 1.0 - subscript } else { overhang };
        overhang = if shift < 0 { f64::max(subscript - width - 1.0, 0.0) } else { 0.0 };
        subscript = if shift > 0 { width } else { 0.0 };
        if step != 0.0 {
            attributes += &format!(" dx=\"{step:.1}\"");
        }
        if shift != 0 {
            attributes += &format!(" font-size=\"{SMALL_FONT_SIZE}\"");
        }
        if is_name && piece.contains(char::is_alphabetic) {
            attributes += " font-style=\"italic\"";
        }
        // Some text fonts give the middle dot wide margins, so the dot operator is used instead.
        let safe = escaped(&piece.replace('·', "⋅"));
        match attributes.is_empty() {
            true => write!(out, "{safe}"),
            false => write!(out, "<tspan{attributes}>{safe}</tspan>"),
        }
    };
    line.emit(&mut |role, piece| match role {
        Role::Sub | Role::Mark | Role::Index => span(3, true, piece),
        Role::Sup => span(-6, true, piece),
        Role::Product => span(0, false, " ·").and(span(3, true, piece)).and(span(0, false, " ")),
        Role::Closure => span(0, false, "*").and(span(3, true, piece)),
        _ if let Some((letter, digits)) = subscripted(role, piece) => {
            span(0, true, letter).and(span(3, true, digits))
        }
        _ => span(0, matches!(role, Role::Name | Role::State), piece),
    })
}

/// Estimates the width of a line in pixels. The viewer chooses the font, so this errs on the wide
/// side.
fn width(line: &Text) -> f64 {
    let ems = |piece: &str| harmless(piece).chars().map(advance).sum::<f64>();
    let (mut width, mut subscript) = (0.0, 0.0);
    let _ = line.emit(&mut |role, piece| {
        let under =
            std::mem::replace(&mut subscript, if role == Role::Sub { ems(piece) } else { 0.0 });
        width += match role {
            Role::Sup => SMALL_FONT_SIZE * (ems(piece) - under).max(0.0) + 1.0,
            _ if let Some((letter, digits)) = subscripted(role, piece) => {
                FONT_SIZE * ems(letter) + SMALL_FONT_SIZE * ems(digits)
            }
            Role::Product | Role::Closure => FONT_SIZE + SMALL_FONT_SIZE * ems(piece),
            _ if role.is_script() => SMALL_FONT_SIZE * ems(piece),
            _ => FONT_SIZE * ems(piece),
        };
        Ok(())
    });
    width
}

/// The width of a character, in ems.
fn advance(c: char) -> f64 {
    match c {
        ' ' | ',' | '.' | ':' | ';' | '\'' | '·' => 0.3,
        'i' | 'j' | 'l' => 0.36,
        'f' | 'r' | 't' | 'I' | '(' | ')' | '[' | ']' => 0.45,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' | '→' => 0.96,
        'A'..='Z' | '+' | '=' | '<' | '>' | '#' | '&' => 0.78,
        _ if c.is_ascii() => 0.58,
        _ => [0.0, 0.7, 1.05][c.width().unwrap_or(1).min(2)],
    }
}
