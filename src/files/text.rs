//! Bytes to text, in whichever encoding a spreadsheet or an editor saved them.

use crate::common::problem::Problem;

/// Windows-1252 differs from Unicode's first 256 characters only from 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<String, Problem> {
    decode(bytes).map(|(text, _)| text)
}

/// The text, and whether it was taken for Windows-1252, which no file can state.
pub fn decode(bytes: &[u8]) -> Result<(String, bool), Problem> {
    let (text, is_legacy) = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => (std::str::from_utf8(rest).ok().map(String::from), false),
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes), false),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes), false),
        [1..=255, 0, ..] => (utf16(bytes, u16::from_le_bytes), false),
        [0, 1..=255, ..] => (utf16(bytes, u16::from_be_bytes), false),
        _ => (Some(unmarked(bytes)), std::str::from_utf8(bytes).is_err()),
    };
    // Old DOS programs end a file with Ctrl-Z, and some terminals pad it with zeros.
    let text = text.map(|text| text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']).to_owned());
    text.filter(|text| !text.contains('\0')).map(|text| (text, is_legacy)).ok_or_else(|| {
        Problem::with("", "This is not text in UTF-8, UTF-16 or Windows-1252", "Check the file, or save it as UTF-8")
    })
}

/// UTF-8 if the bytes are mostly that, as when an old editor has added a line, and otherwise Windows-1252.
pub fn unmarked(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or_default(),
        _ => char::from(byte),
    };
    let accents: usize =
        bytes.utf8_chunks().map(|run| run.valid().chars().filter(|letter| !letter.is_ascii()).count()).sum();
    let strays: usize = bytes.utf8_chunks().map(|run| run.invalid().len()).sum();
    if strays > accents {
        return bytes.iter().map(letter).collect();
    }
    bytes.utf8_chunks().flat_map(|run| run.valid().chars().chain(run.invalid().iter().map(letter))).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
}

/// The start of `text`, short enough for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Bin – Müller €";
        let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            text.as_bytes().to_vec(),
            format!("\u{feff}{text}").into_bytes(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
            b"Bin \x96 M\xfcller \x80".to_vec(),
        ] {
            assert_eq!(decode_text(&bytes).unwrap(), text);
        }
        assert!(decode_text(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").is_err());
    }
}
