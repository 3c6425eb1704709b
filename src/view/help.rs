//! The pages of `help`.
//!
//! Their text comes from the tables of the vocabulary, which also define the words themselves. So a
//! new statement, operation, view or setting gets its page without a change here.

use crate::render::{Document, Json, Part, Role, Text};
use crate::syntax::vocabulary::{Command, Help, Operation, Setting, Topic, View, Word};

pub fn topics() -> impl Iterator<Item = &'static str> {
    Topic::names()
        .chain(Command::names())
        .chain(Operation::names())
        .chain(View::names())
        .chain(Setting::names())
}

/// Returns the page on a topic, or the overview if no topic is given. A word with several meanings
/// gets an entry for each, and an unknown word gives `None`.
pub fn help(topic: Option<&str>) -> Option<Document<'static>> {
    let Some(topic) = topic else {
        let more = Text::from("More: ").then(Text::joined(", ", || {
            // `help equations` is left out of the list, since `help rewriting` points to it.
            let names = Topic::names().filter(|&name| name != Topic::Equations.name());
            names.map(|name| Text::of(Role::Code, format!("help {name}")))
        }));
        let commands = Command::ALL.iter().filter(|&&command| command != Command::Exit);
        let document = listing(Document::default(), commands.map(|command| command.help()));
        return Some(
            document
                .prose(more.words(", or help on any statement, operation or view."))
                .field("topics", Json::list(topics())),
        );
    };
    let entries = [
        Topic::parse(topic).map(Topic::help),
        Command::parse(topic).map(Command::help),
        Operation::parse(topic).map(Operation::help),
        View::parse(topic).map(View::help),
        Setting::parse(topic).map(Setting::help),
    ];
    let entries: Vec<Help> = entries.into_iter().flatten().collect();
    let mut document = Document::default();
    for entry in &entries {
        document = document.with(Part::Heading(entry.usage.into()));
        document = entry.summary.lines().fold(document, Document::prose);
        document = match Topic::parse(topic) {
            Some(Topic::Operations) => {
                listing(document, Operation::ALL.iter().map(|operation| operation.help()))
            }
            Some(Topic::Views) => listing(document, View::ALL.iter().map(|view| view.help())),
            Some(Topic::Limits) => {
                listing(document, Setting::ALL.iter().map(|setting| setting.help()))
            }
            _ => document,
        };
        document = document.rows(
            &["Example"],
            entry.example.lines().map(|line| vec![Text::of(Role::Code, line)]).collect(),
        );
    }
    let json = |entry: Help| {
        Json::object([
            ("usage", entry.usage.into()),
            ("summary", entry.summary.into()),
            ("example", entry.example.into()),
        ])
    };
    (!entries.is_empty())
        .then(|| document.field("entries", Json::list(entries.into_iter().map(json))))
}

fn listing(document: Document<'static>, entries: impl Iterator<Item = Help>) -> Document<'static> {
    document.rows(
        &[],
        entries
            .map(|entry| vec![Text::of(Role::Code, entry.usage), entry.summary.into()])
            .collect(),
    )
}
