//! The language server: `eqta-repl --lsp`.
//!
//! An editor sends the text of each open script, and asks about places in it. Every answer comes
//! from `editor`, which checks a script without running it. A script is checked whole after each
//! edit, and only the index of its names is kept until the next.
//!
//! | file | its job |
//! |---|---|
//! | `server` | the loop over messages, and the open scripts |
//! | `answers` | the result of each request |
//! | `places` | offsets as the protocol's positions, and paths as its URIs |

mod answers;
mod places;
mod server;

pub use server::serve;
