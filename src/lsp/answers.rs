//! The result of each request, as the protocol's JSON.

use super::places::{line_and_column, offset, range, uri_of};
use crate::base::limits::{Budget, Limits};
use crate::base::{Severity, Source, Span, counted};
use crate::editor::{Checker, Colour, Finding, Index, Site, SiteKind, colours, complete};
use crate::files;
use crate::resolve::Scope;
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::Token;
use crate::syntax::vocabulary::{Command, Help, Operation, View, Word};
use crate::view;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

/// The protocol's name for each colour. A token's type is its place here.
const TOKEN_TYPES: [(Colour, &str); 10] = [
    (Colour::Keyword, "keyword"),
    (Colour::Operator, "operator"),
    (Colour::Quoted, "string"),
    (Colour::Comment, "comment"),
    (Colour::Number, "number"),
    (Colour::Binding, "variable"),
    (Colour::Function, "function"),
    (Colour::Variable, "parameter"),
    (Colour::Symbol, "enumMember"),
    (Colour::Alphabet, "namespace"),
];

/// An editor shows no more of these than a person would read.
const MOST_DIAGNOSTICS: usize = 1000;
const MOST_COMPLETIONS: usize = 1000;
const MOST_HOVER_LINES: usize = 20;

/// The scripts that the editor has open, by their URIs.
#[derive(Default)]
pub struct Open {
    pub scripts: BTreeMap<String, Arc<Source>>,
    pub is_strict: bool,
    /// The index that was last asked for, with its script. Any message about a script drops it.
    pub latest: RefCell<Option<(Arc<Source>, Rc<Index>)>>,
}

impl Open {
    /// Checks a script up to the offset `until`. A loaded script that is open is read as it stands
    /// in the editor.
    fn check(
        &self,
        source: &Arc<Source>,
        index: Option<Index>,
        until: u32,
    ) -> (Vec<Finding>, Scope, Index) {
        let budget = Budget::new(&Limits::DEFAULT);
        let read = |path: &Path| {
            let identity = path.canonicalize().unwrap_or_else(|_| path.into());
            let is_same =
                |own: &Path| own == identity || own.canonicalize().is_ok_and(|own| own == identity);
            match self.scripts.values().find(|own| own.path.as_deref().is_some_and(is_same)) {
                Some(open) => Ok((Arc::clone(open), None)),
                None => files::read_file(path, &budget),
            }
        };
        let mut checker = Checker::new(Scope::default(), &budget, &read);
        (checker.index, checker.until, checker.scope.switches.is_strict) =
            (index, until, self.is_strict);
        checker.script(Ok((Arc::clone(source), None)));
        (checker.findings, checker.scope, checker.index.unwrap_or_default())
    }

    fn index(&self, source: &Arc<Source>) -> Rc<Index> {
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|(known, _)| !Arc::ptr_eq(known, source));
        let made =
            || (Arc::clone(source), self.check(source, Some(Index::default()), u32::MAX).2.into());
        Rc::clone(&latest.get_or_insert_with(made).1)
    }

    fn location(&self, source: &Arc<Source>, span: Span) -> Value {
        let open = self.scripts.iter().find(|(_, own)| Arc::ptr_eq(own, source));
        let uri = open.map(|(uri, _)| uri.clone()).or_else(|| source.path.as_deref().map(uri_of));
        json!({ "uri": uri, "range": range(source, span) })
    }
}

pub fn capabilities() -> Value {
    json!({
        "serverInfo": { "name": "eqta", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] },
                "full": true,
            },
        },
    })
}

pub fn diagnostics(open: &Open, source: &Arc<Source>) -> Vec<Value> {
    let (mut findings, _, _) = open.check(source, None, u32::MAX);
    if findings.len() > MOST_DIAGNOSTICS {
        findings.sort_by_key(|finding| finding.diagnostic.severity != Severity::Error);
        findings.truncate(MOST_DIAGNOSTICS);
    }
    let convert = |Finding { diagnostic, statement }: Finding| {
        let own = diagnostic
            .labels
            .first()
            .filter(|label| label.source.as_ref().is_some_and(|own| Arc::ptr_eq(own, source)));
        // What is wrong in a loaded script is shown at the `load`.
        let (span, mut message) = match own {
            Some(label) => (label.span, diagnostic.message.clone()),
            None => (statement, diagnostic.in_one_line()),
        };
        message.extend(diagnostic.help.iter().flat_map(|help| ["\n", help]));
        let others = diagnostic.labels.iter().skip(usize::from(own.is_some()));
        let related = others.filter_map(|label| {
            Some(json!({ "location": open.location(label.source.as_ref()?, label.span), "message": label.text }))
        });
        let severity = match diagnostic.severity {
            Severity::Error => 1,
            Severity::Warning => 2,
            Severity::Note => 3,
        };
        let related = Vec::from_iter(related);
        json!({ "range": range(source, span), "severity": severity, "source": "eqta", "message": message, "relatedInformation": related })
    };
    findings.into_iter().map(convert).collect()
}

pub fn hover(open: &Open, source: &Arc<Source>, params: &Value) -> Option<Value> {
    let (cursor, index) = (offset(source, &params["position"])?, open.index(source));
    let word = word_help(&source.text, cursor);
    let named =
        index.site_at(source, cursor).filter(|&(span, _)| word.is_none() || cursor < span.end);
    let (span, markdown) = match named {
        Some((span, site)) => {
            let statements = clauses(&index, site).map(|own| own.statement.of(&own.source.text));
            let lines: Vec<&str> = statements.flat_map(str::lines).collect();
            let mut code = lines[..lines.len().min(MOST_HOVER_LINES)].join("\n");
            if let Some(more) = lines.len().checked_sub(MOST_HOVER_LINES).filter(|&more| more > 0) {
                code += &format!("\n# and {}", counted(more, "more line"));
            }
            (span, format!("`{}`: {}\n\n```eqta\n{code}\n```", span.of(&source.text), site.noun))
        }
        None => {
            let (span, Help { usage, summary, example }) = word?;
            (
                span,
                format!("`{usage}`\n\n{}\n\n```eqta\n{example}\n```", summary.replace('*', "\\*")),
            )
        }
    };
    Some(
        json!({ "contents": { "kind": "markdown", "value": markdown }, "range": range(source, span) }),
    )
}

/// The help for the keyword, the operation or the sign under the cursor.
fn word_help(text: &str, cursor: u32) -> Option<(Span, Help)> {
    let mut statements = Statements::new(text, 0);
    while statements.begin().is_some_and(|start| start <= cursor) {
        let Some((token, span)) = statements.find(|(_, span)| cursor < span.end) else { continue };
        let word = Some(span.of(text)).filter(|_| span.start <= cursor)?;
        let is_applied = text[span.end as usize..].starts_with('(');
        let is_fixed = matches!(
            statements.before,
            None | Some((Token::Connective(_) | Token::Command(Command::Scan), _))
        );
        let help = match token {
            Token::Command(command) => command.help(),
            Token::View(view) => View::help(view),
            Token::Name if is_applied => Operation::parse(word)?.help(),
            Token::Name if !is_fixed => return None,
            Token::Quoted | Token::Open | Token::Close | Token::Comma => return None,
            _ => *view::help_entries(
                word.split([' ', '=']).next().filter(|_| token == Token::Rest).unwrap_or(word),
            )
            .first()?,
        };
        return Some((span, help));
    }
    None
}

/// The sites of the same thing as `site`.
fn clauses<'i>(index: &'i Index, site: &'i Site) -> impl Iterator<Item = &'i Site> {
    index.sites[site.first..].iter().filter(|own| own.first == site.first)
}

pub fn definition(open: &Open, source: &Arc<Source>, params: &Value) -> Option<Value> {
    let index = open.index(source);
    let (_, site) = index.site_at(source, offset(source, &params["position"])?)?;
    Some(clauses(&index, site).map(|own| open.location(&own.source, own.span)).collect())
}

pub fn references(open: &Open, source: &Arc<Source>, params: &Value) -> Option<Value> {
    let index = open.index(source);
    let (_, site) = index.site_at(source, offset(source, &params["position"])?)?;
    let wants_sites = params["context"]["includeDeclaration"].as_bool().unwrap_or(true);
    let mut found = Vec::new();
    for (source, span, number) in &index.uses {
        let own = &index.sites[*number];
        let is_site = own.span == *span && Arc::ptr_eq(&own.source, source);
        if own.first == site.first && (wants_sites || !is_site) {
            found.push(open.location(source, *span));
        }
    }
    Some(found.into())
}

pub fn completion(open: &Open, source: &Arc<Source>, params: &Value) -> Option<Value> {
    let cursor = offset(source, &params["position"])?;
    let (_, scope, _) = open.check(source, None, cursor);
    let folder = source.path.as_deref().map_or(Path::new(""), files::folder_of);
    let (start, candidates) = complete(&source.text[..cursor as usize], &scope, folder);
    let typed = range(source, Span::new(start as u32, cursor));
    let item = |candidate: &String| {
        let word = candidate.trim_end_matches([' ', '(', '{']);
        // These are the protocol's numbers for a variable, a function, a keyword and a constant.
        let (kind, help) = match Operation::parse(word) {
            _ if scope.bindings.contains_key(word) => (6, None),
            _ if scope.definitions.contains_key(word) => (3, None),
            Some(operation) if candidate.ends_with('(') => (3, Some(operation.help())),
            _ if candidate.ends_with([' ', '{']) => (14, view::help_entries(word).pop()),
            _ => (21, None),
        };
        let mut item = json!({ "label": word, "kind": kind, "textEdit": { "range": typed, "newText": candidate } });
        if let Some(help) = help {
            (item["detail"], item["documentation"]) = (help.usage.into(), help.summary.into());
        }
        item
    };
    let items = Vec::from_iter(candidates.iter().take(MOST_COMPLETIONS).map(item));
    Some(json!({ "isIncomplete": candidates.len() > items.len(), "items": items }))
}

pub fn outline(open: &Open, source: &Arc<Source>, _: &Value) -> Option<Value> {
    let mut entries = Vec::new();
    for site in open.index(source).sites.iter().filter(|site| Arc::ptr_eq(&site.source, source)) {
        // These are the protocol's numbers for a variable, a function and a namespace.
        let kind = match site.kind {
            SiteKind::Binding => 13,
            SiteKind::Definition | SiteKind::LaterClause => 12,
            SiteKind::Alphabet => 3,
            SiteKind::Symbol | SiteKind::Variable => continue,
        };
        let mut entry =
            json!({ "name": site.span.of(&source.text), "detail": site.noun, "kind": kind });
        (entry["range"], entry["selectionRange"]) =
            (range(source, site.statement), range(source, site.span));
        entries.push(entry);
    }
    Some(entries.into())
}

/// Each token is five numbers, and its place is given from that of the token before.
pub fn semantic_tokens(open: &Open, source: &Arc<Source>, _: &Value) -> Option<Value> {
    let (mut data, mut last_line, mut last_start) = (Vec::<u64>::new(), 0, 0);
    for (span, colour) in colours(source, &open.index(source)) {
        let units = |span: Span| span.of(&source.text).encode_utf16().count();
        let (lines, columns) = match source.line(span.start) - 1 - last_line {
            0 => (0, units(Span::new(last_start, span.start))),
            lines => (lines, line_and_column(source, span.start).1),
        };
        let kind = TOKEN_TYPES.iter().position(|&(own, _)| own == colour)?;
        data.extend([lines, columns as u64, units(span) as u64, kind as u64, 0]);
        (last_line, last_start) = (last_line + lines, span.start);
    }
    Some(Value::from_iter([("data", data)]))
}
