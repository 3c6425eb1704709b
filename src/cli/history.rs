//! Where the prompt's history is kept.

use etcetera::BaseStrategy;
use std::path::PathBuf;

/// The file that `EQTA_HISTORY` names, or one in the platform's state folder. Its folder is made.
pub fn file() -> Option<PathBuf> {
    let path = match std::env::var_os("EQTA_HISTORY") {
        Some(path) => Some(PathBuf::from(path)).filter(|path| !path.as_os_str().is_empty())?,
        None => {
            let folders = etcetera::choose_base_strategy().ok()?;
            folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("eqta").join("history")
        }
    };
    std::fs::create_dir_all(path.parent()?).ok()?;
    // rustyline would change the permissions of a device such as /dev/null.
    (path.is_file() || !path.exists()).then_some(path)
}
