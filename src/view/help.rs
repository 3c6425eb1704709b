//! The pages of `help`.
//!
//! Their text comes from the tables of the vocabulary, which also define the words themselves. So a
//! new statement, operation, view or setting gets its page without a change here.

use crate::render::{Document, Json, Part, Role, Text};
use crate::syntax::vocabulary::{
    Command, Help, Notion, Operation, Setting, Sign, Topic, View, Word,
};

pub fn topics() -> impl Iterator<Item = &'static str> {
    Topic::names()
        .chain(Command::names())
        .chain(Operation::names())
        .chain(View::names())
        .chain(Setting::names())
        .chain(Sign::names())
        .chain(Notion::names())
}

/// The help for each meaning of a word or a sign. A plural is as good as a singular, a space as a
/// hyphen, and any constant will do after a product's or a closure's sign.
pub fn help_entries(topic: &str) -> Vec<Help> {
    let word = topic.trim_matches('`').trim_start_matches("is ").replace(' ', "-");
    let sign = match word.chars().next() {
        Some('^') if word.contains(['*', '∗']) => "*",
        Some(first @ ('.' | '·' | '⋅' | '*' | '∗' | '^' | '@' | '□')) => {
            &word[..first.len_utf8()]
        }
        _ => word.trim_start_matches("--"),
    };
    let singular = word.replace("automata", "automaton");
    let spellings = [
        &word,
        singular.strip_suffix('s').unwrap_or(&singular),
        &format!("{word}s"),
        sign,
        &sign.replace('-', "_"),
    ];
    let entries_of = |word: &str| {
        let entries = [
            Topic::parse(word).map(Topic::help),
            Command::parse(word).map(Command::help),
            Operation::parse(word).map(Operation::help),
            View::parse(word).map(View::help),
            Setting::parse(word).map(Setting::help),
            Sign::parse(word).map(Sign::help),
            Notion::parse(word).map(Notion::help),
        ];
        Some(Vec::from_iter(entries.into_iter().flatten())).filter(|found| !found.is_empty())
    };
    // Of several words, as in `equation automaton`, the first that is known will do.
    spellings.into_iter().chain(topic.split_whitespace()).find_map(entries_of).unwrap_or_default()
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
                .prose(more.words(", or help on any statement, operation, view, sign or notion."))
                .field("topics", Json::list(topics())),
        );
    };
    let entries = help_entries(topic);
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
            Some(Topic::Signs) => {
                let usages = Sign::ALL
                    .iter()
                    .map(|sign| vec![Text::of(Role::Code, sign.help().usage), sign.name().into()]);
                document.rows(&[], usages.collect())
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
