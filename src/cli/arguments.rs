//! The command line, and the completions and man page that come from it.

use crate::base::limits::Limits;
use crate::session::Options;
use crate::syntax::vocabulary::Setting;
use crate::term::name::quoted;
use clap::{ColorChoice, CommandFactory, Parser, ValueEnum, ValueHint};
use clap_complete::Shell;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

const AFTER_HELP: &str = "\
With no FILE and no -e, it is a prompt on a terminal, and otherwise runs standard input as a \
                          script.
`eqta-repl -e help` lists the statements.

Exit status: 0; 1 if an assertion failed, or a cause or a fault was found; 2 on any error; 130 after Ctrl-C; 141 if the output was \
                          closed.
Environment: EQTA_HISTORY names the history file (empty for none); PAGER shows long results at the \
                          prompt;
NO_COLOR turns colour off.";

/// A workbench for regular tree expressions and tree automata
#[derive(Parser)]
#[command(name = "eqta-repl", version, after_help = AFTER_HELP, args_override_self = true)]
pub struct Arguments {
    /// Scripts to run, in one session; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Statements to run after the files
    #[arg(short, long, value_name = "STATEMENTS")]
    pub execute: Vec<String>,
    /// Stay at the prompt afterwards
    #[arg(short, long)]
    pub interactive: bool,
    /// Then answer each statement of standard input as soon as it is complete, and go on after
    /// errors
    #[arg(long)]
    pub stream: bool,
    /// Report the errors of the scripts without running them
    #[arg(long, conflicts_with_all = ["interactive", "stream"])]
    pub check: bool,
    /// Be a language server, on standard input and output
    #[arg(long, conflicts_with_all = ["files", "execute", "interactive", "stream", "check"])]
    pub lsp: bool,
    /// Report every cause for which the schema NEW refuses documents of OLD; exits 1 if there is one
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], value_hint = ValueHint::FilePath, help_heading = "Schemas",
          conflicts_with_all = ["files", "execute", "interactive", "stream", "check", "lsp"])]
    pub compare: Option<Vec<String>>,
    /// Compare only the documents with this root
    #[arg(long, value_name = "NAME", requires = "compare", help_heading = "Schemas")]
    root: Option<String>,
    /// The format of the report
    #[arg(long, requires = "compare", help_heading = "Schemas", value_parser = ["text", "markdown", "json", "html", "latex"])]
    format: Option<String>,
    /// A file with the ids of the accepted causes
    #[arg(long, visible_alias = "accepted", value_name = "FILE", value_hint = ValueHint::FilePath, requires = "compare", help_heading = "Schemas")]
    except: Option<String>,
    /// How to print errors and warnings; short is file:line:column: message
    #[arg(long, value_name = "STYLE", default_value = "full")]
    pub diagnostics: Style,
    /// Print one JSON object a line, and nothing else
    #[arg(long)]
    json: bool,
    /// Do not confirm alphabets, bindings, loads and written files
    #[arg(short, long)]
    quiet: bool,
    /// Go on after an error
    #[arg(short, long)]
    keep_going: bool,
    /// Make every warning an error, and require ranked symbols to be declared
    #[arg(long)]
    pub strict: bool,
    /// Read a document's external entities and XInclude, from its own folder downward
    #[arg(long)]
    pub external_files: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// Threads for scan [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Print the man page
    #[arg(long, exclusive = true)]
    man: bool,

    /// Nodes of an expression or tree, with its names expanded [default: 20 million]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxNodes))]
    max_nodes: Option<String>,
    /// Rules of any automaton [default: 50 million]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxRules))]
    max_rules: Option<String>,
    /// Sets of states in determinisation and what rests on it [default: 1 million]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxSubsets))]
    max_subsets: Option<String>,
    /// Rounds of completion, in reachable [default: 100]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxRounds))]
    max_rounds: Option<String>,
    /// Steps of rewrite [default: 100,000]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxSteps))]
    max_steps: Option<String>,
    /// Calls of definitions in one statement, and turns of one loop [default: 1 million]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxCalls))]
    max_calls: Option<String>,
    /// Time for one statement [default: none]
    #[arg(long, value_name = "SECONDS", help_heading = "Limits", value_parser = checked(Setting::Timeout))]
    timeout: Option<String>,
    /// Rows of a table on a terminal [default: 100]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = checked(Setting::MaxRows))]
    max_rows: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Full,
    Short,
}

/// A flag takes what `set` takes.
fn checked(setting: Setting) -> impl Fn(&str) -> Result<String, String> + Clone {
    move |value| setting.assign(value, &mut Limits::default()).map(|()| value.to_owned())
}

impl Arguments {
    pub fn options(&self) -> Options {
        Options {
            json: self.json,
            quiet: self.quiet,
            keep_going: self.keep_going,
            is_comparison: self.compare.is_some(),
            threads: self.threads.map(usize::from),
            ..Options::default()
        }
    }

    /// The statement that `--compare` stands for. The new schema keeps all its roots, so that the
    /// loss of one is a cause and no error.
    pub fn comparison(&self) -> Option<String> {
        let [old, new] = self.compare.as_deref()? else { return None };
        let part = |word: &str, text: &Option<String>| {
            text.as_ref().map_or(String::new(), |text| format!("{word}{}", quoted(text)))
        };
        let (root, except) = (part(", ", &self.root), part(" except ", &self.except));
        let format = self.format.as_ref().map_or(String::new(), |format| format!(" as {format}"));
        Some(format!(
            "explain import({}{root}) <= import({}){except}{format}",
            quoted(old),
            quoted(new)
        ))
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        let flags = [
            (Setting::MaxNodes, &self.max_nodes),
            (Setting::MaxRules, &self.max_rules),
            (Setting::MaxSubsets, &self.max_subsets),
            (Setting::MaxRounds, &self.max_rounds),
            (Setting::MaxSteps, &self.max_steps),
            (Setting::MaxCalls, &self.max_calls),
            (Setting::Timeout, &self.timeout),
            (Setting::MaxRows, &self.max_rows),
        ];
        for (setting, value) in flags {
            // Each value was checked as it was parsed.
            let _ = value.as_ref().map(|value| setting.assign(value, &mut limits));
        }
        limits
    }

    /// Prints the completions or the man page, if one of them was asked for.
    pub fn print_manual(&self) -> Option<ExitCode> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => {
                clap_complete::generate(shell, &mut Arguments::command(), "eqta-repl", &mut text)
            }
            None if self.man => {
                clap_mangen::Man::new(Arguments::command()).render(&mut text).ok()?
            }
            None => return None,
        }
        Some(match io::stdout().write_all(&text) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "cannot write the output: {error}");
                ExitCode::from(2)
            }
            _ => ExitCode::SUCCESS,
        })
    }
}
