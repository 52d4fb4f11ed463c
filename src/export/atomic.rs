//! Atomic file writes: the data goes to a temporary file, which is renamed over the target once it
//! is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use super::write_error;
use crate::error::Result;

/// The most symbolic links that are followed, as in Linux.
const MAX_LINKS: usize = 40;

/// What to do about a file that is there already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    Allow,
    Refuse,
}

/// Puts what `fill` writes at `path`. After any failure the old file is whole.
///
/// The temporary file has no name until it is finished, so even a program that is killed leaves
/// nothing behind.
pub fn write_file(
    path: &Path,
    overwrite: Overwrite,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let failed = |error| write_error(error).in_file(path);
    let old = fs::metadata(path).ok();
    if old.is_some() && overwrite == Overwrite::Refuse {
        return Err(failed(io::ErrorKind::AlreadyExists.into()));
    }
    let links = link_chain(path);
    // Opening the old file shows that it may be written. A device or a pipe is written in place,
    // never replaced, and so is the file behind a redirection.
    let device = match links.iter().find_map(|link| open_descriptor(link)) {
        Some(descriptor) => Some(descriptor.map_err(failed)?),
        None if old.is_none() => None,
        None => Some(File::options().write(true).open(path).map_err(failed)?)
            .filter(|_| old.as_ref().is_some_and(|old| !old.is_file())),
    };
    let is_device = device.is_some();
    // A symbolic link is kept, and the file that it points to is replaced or made.
    let target = links.last().map_or(path, PathBuf::as_path);
    if !is_device && target.is_symlink() {
        return Err(failed(io::Error::other("its symbolic links form a loop")));
    }
    let folder =
        target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));

    let file = device.map_or_else(|| tempfile::tempfile_in(folder), Ok).map_err(failed)?;
    let mut writer = ErrorKeepingWriter { out: BufWriter::new(file), failure: None };
    let filled = fill(&mut writer);
    let mut file = writer.finish().map_err(failed)?;
    filled?;
    if is_device {
        Ok(())
    } else {
        publish(&mut file, folder, target, old, overwrite).map_err(failed)
    }
}

/// `path`, and then each path that its symbolic links lead to. The last need not exist.
fn link_chain(path: &Path) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1).collect()
}

/// Opens a path such as `/dev/fd/1`, which names a file that a process has open already.
fn open_descriptor(path: &Path) -> Option<io::Result<File>> {
    let folder = path.parent()?.canonicalize().ok()?;
    if folder != Path::new("/dev/fd") && !(folder.starts_with("/proc") && folder.ends_with("fd")) {
        return None;
    }
    // A duplicate shares its position with the shell, whose later output then follows ours.
    #[cfg(unix)]
    if Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == folder) {
        use std::os::fd::AsFd;
        match path.file_name()?.to_str()? {
            "1" => return Some(io::stdout().as_fd().try_clone_to_owned().map(File::from)),
            "2" => return Some(io::stderr().as_fd().try_clone_to_owned().map(File::from)),
            _ => {}
        }
    }
    Some(File::options().append(true).open(path))
}

/// Copies the finished unnamed file to a named temporary file, and renames that over `target`.
fn publish(
    unnamed: &mut File,
    folder: &Path,
    target: &Path,
    old: Option<fs::Metadata>,
    overwrite: Overwrite,
) -> io::Result<()> {
    let mut named = tempfile::Builder::new()
        .prefix(".rasterscope-")
        .make_in(folder, |path| File::create_new(path))?;
    unnamed.rewind()?;
    io::copy(unnamed, named.as_file_mut())?;
    if let Some(old) = old {
        named.as_file().set_permissions(old.permissions())?;
        named.as_file().sync_all()?;
    }
    match overwrite {
        Overwrite::Allow => named.persist(target)?,
        Overwrite::Refuse => named.persist_noclobber(target)?,
    };
    Ok(())
}

/// Remembers a failed write, since an encoder that finishes as it is dropped cannot report one.
struct ErrorKeepingWriter {
    out: BufWriter<File>,
    failure: Option<io::Error>,
}

impl ErrorKeepingWriter {
    fn finish(self) -> io::Result<File> {
        self.failure.map_or_else(|| Ok(self.out.into_inner()?), Err)
    }
}

impl Write for ErrorKeepingWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|error| self.failure.insert(error).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    fn write(path: &Path, overwrite: Overwrite, text: &str) -> Result<()> {
        write_file(path, overwrite, |out| out.write_all(text.as_bytes()).map_err(write_error))
    }

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture.txt");
        write(&path, Overwrite::Refuse, "old").unwrap();
        let halfway = write_file(&path, Overwrite::Allow, |out| {
            out.write_all(&[0; 100_000]).unwrap();
            Err(Error::invalid("no more"))
        });
        assert_eq!(halfway, Err(Error::invalid("no more")));
        assert!(
            write(&path, Overwrite::Refuse, "new")
                .unwrap_err()
                .to_string()
                .contains("exists already")
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

        write(&path, Overwrite::Allow, "new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }

    #[test]
    fn a_file_that_appears_meanwhile_is_not_overwritten_unasked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture.txt");
        assert!(
            write_file(&path, Overwrite::Refuse, |_| fs::write(&path, "theirs")
                .map_err(write_error))
            .is_err()
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    }

    #[test]
    #[cfg(unix)]
    fn links_are_kept_even_if_their_file_is_new() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        for (link, target) in [("first", "second"), ("second", "new.txt"), ("loop", "loop")] {
            std::os::unix::fs::symlink(target, path(link)).unwrap();
        }
        write(&path("first"), Overwrite::Refuse, "text").unwrap();
        assert_eq!(fs::read_to_string(path("new.txt")).unwrap(), "text");
        assert!(write(&path("loop"), Overwrite::Allow, "text").is_err());
        assert!(["first", "second", "loop"].iter().all(|link| path(link).is_symlink()));
    }

    #[test]
    fn a_missing_folder_is_named_before_any_work() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("missing/picture.txt");
        let error = write_file(&path, Overwrite::Allow, |_| unreachable!()).unwrap_err();
        assert_eq!(error.file(), Some(&*path));
        assert!(error.to_string().contains("folder does not exist"));
    }
}
