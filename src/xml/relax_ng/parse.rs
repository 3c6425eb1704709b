//! Turns the elements of a schema, and of the files that it names, into one graph of patterns.
//!
//! Abbreviations are spelled out on the way, so later steps meet fewer kinds of pattern:
//!
//! ```text
//! optional p      choice(p, empty)
//! zeroOrMore p    choice(oneOrMore(p), empty)
//! mixed p         interleave(p, text)
//! ```

use super::compact;
use super::context::{Context, Meter, NAMESPACE, identifier, misplaced, no_more, required, some};
use super::data::{data, value};
use super::grammar::{Combine, Component, Definitions, START, combined, link, overridden};
use super::graph::{Graph, NodeKind, VertexId, add};
use super::names::name_of;
use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::xml::read::document::{Node, Tree};
use crate::xml::read::locate::{Address, Resolver};
use rustc_hash::FxHashMap;
use std::path::Path;
use std::rc::Rc;

#[rustfmt::skip]
const PATTERNS: [&str; 19] = [
    "element", "attribute", "group", "interleave", "choice", "optional", "zeroOrMore", "oneOrMore", "list",
    "mixed", "ref", "parentRef", "empty", "text", "value", "data", "notAllowed", "externalRef", "grammar",
];
/// The elements that a grammar may hold. An `include` may hold all but the last.
const COMPONENTS: [&str; 4] = ["start", "define", "div", "include"];

/// Reads a schema, and returns its graph and its start vertex.
pub fn parse(
    path: &Path,
    bytes: &[u8],
    resolver: &mut Resolver,
    budget: &Budget,
) -> Result<(Graph, VertexId), Diagnostic> {
    let mut parser = Parser {
        is_compact: compact::is_compact(bytes),
        graph: Graph::new(),
        grammars: Vec::new(),
        resolver,
        budget,
        files: FxHashMap::default(),
        open: Vec::new(),
    };
    let base = Address::File(path.to_owned()).into();
    let meter = &Meter::new(budget);
    let context =
        Context { meter, ns: "", library: "", base, grammar: None, parent: None, depth: 0 };
    let start = parser.file(&parser.tree(path, bytes)?, &context, Parser::pattern)?;
    link(&mut parser.graph, &parser.grammars)?;
    Ok((parser.graph, start))
}

struct Parser<'p, 'r> {
    /// All the files of a schema are in the syntax of the first.
    is_compact: bool,
    graph: Graph,
    grammars: Vec<Definitions>,
    resolver: &'p mut Resolver<'r>,
    budget: &'p Budget,
    files: FxHashMap<Address, Rc<Tree>>,
    /// The files that are being read, to catch one that includes itself.
    open: Vec<Address>,
}

/// How the root of a file is read.
type Read<P, T> = for<'a> fn(&mut P, Node<'a>, &Context<'a>) -> Result<T, Diagnostic>;

impl Parser<'_, '_> {
    fn pattern<'a>(&mut self, node: Node<'a>, outer: &Context<'a>) -> Result<VertexId, Diagnostic> {
        if !PATTERNS.contains(&node.local()) {
            return Err(misplaced(node, "a pattern", &PATTERNS));
        }
        let context = &outer.enter(node)?;
        self.budget.spend(16)?;
        let mut children = node.children();
        let (kind, operands) = match node.local() {
            "grammar" => return self.grammar(node, context),
            "externalRef" => return self.external(node, context, Parser::pattern),
            "empty" => (NodeKind::Empty, vec![]),
            "text" => (NodeKind::Text, vec![]),
            "notAllowed" => (NodeKind::NotAllowed, vec![]),
            "value" => (value(node, context)?, vec![]),
            "data" => self.data(node, context)?,
            "ref" => (reference(node, context.grammar)?, vec![]),
            "parentRef" => (reference(node, context.parent)?, vec![]),
            "attribute" => self.attribute(node, context)?,
            "element" => {
                let name = name_of(node, &mut children, context)?;
                (
                    NodeKind::Element(name),
                    vec![self.joined(NodeKind::Group, node, children, context)?],
                )
            }
            "group" => return self.joined(NodeKind::Group, node, children, context),
            "choice" => return self.joined(NodeKind::Choice, node, children, context),
            "interleave" => return self.joined(NodeKind::Interleave, node, children, context),
            _ => {
                let body = self.joined(NodeKind::Group, node, children, context)?;
                self.unary(node, body)
            }
        };
        Ok(self.add(kind, operands, node))
    }

    /// Applies the operator that `node` names to `body`. The last case is `zeroOrMore`.
    fn unary(&mut self, node: Node, body: VertexId) -> (NodeKind, Vec<VertexId>) {
        let mut add = |kind, children| self.add(kind, children, node);
        match node.local() {
            "list" => (NodeKind::List, vec![body]),
            "oneOrMore" => (NodeKind::OneOrMore, vec![body]),
            "mixed" => (NodeKind::Interleave, vec![body, add(NodeKind::Text, vec![])]),
            "optional" => (NodeKind::Choice, vec![body, add(NodeKind::Empty, vec![])]),
            _ => (
                NodeKind::Choice,
                vec![add(NodeKind::OneOrMore, vec![body]), add(NodeKind::Empty, vec![])],
            ),
        }
    }

    /// Reads one or more patterns, and joins them by `operator` if they are several.
    fn joined<'a>(
        &mut self,
        operator: NodeKind,
        node: Node,
        children: impl Iterator<Item = Node<'a>>,
        context: &Context<'a>,
    ) -> Result<VertexId, Diagnostic> {
        let mut operands = Vec::new();
        for child in some(node, children, "a pattern")? {
            operands.push(self.pattern(child, context)?);
        }
        Ok(if let [only] = operands[..] { only } else { self.add(operator, operands, node) })
    }

    fn attribute<'a>(
        &mut self,
        node: Node<'a>,
        context: &Context<'a>,
    ) -> Result<(NodeKind, Vec<VertexId>), Diagnostic> {
        let mut children = node.children();
        let name = name_of(node, &mut children, context)?;
        let content = match children.next() {
            Some(child) => self.pattern(child, context)?,
            None => self.add(NodeKind::Text, vec![], node),
        };
        no_more(node, children)?;
        Ok((NodeKind::Attribute(name), vec![content]))
    }

    fn data<'a>(
        &mut self,
        node: Node<'a>,
        context: &Context<'a>,
    ) -> Result<(NodeKind, Vec<VertexId>), Diagnostic> {
        let mut children = node.children().peekable();
        let params: Vec<_> =
            std::iter::from_fn(|| children.next_if(|child| child.local() == "param")).collect();
        let except = children.next_if(|child| child.local() == "except");
        no_more(node, children)?;
        let kind = data(node, &params, context)?;
        let Some(except) = except else { return Ok((kind, vec![])) };
        Ok((
            kind,
            vec![self.joined(
                NodeKind::Choice,
                except,
                except.children(),
                &context.enter(except)?,
            )?],
        ))
    }

    fn grammar<'a>(&mut self, node: Node<'a>, outer: &Context<'a>) -> Result<VertexId, Diagnostic> {
        let grammar = self.grammars.len();
        self.grammars.push(Definitions::default());
        let context = Context { grammar: Some(grammar), parent: outer.grammar, ..outer.clone() };
        let components = self.components(node, &COMPONENTS, &context)?;
        self.grammars[grammar] = combined(components, &mut self.graph)?;
        self.grammars[grammar].get(START).copied().ok_or_else(|| {
            node.error("this grammar has no `start`")
                .help("if it is a module, import the schema that includes it")
        })
    }

    fn components<'a>(
        &mut self,
        parent: Node<'a>,
        allowed: &[&str],
        outer: &Context<'a>,
    ) -> Result<Vec<Component>, Diagnostic> {
        let mut components = Vec::new();
        for node in parent.children() {
            if !allowed.contains(&node.local()) {
                return Err(misplaced(node, "a definition", allowed));
            }
            let context = &outer.enter(node)?;
            match node.local() {
                "div" => components.extend(self.components(node, allowed, context)?),
                "include" => {
                    let included = self.external(node, context, Parser::included)?;
                    // A compact `inherit = p` is for the included file alone, as jing and trang
                    // have it. The definitions in the braces keep the namespace around them.
                    let ns = if self.is_compact { outer.ns } else { context.ns };
                    let within = Context { ns, ..context.clone() };
                    let own = self.components(node, &COMPONENTS[..3], &within)?;
                    components.extend(overridden(included, own, &mut self.graph)?);
                }
                _ => components.push(self.definition(node, context)?),
            }
        }
        Ok(components)
    }

    fn definition<'a>(
        &mut self,
        node: Node<'a>,
        context: &Context<'a>,
    ) -> Result<Component, Diagnostic> {
        let name = if node.local() == "start" {
            no_more(node, node.children().skip(1))?;
            START
        } else {
            identifier(node, "name")?
        };
        let (combine, first) = (Combine::of(node)?, self.graph.len());
        let body = self.joined(NodeKind::Group, node, node.children(), context)?;
        Ok(Component {
            name: name.into(),
            combine,
            body,
            vertices: first..self.graph.len(),
            place: node.place(),
        })
    }

    fn included<'a>(
        &mut self,
        root: Node<'a>,
        outer: &Context<'a>,
    ) -> Result<Vec<Component>, Diagnostic> {
        if root.local() != "grammar" {
            return Err(root
                .error("an included file must hold a `grammar`")
                .help("use `externalRef` for a pattern"));
        }
        self.components(root, &COMPONENTS, &outer.enter(root)?)
    }

    /// Reads the file that the `href` of `node` names.
    fn external<T>(
        &mut self,
        node: Node,
        context: &Context,
        read: Read<Self, T>,
    ) -> Result<T, Diagnostic> {
        let href = required(node, "href")?;
        if href.contains('#') {
            return Err(node.error("`href` may not have a fragment"));
        }
        let tree = self
            .load(href, &context.base)
            .map_err(|error| node.place().label(error, "named here"))?;
        let base = Address::File(tree.source.path.clone().unwrap_or_default());
        if self.open.contains(&base) {
            return Err(node.error(format!("{base} includes itself")));
        }
        // Another file inherits `ns`, but not the datatype library.
        self.file(&tree, &Context { library: "", base: base.into(), ..*context }, read)
    }

    fn tree(&self, path: &Path, bytes: &[u8]) -> Result<Tree, Diagnostic> {
        let read = if self.is_compact { compact::read } else { Tree::read };
        read(path, bytes, self.budget)
    }

    fn load(&mut self, href: &str, base: &Address) -> Result<Rc<Tree>, Diagnostic> {
        let address = base.join(href);
        if !self.files.contains_key(&address) {
            let (path, bytes) = self.resolver.load(None, href, base)?;
            let tree = self.tree(&path, &bytes)?;
            self.files.insert(address.clone(), tree.into());
        }
        Ok(Rc::clone(&self.files[&address]))
    }

    fn file<T>(
        &mut self,
        tree: &Tree,
        context: &Context,
        read: Read<Self, T>,
    ) -> Result<T, Diagnostic> {
        if tree.root().uri() != NAMESPACE {
            return Err(tree
                .root()
                .error(format!("the root of a schema must be in the namespace {NAMESPACE}")));
        }
        context.meter.charge(tree.words)?;
        self.open.push(Address::clone(&context.base));
        let result = read(self, tree.root(), context);
        self.open.pop();
        result
    }

    fn add(&mut self, kind: NodeKind, children: Vec<VertexId>, node: Node) -> VertexId {
        add(&mut self.graph, kind, children, node.place())
    }
}

fn reference(node: Node, grammar: Option<usize>) -> Result<NodeKind, Diagnostic> {
    let name = identifier(node, "name")?.to_owned();
    let grammar = grammar
        .ok_or_else(|| node.error(format!("this `{}` has no grammar to refer to", node.local())))?;
    Ok(NodeKind::Reference { grammar, name })
}
