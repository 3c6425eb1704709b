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

    /// Runs a shell command on a terminal of ten rows that echoes. `$EQTA` is the binary.
    fn shell(script: &str, variables: &[(&str, &str)]) -> Terminal {
        let mut command = std::process::Command::new("sh");
        command
            .args(["-c", &format!("stty rows 10 cols 80 echo; {script}")])
            .env("EQTA", binary().get_program())
            .envs([("TERM", "xterm"), ("NO_COLOR", "1"), ("EQTA_HISTORY", "")])
            .envs(variables.iter().copied());
        Terminal(spawn_command(command, Some(60_000)).unwrap())
    }

    fn small(variables: &[(&str, &str)]) -> Terminal {
        let mut terminal = Terminal::shell("exec \"$EQTA\"", variables);
        terminal.see("eqta> ");
        terminal
    }

    /// Runs `stty` on this terminal, and returns what it prints.
    fn stty(&self, arguments: &[&str]) -> String {
        let terminal = self.0.process().get_file_handle().unwrap();
        let output = std::process::Command::new("stty").args(arguments).stdin(terminal).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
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
    terminal.enter("help determiniz\t", "non-empty sets");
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
        let mut terminal = Terminal::small(&[("PAGER", pager)]);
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

#[test]
fn a_pager_that_fails_loses_no_result() {
    // The long result is more than a pipe holds, so the pager ends while it is being written.
    for count in [20, 400] {
        for pager in ["no-such-pager", "false", "cat > /dev/null; exit 3", "kill -KILL $$"] {
            let mut terminal = Terminal::small(&[("PAGER", pager)]);
            let statement = format!("enumerate {count} of g(a)*a as sexp");
            let shown = terminal.enter(&statement, &format!("the pager `{pager}` failed"));
            let trees = shown.lines().filter(|line| line.starts_with("(g "));
            let depths: Vec<usize> = trees.map(|tree| tree.matches('g').count()).collect();
            assert_eq!(depths, (1..count).collect::<Vec<_>>(), "{pager}");
            terminal.leave();
        }
    }
}

#[test]
fn a_result_is_not_printed_again_after_its_pager_was_left() {
    let mut terminal = Terminal::small(&[("PAGER", "head -n 2")]);
    let shown = terminal.enter("enumerate 400 of g(a)*a as sexp", "(g a)");
    assert!(!shown.contains("(g") && !shown.contains("failed"), "{shown}");
    terminal.leave();
}

#[test]
#[ignore = "needs less"]
fn less_shows_colours_whatever_the_users_options() {
    for options in ["-i", "X", "-Pmy prompt"] {
        let variables =
            [("PAGER", "less -E"), ("LESS", options), ("NO_COLOR", ""), ("LC_ALL", "C")];
        let mut terminal = Terminal::small(&variables);
        terminal.press("explain f(g(a), b)\r");
        let shown = terminal.see("1. ");
        assert!(!shown.contains("ESC") && shown.contains("\x1b[1m"), "{shown:?}");
    }
}

#[test]
fn a_fatal_signal_restores_the_terminal() {
    let busy = format!("set max_subsets 900000000; build A = determinize({})\r", exploding(40));
    let pager = "sh -c 'stty raw -echo < /dev/tty\necho paging\nexec sleep 600'";
    for (name, keys, sign) in [
        ("xterm", "coun", "coun"),
        ("dumb", "coun", "coun"),
        ("dumb", &busy, "\n"),
        ("xterm", "enumerate 20 of g(a)*a\r", "paging"),
    ] {
        for (signal, status) in [("TERM", 143), ("HUP", 129)] {
            let script =
                r#"stty -g; sh -c 'echo "id $$."; exec "$EQTA"'; echo "status $?"; read _"#;
            let pager = format!("exec {pager}");
            let mut terminal = Terminal::shell(script, &[("TERM", name), ("PAGER", &pager)]);
            let (modes, id) = (terminal.see("id "), terminal.see("."));
            terminal.see("eqta> ");
            terminal.press(keys);
            terminal.see(sign);
            assert_eq!(Folder::new().shell(&format!("kill -{signal} {id}")).status, 0);
            let shown = terminal.see(&format!("status {status}"));
            assert_eq!(terminal.stty(&["-g"]).trim(), modes.trim(), "{name}, {keys}");
            // This sequence turns bracketed paste off.
            assert_eq!(shown.contains("\x1b[?2004l"), name == "xterm", "{shown:?}");
        }
    }
}

#[test]
fn a_suspended_session_can_be_killed() {
    for name in ["xterm", "dumb"] {
        let script = r#"set -m; "$EQTA"; kill %1; kill -CONT %1; sleep 2; jobs; echo listed"#;
        let mut terminal = Terminal::shell(script, &[("TERM", name)]);
        terminal.see("eqta> ");
        terminal.press("\x1a");
        let jobs = terminal.see("listed");
        let last = jobs.trim().lines().last().unwrap();
        assert!(last.contains("Terminated") || last.contains("143"), "{jobs:?}");
    }
}

#[test]
fn a_resize_after_ctrl_v_keeps_the_session_and_the_line() {
    let mut terminal = Terminal::small(&[]);
    terminal.press("count f(a, a)*a size 2\x16");
    terminal.see("size 2");
    for columns in ["70", "60", "50"] {
        std::thread::sleep(std::time::Duration::from_millis(100));
        terminal.stty(&["cols", columns]);
    }
    terminal.enter("1", "16796");
    terminal.leave();
}

#[test]
fn a_dumb_terminal_takes_a_line_of_any_length() {
    let constants: Vec<String> = (0..1234).map(|number| format!("c{number}")).collect();
    let long = format!("count {}", constants.join(" + "));
    let mut terminal = Terminal::small(&[("TERM", "dumb")]);
    terminal.enter(&long, "\n1234\r");
    // This time it arrives while another statement runs.
    terminal.press(&format!("count f(a, a)*a size 601 \r{long} + d\r"));
    terminal.see("\n1235\r");
    terminal.see("eqta> ");
    terminal.leave();
}

#[test]
fn a_dumb_terminal_still_echoes_and_erases_and_is_restored() {
    let script = r#"stty -g; "$EQTA"; echo "status $?"; read _"#;
    let mut terminal = Terminal::shell(script, &[("TERM", "dumb")]);
    let modes = terminal.see("\n");
    terminal.see("eqta> ");
    let shown = terminal.enter("no\x15count f(a, a)*a wrong \x17size 2木\x7f1", "16796");
    let erased = |columns: usize| "\x08 \x08".repeat(columns);
    let echo = format!("no{}count f(a, a)*a wrong {}size 2木{}1", erased(2), erased(6), erased(2));
    // rexpect makes a character of each byte.
    assert_eq!(shown.trim().chars().map(|c| c as u8).collect::<Vec<_>>(), echo.as_bytes());
    // A statement reads the terminal in the same way, up to Ctrl-D.
    terminal.press("scan verdicts \"-\" in g(a)\rg(b\x7fa)\r\x04");
    assert!(!terminal.see("accepted").contains("rejected"));
    terminal.see("eqta> ");
    terminal.press("\x04");
    terminal.see("status 0");
    assert_eq!(terminal.stty(&["-g"]).trim(), modes.trim());
}
