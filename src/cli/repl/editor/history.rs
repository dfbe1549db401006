//! Where the history is kept.

use std::path::{PathBuf, is_separator};
use std::{env, fs};

use crate::Language;

/// The file, with its folder made if need be; nothing if history cannot or should not be kept.
pub(super) fn file(language: Language) -> Option<PathBuf> {
    let name = match language {
        Language::CalcScript => "history",
        Language::MsdScript => "history-msd",
        Language::Mfnic => "history-mfnic",
    };
    let file = match env::var_os("CALCSCRIPT_HISTORY").map(PathBuf::from) {
        None => state_folder()?.join("calcscript").join(name),
        Some(path) if path.is_dir() || path.to_string_lossy().ends_with(is_separator) => {
            path.join(name)
        }
        Some(path) => path,
    };
    fs::create_dir_all(file.parent()?).ok()?;
    // Saving changes the file's permissions, which must not happen to `/dev/null`.
    (file.is_file() || !file.exists()).then_some(file)
}

fn state_folder() -> Option<PathBuf> {
    let named =
        |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    if cfg!(windows) {
        return named("LOCALAPPDATA");
    }
    let usual =
        if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/state" };
    named("XDG_STATE_HOME").or_else(|| Some(env::home_dir()?.join(usual)))
}
