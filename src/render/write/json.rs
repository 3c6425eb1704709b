//! Writes a document as JSON on one line, streaming its lists and strings as they are produced.

use crate::render::{Document, Figure, Json, Part, Role, Shape, Table, Text, Vertex};
use std::io::{self, Write};

/// Writes one object on one line, with `"kind"` as its first field.
pub fn write_line(
    kind: &str,
    mut fields: Vec<(&'static str, Json)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    fields.insert(0, ("kind", kind.into()));
    write(Json::Object(fields), out)?;
    writeln!(out)
}

/// Writes a value. Recursion is safe here: only the program's own fields nest, and a user's tree is
/// a flat list or a string.
fn write(value: Json, out: &mut dyn Write) -> io::Result<()> {
    match value {
        Json::Plain(serde_json::Value::String(text)) => write(Text::from(text).into(), out),
        Json::Plain(value) => write!(out, "{value}"),
        Json::Text(text) => {
            out.write_all(b"\"")?;
            text.emit_plain(&mut |role, piece| {
                if role == Role::Mark { Ok(()) } else { escape(piece, out) }
            })?;
            out.write_all(b"\"")
        }
        Json::Later(value) => write(value(), out),
        Json::List(items) => {
            out.write_all(b"[")?;
            for (index, item) in items.enumerate() {
                out.write_all(if index > 0 { b"," } else { b"" })?;
                write(item, out)?;
            }
            out.write_all(b"]")
        }
        Json::Object(fields) => {
            out.write_all(b"{")?;
            for (index, (name, value)) in fields.into_iter().enumerate() {
                write!(out, "{}\"{name}\":", if index > 0 { "," } else { "" })?;
                write(value, out)?;
            }
            out.write_all(b"}")
        }
    }
}

/// Writes a piece of a string, escaped but without the quotes.
fn escape(piece: &str, out: &mut dyn Write) -> io::Result<()> {
    if !piece.contains(|c: char| c.is_control() || c == '"' || c == '\\') {
        return out.write_all(piece.as_bytes());
    }
    let quoted = serde_json::to_string(piece)?;
    // JSON allows DEL and the C1 controls as they are, but a terminal would act on them.
    quoted[1..quoted.len() - 1].chars().try_for_each(|c| {
        if c.is_control() { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") }
    })
}

/// Writes one object, whose field `"text"` holds what `produce` writes. The `closing` fields follow
/// it.
pub fn write_text_line(
    kind: &str,
    closing: Vec<(&'static str, Json)>,
    out: &mut dyn Write,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "{{\"kind\":\"{kind}\",\"text\":\"")?;
    // The object is closed even if `produce` fails, since the error will be an object of its own.
    let produced = produce(&mut Escaping(out));
    let close = |out: &mut dyn Write| {
        out.write_all(b"\"")?;
        closing.into_iter().try_for_each(|(name, value)| {
            write!(out, ",\"{name}\":").and_then(|()| write(value, out))
        })?;
        writeln!(out, "}}")
    };
    produced.and(close(out))
}

/// Escapes all that is written through it. It relies on every write holding whole characters.
struct Escaping<'o>(&'o mut dyn Write);

impl Write for Escaping<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        escape(&String::from_utf8_lossy(bytes), self.0).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<'a> Document<'a> {
    /// Returns the fields of the document's JSON object.
    pub fn into_fields(self) -> Vec<(&'static str, Json<'a>)> {
        let mut fields = self.fields;
        if self.gives_parts || (fields.is_empty() && !self.parts.is_empty()) {
            fields.extend([
                ("title", self.title.into()),
                ("parts", Json::list(self.parts.into_iter().filter_map(generic))),
            ]);
        }
        fields
    }
}

/// Converts a text and keeps its marks, since the generic parts are meant for people.
fn marked(text: Text) -> Json {
    text.with_visible_marks().into()
}

/// Converts a part to the generic form, or returns `None` for an extra picture.
fn generic(part: Part) -> Option<Json> {
    let labelled = |vertex: Vertex<'_>| -> Vec<String> {
        vertex.lines.iter().map(|line| line.clipped(1 << 16).to_plain()).collect()
    };
    Some(match part {
        Part::Heading(heading) => Json::object([("heading", heading.into())]),
        Part::Prose(text) | Part::Formula(text) => Json::object([("text", marked(text))]),
        Part::Table(Table { header, length, row }) => Json::object([
            ("columns", Json::list(header.into_iter().map(marked))),
            (
                "rows",
                Json::list(
                    (0..length).map(move |index| Json::list(row(index).into_iter().map(marked))),
                ),
            ),
        ]),
        Part::Picture(picture) if picture.is_extra => return None,
        Part::Picture(picture) => match picture.figure {
            Figure::Plot(_) => return None,
            Figure::Forest(tree) => {
                let node = move |(index, depth): (usize, u32)| {
                    Json::object([
                        ("depth", depth.into()),
                        ("label", Json::list(labelled((tree.vertex)(index)).into_iter())),
                    ])
                };
                let link = |(from, to): (usize, usize)| {
                    Json::object([("from", from.into()), ("to", to.into())])
                };
                Json::object([
                    ("nodes", Json::list(tree.depths.into_iter().enumerate().map(node))),
                    ("links", Json::list(tree.links.into_iter().map(link))),
                ])
            }
            Figure::Graph(graph) => {
                let node = move |index: usize| {
                    let vertex = (graph.vertex)(index);
                    let is_final = vertex.shape == Shape::Double;
                    Json::object([
                        ("label", Json::list(labelled(vertex).into_iter())),
                        ("final", is_final.into()),
                    ])
                };
                let edges = (0..graph.vertex_count).flat_map(graph.edges).map(|edge| {
                    Json::object([
                        ("from", edge.from.into()),
                        ("to", edge.to.into()),
                        ("label", marked(edge.label)),
                    ])
                });
                Json::object([
                    ("nodes", Json::list((0..graph.vertex_count).map(node))),
                    ("edges", Json::list(edges)),
                ])
            }
        },
    })
}
