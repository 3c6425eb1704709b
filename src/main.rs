//! The `eqta-repl` command. All of it is in the library's `cli` module.

fn main() -> std::process::ExitCode {
    eqta::cli::main()
}
