//! Where the history is kept.

use std::path::{Path, PathBuf, is_separator};
use std::{env, fs, io};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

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
    // The permissions are about to change, which must not happen to `/dev/null`.
    if file.exists() && !file.is_file() {
        return None;
    }
    make_private(&file).ok().map(|()| file)
}

/// Makes the folders that are missing, and keeps them and the file from other users.
#[cfg(unix)]
fn make_private(file: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, PermissionsExt};

    fs::DirBuilder::new().recursive(true).mode(0o700).create(file.parent().unwrap_or(file))?;
    // The line editor makes a new file private, but appends to an old one as it is.
    match fs::metadata(file) {
        Ok(about) => {
            fs::set_permissions(file, PermissionsExt::from_mode(about.permissions().mode() & 0o700))
        }
        Err(_) => Ok(()),
    }
}

/// A user's own folder is private already.
#[cfg(not(unix))]
fn make_private(file: &Path) -> io::Result<()> {
    fs::create_dir_all(file.parent().unwrap_or(file))
}

/// The system's folder for a program's state. Users' histories are there, so it must not move.
fn state_folder() -> Option<PathBuf> {
    let folders = choose_native_strategy().ok();
    if cfg!(windows) {
        // This is `%LOCALAPPDATA%`.
        return Some(folders?.cache_dir());
    }
    // macOS has no state folder of its own, but the variable counts there too.
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    chosen.or_else(|| folders.map(|all| all.state_dir().unwrap_or_else(|| all.data_dir())))
}
