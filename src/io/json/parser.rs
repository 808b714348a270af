//! A pull parser for JSON.
//!
//! `serde_json` does not serve here: it aborts when an allocation fails, and it cannot come back to a member
//! that stood before the one it depends on.

use alloc::vec::Vec;

use super::number::{self, Number};
use super::source::{Mark, Source};
use crate::error::{ensure, error};
use crate::suggest::Suggestion;
use crate::{Error, Result, fallible};

/// Far more than either format has.
const DEEPEST: usize = 32;
/// The most keys that [`Parser::object`] can be given.
const MOST_KEYS: usize = 24;
/// The most bytes of a stray word that a message shows.
const SHOWN: usize = 40;

pub(super) struct Parser<'a> {
    source: Source<'a>,
    /// Where the latest token began.
    token: Mark,
    /// The latest string or word.
    scratch: Vec<u8>,
}

/// How far a list or an object has been read.
pub(super) struct Items {
    closer: u8,
    begun: bool,
}

/// The keys that an object may have.
pub(super) struct Keys {
    names: &'static [&'static str],
    /// So many of the first names must be there. For the others, `null` is as good as leaving them out.
    required: usize,
    /// So many of the first names need the very first to be read before them, wherever it stands.
    led: usize,
    /// Whether other keys are passed over instead of refused.
    open: bool,
}

impl Keys {
    pub const fn new(names: &'static [&'static str], required: usize) -> Self {
        assert!(names.len() <= MOST_KEYS);
        Self { names, required, led: 0, open: false }
    }

    pub const fn all_led(self) -> Self {
        Self { led: self.names.len(), ..self }
    }

    pub const fn led(self, led: usize) -> Self {
        Self { led, ..self }
    }

    pub const fn open(self) -> Self {
        Self { open: true, ..self }
    }
}

impl<'a> Parser<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { token: source.mark(), source, scratch: Vec::new() }
    }

    /// Puts the latest token's line and column before `error`.
    pub fn locate(&self, error: Error) -> Error {
        error.at(self.token)
    }

    /// Where the next token begins.
    pub fn mark(&mut self) -> Result<Mark> {
        self.peek().map(|_| self.token)
    }

    pub fn go_to(&mut self, mark: Mark) -> Result<()> {
        self.source.go_to(mark)
    }

    /// Makes a fault that is found now point to `mark`.
    pub fn blame(&mut self, mark: Mark) {
        self.token = mark;
    }

    /// The first byte of the next token.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.source.peek()? {
                Some(b' ' | b'\t') => self.source.advance(1),
                Some(byte @ (b'\n' | b'\r')) => {
                    self.source.advance(1);
                    if byte == b'\n' || self.source.peek()? != Some(b'\n') {
                        self.source.break_line();
                    }
                }
                other => {
                    self.token = self.source.mark();
                    return Ok(other);
                }
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> Result<bool> {
        let found = self.peek()? == Some(byte);
        self.source.advance(found.into());
        Ok(found)
    }

    #[inline]
    fn expect(&mut self, byte: u8, wanted: &str) -> Result<()> {
        if self.eat(byte)? { Ok(()) } else { self.unexpected(wanted) }
    }

    /// Reads a number or a keyword, or nothing if none is next.
    #[inline]
    fn word(&mut self) -> Result<&[u8]> {
        self.peek()?;
        self.scratch.clear();
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.');
        self.source.take_while(&mut self.scratch, in_word)?;
        Ok(&self.scratch)
    }

    /// The latest word, cut to a length that suits a message.
    fn shown(&self) -> &str {
        str::from_utf8(&self.scratch[..self.scratch.len().min(SHOWN)]).unwrap_or_default()
    }

    #[cold]
    fn unexpected<T>(&mut self, wanted: &str) -> Result<T> {
        self.word()?;
        Err(self.mismatch(wanted))
    }

    /// The error for the word that was just read or, if that is empty, for what stands in its place.
    #[cold]
    fn mismatch(&mut self, wanted: &str) -> Error {
        let mut letter = [0; 4];
        let found = match self.source.rest() {
            Err(error) => return error,
            Ok(_) if !self.scratch.is_empty() => self.shown(),
            Ok([]) => "the end of the file",
            Ok([b'"', ..]) => "text in quotes",
            Ok([b'[', ..]) => "a list",
            Ok([b'{', ..]) => "an object",
            Ok([b'/', ..]) => "a comment, which JSON does not allow",
            Ok([0xc2, 0xa0, ..]) => "a no-break space",
            Ok(rest) => {
                let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
                first.map_or("a byte that is not UTF-8", |first| first.encode_utf8(&mut letter))
            }
        };
        error!(Syntax, "expected {wanted}, found {found}")
    }

    pub fn end(&mut self) -> Result<()> {
        if self.peek()?.is_none() { Ok(()) } else { self.unexpected("the end of the file") }
    }

    pub fn integer<T: TryFrom<i128>>(&mut self) -> Result<T> {
        let value = match number::parse(self.word()?) {
            Some(Number::Whole(value)) => T::try_from(value).ok(),
            Some(Number::Huge) => None,
            Some(Number::Fraction) => {
                return Err(error!(Syntax, "{} is not a whole number; count in a finer unit", self.shown()));
            }
            None => return Err(self.mismatch("a whole number")),
        };
        value.ok_or_else(|| error!(TooLarge, "the number {} is out of range", self.shown()))
    }

    pub fn boolean(&mut self) -> Result<bool> {
        match self.word()? {
            b"true" => Ok(true),
            b"false" => Ok(false),
            _ => Err(self.mismatch("true or false")),
        }
    }

    /// Reads `null` if that is next.
    fn null(&mut self) -> Result<bool> {
        let found = self.peek()? == Some(b'n');
        if found && self.word()? != b"null" { Err(self.mismatch("a value")) } else { Ok(found) }
    }

    /// A string's text, or a number or keyword as it is written.
    pub fn scalar(&mut self) -> Result<&str> {
        if self.peek()? == Some(b'"') {
            return self.string();
        }
        let word = self.word()?;
        if matches!(word, b"true" | b"false" | b"null") || number::parse(word).is_some() {
            return self.text();
        }
        Err(self.mismatch("a value"))
    }

    pub fn string(&mut self) -> Result<&str> {
        self.quoted("text in quotes")?;
        self.text()
    }

    /// The latest string or key.
    pub fn text(&self) -> Result<&str> {
        str::from_utf8(&self.scratch).map_err(|_| error!(Syntax, "the text is not in UTF-8; save the file as UTF-8"))
    }

    fn quoted(&mut self, wanted: &str) -> Result<()> {
        self.expect(b'"', wanted)?;
        self.scratch.clear();
        loop {
            let before = self.scratch.len();
            self.source.take_while(&mut self.scratch, |byte| byte >= b' ' && byte != b'"' && byte != b'\\')?;
            self.source.discount(self.scratch[before..].iter().filter(|&&byte| byte & 0xc0 == 0x80).count());
            match self.byte()? {
                b'"' => return Ok(()),
                b'\\' => {
                    let letter = self.escape()?;
                    self.scratch.try_reserve(4)?;
                    self.scratch.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
                }
                b'\n' | b'\r' => return Err(error!(Syntax, "the text has no closing quote on its line")),
                other => return Err(error!(Syntax, "the text holds a control character; write it \\u{other:04x}")),
            }
        }
    }

    /// The next byte inside a string.
    #[inline]
    fn byte(&mut self) -> Result<u8> {
        let byte = self.source.peek()?.ok_or_else(|| error!(Syntax, "the file ends in the middle of a text"))?;
        self.source.advance(1);
        Ok(byte)
    }

    fn escape(&mut self) -> Result<char> {
        Ok(match self.byte()? {
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => {
                let first = self.code_unit()?;
                let paired = (0xd800..0xdc00).contains(&first) && self.byte()? == b'\\' && self.byte()? == b'u';
                let letter = char::decode_utf16([first, if paired { self.code_unit()? } else { 0 }]).next();
                letter.and_then(Result::ok).ok_or_else(|| error!(Syntax, "\\u{first:04x} is half of a character"))?
            }
            _ => return Err(error!(Syntax, "the text holds a stray backslash; write it twice")),
        })
    }

    fn code_unit(&mut self) -> Result<u16> {
        (0..4).try_fold(0, |unit, _| {
            let digit = char::from(self.byte()?).to_digit(16);
            Ok(unit << 4 | digit.ok_or_else(|| error!(Syntax, "\\u needs four hexadecimal digits"))? as u16)
        })
    }

    pub fn open_list(&mut self) -> Result<Items> {
        self.expect(b'[', "a list in [ ]").map(|()| Items { closer: b']', begun: false })
    }

    pub fn open_object(&mut self) -> Result<Items> {
        self.expect(b'{', "an object in { }").map(|()| Items { closer: b'}', begun: false })
    }

    /// Goes to the next item, or past the closing bracket if there is none.
    pub fn next_item(&mut self, items: &mut Items) -> Result<bool> {
        if self.eat(items.closer)? {
            return Ok(false);
        }
        if core::mem::replace(&mut items.begun, true) {
            self.expect(b',', if items.closer == b']' { "a comma or ]" } else { "a comma or }" })?;
            ensure!(self.peek()? != Some(items.closer), Syntax, "JSON allows no comma before a closing bracket");
        }
        Ok(true)
    }

    /// Goes to the next member's value, and leaves its key as the [`text`](Self::text).
    pub fn next_key(&mut self, items: &mut Items) -> Result<bool> {
        let found = self.next_item(items)?;
        if found {
            self.quoted("a key in quotes")?;
            let key = self.token;
            self.expect(b':', "a colon")?;
            self.blame(key);
        }
        Ok(found)
    }

    /// Passes over a value, whose syntax must be sound.
    pub fn skip(&mut self) -> Result<()> {
        self.skip_at(0)
    }

    fn skip_at(&mut self, depth: usize) -> Result<()> {
        ensure!(depth < DEEPEST, TooLarge, "lists and objects are nested more than {DEEPEST} deep");
        let (mut items, keyed) = match self.peek()? {
            Some(b'[') => (self.open_list()?, false),
            Some(b'{') => (self.open_object()?, true),
            Some(b'"') => return self.quoted(""),
            _ => return self.scalar().map(drop),
        };
        while if keyed { self.next_key(&mut items)? } else { self.next_item(&mut items)? } {
            self.skip_at(depth + 1)?;
        }
        Ok(())
    }

    /// Calls `item` to read each item of a list.
    pub fn list(&mut self, item: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let mut items = self.open_list()?;
        while self.next_item(&mut items)? {
            item(self)?;
        }
        Ok(())
    }

    /// Calls `member` to read each value of an object with any keys. The key is the [`text`](Self::text).
    pub fn map(&mut self, member: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let mut items = self.open_object()?;
        while self.next_key(&mut items)? {
            member(self)?;
        }
        Ok(())
    }

    /// Calls `member` with each key of an object, to read its value. No key may repeat.
    pub fn object(&mut self, keys: &Keys, member: &mut dyn FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        let start = self.mark()?;
        let mut items = self.open_object()?;
        let mut seen = [false; MOST_KEYS];
        // The values that stood before the leading one.
        let mut waiting: Vec<(&str, Mark)> = Vec::new();
        while self.next_key(&mut items)? {
            let Some(index) = keys.names.iter().position(|name| name.as_bytes() == self.scratch) else {
                let (key, known) = (self.text()?, keys.names.iter().copied());
                ensure!(keys.open, Syntax, "unknown key \"{key}\"{}", Suggestion(key, known));
                self.skip()?;
                continue;
            };
            let key = keys.names[index];
            ensure!(!core::mem::replace(&mut seen[index], true), Syntax, "the key \"{key}\" is given twice");
            if index >= keys.required && self.null()? {
                continue;
            }
            if index < keys.led && !seen[0] {
                fallible::push(&mut waiting, (key, self.mark()?))?;
                self.skip()?;
            } else {
                member(self, key)?;
            }
        }
        if let Some(index) = seen[..keys.required].iter().position(|seen| !seen) {
            self.blame(start);
            return Err(error!(Syntax, "the key \"{}\" is missing", keys.names[index]));
        }
        let end = self.source.mark();
        for (key, mark) in waiting {
            self.go_to(mark)?;
            member(self, key)?;
        }
        self.go_to(end)
    }
}
