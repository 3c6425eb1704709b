//! The signs of the language, and the notions that the manual names. These are for `help` alone.

use super::word::words;

words! {
    /// A sign, by its name and by the ways to write it.
    Sign {
        Product "product" | ".c" | "." | "·" | "⋅" | "\\cdot" | "substitution" | "subscript" => "E .c F",
            "The trees of E, with a tree of F in place of each leaf c. Each leaf gets a choice of its own.",
            "enumerate 4 of f(c, c) .c (a + b)";
        Closure "closure" | "*c" | "*" | "∗" | "^*" | "star" => "E*c",
            "The leaf c, and all that comes of putting trees of E in its place, again and again.\n\
             Between [ and ], a star takes no constant, and repeats its item any number of times.",
            "enumerate 3 of g(c)*c\ncheck list[a, a] in list[a*]";
        Power "iterated-product" | "^" | "^{n_c}" | "power" => "L^{n_c}",
            "The closure of L, cut off after n steps. L^{0_c} is c, and L^{(n+1)_c} is L^{n_c} + L .c L^{n_c}.",
            "enumerate 5 of g(c)^{2_c}";
        Sum "sum" | "+" | "|" | "∪" | "choice" => "E + F",
            "The trees of either side. Between [ and ] that is written |, and + repeats its item at least once.",
            "enumerate 2 of a + g(a)\ncheck list[a, b] in list[(a | b)+]";
        Intersection "intersection" | "&" | "∩" | "∧" | "\\cap" => "L & M", "The trees of both languages.",
            "enumerate 2 of g(g(a))*a & g(g(g(a)))*a";
        Minus "minus" | "-" | "∖" | "\\setminus" => "L - M", "The trees of L that are not in M.",
            "enumerate 2 of g(a)*a - g(g(a))*a";
        Negation "negation" | "~" | "¬" | "\\neg" => "~L",
            "The trees that are not in L, over the current alphabet and all symbols of the statement.",
            "alphabet a, b, g/1\nenumerate 2 of ~(g(a)*a)";
        Any "any" | "_" | "any-tree" | "wildcard" => "_",
            "Any tree, over the current alphabet and all symbols of the statement. Before [ it is any label, and in an automaton's rule every state.",
            "check f(a, g(b)) in f(_, g(_))\ncheck NP[the, cat] in _[the, _]";
        EmptySet "empty-language" | "∅" | "{}" | "\\emptyset" => "∅", "The language without any tree.", "check f(a, ∅) is empty";
        Braces "set-of-trees" | "{" | "}" | "{…}" | "braces" => "{E, F}",
            "The union of the items. Before [ it is any one of those labels.", "enumerate 2 of {a, g(a)}";
        Brackets "brackets" | "(" | ")" | "()" | "arguments" => "f(E, F)   (E)",
            "After a symbol, round brackets hold its arguments. Elsewhere they group.", "enumerate 2 of f(a, (b + c))";
        Content "content-model" | "[" | "]" | "[]" | "," | "?" | "sequence" | "repetition" | "optional" => "S[NP, VP?]",
            "What the children of an unranked node may be: , is a sequence and | a choice, and *, + and ? repeat.",
            "check S[NP] in S[NP, VP?]";
        Placeholder "placeholder" | "@" | "□" | "hole" => "@1   @x   □",
            "A constant that belongs to no alphabet. A product must replace it before the expression is used.",
            "enumerate 2 of f(@1, @1)*@1 .@1 a";
        Arrow "arrow" | "->" | "→" | "::=" | "rule" | "transition" | "production" => "left -> right",
            "A rule of an automaton, a grammar, a homomorphism or a rewriting system.",
            "show automaton { a -> q, g(q) -> q, final q }";
        Assignment "binding" | "=" | "name" => "let E = VALUE",
            "Gives a value a name. Languages are compared with ==.", "let E = g(a)*a\ncheck E == E + a";
        Membership "membership" | "in" | "not" | "∈" | "∉" => "t in L   t not in L",
            "Asks whether L has the tree t. A \"no\" says where every run fails.", "check g(a) in g(a)*a\ncheck b not in g(a)*a";
        Inclusion "inclusion" | "<=" | ">=" | "⊆" | "⊇" | "subset" | "antichain" => "L <= M   M >= L",
            "Asks whether M has every tree of L. A \"no\" comes with a tree of L that M lacks.", "check g(a)*a <= g(g(a))*a";
        Equality "equivalence" | "==" | "!=" | "≠" | "equality" => "L == M   L != M",
            "Asks whether two languages have the same trees. If not, a tree of just one of them is given.",
            "check g(a)*a == a + g(g(a)*a)";
        Quotes "quotes" | "\"" | "path" => "\"any name\"",
            "A quoted name is always a symbol, and a quote inside it is doubled. A path is quoted too, and starts at its script's folder.",
            "check \"+\"(x, y) in \"+\"(_, _)";
        Comment "comment" | "#" | "//" | ";" | "script" | "statement" => "STATEMENT; STATEMENT   # a comment",
            "A statement ends at a ; or at the end of its line, unless a bracket is open. A comment runs from # or // to the end of the line.",
            "let E = g(a)*a; show E  # two statements";
        Rank "rank" | "/" | ":" | "arity" | "symbol" | "constant" | "ranked" => "f/2",
            "A symbol has a rank, which is its number of arguments. A constant has rank 0.", "alphabet a/0, g/1, f/2";
        Range "range" | ".." => "FIRST..LAST", "The numbers that a loop goes through, with both ends.",
            "for n in 1..3 { show k_{n} }";
        Computed "computed-name" | "_{" | "k_{n}" | "arithmetic" | "number" => "k_{2*n - 1}",
            "A name with a number in it. A number is made of digits and number variables, with +, - and *.",
            "for n in 1..3 { show k_{2*n - 1} }";
    }
}

words! {
    /// A notion of the manual that is no statement, operation or view.
    Notion {
        Empty "empty" | "emptiness" | "is" => "L is [not] empty",
            "Whether L has no tree. A \"no\" comes with a smallest one.", "check g(a)*a & b is empty";
        Finite "finite" | "infinite" | "pump" | "pumping" => "L is [not] finite",
            "Whether L has finitely many trees. If not, a pump is given: an expression for an infinite part of L.",
            "check g(a)*a is finite";
        Universal "universal" | "universality" => "L is [not] universal",
            "Whether L has every tree over its alphabet.", "check g(a)*a is universal";
        Deterministic "deterministic" | "nondeterministic" | "determinism" | "determinisation" | "subset-construction" => "L is [not] deterministic",
            "Whether no two rules have the same left side, read from the leaves up. `determinize(L)` makes it so.",
            "check f(a, b) + f(a, c) is deterministic\ncheck determinize(f(a, b) + f(a, c)) is deterministic";
        TopDownDeterministic "top-down-deterministic" => "A is [not] top-down deterministic",
            "Whether there is at most one initial state, and no state has two rules for one symbol, read from the root down.",
            "check {f(a, b), f(b, a)} is top-down deterministic";
        Minimal "minimal" => "A is [not] minimal",
            "Whether A is deterministic, with no useless state and no two that could be merged. One sink is allowed.",
            "check automaton { a -> p, g(p) -> q, g(q) -> q, final p, q } is minimal";
        Unambiguous "unambiguous" | "ambiguous" | "ambiguity" => "A is [not] unambiguous",
            "Whether no tree has two accepting runs. A \"no\" comes with a smallest tree that has.",
            "check automaton { a -> p, a -> q, g(p) -> r, g(q) -> r, final r } is unambiguous";
        Isomorphic "isomorphic" | "isomorphism" | "renaming" => "A is [not] isomorphic to B",
            "Whether renaming the states of A gives B. A \"yes\" comes with the renaming.",
            "check automaton { a -> p, g(p) -> p, final p } is isomorphic to minimize(g(a)*a)";
        Complete "complete" | "sink" => "L is [not] complete",
            "Whether every symbol has a rule for every tuple of states. A sink is a state for the trees that would have none.",
            "check complete(g(a)) is complete";
        PathClosed "path-closed" => "L is [not] path-closed",
            "Whether L has each tree whose paths are all paths of its trees. Just those languages have a deterministic top-down automaton.",
            "check {f(a, b), f(b, a)} is path-closed";
        Closed "closed" | "under" | "closed-under" => "L is [not] closed under R",
            "Whether every step of the rewriting system R leads from a tree of L to another.",
            "let R = rewriting { vars x; g(x) -> g(g(x)) }\ncheck g(a)*a is closed under R";
        TopDown "top-down" | "initial" => "automaton { initial q; q -> f(q, q); q -> a }",
            "An automaton that starts at the root in an initial state, and hands a state to each child. It runs as the same rules, read bottom-up.",
            "build A = automaton { initial q; q -> f(q, q); q -> a }\ncheck f(a, a) in A";
        BottomUp "bottom-up" | "final" | "state" | "run" | "accept" | "epsilon" | "ε" | "ε-rule" | "tuple" | "q_⊥" | "q_⊤" => "automaton { a -> q, g(q) -> q, final q }",
            "A run gives each node a state, from the leaves up, and accepts if the root's is final. An ε-rule leads from one state to another.\n\
             A state may be called q_⊥, or be a set {p, r} or a tuple (s, t).",
            "explain g(a) in automaton { a -> q, g(q) -> q, final q }";
        Tree "tree" | "term" | "subtree" | "leaf" | "node" | "language" | "plain" => "f(a, g(b))",
            "A tree is a symbol over as many trees as its rank, and a language is a set of trees.\n\
             An expression is plain if it has only symbols, ∅, +, .c and *c.",
            "show syntax f(a, g(b))";
        Witness "witness" | "counterexample" | "evidence" => "check L <= M",
            "The tree that comes with an answer, and shows that it is right. `smallest-tree(L - M)` gives one a name.",
            "check g(a)*a <= g(g(a))*a";
        Nonterminal "nonterminal" | "start" => "grammar { start X; X -> g(X) | a }",
            "A name that a grammar gives rules. The first is the start, unless `start` names others.",
            "enumerate 2 of grammar { start X; X -> g(X) | a }";
        Coaccessible "coaccessible" | "accessible" | "useless" | "useful" | "trimmed" => "trim(L)",
            "A state is accessible if some tree reaches it, and coaccessible if it can lead on to a final one. A trimmed automaton has only states that are both.",
            "explain trim(quotient(a .b g(c)))";
        Simulation "simulation" | "minimisation" | "context" | "partition" => "minimize(L)   reduce(L)",
            "Minimising merges the states that no context tells apart. Reducing merges those that simulate each other, and need not determinise.",
            "explain minimize(g(a)*a + g(g(a))*a)";
        Paper "paper" | "k-c-continuation" | "partial-derivative" | "linearisation" | "width" | "revuz" | "ψ" | "γ" | "construction" => "explain E",
            "The equation automaton has the partial derivatives of E for states. The paper of Mignot, Ouali Sebti and Ziadi finds them as classes of k-C-continuations.\n\
             `help views` lists the stages.",
            "show continuations f(a, a)*a .a b\nshow classes f(a, a)*a .a b";
        Pattern "pattern" | "label" | "hedge" | "stepwise" | "treebank" | "reading" => "NP[DT[_], NN[_]]",
            "A language of unranked trees, whose labels need no declaration. It runs as a stepwise automaton, which reads one child at a time.\n\
             `scan` searches a treebank for it. See `help unranked` and `help kinds`.",
            "check NP[DT[the], NN[cat]] in NP[DT[_], NN[_]]";
        Schema "schema" | "dtd" | "relax-ng" | "rng" | "rnc" | "document" | "element" | "attribute" | "text" | "namespace" | "datatype" | "break" | "catalog" | "#text" => "import(\"schema.rng\")",
            "A DTD or a RELAX NG schema is a language of documents. An attribute is a child such as \"@id=n1\", and a text one such as \"=words\". See `help xml`.",
            "check p[\"@id=n1\", \"=words\"] in p[\"@id\", \"#text\"]";
        NormalForm "normal-form" | "redex" | "vars" | "variable" | "by" | "trs" | "ari" | "left-linear" => "rewrite t by R",
            "A redex is a subtree that a rule's left side matches, where the words after `vars` match any tree. A normal form has no redex.",
            "let R = rewriting { vars x; g(g(x)) -> x }\nrewrite g(g(g(a))) by R";
        Completion "completion" | "critical-pair" | "exact" | "inexact" | "reachability" => "reachable(R, L)",
            "Completion adds to an automaton until it is closed under R. Each addition mends a critical pair, which is a step that leads out of it.\n\
             The result is exact if it has only reachable terms. An inexact one may have more.",
            "let R = rewriting { vars x; f(x) -> g(x) }\nexplain reachable(R, f(a))";
        Size "size" | "of" | "seed" => "sample N of L size K seed S",
            "The size of a tree is its number of nodes. The same seed gives the same trees.", "sample 2 of f(a, a)*a size 7 seed 1";
        Mode "accepted" | "rejected" | "verdicts" | "matches" | "faults" | "malformed" | "mode" => "scan MODE \"file\" in L",
            "`accepted` and `rejected` print those trees, `verdicts` a word for each, and `matches` the place of each subtree that is in L.\n\
             `faults` lists all that a schema has against the documents of a file, a folder or a pattern such as \"docs/*.xml\".",
            "enumerate 3 of g(a)*a to \"trees.txt\"\nscan verdicts \"trees.txt\" in g(g(a))*a";
        Export "as" | "to" | "export" | "picture" | "json" | "dot" | "svg" | "tikz" | "latex" | "html" | "csv" | "timbuk" | "vtf" | "vata" | "rtg" | "tiburon" | "tre" | "sexp" => "STATEMENT as FORMAT to \"file\"",
            "Either may be left out. text, json, latex and html hold any result, csv a table, and dot, svg and tikz a picture.\n\
             timbuk, rtg and tre hold an automaton, and sexp and xml a tree. `import` reads Timbuk, VTF and RTG files.",
            "show equation(g(a)*a) as timbuk";
        Warning "warning" | "error" | "diagnostic" | "exit-status" => "set strict on",
            "A warning is about a likely slip, and the statement still runs. After an error it changes nothing, and a script ends with status 2.\n\
             `eqta-repl --check` finds errors without running.",
            "set strict on\nalphabet a, g/1\nshow g(a)";
    }
}
