//! The one palette, for results and for the prompt.

use crate::render::Role;
use owo_colors::{OwoColorize, Style};
use std::io::{self, Write};

pub const KEYWORD: Style = Style::new().blue().bold();
pub const OPERATOR: Style = Style::new().magenta();
pub const BINDING: Style = Style::new().cyan();
pub const QUOTED: Style = Style::new().green();
pub const FAINT: Style = Style::new().dimmed();
pub const WRONG: Style = Style::new().red().bold();
pub const PAIRED: Style = Style::new().yellow().bold().underline();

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
