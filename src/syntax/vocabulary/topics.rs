//! What `help` covers beside single words.

use super::word::words;

words! {
    /// A part of the language.
    Topic {
        Expressions "expressions" => "a   f(E, F)   E + F   E .c F   E*c   ∅",
            "A constant, a symbol with its arguments, a union, a product, a closure, and the empty language.\n\
             E .c F puts trees of F in place of each c in E, and E*c does so again and again, starting from c.\n\
             A closure binds tightest and a union loosest. A tree is an expression of symbols alone.",
            "let Lists = cons(zero + one, list)*list .list nil\nenumerate 4 of Lists";
        Operators "operators" => "_   {E, F}   ~L   L & M   L - M",
            "Any tree, the union of some items, the other trees, the trees of both, and those of L alone.\n\
             Any language can stand inside an expression, and the result is then an automaton.\n\
             _ and ~ range over the current alphabet and all symbols of the statement.",
            "alphabet a, b, f/2\nenumerate 3 of f(_, a) & ~f({a, b}, _)";
        Grammar "grammar" => "grammar { X -> a | f(X, Y) }",
            "A regular tree grammar. Rules part at line ends or semicolons.\n\
             The names on the left are the nonterminals, and the first is the start unless `start X, Y` says otherwise.",
            "build Lists = grammar { List -> nil | cons(Nat, List); Nat -> 0 | s(Nat) }\ncheck cons(s(0), nil) in Lists";
        Unranked "unranked" => "S[NP[_*], (VP[_+] | _[])?]",
            "A node with any number of children: `,` is sequence, `|` is choice, and `*`, `+` and `?` repeat.\n\
             A child is a pattern, a leaf, a name, a nonterminal, or `_` for any tree. `_[…]` has any label, and `{a, b}[…]` one of those.\n\
             Labels need no declaration, and `_`, `~` and has-subtree range over all of them.",
            "check S[NP[she], VP[runs]] in S[NP[_*], VP[_*]]\nbuild Book = grammar { Book -> book[title, Part+]; Part -> part[(para | Part)*] }\ncheck book[title, part*] <= Book";
        Kinds "kinds" => "f(a, b)   S[NP, VP]   p[\"@id=n1\", \"=words\"]",
            "Trees are ranked, unranked with plain labels, or documents. What comes from a file has that file's kind.\n\
             What is typed is read as documents beside documents, and as plain labels beside a treebank.\n\
             Typed values that meet only each other are documents if a leaf is an attribute or a text, or a name has a namespace.",
            "check p[\"@id=n1\"] in p[\"@id\"]\ncheck \"@NP\"[a, b] in \"@NP\"[_*]";
        Homomorphism "homomorphism" => "homomorphism { g(x, y) -> f(y, x) }",
            "A rule for some symbols, whose arguments are the variables. The other symbols map to themselves.",
            "let H = homomorphism { g(x, y, z) -> f(x, y); a -> b }\nshow image(H, g(a, c, c))";
        Transducer "transducer" | "type-checking" | "baker" | "linear" | "nondeleting" | "total" | "input-alphabet" => "transducer { initial q; q(g(x)) -> h(q(x)); q(a) -> b }",
            "An automaton that writes a tree. With `initial` it is top-down. With `final` it is bottom-up, with rules such as `g(p(x)) -> q(h(x))`.\n\
             It is used in image(T, L), preimage(T, L) and compose(T, U). `check image(T, L) <= M` is answered for every T.\n\
             T is linear if no rule copies a variable, nondeleting if none drops one, and total if every left side has a rule.",
            "let T = transducer { initial q; q(g(x)) -> f(q(x), q(x)); q(a) -> a }\nexplain image(T, g(a))\ncheck image(T, g(a)*a) <= f(a, a)*a\ncheck T is linear";
        Xml "xml" => "import(\"old.dtd\", \"root\") <= import(\"new.dtd\", \"root\")",
            "A DTD or a RELAX NG schema is a language of documents. A \"no\" comes with a document, and `explain` lists every cause: see `help except`.\n\
             `scan \"doc.xml\" in L` validates a file, and `xml-document(\"doc.xml\")` is its tree.\n\
             An element's attributes are among its children, in any order: \"@id=a\", or \"@id\" for any value. Text is \"=words\", or \"#text\" for any.",
            "show a[\"@href=top\", \"=back\"] as xml\ncheck a[\"@href=top\", \"=back\"] in a[\"@*\"*, \"#text\"]";
        Except "except" | "causes" | "cause" | "compare" => "Old <= New except \"accepted.txt\"",
            "`explain Old <= New` lists every cause for which the schema New refuses documents of Old, each with an id.\n\
             With `except`, the inclusion holds if the file lists all those ids, one a line. `eqta-repl --compare OLD NEW` does the same in CI.",
            "let Old = schema { r -> element(r, optional(attribute(x, \"text\"))); start -> root(r) }\n\
             let New = schema { r -> element(r, empty()); start -> root(r) }\nexplain Old <= New";
        Namespaces "namespaces" | "namespace" => "image(namespaces { \"urn:v1\" -> \"urn:v2\" }, S)",
            "A RELAX NG schema or a document, moved to other namespaces. `none` is no namespace, and rules part at line ends or semicolons.",
            "show image(namespaces { none -> \"urn:v2\" }, doc[title]) as xml";
        Schema "schema" | "large" => "schema { r -> element(r, text()); start -> root(r) }",
            "A schema as `save` writes it, and as `show` prints a large one. It has a rule for each element, and for each pattern that is shared.\n\
             The patterns are element, attribute, data, text, empty, group, interleave, choice, optional and more.",
            "let S = schema { i -> element(item, text()); l -> element(list, more(i)); start -> root(l) }\ncheck list[item, item] in S";
        Rewriting "rewriting" => "rewriting { vars x; f(g(x)) -> g(x) }",
            "A term rewriting system. `vars` lists its variables, and rules part at line ends or semicolons.\n\
             It is used in `rewrite t by R`, `reducible(R)`, `irreducible(R)`, `reachable(R, L)` and `L is closed under R`.\n\
             If `reachable` does not end, see `help equations`.",
            "let R = rewriting { vars x; even(0) -> yes; even(s(s(x))) -> even(x) }\nrewrite even(s(s(0))) by R\ncheck irreducible(R) & even(s(0)*0) is empty";
        Equations "equations" => "equations { vars x; s(s(x)) = x }",
            "Terms that `reachable(R, L, Q)` need not tell apart, so that it ends.\n\
             The result still holds every reachable term, and may hold more: a term outside it is never reached.",
            "let R = rewriting { vars x; f(x) -> f(s(s(x))) }\nlet Q = equations { vars x; s(s(x)) = x }\nexplain reachable(R, f(a), Q)";
        Definitions "definitions" | "parameter" | "clause" | "call" | "recursion" => "let E(n) = VALUE",
            "A value with parameters. A lower-case one is a whole number, and a capitalised one any value.\n\
             A clause with a literal wins over a general one. Other names are fixed when a clause is written.",
            "let E(0) = a\nlet E(n) = f(b, E(n - 1)) + k_{2*n - 1}\nlet Twice(L) = f(L, L)\nshow Twice(E(1))";
        Loops "loops" | "turn" | "plot" => "for n in 1..4 { … } [as FORMAT] [to \"file\"]",
            "A loop goes through a range, or through the files of a pattern such as \"class/*.tre\".\n\
             With `as` or `to`, the results of all turns make one table. An SVG of `show sizes` is a plot.",
            "for n in 1..2 { show sizes f(a, a)^{n_a} } as text";
        Marking "marking" | "submission" => "assert import(file, \"Name\") == L, \"label\"",
            "`import` runs a .tre script in a session of its own, and gives one of its names. The script can print, read and write nothing.\n\
             In a loop with `as` or `to`, each file gets a row for each label, even if it is broken.",
            "let Ans = g(g(a))*a\nsave \"ann.tre\"\nfor file in \"*.tre\" { check import(file, \"Ans\") == g(a)*a, \"exercise 1\" } as text";
        Questions "questions" => "check QUESTION",
            "t in L, t not in L, L <= M, L >= M, L == M, L != M\n\
             L is [not] empty, finite, infinite, universal, path-closed or closed under R\n\
             A is [not] deterministic, top-down deterministic, complete, minimal, unambiguous or isomorphic to B\n\
             T is [not] deterministic, linear, nondeleting or total",
            "check g(g(a))*a <= g(a)*a\ncheck g(a)*a is not finite";
        Automaton "automaton" => "automaton { a -> q, f(q, q) -> q, final q }",
            "An automaton written out. Items part at commas, semicolons or line ends.\n\
             A rule from one state to another is an ε-rule, and is eliminated.\n\
             With `initial q` it is top-down, with rules such as `q(f(x, y)) -> f(p(x), r(y))` or `q -> f(p, r)`.\n\
             A state may be a set {p, r} or a tuple (s, t), and `_` stands for every state. Rules such as `list[i+] -> l` make a hedge automaton.",
            "build Odd = automaton { a -> even, g(even) -> odd, g(odd) -> even, final odd }\ncheck g(a) in Odd";
        Operations "operations" => "OPERATION(L, M)",
            "A language L or M is a name, an expression, a grammar, an automaton written out, or an operation.",
            "show minimize(intersect(g(g(a))*a, g(g(g(a)))*a))";
        Views "views" => "show VIEW E",
            "A view is one stage of the construction. `explain E` shows them all, in order.",
            "show classes f(a, a)*a .a g(b)";
        Signs "signs" => "help SIGN",
            "Each sign has a page, under its name and as it is written. So has each notion of the manual, as in `help top-down`.",
            "help .c\nhelp deterministic";
        Formats "formats" => "STATEMENT [as FORMAT] [to \"file\"]",
            "show, explain, enumerate, sample and scan write text, json, dot, svg, tikz, latex, html or csv, and automata also \
             timbuk, rtg or tre, trees sexp or xml, and a comparison of schemas markdown. The file's extension picks the format.",
            "show equation(g(a)*a) as dot\nexplain g(a)*a to \"report.html\"";
        Limits "limits" => "set NAME VALUE",
            "Work that passes a limit ends with an error, and the session goes on. Each is also a flag.",
            "set max_rules 1000\nlist";
    }
}
