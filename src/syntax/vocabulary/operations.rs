//! The operations on languages. One added later gets a hyphen in its name, or takes a newer kind of
//! value first, so that it cannot change the meaning of a script that uses the same word as a
//! symbol.

use super::word::{Word, words};
use crate::base::nearest;

use crate::automaton::Boolean;
use crate::construction::Construction;
use crate::term::name::is_operation_word;

words! {
    /// A name that is applied to languages.
    Operation {
        Equation "equation" => "equation(E)",
            "the equation automaton, by the k-C-continuation algorithm",
            "show equation(f(a, a)*a .a b)";
        Derivative "derivative" => "derivative(E)",
            "the same automaton, from the definition by partial derivatives",
            "show derivative(f(a, a)*a .a b)";
        Continuation "continuation" => "continuation(E)",
            "the k-C-continuation automaton: a state for ε and for each argument of each position",
            "show continuation(f(a, a)*a .a b)";
        Quotient "quotient" => "quotient(E)",
            "the k-C-continuation automaton with equal continuations merged, coaccessible or not",
            "show quotient(a .b g(c))";
        Position "position" => "position(E)",
            "the k-position automaton",
            "show position(f(a, a)*a .a b)";
        Follow "follow" => "follow(E)",
            "the k-position automaton with equal Follow sets merged",
            "show follow(f(a, a)*a .a b)";
        Import "import" => "import(\"file\"[, \"Name\"])",
            "an automaton (Timbuk, VTF, RTG), a schema (DTD, RELAX NG), a rewriting system (ARI, TRS), a transducer (Tiburon), or a name of a .tre script",
            "show equation(g(a)*a) to \"g.tmb\"\nbuild A = import(\"g.tmb\")";
        Union "union" => "union(L, M)", "the trees of either language",
            "enumerate 3 of union(g(a), h(a))";
        Intersect "intersect" => "intersect(L, M)", "the trees of both languages",
            "enumerate 2 of intersect(g(g(a))*a, g(g(g(a)))*a)";
        Difference "difference" => "difference(L, M)", "the trees of L that are not in M",
            "enumerate 2 of difference(g(a)*a, g(g(a))*a)";
        Complement "complement" => "complement(L)", "the other trees over L's alphabet",
            "enumerate 2 of complement(g(g(a))*a)";
        Trim "trim" => "trim(L)", "the states that some accepting run uses",
            "show trim(f(a, ∅) + g(a))";
        Determinize "determinize" | "determinise" => "determinize(L)",
            "the automaton of the reachable, non-empty sets of states",
            "show determinize(f(a, a + b) + f(b, a))";
        Complete "complete" => "complete(L)",
            "a rule for every symbol and tuple of states, with a sink if one is needed",
            "show complete(g(a))";
        Minimize "minimize" | "minimise" => "minimize(L)",
            "the minimal deterministic automaton, without a sink",
            "show minimize(g(a)*a + g(g(a))*a)";
        Reduce "reduce" => "reduce(L)", "a smaller nondeterministic automaton, by simulation",
            "show reduce(position(g(a)*a + g(a)*a))";
        Expression "expression" => "let E = expression(L)", "an expression for the language",
            "let E = expression(automaton { a -> p, g(p) -> q, g(q) -> p, final q })\nshow E";
        HasSubtree "has-subtree" => "has-subtree(L)", "the trees with a subtree in L, the tree itself included",
            "check f(a, g(g(b))) in has-subtree(g(b))";
        PathClosure "path-closure" => "path-closure(L)", "the trees whose paths are all paths of trees of L",
            "enumerate 4 of path-closure({f(a, b), f(b, a)})";
        SmallestTree "smallest-tree" => "smallest-tree(L)", "a smallest tree of the language, as a tree",
            "let t = smallest-tree(g(a)*a - g(g(a))*a)\nshow t";
        FromStepwise "from-stepwise" => "from-stepwise(A)", "the unranked language of an automaton whose binary symbol adds a child",
            "show from-stepwise(automaton { list -> l, item -> i, add(l, i) -> l, final l })";
        RandomExpression "random-expression" => "random-expression(N, SEED)", "a plain expression of N nodes over the current alphabet",
            "alphabet a, b, g/1, f/2\nshow sizes random-expression(30, 1)";
        Image "image" => "image(T, L)", "what a linear transducer or homomorphism makes of L, or any of a finite L",
            "let Mirror = homomorphism { f(x, y) -> f(y, x) }\nenumerate 3 of image(Mirror, f(a, b)*b)";
        Preimage "preimage" => "preimage(T, L)", "the trees for which a transducer or homomorphism has an output in L",
            "let Twice = homomorphism { g(x) -> f(x, x) }\nenumerate 2 of preimage(Twice, f(a, a)*a)";
        Compose "compose" => "compose(T, U)", "the transducer that does T and then U, under Baker's conditions",
            "let T = transducer { initial q; q(g(x)) -> h(q(x)); q(a) -> a }\nshow compose(T, homomorphism { h(x) -> f(x, x) })";
        XmlDocument "xml-document" => "xml-document(\"file\")", "an XML file, or a typed tree, as a document; see `help xml`",
            "show doc[title[\"=Trees\"]] to \"doc.xml\"\ncheck xml-document(\"doc.xml\") in has-subtree(title[_*])";
        WithoutAttribute "without-attribute" => "without-attribute(L, \"name\")", "the documents of L, with that attribute erased",
            "check without-attribute(doc[\"@version=1\", p*], \"version\") == doc[p*]";
        Reducible "reducible" => "reducible(R)", "the trees that a rewriting system can rewrite",
            "let R = rewriting { vars x; not(not(x)) -> x; not(true) -> false }\nenumerate 3 of reducible(R)";
        Irreducible "irreducible" => "irreducible(R)", "the normal forms of a rewriting system",
            "let R = rewriting { vars x; not(not(x)) -> x; not(true) -> false }\nenumerate 5 of irreducible(R)";
        Reachable "reachable" => "reachable(R, L[, Q])", "all that the trees of L rewrite to; equations Q make it end, and may add more",
            "let R = rewriting { vars x; f(x) -> f(s(s(x))) }\nlet Q = equations { vars x; s(s(x)) = x }\ncheck f(s(a)) not in reachable(R, f(a), Q)";
    }
}

impl Operation {
    /// Whether its name alone tells it from a symbol, as the first release's names do.
    pub fn is_plain_word(self) -> bool {
        is_operation_word(self.name())
    }

    /// It is an operation only with a first operand that is no language, and a symbol otherwise.
    pub fn needs_newer_operand(self) -> bool {
        self.takes_mapping() || self.takes_system()
    }

    /// Whether its first operand is a transducer or a homomorphism.
    pub fn takes_mapping(self) -> bool {
        matches!(self, Operation::Image | Operation::Preimage | Operation::Compose)
    }

    pub fn boolean(self) -> Option<Boolean> {
        match self {
            Operation::Union => Some(Boolean::Union),
            Operation::Intersect => Some(Boolean::Intersection),
            Operation::Difference => Some(Boolean::Difference),
            _ => None,
        }
    }

    pub fn construction(self) -> Option<Construction> {
        Some(match self {
            Operation::Equation => Construction::Equation,
            Operation::Derivative => Construction::Derivative,
            Operation::Continuation => Construction::Continuation,
            Operation::Quotient => Construction::Quotient,
            Operation::Position => Construction::Position,
            Operation::Follow => Construction::Follow,
            _ => return None,
        })
    }

    /// Whether the languages that it takes must be ranked ones.
    pub fn is_ranked_only(self) -> bool {
        use Operation::*;
        matches!(self, Expression | PathClosure | Image | Preimage | FromStepwise)
            || self.takes_system()
            || self.construction().is_some()
    }

    /// Whether its result is unranked, whatever it is given.
    pub fn gives_unranked(self) -> bool {
        matches!(
            self,
            Operation::FromStepwise | Operation::XmlDocument | Operation::WithoutAttribute
        )
    }

    pub fn takes_system(self) -> bool {
        matches!(self, Operation::Reducible | Operation::Irreducible | Operation::Reachable)
    }

    /// How many operands it takes.
    pub fn arity(self) -> std::ops::RangeInclusive<u32> {
        match self {
            Operation::Union
            | Operation::Intersect
            | Operation::Difference
            | Operation::Image
            | Operation::Preimage
            | Operation::Compose
            | Operation::WithoutAttribute
            | Operation::RandomExpression => 2..=2,
            Operation::Import | Operation::FromStepwise => 1..=2,
            Operation::Reachable => 2..=3,
            _ => 1..=1,
        }
    }

    /// The one that papers and other tools call by this short word.
    pub fn shorthand(word: &str) -> Option<Operation> {
        Some(match word {
            "det" | "dfa" | "dfta" | "determ" | "deterministic" => Operation::Determinize,
            "min" | "minim" | "minimal" => Operation::Minimize,
            "comp" | "compl" | "cmpl" => Operation::Complement,
            "inter" | "isect" => Operation::Intersect,
            "diff" => Operation::Difference,
            "nfa" | "nfta" | "aut" | "automaton" => Operation::Equation,
            "expr" | "regex" | "regexp" => Operation::Expression,
            _ => return None,
        })
    }

    /// The one that `typed` is a slip for, or the noun of, as `intersection` is.
    pub fn near_miss(typed: &str) -> Option<&'static str> {
        let has_stem = |operation: &&Operation| {
            let mut stems = operation.spellings().iter().map(|name| name.trim_end_matches('e'));
            typed.ends_with("tion")
                && operation.is_plain_word()
                && stems.any(|stem| typed.starts_with(stem))
        };
        nearest(
            typed,
            Operation::ALL
                .iter()
                .filter(|found| !found.needs_newer_operand())
                .map(|found| found.name()),
        )
        .or_else(|| Operation::ALL.iter().find(has_stem).map(|found| found.name()))
    }
}
