//! Definitions, loops, marking, `--check` and the language server.

mod checking;
mod definitions;
mod loops;
mod marking;
mod server;
