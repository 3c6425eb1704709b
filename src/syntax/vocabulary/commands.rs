//! The words that start a statement, and those that join its parts.

use super::word::words;
use crate::transducer::Quality;

words! {
    /// The first word of a statement.
    Command {
        Alphabet "alphabet" => "alphabet [NAME =] a/0, f/2",
            "declares a ranked alphabet and makes it current",
            "alphabet a/0, g/1, f/2\ncheck f(a, g(a)) in (f(a, a) + g(a))*a";
        Use "use" => "use NAME",
            "returns to a named alphabet",
            "alphabet Nat = zero/0, succ/1\nalphabet Pairs = a/0, f/2\nuse Nat";
        Let "let" => "let E = VALUE",
            "names an expression, a tree or any other value",
            "let Pair = f(a, a)\nlet E = Pair*a .a b\nshow E";
        Build "build" => "build A = L",
            "names an automaton and prints its size",
            "build A = equation(f(a, a)*a .a b)\nshow A";
        Check "check" => "check QUESTION",
            "answers a question, with a witness where one exists",
            "check g(g(a)) in g(a)*a\ncheck g(a)*a == g(g(a))*a";
        Assert "assert" => "assert QUESTION",
            "is like check, but a \"no\" makes the exit status 1",
            "assert g(g(a))*a <= g(a)*a";
        Show "show" => "show [VIEW] L",
            "prints a value, or one stage of the construction",
            "let E = f(a, a)*a .a b\nshow equation(E)\nshow continuations E";
        Explain "explain" => "explain L | QUESTION",
            "shows the working: of the construction, an operation, a run or a comparison",
            "explain f(a, a)*a .a b\nexplain f(b, a) in f(a, a)*a .a b\nexplain minimize(g(a)*a + g(g(a))*a)\nexplain g(g(a))*a <= g(a)*a";
        Enumerate "enumerate" => "enumerate N of L",
            "lists the N smallest trees",
            "enumerate 4 of f(a, a)*a";
        Count "count" => "count L [size N]",
            "counts the trees, or those with N nodes",
            "count f(a + b, a + b)\ncount f(a, a)*a size 21";
        Sample "sample" => "sample N of L size K [seed S]",
            "draws uniformly random trees of K nodes",
            "sample 3 of f(a, a)*a size 9 seed 1";
        Scan "scan" => "scan [MODE] \"file\" in L",
            "checks a file of trees: one a line, a treebank, or XML",
            "enumerate 5 of g(a)*a to \"trees.txt\"\nscan accepted \"trees.txt\" in g(g(a))*a";
        Rewrite "rewrite" => "rewrite t by R",
            "takes a tree to its normal form, step by step",
            "let R = rewriting { vars x; not(not(x)) -> x }\nrewrite not(not(not(true))) by R";
        For "for" => "for n in 1..4 { … }",
            "repeats statements for each number, or for each file of a pattern",
            "for n in 1..3 { count f(a, a)^{n_a} } as csv";
        Load "load" => "load \"file.tre\"",
            "runs a script in this session",
            "show equation(g(a)*a) to \"saved.tre\"\nload \"saved.tre\"";
        Save "save" => "save \"file.tre\"",
            "writes all alphabets and names, for load",
            "let E = g(a)*a\nsave \"session.tre\"\nreset\nload \"session.tre\"";
        Set "set" => "set NAME VALUE",
            "changes a limit, or how results are shown",
            "set max_subsets 5000\nset timeout 2.5";
        List "list" => "list", "lists the alphabets, names and limits", "let E = g(a)*a\nlist";
        Reset "reset" => "reset", "forgets all alphabets and names", "let E = g(a)*a\nreset";
        Help "help" => "help [TOPIC]", "explains a statement, operation or view", "help minimize";
        Quit "quit" => "quit", "ends the session, as exit does", "quit";
        Exit "exit" => "exit", "is the same as quit", "exit";
    }
}

words! {
    /// A word that is a keyword only where it follows a complete operand.
    Connective {
        In "in"; Not "not"; Is "is"; Of "of"; Size "size"; Seed "seed"; By "by"; As "as"; To "to"; Under "under";
        Except "except";
    }
}

words! {
    /// What `L is …` can ask.
    Property {
        Empty "empty"; Finite "finite"; Infinite "infinite"; Universal "universal";
        Deterministic "deterministic"; Complete "complete"; PathClosed "path-closed";
        TopDownDeterministic "top-down deterministic"; Minimal "minimal";
        Unambiguous "unambiguous"; Ambiguous "ambiguous";
        Linear "linear"; Nondeleting "nondeleting"; Total "total";
    }
}

words! {
    /// The word before the braces of a written value.
    BlockKind {
        Automaton "automaton"; Grammar "grammar"; Homomorphism "homomorphism"; Expression "expression";
        Rewriting "rewriting"; Equations "equations"; Transducer "transducer";
        Schema "schema"; Namespaces "namespaces";
    }
}

impl BlockKind {
    /// Whether commas part its rules too, and its lists may stand anywhere among them.
    pub fn has_items(self) -> bool {
        matches!(self, BlockKind::Automaton | BlockKind::Transducer)
    }
}

impl Property {
    /// What it asks of a transducer or a homomorphism, if it can be asked of one.
    pub fn quality(self) -> Option<Quality> {
        match self {
            Property::Deterministic => Some(Quality::Deterministic),
            Property::Linear => Some(Quality::Linear),
            Property::Nondeleting => Some(Quality::Nondeleting),
            Property::Total => Some(Quality::Total),
            _ => None,
        }
    }
}

words! {
    /// The word that starts a list among the rules of a block other than an automaton.
    Heading { Start "start"; Alphabet "alphabet"; Vars "vars"; Reading "reading"; }
}
