//! A window on a file's bytes that knows its line and column, and can go back to a place.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Read, Seek, SeekFrom};

use crate::error::error;
use crate::io::unicode::{UTF8_MARK, utf16_order, without_utf16};
use crate::{Error, Result, fallible};

const WINDOW: usize = 1 << 16;

trait Stream: Read + Seek {}

impl<T: Read + Seek> Stream for T {}

/// A place in the text. It displays as its line and column.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    offset: u64,
    /// Line breaks before it.
    line: u64,
    /// Where its line starts, moved on by the bytes that begin no character.
    margin: u64,
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line + 1, self.offset.saturating_sub(self.margin) + 1)
    }
}

pub(super) struct Source<'a> {
    /// The whole text, unless there is a `stream`.
    window: Cow<'a, [u8]>,
    stream: Option<Box<dyn Stream + 'a>>,
    /// The offset of the window's first byte.
    base: u64,
    at: usize,
    line: u64,
    margin: u64,
}

fn unreadable(cause: io::Error) -> Error {
    error!(Io, "cannot read: {cause}")
}

impl<'a> Source<'a> {
    fn new(window: Cow<'a, [u8]>) -> Self {
        Self { window, stream: None, base: 0, at: 0, line: 0, margin: 0 }
    }

    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        without_utf16(bytes).map(Self::new)
    }

    /// A stream that cannot seek, such as a pipe, and one in UTF-16 are held in memory.
    pub fn from_stream(mut stream: impl Read + Seek + 'a) -> Result<Self> {
        let start = stream.stream_position();
        let mut bytes = fallible::with_capacity(WINDOW)?;
        stream.by_ref().take(WINDOW as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        if let (Ok(base), None) = (start, utf16_order(&bytes)) {
            let at = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
            let stream: Box<dyn Stream + 'a> = fallible::boxed(|| stream)?;
            return Ok(Self { stream: Some(stream), base, at, margin: base + at as u64, ..Self::new(bytes.into()) });
        }
        stream.read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(Self::new(Cow::Owned(match without_utf16(&bytes)? {
            Cow::Owned(text) => text,
            Cow::Borrowed(text) => {
                bytes.drain(..bytes.len() - text.len());
                bytes
            }
        })))
    }

    /// The next bytes; none at the end of the text.
    #[inline]
    pub fn rest(&mut self) -> Result<&[u8]> {
        if self.at == self.window.len() {
            self.refill()?;
        }
        Ok(&self.window[self.at..])
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        if let (Some(stream), Cow::Owned(window)) = (&mut self.stream, &mut self.window) {
            (self.base, self.at) = (self.base + window.len() as u64, 0);
            window.clear();
            stream.take(WINDOW as u64).read_to_end(window).map_err(unreadable)?;
        }
        Ok(())
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.rest()?.first().copied())
    }

    /// Passes `count` of the bytes that [`rest`](Self::rest) gave.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.at += count;
    }

    /// Moves bytes to `kept` for as long as they are `wanted`.
    #[inline]
    pub fn take_while(&mut self, kept: &mut Vec<u8>, wanted: impl Fn(u8) -> bool) -> Result<()> {
        loop {
            let rest = self.rest()?;
            let count = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
            let stopped = count < rest.len() || count == 0;
            kept.try_reserve(count)?;
            kept.extend_from_slice(&rest[..count]);
            self.advance(count);
            if stopped {
                return Ok(());
            }
        }
    }

    /// Notes that a line begins here.
    pub fn break_line(&mut self) {
        (self.line, self.margin) = (self.line + 1, self.base + self.at as u64);
    }

    /// Notes that `count` of the bytes passed take no column.
    pub fn discount(&mut self, count: usize) {
        self.margin += count as u64;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { offset: self.base + self.at as u64, line: self.line, margin: self.margin }
    }

    pub fn go_to(&mut self, mark: Mark) -> Result<()> {
        let inside = (self.base..=self.base + self.window.len() as u64).contains(&mark.offset);
        if let (false, Some(stream), Cow::Owned(window)) = (inside, &mut self.stream, &mut self.window) {
            self.base = stream.seek(SeekFrom::Start(mark.offset)).map_err(unreadable)?;
            window.clear();
        }
        (self.at, self.line, self.margin) = ((mark.offset - self.base) as usize, mark.line, mark.margin);
        Ok(())
    }
}
