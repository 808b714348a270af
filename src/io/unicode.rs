//! Byte order marks and UTF-16, which every reader accepts.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::Result;
use crate::error::{ensure, error};

pub(super) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Makes a UTF-16 unit of two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

/// The byte order of UTF-16 text, or `None` for other text. Without a mark it is told by the zero halves of
/// ASCII characters: no other encoding has zero bytes.
pub(super) fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    let pairs = bytes.chunks_exact(2).take(256);
    let zeros = |half: usize| pairs.clone().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count();
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ if pairs.clone().any(|pair| pair == [0, 0]) => None,
        _ if 3 * zeros(1) > pairs.len() => Some(u16::from_le_bytes),
        _ if 3 * zeros(0) > pairs.len() => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// The bytes without their mark, and in UTF-8 if they were in UTF-16. Others are passed on unchecked.
pub(super) fn without_utf16(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let utf32 = bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff");
    ensure!(!utf32, Syntax, "the file is in UTF-32; save it as UTF-8");
    let Some(order) = utf16_order(bytes) else {
        let mut rest = bytes;
        while let Some(unmarked) = rest.strip_prefix(UTF8_MARK) {
            rest = unmarked;
        }
        return Ok(Cow::Borrowed(rest));
    };
    ensure!(bytes.len().is_multiple_of(2), Syntax, "the UTF-16 text is cut off in the middle of a character");
    let units = bytes.chunks_exact(2).map(|pair| order([pair[0], pair[1]])).skip_while(|&unit| unit == 0xfeff);
    let mut text = String::new();
    text.try_reserve_exact(bytes.len() / 2 + 4)?;
    for letter in char::decode_utf16(units) {
        let letter = letter.map_err(|_| error!(Syntax, "line {}: broken UTF-16", text.split('\n').count()))?;
        text.try_reserve(letter.len_utf8())?;
        text.push(letter);
    }
    Ok(Cow::Owned(text.into_bytes()))
}
