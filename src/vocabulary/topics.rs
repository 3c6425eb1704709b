//! What `help` covers beside single words.

use super::words;

words! {
    /// A part of the language.
    Topic {
        Expressions "expressions" => "a   f(E, F)   E + F   E .c F   E*c   ∅",
            "A constant, a symbol with its arguments, a union, a product, a closure, and the empty language.\n\
             E .c F puts trees of F in place of each c in E, and E*c does so again and again, starting from c.\n\
             A closure binds tightest and a union loosest. A tree is an expression of symbols alone.",
            "let Lists = cons(zero + one, list)*list .list nil\nenumerate 4 of Lists";
        Questions "questions" => "check QUESTION",
            "t in L, t not in L, L <= M, L == M, L != M\n\
             L is [not] empty, finite, universal, deterministic or complete",
            "check g(g(a))*a <= g(a)*a\ncheck g(a)*a is not finite";
        Automaton "automaton" => "automaton { RULES, final STATES }",
            "An automaton written out. Items part at commas, semicolons or line ends.\n\
             A rule from one state to another is an ε-rule, and is eliminated.",
            "build Odd = automaton { a -> even, g(even) -> odd, g(odd) -> even, final odd }\ncheck g(a) in Odd";
        Operations "operations" => "OPERATION(L, M)",
            "A language L or M is a name, an expression, an automaton written out, or an operation.",
            "show minimize(intersect(g(g(a))*a, g(g(g(a)))*a))";
        Views "views" => "show VIEW E",
            "A view is one stage of the construction. `explain E` shows them all, in order.",
            "show classes f(a, a)*a .a g(b)";
        Formats "formats" => "STATEMENT [as FORMAT] [to \"file\"]",
            "show, explain, enumerate, sample and scan write text, json, dot, svg, latex or html, and automata also \
             timbuk or tre. The file's extension picks the format.",
            "show equation(g(a)*a) as dot\nexplain g(a)*a to \"report.html\"";
        Limits "limits" => "set NAME VALUE",
            "Work that passes a limit ends with an error, and the session goes on. Each is also a flag.",
            "set max_rules 1000\nlist";
    }
}
