//! From a text file's bytes to its text.

use alloc::borrow::Cow;
use alloc::string::String;

use encoding_rs::{Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use super::admit_file;
use super::unicode::{UTF8_MARK, utf16_order, without_utf16};
use crate::Result;
use crate::error::{ensure, error};

/// A text file's content.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without a byte order mark.
    pub text: Cow<'a, str>,
    /// The code page that was assumed, if the file was not Unicode and none was named. Tell the user of it.
    pub assumed: Option<&'static str>,
}

/// Decodes a text file of at most [`MAX_FILE_SIZE`](super::MAX_FILE_SIZE) bytes.
///
/// A byte order mark decides, and UTF-16 is known without one. Otherwise `encoding` does, which is a label such as
/// `windows-1251` or `shift_jis`. Without that the file is UTF-8 if it can be, and else Windows-1252.
pub fn decode<'a>(bytes: &'a [u8], encoding: Option<&str>) -> Result<Decoded<'a>> {
    admit_file(bytes)?;
    let named = encoding.map(named).transpose()?;
    let marked = bytes.starts_with(UTF8_MARK) || utf16_order(bytes).is_some();
    let (text, assumed) = match without_utf16(bytes)? {
        Cow::Owned(text) => (String::from_utf8(text).map_err(|_| error!(Syntax, "broken UTF-16"))?.into(), None),
        Cow::Borrowed(bytes) => match named {
            _ if marked => (strictly(UTF_8, bytes)?, None),
            Some(encoding) => (strictly(encoding, bytes)?, None),
            None if is_mostly_utf8(bytes) => (strictly(UTF_8, bytes)?, None),
            None => (strictly(WINDOWS_1252, bytes)?, Some(WINDOWS_1252.name())),
        },
    };
    ensure!(!text.contains('\0'), Syntax, "this is not a text file: it holds zero bytes");
    Ok(Decoded { text, assumed })
}

fn named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        error!(Unsupported, "unknown encoding \"{label}\"; some known ones are utf-8, windows-1250, gbk and shift_jis")
    })
}

/// A code page seldom makes valid UTF-8 by chance. So a file that has more of it than of stray bytes is damaged
/// UTF-8, and reading it in a code page would garble every name.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = |text: &str| text.bytes().filter(|&byte| byte >= 0xc0).count();
    let (sound, stray) = bytes
        .utf8_chunks()
        .fold((0, 0), |(sound, stray), chunk| (sound + letters(chunk.valid()), stray + chunk.invalid().len()));
    sound >= stray
}

/// The label of a Chinese or Japanese encoding, if the bytes are valid in it and mostly come in its pairs.
pub(super) fn likely_double_byte(bytes: &[u8]) -> Option<&'static str> {
    let sample = bytes.split_inclusive(|&byte| byte == b'\n').take(1_000).map(<[u8]>::len).sum();
    let sample = &bytes[..sample];
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_paired = 2 * runs().filter(|run| run.len() > 1).count() > runs().count();
    let fits =
        |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(sample).is_some();
    // Everyday Chinese starts its pairs above this range, and everyday Japanese within it.
    let starts_low = 2 * runs().filter(|run| (0x81..=0x9f).contains(&run[0])).count() > runs().count();
    match () {
        () if starts_low && fits(SHIFT_JIS) && runs().any(|run| run.len() > 1 || run[0] < 0x84) => Some("shift_jis"),
        () => (is_paired && fits(GBK)).then_some("gbk"),
    }
}

fn strictly<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    ensure!(!bytes.contains(&0), Syntax, "this is not a text file: it holds zero bytes");
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        let sound = |line: &&[u8]| encoding.decode_without_bom_handling_and_without_replacement(line).is_some();
        let line = bytes.split(|&byte| byte == b'\n').take_while(sound).count() + 1;
        let other = likely_double_byte(bytes).map(|label| alloc::format!(", or give --encoding {label}"));
        let other = other.filter(|_| encoding == UTF_8).unwrap_or_default();
        error!(Syntax, "line {line}: the text is not valid {}; save the file as UTF-8{other}", encoding.name())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn unicode_is_known_with_and_without_a_mark() {
        const TEXT: &str = "Fräse 1;Größe";
        for text in [TEXT, "\u{feff}Fräse 1;Größe"] {
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(decode(&bytes, None), Ok(Decoded { text: TEXT.into(), assumed: None }));
            }
        }
    }

    #[test]
    fn a_code_page_is_taken_as_named_or_else_assumed_openly() {
        assert_eq!(decode(b"Fr\xe4se", None), Ok(Decoded { text: "Fräse".into(), assumed: Some("windows-1252") }));
        assert_eq!(decode(b"\xcf\xe5\xf7\xfc", Some("cp1251")), Ok(Decoded { text: "Печь".into(), assumed: None }));
        assert!(decode(b"", Some("klingon")).is_err());
    }

    #[test]
    fn damaged_utf8_is_refused_with_its_line() {
        let error = decode(b"Gr\xc3\xb6\xc3\x9fe\nFr\xe4se", None).unwrap_err();
        assert_eq!(error.message(), "line 2: the text is not valid UTF-8; save the file as UTF-8");
    }
}
