//! Output files: checked before the work begins, and written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, bail, ensure};
use tempfile::{NamedTempFile, TempPath};

use crate::status::{Status, usage};

const BUFFER: usize = 1 << 18;
/// Linux gives up on a chain of symbolic links at this length.
const MOST_LINKS: usize = 40;

/// The half-written file, kept where a second Ctrl-C can remove it.
static DRAFT: Mutex<Option<TempPath>> = Mutex::new(None);

/// What a file holds, as its extension says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Json,
    Txt,
    Csv,
    Xlsx,
    Html,
}

impl Kind {
    fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Txt => "txt",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Html => "html",
        }
    }

    fn of(path: &Path, kinds: &[Self]) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        kinds.iter().copied().find(|kind| extension.eq_ignore_ascii_case(kind.extension())).ok_or_else(|| {
            let known: Vec<_> = kinds.iter().map(|kind| format!(".{}", kind.extension())).collect();
            usage(format!("{}: the extension says what to write; use one of {}", path.display(), known.join(", ")))
        })
    }
}

/// A path that was found fit to be written.
#[derive(Debug)]
pub struct Output {
    /// As the user gave it.
    pub path: PathBuf,
    pub kind: Kind,
    /// Absolute, with links followed.
    target: PathBuf,
}

impl Output {
    /// Checks that each of `paths` is of one of the `kinds`, can be written, and is none of the `inputs`.
    pub fn prepare(paths: &[PathBuf], kinds: &[Kind], inputs: &[&Path]) -> Result<Vec<Self>> {
        let inputs: Vec<_> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let mut outputs: Vec<Self> = Vec::new();
        for path in paths {
            let (kind, shown) = (Kind::of(path, kinds)?, path.display());
            let target = resolve(path).with_context(|| format!("cannot write {shown}"))?;
            ensure!(!inputs.contains(&target), "cannot write {shown}: it is also an input; choose another name");
            if outputs.iter().any(|earlier| earlier.target == target) {
                return Err(usage(format!("{shown} is given as an output twice")));
            }
            probe(&target).with_context(|| format!("cannot write {shown}"))?;
            outputs.push(Self { path: path.clone(), kind, target });
        }
        Ok(outputs)
    }

    /// Lets `write` fill a new file, which takes the path only once all of it is on the disk.
    pub fn write(&self, write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>) -> Result<()> {
        let outcome = match fs::metadata(&self.target) {
            // A named pipe or a device must stay what it is.
            Ok(found) if !found.is_file() => {
                File::create(&self.target).map_err(Into::into).and_then(|file| fill(&file, write))
            }
            found => self.replace(found.ok(), write),
        };
        outcome.with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn replace(
        &self,
        old: Option<fs::Metadata>,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>,
    ) -> Result<()> {
        let (file, path) = draft_beside(&self.target)?.into_parts();
        *draft() = Some(path);
        if let Some(old) = old {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(old.permissions());
        }
        let filled = fill(&file, write).and_then(|()| Ok(file.sync_all()?));
        drop(file);
        let path = draft().take().context("the draft was removed")?;
        filled.and_then(|()| Ok(path.persist(&self.target).map_err(|refused| refused.error)?))
    }
}

/// Ends the process at once, and leaves no half-written file.
pub fn abandon(status: Status) -> ! {
    let mut draft = draft();
    *draft = None;
    std::process::exit(status as i32)
}

fn draft() -> MutexGuard<'static, Option<TempPath>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn fill(file: &File, write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>) -> Result<()> {
    let mut buffered = BufWriter::with_capacity(BUFFER, file);
    write(&mut buffered)?;
    Ok(buffered.flush()?)
}

/// The file that writing to `path` would make or change.
fn resolve(path: &Path) -> Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        if let Ok(existing) = path.canonicalize() {
            return Ok(existing);
        }
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { bail!("it names no file") };
        match fs::read_link(&path) {
            Ok(linked) => path = folder.join(linked),
            Err(_) if folder.is_dir() => return Ok(folder.canonicalize()?.join(name)),
            Err(_) => bail!("there is no folder {}", folder.display()),
        }
    }
    bail!("its symbolic links form a loop")
}

/// Tries what `Output::write` will do, and changes nothing.
fn probe(target: &Path) -> Result<()> {
    match fs::metadata(target) {
        Ok(found) if found.is_dir() => bail!("it is a folder"),
        Ok(found) if !found.is_file() => return Ok(()),
        Ok(found) if found.permissions().readonly() => bail!("it is read-only"),
        // This also finds a workbook that Excel holds open.
        Ok(_) => drop(OpenOptions::new().write(true).open(target)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error.into()),
    }
    Ok(draft_beside(target)?.close()?)
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Opened here, the file has the permissions of any new file, and an error does not name it.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".shopfront-").suffix(".tmp").make_in(target.parent().unwrap_or(target), create)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [folder.path().join("front.json")];
        fs::write(&paths[0], "old").unwrap();
        let failed = Output::prepare(&paths, &[Kind::Json], &[]).unwrap()[0].write(|out| {
            out.write_all(&vec![b'x'; 2 * BUFFER])?;
            Err(io::Error::from(io::ErrorKind::StorageFull).into())
        });
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
