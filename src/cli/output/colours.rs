//! When there is colour, and the one palette for results and for the prompt.
//!
//! A view never names a colour. It gives each piece of text a [`Role`], such as a state or a good
//! verdict, and [`paint`] chooses the style. So a name looks the same when typed and when printed.

use crate::render::Role;
use anstream::ColorChoice;
use owo_colors::{OwoColorize, Style};
use std::io::{self, Write};

pub const KEYWORD: Style = Style::new().blue().bold();
pub const OPERATOR: Style = Style::new().magenta();
pub const BINDING: Style = Style::new().cyan();
pub const QUOTED: Style = Style::new().green();
pub const FAINT: Style = Style::new().dimmed();
pub const WRONG: Style = Style::new().red().bold();
pub const PAIRED: Style = Style::new().yellow().bold().underline();

/// Tells anstream what `--color` asks for.
pub fn choose(wanted: clap::ColorChoice) {
    let variable = |name: &str| std::env::var_os(name).unwrap_or_default();
    match wanted {
        // Left to itself, anstream colours even a dumb terminal when `CI` or `CLICOLOR` is set.
        clap::ColorChoice::Auto
            if variable("TERM") == "dumb" && variable("CLICOLOR_FORCE").is_empty() =>
        {
            ColorChoice::Never
        }
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

pub fn paint(role: Role, piece: &str, out: &mut dyn Write) -> io::Result<()> {
    let style = match role {
        Role::Good => Style::new().green().bold(),
        Role::Bad => WRONG,
        Role::Dim => FAINT,
        Role::Strong => Style::new().bold(),
        Role::Code | Role::State => BINDING,
        Role::Product | Role::Closure => OPERATOR,
        Role::Sub | Role::Sup | Role::Mark => Style::new().yellow(),
        Role::Words | Role::Name | Role::Sign | Role::Index => Style::new(),
    };
    write!(out, "{}", piece.style(style))
}
