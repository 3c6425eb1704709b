//! The operations on languages. One added later gets a hyphen in its name, so that it cannot
//! change the meaning of a script that uses the same word as a symbol.

use super::{Word, nearest, words};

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
            "an automaton from a Timbuk or VTF file",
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
    }
}

impl Operation {
    /// How many operands it takes.
    pub fn arity(self) -> std::ops::RangeInclusive<u32> {
        match self {
            Operation::Union | Operation::Intersect | Operation::Difference => 2..=2,
            Operation::Import => 1..=2,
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
            typed.ends_with("tion") && stems.any(|stem| typed.starts_with(stem))
        };
        nearest(typed, Operation::names())
            .or_else(|| Operation::ALL.iter().find(has_stem).map(|found| found.name()))
    }
}
