//! Inputs for the benchmark and for the tests of size. The same arguments give the same text.

pub const FAMILIES: [&str; 6] =
    ["chain", "products", "collapse", "constants", "dictionary", "random"];

/// Many states search the same large part of these, and find little there.
pub const SHAPES: [&str; 9] =
    ["fan", "towers", "equal", "empties", "relay", "stairs", "twins", "ladder", "wheel"];

/// Lists of well-typed numeric terms.
pub const SCHEMA: &str = "
alphabet zero, one, x, y, true, false, nil, neg/1, not/1, add/2, mul/2, and/2, lt/2, cons/2, if/3
let Test = (not(@b) + and(@b, @b))*@b .@b (true + false + lt(@n, @n))
let Term = (neg(@n) + add(@n, @n) + mul(@n, @n) + if(Test, @n, @n))*@n .@n (zero + one + x + y)
let E = cons(Term, nil)*nil";

pub struct Random(rand_chacha::ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(rand_chacha::rand_core::SeedableRng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        rand_chacha::rand_core::Rng::next_u64(&mut self.0) as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// `total` as a sum of `parts` positive numbers.
    fn split(&mut self, total: usize, parts: usize) -> Vec<usize> {
        let mut cuts = std::collections::BTreeSet::from([0, total]);
        while cuts.len() <= parts {
            cuts.insert(self.below(total));
        }
        cuts.iter().zip(cuts.iter().skip(1)).map(|(from, to)| to - from).collect()
    }
}

/// An expression of about `nodes` nodes.
pub fn family(name: &str, nodes: usize) -> String {
    let mut random = Random::new(1);
    let joined = |count: usize, sign: &str, item: &mut dyn FnMut(usize) -> String| {
        (0..count).map(item).collect::<Vec<_>>().join(sign)
    };
    match name {
        "chain" => format!("{}a{}", "g(".repeat(nodes - 1), ")".repeat(nodes - 1)),
        "products" => joined(nodes / 3, " .a ", &mut |_| "g(a)".into()),
        "collapse" => format!("({})*a .a g(b)", joined(nodes / 4, " + ", &mut |_| "f(a,a)".into())),
        "constants" => format!(
            "f(c0,c1) {}",
            joined(nodes / 4 - 1, " ", &mut |index| format!(".c{} f(c{},b)", index + 1, index + 2))
        ),
        "dense" => joined(nodes / 4, " .a ", &mut |index| format!("g{index}(a)*a")),
        "dictionary" => joined(nodes / 20, " + ", &mut |_| term(&mut random, 19, b"f")),
        "random" => term(&mut random, nodes, b"ffffff++..*"),
        _ => shape(name, nodes),
    }
}

fn shape(name: &str, nodes: usize) -> String {
    let each =
        |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<String>();
    // `g(x + g(x + … core))`.
    let nest = |depth: usize, x: &dyn Fn(usize) -> String, core: &str| {
        format!("{}{core}{}", each(depth, &|index| format!("g({} + ", x(index))), ")".repeat(depth))
    };
    let fan = |count: usize, item: &str| {
        format!("{} .c ({})", nest(count, &|_| "c".into(), "c"), vec![item; count].join(" + "))
    };
    let numbered = |index: usize| format!("c{index}");
    match name {
        "fan" => fan(nodes / 5, "a"),
        "equal" => fan(nodes / 6, "h(a)"),
        "empties" => fan(nodes / 5, "∅"),
        "relay" => nest(nodes / 7, &|_| "c".into(), "c") + &" .c (c + a)".repeat(nodes / 7),
        "stairs" => {
            nest(nodes / 7, &numbered, "a")
                + &each(nodes / 7, &|index| format!(" .c{index} (c{} + a)", index + 1))
        }
        "towers" => nest(nodes / 4, &|_| "a".into(), "a") + &"*a".repeat(nodes / 4),
        "twins" => nest(nodes / 7, &|_| "a + b".into(), "a") + &"*a*b".repeat(nodes / 7),
        "ladder" => {
            format!(
                "{}h(b){} .a (x + y)",
                "(".repeat(nodes / 6),
                " .b g(b + a))*a".repeat(nodes / 6)
            )
        }
        "braid" => {
            format!("{}h(b){}", "(".repeat(nodes / 7), " .b g(b + a))*a*d".repeat(nodes / 7))
        }
        "wheel" => {
            let [spokes, closures, products] = [" + c#", "*c#", " .c# a"]
                .map(|part| each(nodes / 8, &|index| part.replace('#', &index.to_string())));
            format!("({}{spokes}){closures}{products}", nest(nodes / 8, &numbered, "a"))
        }
        _ => panic!("there is no family {name}"),
    }
}

/// Three more inputs of about `bytes` bytes for `scan`, each with its name and an expression.
pub fn other_trees(bytes: usize) -> [(&'static str, String, String); 3] {
    let mut random = Random::new(3);
    let mut lines = |choices: &[String]| {
        let mut text = String::new();
        while text.len() < bytes {
            text.extend([&choices[random.below(choices.len())], "\n"]);
        }
        text
    };
    let short = lines(&["a", "b", "c", "g(a)", "g(b)", "f(a,b)"].map(String::from));
    let wide = lines(
        &(0..100_000).map(|seed| many_symbols(&mut Random::new(seed), 6)).collect::<Vec<_>>(),
    );
    let symbols = |ranks: std::ops::Range<usize>| {
        let applied = |index: usize| format!("sym{index}({})", ["", "@x", "@x, @x"][index % 3]);
        (1..300)
            .filter(|index| ranks.contains(&(index % 3)))
            .map(applied)
            .collect::<Vec<_>>()
            .join(" + ")
    };
    let commented = trees(bytes)
        .lines()
        .zip(1..)
        .map(|(line, number)| format!("{line} # tree {number}, (typed)\n"))
        .collect();
    [
        ("short", "let E = (g(a) + f(a, b))*a".into(), short),
        ("wide", format!("let E = ({})*@x .@x ({})", symbols(1..3), symbols(0..1)), wide),
        ("commented", SCHEMA.into(), commented),
    ]
}

/// A tree over 300 symbols, whose rank is their number modulo 3.
fn many_symbols(random: &mut Random, depth: usize) -> String {
    let index = if depth == 0 { 3 * random.below(100) } else { random.below(300) };
    let children: Vec<String> = (0..index % 3).map(|_| many_symbols(random, depth - 1)).collect();
    if children.is_empty() {
        format!("sym{index}")
    } else {
        format!("sym{index}({})", children.join(","))
    }
}

/// Each inner node is drawn from `kinds`: `f` for a symbol, or an operator's sign.
fn term(random: &mut Random, nodes: usize, kinds: &[u8]) -> String {
    let constant = random.pick(&["a", "b", "c"]);
    let kind = random.pick(kinds);
    let (name, rank) = random.pick(&[("g", 1), ("h", 1), ("f", 2), ("k", 2), ("t", 3)]);
    let arity = match kind {
        b'f' => rank,
        b'*' => 1,
        _ => 2,
    };
    match nodes {
        1 => return constant.into(),
        _ if arity >= nodes => return term(random, nodes, kinds),
        _ => {}
    }
    let parts: Vec<String> =
        random.split(nodes - 1, arity).into_iter().map(|part| term(random, part, kinds)).collect();
    match kind {
        b'f' => format!("{name}({})", parts.join(",")),
        b'*' => format!("({})*{constant}", parts[0]),
        b'+' => format!("({})", parts.join(" + ")),
        _ => format!("({})", parts.join(&format!(" .{constant} "))),
    }
}

/// One random word expression of `nodes` nodes: as unary trees that end in `e`, and for FAdo.
pub fn word_expression(random: &mut Random, nodes: usize) -> (String, String) {
    if nodes == 1 {
        let letter = random.pick(&["a", "b", "c", "d"]);
        return (format!("{letter}(e)"), letter.into());
    }
    if nodes == 2 || random.below(8) == 0 {
        let (trees, words) = word_expression(random, nodes - 1);
        return (format!("({trees})*e"), format!("({words})*"));
    }
    let parts = random.split(nodes - 1, 2);
    let (left, right) = (word_expression(random, parts[0]), word_expression(random, parts[1]));
    let signs = random.pick(&[(" + ", "+"), (" .e ", "")]);
    (format!("({}{}{})", left.0, signs.0, right.0), format!("({}{}{})", left.1, signs.1, right.1))
}

/// About `bytes` bytes of lists for [`SCHEMA`], one a line, a few of them ill-typed.
pub fn trees(bytes: usize) -> String {
    let mut random = Random::new(2);
    let terms: Vec<String> =
        (0..20_000).map(|index| typed(&mut random, true, 1 + index % 6)).collect();
    let mut text = String::with_capacity(bytes + 10_000);
    while text.len() < bytes {
        let length = 1 + random.below(5);
        (0..length).for_each(|_| text.extend(["cons(", &terms[random.below(terms.len())], ","]));
        text.extend(["nil", &")".repeat(length), "\n"]);
    }
    text
}

fn typed(random: &mut Random, is_number: bool, depth: usize) -> String {
    let is_number = is_number != (random.below(500) == 0);
    if depth == 0 || random.below(100) < 15 {
        return random
            .pick(if is_number { &["zero", "one", "x", "y"] } else { &["true", "false"] })
            .into();
    }
    let numeric = [("neg", "n"), ("add", "nn"), ("mul", "nn"), ("if", "bnn")];
    let (name, types) = random.pick(if is_number {
        &numeric
    } else {
        &[("not", "b"), ("and", "bb"), ("lt", "nn")]
    });
    format!(
        "{name}({})",
        types
            .chars()
            .map(|kind| typed(random, kind == 'n', depth - 1))
            .collect::<Vec<_>>()
            .join(",")
    )
}

/// So many random rules, ten for each state: as a script with a grammar, and as a Timbuk file.
pub fn rules(count: usize) -> (String, String) {
    let (mut random, states) = (Random::new(4), count / 10);
    let names: String = (0..states).map(|state| format!(" N{state}")).collect();
    let mut grammar = String::from("build A = grammar {\n");
    let mut timbuk =
        format!("Ops a:0 g:1 f:2\nAutomaton A\nStates{names}\nFinal States N0\nTransitions\n");
    for index in 0..count {
        let side = match index % 10 {
            0 => "a".into(),
            1 => format!("g(N{})", random.below(states)),
            _ => format!("f(N{}, N{})", random.below(states), random.below(states)),
        };
        grammar += &format!("N{} -> {side}\n", index / 10);
        timbuk += &format!("{side} -> N{}\n", index / 10);
    }
    (grammar + "}\n", timbuk)
}
