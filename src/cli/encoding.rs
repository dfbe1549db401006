//! Text from bytes, in whatever encoding a script or a table was saved.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Enough to tell text from other data.
pub(super) const SAMPLE_BYTES: usize = 4096;

/// All the text of `reader`, or `None` if it is over `most` bytes. `refusal` judges its start.
pub(super) fn read<Reason: Into<String>>(
    reader: impl Read,
    most: u64,
    refusal: impl FnOnce(&[u8]) -> Option<Reason>,
) -> io::Result<Option<String>> {
    let (mut reader, mut bytes) = (reader.take(most + 1), Vec::new());
    reader.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
    if let Some(reason) = refusal(&bytes) {
        return Err(io::Error::other(reason.into()));
    }
    // After its end-of-input key, a terminal would wait for more.
    if bytes.len() == SAMPLE_BYTES {
        reader.read_to_end(&mut bytes)?;
    }
    Ok((reader.limit() > 0).then(|| decode(&bytes).into_owned()))
}

/// Text from bytes in UTF-8, UTF-16 or Windows-1252, without its byte-order mark.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (marked, length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[length.unwrap_or(0)..];
    match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(utf16) if utf16 != UTF_8 => utf16.decode_without_bom_handling(bytes).0,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) if marked.is_some() || is_mostly_utf8(bytes) => bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), windows_1252(chunk.invalid())])
                .collect::<String>()
                .into(),
            Err(_) => windows_1252(bytes),
        },
    }
}

/// Why a file that starts with `sample` cannot be read as text, if it cannot.
pub(super) fn refusal(sample: &[u8]) -> Option<&'static str> {
    if sample.starts_with(b"\xff\xfe\0\0") || sample.starts_with(b"\0\0\xfe\xff") {
        return Some("it is in UTF-32; save it as UTF-8");
    }
    // A stray control character is better reported at its place.
    let is_odd = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\x1b';
    let text = decode(sample);
    let odd = text.chars().filter(is_odd).count();
    (text.contains('\0') || (odd > 8 && odd > text.len() / 32)).then_some("it is a binary file")
}

fn windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// Whether this is UTF-8 with stray bytes, or with its last character cut, and not Windows-1252
/// that happens to hold a valid sequence, as `ß²` does.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars().filter(|character| !character.is_ascii()) {
            // Latin-1, Greek and the symbols would each take an unlikely accident, such as `Ã¶`.
            if matches!(character, '\u{a0}'..='\u{ff}' | 'Α'..='ω' | '\u{2000}'..='\u{22ff}') {
                return true;
            }
            valid += 1;
        }
        stray += usize::from(!chunk.invalid().is_empty());
    }
    valid >= stray
}

/// Digits, spaces and line ends are ASCII, which in UTF-16 has a zero for its high byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, []) = bytes.as_chunks::<2>() else { return None };
    let units = &units[..units.len().min(SAMPLE_BYTES / 2)];
    let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let count = |high: usize| {
        units.iter().filter(|unit| unit[high] == 0 && is_ascii(unit[1 - high])).count()
    };
    let (big, little) = (count(0), count(1));
    let (encoding, ascii) = if big > little { (UTF_16BE, big) } else { (UTF_16LE, little) };
    // Text in Japanese, say, has little ASCII, but that explains most of its zeros.
    let zeros = units.iter().filter(|unit| unit.contains(&0)).count();
    let is_sparse = ascii >= 3 && 3 * ascii > 2 * zeros && units.iter().any(|unit| unit[0] > 0x7f);
    (ascii > units.len() / 5 || is_sparse).then_some(encoding)
}
