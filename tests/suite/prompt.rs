//! The real binary on a pseudo-terminal.

use crate::bad_input::exploding;
use crate::support::{Folder, binary};
use rexpect::session::{PtySession, spawn_command};

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, variables: &[(&str, &str)]) -> Terminal {
        let mut command = binary();
        command
            .current_dir(folder.path())
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .envs(variables.iter().copied());
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.see("Ctrl-D leaves");
        terminal.see("eqta> ");
        terminal
    }

    fn new() -> (Terminal, Folder) {
        let folder = Folder::new();
        (Terminal::open(&folder, &[]), folder)
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for a text, and returns what came before it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types a line, and waits for its answer and the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, answer: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.see(answer) + &self.see("eqta> ")
    }

    #[track_caller]
    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
        assert!(format!("{:?}", self.0.process().wait().unwrap()).ends_with(", 0)"));
    }
}

#[test]
fn tab_completes_by_context() {
    let folder = Folder::new().with("my lists/even.tre", "let Evens = cons(zero, nil)*nil");
    let mut terminal = Terminal::open(&folder, &[]);
    terminal.enter("lo\t\"my\tev\t", "Evens: an expression");
    terminal.enter("bu\tA = minim\tEv\t)", "A: 2 states");
    terminal.enter("sh\tcontinuations Ev\t as js\t", "\"position\":0");
    terminal.enter("build T = automaton { init\tq; q -> a }", "T: 1 state");
    terminal.enter("check cons(ze\t, ni\t) in A", "accepted");
    terminal.enter("check A is not fin\t", "yes");
    terminal.enter("help determ\t", "non-empty sets");
    terminal.enter("set max_s\t5; list", "max_rows");
    terminal.leave();
}

#[test]
fn history_is_kept_entry_by_entry_and_can_be_searched() {
    let folder = Folder::new();
    let variables = [("EQTA_HISTORY", "state/history")];
    let mut first = Terminal::open(&folder, &variables);
    first.enter("count f(a, a)*a size 21", "16796");
    first.enter("count f(a, a)*a size 23", "58786");
    assert!(folder.read("state/history").contains("size 23"));
    let mut second = Terminal::open(&folder, &variables);
    second.enter("\x1b[A", "58786");
    second.enter("\x12size 21", "16796");
    first.leave();
    second.leave();
}

#[test]
fn history_goes_to_the_state_folder_and_need_not_be_writable() {
    let folder = Folder::new().with("file", "");
    Terminal::open(&folder, &[("EQTA_HISTORY", "file/history")])
        .enter("count f(a, a)*a size 21", "16796");
    let mut command = binary();
    command.env_remove("EQTA_HISTORY").env("XDG_STATE_HOME", folder.path()).env("TERM", "xterm");
    let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
    terminal.see("eqta> ");
    terminal.enter("count f(a, a)*a size 21", "16796");
    assert!(folder.read("eqta/history").contains("size 21"));
}

#[test]
fn an_unfinished_statement_continues_and_a_blank_line_submits_it() {
    let (mut terminal, _folder) = Terminal::new();
    terminal.press("let E = f(a,\r");
    terminal.see("... ");
    terminal.enter("b) +\rc", "5 nodes");
    terminal.enter("let E = f(a,\r", "never closed");
    terminal.leave();
}

#[test]
fn a_paste_runs_all_its_statements() {
    let (mut terminal, _folder) = Terminal::new();
    terminal.enter(
        "\x1b[200~let E = f(a, a)\n  + b\ncount E*a size 21\nbuild A = E\n\x1b[201~",
        "A: 2 states, 3 rules",
    );
    terminal.enter("let F = a\rlet G = g(F)\rbuild B = G", "B: 2 states");
}

#[test]
fn ctrl_c_clears_the_line_or_cancels_the_statement() {
    let (mut terminal, _folder) = Terminal::new();
    terminal.enter(&format!("let E = {}; set max_subsets 900000000", exploding(40)), "nodes");
    terminal.press("let E = (\r");
    terminal.see("... ");
    terminal.press("reset\x03");
    terminal.see("eqta> ");
    terminal.press("build E = determinize(E)\r");
    terminal.see("working");
    terminal.press("\x03");
    terminal.see("cancelled");
    terminal.see("eqta> ");
    terminal.press("scan verdicts \"-\" in g(a)\r");
    terminal.see("\n");
    terminal.press("g(b)\r");
    terminal.see("rejected");
    terminal.press("\x03");
    terminal.see("cancelled");
    terminal.see("eqta> ");
    terminal.enter("list", "an expression");
    terminal.leave();
}

#[test]
fn tables_are_cut_and_fit_the_terminal() {
    let (mut terminal, _folder) = Terminal::new();
    let shown = terminal.enter("set max_rows 3; enumerate 50 of g(a)*a", "and 47 more");
    assert!(
        shown.contains("g(g(a))")
            && !shown.contains("g(g(g(a)))")
            && shown.contains("set max_rows")
    );
    let shown =
        terminal.enter(&format!("show continuations {}", ["g(a)"; 30].join(" .a ")), "more");
    assert!(
        shown
            .lines()
            .skip_while(|line| !line.starts_with("argument"))
            .take(8)
            .all(|line| line.len() < 200)
    );
}

#[test]
fn colour_follows_the_environment() {
    let folder = Folder::new();
    for (variables, is_coloured) in [
        ([("NO_COLOR", ""), ("TERM", "xterm")], true),
        ([("NO_COLOR", "1"), ("TERM", "xterm")], false),
        ([("NO_COLOR", ""), ("TERM", "dumb")], false),
        ([("CI", "true"), ("TERM", "dumb")], false),
        ([("CLICOLOR", "1"), ("TERM", "dumb")], false),
    ] {
        let mut terminal = Terminal::open(&folder, &[("NO_COLOR", ""), variables[0], variables[1]]);
        let shown = terminal.enter("check g(a) in g(a)", "accepted");
        // The result in green, the keyword in blue, and the matching bracket underlined.
        for code in ["\x1b[32;1m", "\x1b[34;1mcheck", "\x1b[33;1;4m("] {
            assert_eq!(shown.contains(code), is_coloured, "{shown:?}");
        }
        assert!(variables[1].1 != "dumb" || !shown.contains('\x1b'));
        terminal.leave();
    }
}

#[test]
fn a_dumb_terminal_gets_colour_only_by_force() {
    for (arguments, force, is_coloured) in [
        (&["--help"][..], "", false),
        (&["-e", "check"], "", false),
        (&["-e", "check a in a"], "1", true),
        (&["-e", "check a in a", "--color", "always"], "", true),
    ] {
        let mut command = binary();
        command.args(arguments).envs([("TERM", "dumb"), ("CI", "true"), ("CLICOLOR_FORCE", force)]);
        let shown = spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap();
        assert!(!shown.is_empty());
        assert_eq!(shown.contains('\x1b'), is_coloured, "{shown:?}");
    }
}

#[test]
fn a_stray_byte_in_the_history_hides_nothing() {
    let old = b"#V2\ncount f(a,\\na)*a size 21\ncount caf\xe9\n";
    let folder = Folder::new().with("history", old);
    let mut terminal = Terminal::open(&folder, &[("EQTA_HISTORY", "history")]);
    terminal.enter("\x12size 21", "16796");
    terminal.leave();
    let new = std::fs::read(folder.path().join("history")).unwrap();
    assert_eq!(new, [&old[..], b"count f(a,\\na)*a size 21\n"].concat());
}

#[test]
fn ctrl_c_never_ends_a_session() {
    for name in ["xterm", "dumb"] {
        let folder = Folder::new();
        folder.shell("mkfifo fifo");
        let mut command = binary();
        command
            .args(["-i", "-e", "show a to \"a.txt\""])
            .current_dir(folder.path())
            .envs([("TERM", name), ("NO_COLOR", "1")]);
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.see("eqta> ");
        terminal.press("let E = (\r");
        terminal.see("... ");
        terminal.press("\x03");
        terminal.see("eqta> ");
        for statement in ["scan \"fifo\" in a", "show import(\"/dev/stdin\")"] {
            terminal.press(&format!("count f(a, a)*a size 21; {statement}\r"));
            terminal.see("16796");
            terminal.press("\x03");
            terminal.see("cancelled");
            terminal.see("eqta> ");
        }
        terminal.leave();
    }
}

#[test]
fn a_tall_result_goes_through_the_pager_and_a_large_alphabet_is_summed_up() {
    for (pager, expected) in [("sed s/^/paged:/", "paged:g(g(a))"), ("no-such-pager", "\ng(g(a))")]
    {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", "stty rows 10 cols 80; exec \"$0\""]).arg(binary().get_program());
        command.envs([
            ("TERM", "xterm"),
            ("NO_COLOR", "1"),
            ("EQTA_HISTORY", ""),
            ("PAGER", pager),
        ]);
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.see("eqta> ");
        assert!(!terminal.enter("enumerate 3 of g(a)*a", "g(g(a))").contains("paged:"));
        terminal.enter("enumerate 20 of g(a)*a", expected);
        terminal.enter(
            &format!(
                "alphabet f/2 {}",
                (0..30).map(|number| format!("c{number} ")).collect::<String>()
            ),
            "31 symbols (30 constants",
        );
        terminal.leave();
    }
}
