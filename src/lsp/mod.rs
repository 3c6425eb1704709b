//! The language server: `eqta-repl --lsp`.
//!
//! An editor sends the text of each open script, and asks about places in it. Every answer comes
//! from `editor`, which checks a script without running it. Checking 10,000 lines takes less time
//! than a keystroke is worth, so nothing is cached but the text, and no answer can be stale.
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
