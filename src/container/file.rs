//! Reading and writing whole files, with the path in every error.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{ensure, error};
use crate::{Error, Result};

/// The usual limit on the memory of one load.
pub(super) const MAX_BYTES: u64 = 1 << 30;

/// Fails if something takes more memory than the caller allows.
pub(super) fn check_memory(what: &str, size: u64, max_bytes: u64) -> Result<()> {
    ensure!(
        size <= max_bytes,
        TooLarge,
        "{what} takes {size} bytes, but the limit for one load is {max_bytes}; raise max_bytes"
    );
    Ok(())
}

/// Reads a file and parses it.
pub(super) fn load<T>(
    path: &Path,
    max_bytes: u64,
    parse: impl FnOnce(Vec<u8>) -> Result<T>,
) -> Result<T> {
    let unreadable = |cause| error!(Io, "cannot read {}: {cause}", path.display());
    let check =
        |size| check_memory("the file", size, max_bytes).map_err(|error| in_file(path, &error));
    let file = fs::File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check(size)?;
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(size as usize)
        .map_err(|_| error!(OutOfMemory, "cannot allocate {size} bytes for {}", path.display()))?;
    // A pipe has no size until it ends.
    check(
        file.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)? as u64
    )?;
    parse(bytes).map_err(|error| in_file(path, &error))
}

/// Writes a file beside `path` and then renames it, so that a failure leaves the old one whole.
///
/// A link is followed, the old file's permissions are kept, and a pipe or a device is written into.
pub fn save(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let fill = |file: &fs::File| {
        let mut writer = BufWriter::new(file);
        write(&mut writer).and_then(|()| writer.flush())
    };
    let replace = || {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fill(&fs::File::create(path)?);
        }
        let path = &final_target(path);
        // Opened by hand for the usual permissions; temporary files are private by default.
        let temporary = tempfile::Builder::new()
            .prefix(".texblock-")
            .make_in(path.parent().unwrap_or(path), |path| fs::File::create_new(path))?;
        fill(temporary.as_file())?;
        if let Some(old) = old {
            // Some file systems have none to set.
            let _ = temporary.as_file().set_permissions(old.permissions());
            // A network may report a failed write only now.
            temporary.as_file().sync_data()?;
        }
        temporary.persist(path)?;
        Ok(())
    };
    replace().map_err(|cause| error!(Io, "cannot write {}: {cause}", path.display()))
}

/// Where a chain of links leads, whether or not a file is there yet.
fn final_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    // Links may form a loop.
    std::iter::successors(Some(path.into()), follow).take(40).last().unwrap_or_default()
}

/// The same error, said of a file.
pub(super) fn in_file(path: &Path, error: &Error) -> Error {
    error.kind().with(format!("{}: {error}", path.display()))
}
