//! The laws that hold for values of every kind, on seeded schemas, patterns and documents together.
//!
//! No answer here is compared with a recorded one. Each is compared with other answers that the
//! definitions tie it to, such as those for the two operands of a union.

mod world;

use crate::support::{Folder, objects};
use eqta::Session;
use serde_json::Value;
use world::World;

const DOCUMENTS: usize = 6;

/// A session with documents `d0`, `d1`, … and the languages of a seed.
struct Bench {
    seed: u64,
    session: Session,
    folder: Folder,
    world: World,
    /// The name of each language, and its definition.
    languages: Vec<(String, String)>,
    /// All that was run and read, for the message of a failure.
    log: String,
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("EQTA_LAW_SEEDS")
        .map_or(crate::support::share_of(40) as u64, |count| count.parse().unwrap())
}

impl Bench {
    fn new(seed: u64) -> Bench {
        let mut session = Session::new();
        session.set_json(true);
        let (folder, world) = (Folder::new(), World::new(seed));
        let mut bench =
            Bench { seed, session, folder, world, languages: Vec::new(), log: String::new() };
        for number in 0..DOCUMENTS {
            let text = bench.world.document(number % 3, false);
            let path = bench.write(&format!("d{number}.xml"), &text);
            bench.define(&format!("d{number}"), &format!("xml-document({path})"));
        }
        for name in ["S", "T"] {
            let (extension, text) = bench.world.schema();
            let path = bench.write(&format!("{name}.{extension}"), &text);
            bench.add_language(name, format!("import({path})"));
        }
        for name in ["P", "Q"] {
            let pattern = bench.world.pattern();
            bench.add_language(name, pattern);
        }
        bench.add_language("F", "union(d0, union(d1, d2))".into());
        bench
    }

    fn path(&self, name: &str) -> String {
        format!("\"{}\"", self.folder.path().join(name).display())
    }

    fn write(&mut self, name: &str, text: &str) -> String {
        self.log += &format!("{name}: {text}\n");
        std::fs::write(self.folder.path().join(name), text).unwrap();
        self.path(name)
    }

    fn define(&mut self, name: &str, definition: &str) {
        self.log += &format!("let {name} = {definition}\n");
        self.run(&format!("let {name} = {definition}"));
    }

    fn add_language(&mut self, name: &str, definition: String) {
        self.define(name, &definition);
        self.languages.push((name.into(), definition));
    }

    fn run(&mut self, statement: &str) -> Value {
        let transcript = self.session.run(statement);
        let (seed, log) = (self.seed, &self.log);
        assert!(
            transcript.errors.is_empty(),
            "{statement}\n{}\nseed {seed}\n{log}",
            transcript.errors[0]
        );
        objects(&transcript.output).pop().unwrap()
    }

    fn holds(&mut self, question: &str) -> bool {
        self.run(&format!("check {question}"))["holds"] == true
    }

    fn expect(&mut self, question: &str, expected: bool) {
        assert_eq!(self.holds(question), expected, "{question}\nseed {}\n{}", self.seed, self.log);
    }

    /// Whether each document is in a language.
    fn verdicts(&mut self, language: &str) -> Vec<bool> {
        self.run(&format!("let Asked = {language}"));
        (0..DOCUMENTS).map(|number| self.holds(&format!("d{number} in Asked"))).collect()
    }

    fn expect_verdicts(&mut self, language: &str, expected: &[bool]) {
        assert_eq!(
            self.verdicts(language),
            expected,
            "{language}\nseed {}\n{}",
            self.seed,
            self.log
        );
    }

    fn names(&self) -> Vec<String> {
        self.languages.iter().map(|(name, _)| name.clone()).collect()
    }

    /// The languages, and some that are made of them across the kinds.
    fn mixtures(&mut self) -> Vec<String> {
        let mut languages = self.names();
        for _ in 0..3 {
            let [left, right] = [(); 2].map(|()| self.world.below(self.languages.len()));
            let sign = ["&", "-", "+"][self.world.below(3)];
            languages
                .push(format!("({} {sign} {})", self.languages[left].0, self.languages[right].0));
        }
        languages
    }
}

#[test]
fn membership_inclusion_and_scan_agree() {
    let mut counts = [0, 0];
    for mut bench in seeds().map(Bench::new) {
        let mut typed = Vec::new();
        for number in 0..DOCUMENTS {
            typed.push(bench.session.run(&format!("show d{number} as text")).output);
        }
        let typed: Vec<String> = typed
            .iter()
            .map(|shown| objects(shown)[0]["text"].as_str().unwrap().trim().into())
            .collect();
        let lines = bench.write("typed.txt", &typed.join("\n"));
        for language in bench.mixtures() {
            // A language that is typed throughout is read as documents only beside a document.
            let language = format!("({language} + (F - F))");
            let verdicts = bench.verdicts(&language);
            for (number, &verdict) in verdicts.iter().enumerate() {
                counts[usize::from(verdict)] += 1;
                bench.expect(&format!("d{number} <= Asked"), verdict);
                bench.expect(&format!("{} in Asked", typed[number]), verdict);
                bench.expect(&format!("{} <= Asked", typed[number]), verdict);
                let scan = format!("scan {} in Asked", bench.path(&format!("d{number}.xml")));
                assert_eq!(
                    bench.run(&scan)["accepted"],
                    u64::from(verdict),
                    "{}{language} {number}",
                    bench.log
                );
            }
            let accepted = verdicts.iter().filter(|&&verdict| verdict).count();
            assert_eq!(
                bench.run(&format!("scan {lines} in Asked"))["accepted"],
                accepted,
                "{}{language}",
                bench.log
            );
        }
    }
    assert!(counts[0] > 50 && counts[1] > 50, "both verdicts must be common: {counts:?}");
}

#[test]
fn the_boolean_operations_act_tree_by_tree() {
    for mut bench in seeds().map(Bench::new) {
        let names = bench.names();
        let verdicts: Vec<Vec<bool>> = names.iter().map(|name| bench.verdicts(name)).collect();
        for (left, in_left) in names.iter().zip(&verdicts) {
            bench.expect_verdicts(
                &format!("~{left}"),
                &Vec::from_iter(in_left.iter().map(|own| !own)),
            );
            for (right, in_right) in names.iter().zip(&verdicts).filter(|(right, _)| left != *right)
            {
                let both = |rule: fn(bool, bool) -> bool| -> Vec<bool> {
                    in_left.iter().zip(in_right).map(|(&left, &right)| rule(left, right)).collect()
                };
                bench.expect_verdicts(&format!("{left} - {right}"), &both(|x, y| x && !y));
                if left < right {
                    bench.expect_verdicts(&format!("{left} & {right}"), &both(|x, y| x && y));
                    bench.expect_verdicts(&format!("{left} + {right}"), &both(|x, y| x || y));
                    bench.expect_verdicts(&format!("~(~{left} + {right})"), &both(|x, y| x && !y));
                }
            }
        }
    }
}

#[test]
fn a_yes_has_no_counterexample_and_a_witness_is_one() {
    let mut counts = [0, 0];
    for mut bench in seeds().map(Bench::new) {
        let languages: Vec<String> =
            bench.mixtures().iter().map(|own| format!("({own} + (F - F))")).collect();
        for (number, language) in languages.iter().enumerate() {
            bench.define(&format!("L{number}"), language);
        }
        let verdicts: Vec<Vec<bool>> =
            (0..languages.len()).map(|own| bench.verdicts(&format!("L{own}"))).collect();
        for left in 0..languages.len() {
            for right in 0..languages.len() {
                let answer = bench.run(&format!("check L{left} <= L{right}"));
                counts[usize::from(answer["holds"] == true)] += 1;
                let Some(witness) = answer["witness"].as_str() else {
                    let breaks =
                        verdicts[left].iter().zip(&verdicts[right]).any(|(&x, &y)| x && !y);
                    assert!(!breaks, "{}L{left} <= L{right}", bench.log);
                    continue;
                };
                let mut trees = vec![witness.to_owned()];
                if let Some(xml) = answer["document"].as_str() {
                    trees.push(format!("xml-document({})", bench.write("witness.xml", xml)));
                }
                for tree in trees {
                    bench.expect(&format!("{tree} in L{left}"), true);
                    bench.expect(&format!("{tree} in L{right}"), false);
                }
            }
        }
    }
    assert!(counts[0] > 50 && counts[1] > 100, "both answers must be common: {counts:?}");
}

#[test]
fn a_name_means_what_its_definition_means() {
    for mut bench in seeds().map(Bench::new) {
        for (name, definition) in bench.languages.clone() {
            for around in ["~(HOLE)", "_[_*, HOLE, _*]", "_[_*, (HOLE)?]", "S & has-subtree(HOLE)"]
            {
                let verdicts = bench.verdicts(&around.replace("HOLE", &definition));
                bench.expect_verdicts(&around.replace("HOLE", &name), &verdicts);
            }
        }
        let (attribute, item) = (bench.world.attribute(), bench.world.item(1));
        bench.define("Attribute", &format!("{attribute}[]"));
        bench.expect(&format!("_[{item}, Attribute] == _[{item}, {attribute}]"), true);
    }
}

#[test]
fn an_attribute_may_stand_anywhere_in_a_pattern() {
    for mut bench in seeds().map(Bench::new) {
        for _ in 0..4 {
            let [attribute, first, second] = loop {
                let items: [String; 3] = bench.world.items(3, 1).try_into().unwrap();
                if items[0].starts_with("\"@") && !items[0].starts_with("\"@*") {
                    break items;
                }
            };
            let front = format!("a[{attribute}, {first}, {second}]");
            bench.expect(&format!("{front} == a[{first}, {attribute}, {second}]"), true);
            bench.expect(&format!("{front} == a[{first}, {second}, {attribute}]"), true);
        }
    }
}

#[test]
fn save_reset_and_load_change_no_answer() {
    for mut bench in seeds().map(Bench::new) {
        let languages = bench.mixtures();
        for (number, language) in languages.iter().enumerate() {
            bench.define(&format!("L{number}"), language);
        }
        let answers = |bench: &mut Bench| {
            let mut answers = Vec::new();
            for left in 0..languages.len() {
                answers.extend(bench.verdicts(&format!("L{left}")));
                answers
                    .extend((0..DOCUMENTS).map(|own| bench.holds(&format!("d{own} <= L{left}"))));
                answers.extend(
                    (0..languages.len()).map(|right| bench.holds(&format!("L{left} <= L{right}"))),
                );
            }
            answers
        };
        let before = answers(&mut bench);
        let path = bench.path("saved.tre");
        bench.run(&format!("save {path}; reset; load {path}"));
        assert_eq!(answers(&mut bench), before, "{}", bench.log);
    }
}

#[test]
fn a_shown_grammar_reads_back() {
    for mut bench in seeds().map(Bench::new) {
        for language in bench.mixtures() {
            let shown = bench.run(&format!("show grammar minimize({language})"));
            bench.define("Read", shown["grammar"].as_str().unwrap());
            let verdicts = bench.verdicts(&language);
            bench.expect_verdicts("Read", &verdicts);
        }
    }
}
