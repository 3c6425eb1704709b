//! The stages of the construction that `show` can print.

use super::word::words;

words! {
    /// What may follow `show`.
    View {
        Syntax "syntax" => "show syntax E", "the syntax tree", "show syntax f(a, a)*a .a b";
        Linear "linear" => "show linear E",
            "the expression with its positions numbered", "show linear f(g(a), g(a))*a";
        Positions "positions" => "show positions E",
            "the positions and their ranks, with size and width", "show positions f(g(a), g(a))*a";
        Zpc "zpc" => "show zpc E",
            "the syntax tree with its γ links, and Γ of each position", "show zpc f(a, a)*a .a g(b)";
        First "first" => "show first E",
            "what can stand at the root of a tree", "show first f(a, a)*a .a g(b)";
        Follow "follow" => "show follow E",
            "what can stand under each argument of each position", "show follow f(a, a)*a .a g(b)";
        Derivatives "derivatives" => "show derivatives E [by f g]",
            "the partial derivatives of every state, or those by one word",
            "show derivatives f(g(a), b)*b\nshow derivatives f(g(a), b)*b by f g";
        Continuations "continuations" => "show continuations E",
            "the k-C-continuations", "show continuations f(a, a)*a .a g(b)";
        Subexpressions "subexpressions" => "show subexpressions E",
            "the syntax tree as an acyclic word automaton", "show subexpressions f(g(a), g(a))";
        SubexpressionsMin "subexpressions_min" => "show subexpressions_min E",
            "that automaton after Revuz's minimisation", "show subexpressions_min f(g(a), g(a))";
        Psi "psi" => "show psi E",
            "the number ψ of each distinct subexpression", "show psi f(g(a), g(a))";
        Pseudo "pseudo" => "show pseudo E",
            "the k-pseudo-continuations", "show pseudo f(a, a)*a .a g(b)";
        Paths "paths" => "show paths E",
            "the word automaton B that spells the pseudo-continuations", "show paths f(a, a)*a .a g(b)";
        PathsFree "paths_free" => "show paths_free E",
            "B without ε-transitions", "show paths_free f(a, a)*a .a g(b)";
        PathsMin "paths_min" => "show paths_min E",
            "B after Revuz's minimisation", "show paths_min f(a, a)*a .a g(b)";
        Classes "classes" => "show classes E",
            "the classes of equal continuations", "show classes f(a, a)*a .a g(b)";
        Marked "marked" => "show marked E",
            "the k-C-continuation automaton over positions", "show marked f(a, a)*a .a g(b)";
        Quotient "quotient" => "show quotient E",
            "the automaton of the classes, with those that are not coaccessible marked",
            "show quotient a .b g(c)";
        Stats "stats" => "show stats L",
            "the sizes of an expression or automaton", "show stats f(a, a)*a\nshow stats minimize(f(a, a)*a)";
        Grammar "grammar" => "show grammar L", "any language as a grammar, which reads back", "show grammar f(a, a)*a - a";
        Table "table" => "show table L", "the rules as tables, with a grid for each binary symbol", "show table minimize(f(a, b)*b)";
        Elimination "elimination" => "show elimination L", "an expression for the language, growing as each state goes",
            "show elimination automaton { a -> p, g(p) -> q, g(q) -> p, h(q) -> q, final p }";
        Sizes "sizes" => "show sizes E", "the states and rules of every construction", "show sizes f(a, a)*a + f(a, a)*a";
        TopDown "top-down" => "show top-down L", "any automaton with its rules from the root down; `explain top-down t in L` shows a run that way",
            "show top-down f(a, b)*b\nexplain top-down f(a, b) in f(a, b)*b";
        BottomUp "bottom-up" => "show bottom-up L", "an automaton with its rules from the leaves up, however it was written",
            "show bottom-up automaton { initial q; q -> f(q, q); q -> a }";
        Yield "yield" => "show yield L", "the context-free grammar of the words that the leaves spell", "show yield f(a, c, b)*c .c f(a, m, b)";
    }
}

impl View {
    /// Whether it is a view of any language. The others need a plain expression.
    pub fn takes_language(self) -> bool {
        use View::*;
        matches!(self, Grammar | Table | Elimination | Stats | TopDown | BottomUp | Yield)
    }

    /// Whether `show VIEW (E)` is the view. For a newer one it has always been a tree.
    pub fn takes_group(self) -> bool {
        self as usize <= View::Stats as usize
    }
}
