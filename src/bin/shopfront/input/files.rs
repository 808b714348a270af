//! Opening the files that are read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use shopfront::io::MAX_FILE_SIZE;
use shopfront::io::json::ResultReader;

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`. A file past the limit is refused unread.
pub fn open(path: &Path) -> Result<Vec<u8>> {
    let bytes = if path == Path::new("-") { bounded(io::stdin().lock(), 0) } else { whole_file(path) };
    bytes.with_context(|| format!("cannot read {}", name(path)))
}

/// A result file of any size, ready to give its schedules one at a time.
pub fn open_result(path: &Path) -> Result<ResultReader<'static>> {
    let (file, _) = file(path).with_context(|| format!("cannot read {}", path.display()))?;
    ResultReader::new(file).with_context(|| name(path))
}

fn file(path: &Path) -> Result<(File, u64)> {
    ensure!(!path.is_dir(), "it is a folder");
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    Ok((file, size))
}

fn whole_file(path: &Path) -> Result<Vec<u8>> {
    let (file, size) = file(path)?;
    ensure!(size <= MAX_FILE_SIZE as u64, "it has {size} bytes; the limit is {MAX_FILE_SIZE} (256 MiB)");
    bounded(file, size as usize)
}

/// Reads to the end of a source whose `size` may be understated, as a pipe's is.
fn bounded(source: impl Read, size: usize) -> Result<Vec<u8>> {
    let (mut bytes, mut source) = (Vec::new(), source.take(MAX_FILE_SIZE as u64));
    bytes.try_reserve_exact(size)?;
    source.read_to_end(&mut bytes)?;
    if bytes.len() == MAX_FILE_SIZE && source.into_inner().read(&mut [0])? > 0 {
        bail!("it has more than the limit of {MAX_FILE_SIZE} bytes (256 MiB)");
    }
    Ok(bytes)
}
