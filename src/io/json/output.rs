//! Buffered JSON output that allocates nothing.

use core::fmt::{self, Write as _};
use std::io::{self, Write};

use arrayvec::ArrayVec;

use crate::Result;
use crate::error::{error, is_unprintable};

/// Calls chain, and do nothing after a failed write, which [`flush`](Self::flush) then reports.
pub(super) struct Output<'a> {
    sink: &'a mut dyn Write,
    buffer: ArrayVec<u8, 8192>,
    failure: Option<io::Error>,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Write) -> Self {
        Self { sink, buffer: ArrayVec::new(), failure: None }
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        if self.buffer.try_extend_from_slice(bytes).is_err() {
            self.spill(bytes);
        }
        self
    }

    #[cold]
    fn spill(&mut self, more: &[u8]) {
        for piece in more.chunks(self.buffer.capacity()) {
            self.drain();
            self.buffer.extend(piece.iter().copied());
        }
    }

    fn drain(&mut self) {
        if self.failure.is_none() {
            self.failure = self.sink.write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn flush(&mut self) -> Result<()> {
        self.drain();
        self.failure.take().map_or_else(|| self.sink.flush(), Err).map_err(|cause| error!(Io, "cannot write: {cause}"))
    }

    #[inline]
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    pub fn number(&mut self, value: i64) -> &mut Self {
        let (mut digits, mut first, mut rest) = ([b'-'; 20], 20, value.unsigned_abs());
        while first == digits.len() || rest > 0 {
            first -= 1;
            (digits[first], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        self.bytes(&digits[first - usize::from(value < 0)..])
    }

    /// Writes what `value` displays as, with escapes but without quotes.
    pub fn shown(&mut self, value: &dyn fmt::Display) -> &mut Self {
        // Writing to `self` cannot fail.
        let _ = write!(self, "{value}");
        self
    }

    pub fn quoted(&mut self, value: &dyn fmt::Display) -> &mut Self {
        self.raw("\"").shown(value).raw("\"")
    }

    pub fn string(&mut self, text: &str) -> &mut Self {
        self.raw("\"").escaped(text).raw("\"")
    }

    /// Also escapes what a terminal would act on, so that the file is safe to print.
    fn escaped(&mut self, text: &str) -> &mut Self {
        if text.bytes().all(|byte| (b' '..0x7f).contains(&byte) && byte != b'"' && byte != b'\\') {
            return self.raw(text);
        }
        for letter in text.chars() {
            let hex = |shift: u32| b"0123456789abcdef"[(letter as usize >> shift) & 15];
            match letter {
                '"' | '\\' => self.bytes(&[b'\\', letter as u8]),
                _ if is_unprintable(letter) => self.raw("\\u").bytes(&[12, 8, 4, 0].map(hex)),
                _ => self.raw(letter.encode_utf8(&mut [0; 4])),
            };
        }
        self
    }

    /// Begins a member that is not its object's first.
    pub fn key(&mut self, separator: &str, key: &str) -> &mut Self {
        self.raw(separator).string(key).raw(": ")
    }

    /// Writes `items` between an opening and a closing text, with a separator.
    pub fn join<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.raw(open);
        for (index, item) in items.into_iter().enumerate() {
            write(self.raw(if index == 0 { "" } else { separator }), item);
        }
        self.raw(close)
    }
}

impl fmt::Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.escaped(text);
        Ok(())
    }
}

/// For [`Output::join`], a list on one line.
pub(super) const LIST: [&str; 3] = ["[", ", ", "]"];
/// For [`Output::join`], an object on one line.
pub(super) const OBJECT: [&str; 3] = ["{", ", ", "}"];
/// What separates the members of a file's outermost object.
pub(super) const NEXT_LINE: &str = ",\n  ";
