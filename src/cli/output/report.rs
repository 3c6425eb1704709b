//! Diagnostics on a terminal, drawn by ariadne.
//!
//! ariadne prints a line of source whole and as it is. But our lines can be megabytes long, and can
//! hold characters that command a terminal. So it gets a short, harmless snippet of each line as a
//! source of its own. It then believes that everything is on line 1, and [`with_true_places`] puts
//! that right in what it has drawn.

use super::fold::{START_OF_SENTENCE, folded};
use crate::base::{Diagnostic, Label, Severity, Source, Span};
use crate::render::harmless;
use ariadne::{Color, Config, FnCache, IndexType, Report, ReportKind};
use std::ops::Range;
use std::sync::Arc;

/// Of a long line, so many characters are shown before the place of a label.
const BEFORE: usize = 30;
/// At most so many characters of a line are shown.
const WIDTH: usize = 72;

/// Marks the end of a snippet's name. ariadne adds a line and a column there, which are counted
/// within the snippet and so must be removed.
const END_OF_NAME: char = '\u{1}';

/// The part of a line that is shown around a label.
struct Snippet {
    source: Arc<Source>,
    span: Span,
    name: String,
    line: u64,
    /// What stands before and after it: `…` where the line is cut, and otherwise nothing.
    edges: [&'static str; 2],
}

impl Snippet {
    fn around(source: &Arc<Source>, offset: u32) -> Snippet {
        let place = source.place(offset);
        let line = place.line_span.of(&source.text);
        let skipped = if line.chars().nth(WIDTH).is_none() {
            0
        } else {
            (place.column as usize - 1).saturating_sub(BEFORE)
        };
        let byte = |chars: usize| {
            place.line_span.start
                + line.char_indices().nth(chars).map_or(line.len(), |(at, _)| at) as u32
        };
        let span = Span::new(byte(skipped), byte(skipped + WIDTH));
        let edge = |is_cut: bool| if is_cut { "…" } else { "" };
        Snippet {
            source: Arc::clone(source),
            span,
            name: format!(
                "{}:{}:{}{END_OF_NAME}",
                harmless(&source.name),
                place.line,
                place.column
            ),
            line: place.line,
            edges: [edge(skipped > 0), edge(span.end < place.line_span.end)],
        }
    }

    fn holds(&self, source: &Arc<Source>, offset: u32) -> bool {
        Arc::ptr_eq(&self.source, source) && (self.span.start..=self.span.end).contains(&offset)
    }

    /// What is shown up to an offset of the source.
    fn shown_before(&self, offset: u32) -> String {
        let end = self
            .source
            .text
            .floor_char_boundary(offset.clamp(self.span.start, self.span.end) as usize);
        format!(
            "{}{}",
            self.edges[0],
            harmless(&self.source.text[self.span.start as usize..end].replace('\t', " "))
        )
    }

    /// The snippet as it is shown. It ends with a space, so that a label can point past the line.
    fn text(&self) -> String {
        format!("{}{} ", self.shown_before(self.span.end), self.edges[1])
    }

    /// Where a span is in [`Snippet::text`], in characters and at least one long. Given bytes,
    /// ariadne mixes the two up for a second source, and panics.
    fn range(&self, span: Span) -> Range<usize> {
        let [start, end] =
            [span.start, span.end].map(|offset| self.shown_before(offset).chars().count());
        start..end.max(start + 1)
    }
}

/// The text of a diagnostic, with each of its labels under the line that it points to.
pub fn render(diagnostic: &Diagnostic, has_colour: bool) -> String {
    let (title, colour) = match diagnostic.severity {
        Severity::Error => ("error", Color::Red),
        Severity::Warning => ("warning", Color::Yellow),
        Severity::Note => ("note", Color::Cyan),
    };
    let mut snippets: Vec<Snippet> = Vec::new();
    let mut labels = Vec::new();
    for (order, Label { source, span, text }) in diagnostic.labels.iter().enumerate() {
        let Some(source) = source else { continue };
        let index = snippets
            .iter()
            .position(|snippet| snippet.holds(source, span.start))
            .unwrap_or_else(|| {
                snippets.push(Snippet::around(source, span.start));
                snippets.len() - 1
            });
        let label =
            ariadne::Label::new((snippets[index].name.clone(), snippets[index].range(*span)))
                .with_message(marked(text));
        labels.push(label.with_order(index as i32).with_color(if order == 0 {
            colour
        } else {
            Color::Blue
        }));
    }
    // ariadne always colours a custom title. Without colour we take its `Error`, and replace that
    // word below.
    let kind = if has_colour { ReportKind::Custom(title, colour) } else { ReportKind::Error };
    let anchor = snippets.first().map(|snippet| snippet.name.clone()).unwrap_or_default();
    let mut report = Report::build(kind, (anchor, 0..0))
        .with_config(Config::new().with_color(has_colour).with_index_type(IndexType::Char))
        .with_message(marked(&diagnostic.message))
        .with_labels(labels);
    let help = diagnostic.help.as_deref().map(marked);
    if let Some(help) = &help {
        report = report.with_help(help);
    }
    let cache = FnCache::new(|_: &String| Err::<String, &str>("every snippet is given"))
        .with_sources(
            (snippets.iter())
                .map(|snippet| (snippet.name.clone(), ariadne::Source::from(snippet.text())))
                .collect(),
        );
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write(cache, &mut bytes);

    let mut text = with_true_places(&String::from_utf8_lossy(&bytes), &snippets);
    if !has_colour {
        text = text.replacen("Error", title, 1);
    }
    // ariadne leaves the help out of a report that has no source.
    if let Some(help) = help.filter(|_| snippets.is_empty()) {
        text.push_str(&format!("  Help: {help}\n"));
    }
    text.lines().map(folded).collect()
}

/// `file:line:column: message`, which an editor can jump to. Only what is no error says what it is.
pub fn one_line(diagnostic: &Diagnostic) -> String {
    let place =
        diagnostic.place().map(|(source, at)| format!("{}:{}:{}", source.name, at.line, at.column));
    let severity = match diagnostic.severity {
        Severity::Error => "",
        Severity::Warning => "warning: ",
        Severity::Note => "note: ",
    };
    let line =
        format!("{}: {severity}{}", place.as_deref().unwrap_or("eqta-repl"), diagnostic.message);
    format!("{}\n", harmless(&line))
}

fn marked(sentence: &str) -> String {
    format!("{START_OF_SENTENCE}{}", harmless(sentence))
}

/// ariadne takes each snippet for a file of one line. This drops the place that it puts after a
/// snippet's name, and puts the true number in the margin, which widens to hold it.
fn with_true_places(report: &str, snippets: &[Snippet]) -> String {
    let digits = snippets.iter().map(|snippet| snippet.line.to_string().len()).max().unwrap_or(1);
    let mut lines = report.lines();
    let mut text = format!("{}\n", lines.next().unwrap_or_default());
    let mut number = None;
    for line in lines {
        let mut line = format!("{:1$}{line}", "", digits - 1);
        if let Some((start, rest)) = line.split_once(END_OF_NAME) {
            number = snippets
                .iter()
                .find(|snippet| line.contains(&snippet.name))
                .map(|snippet| snippet.line);
            line = format!("{start}{}", rest.trim_start_matches(|c: char| c != ' '));
        } else if let Some(true_number) = number.take_if(|_| line.contains("1 │")) {
            line = line[digits - 1..].replacen("1 │", &format!("{true_number:digits$} │"), 1);
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}
