//! A shapefile's attribute table. The `dbase` crate reads the clock as it writes, which panics in a browser.

use super::text::unmarked;

const HEADER: usize = 32;
const DESCRIPTOR: usize = 32;
const MOST_TEXT_BYTES: usize = 254;

pub struct Attributes<'a> {
    /// Each column's name and width.
    columns: Vec<(String, usize)>,
    records: &'a [u8],
    record_size: usize,
}

impl<'a> Attributes<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let size = |at: usize| Some(usize::from(u16::from_le_bytes([*bytes.get(at)?, *bytes.get(at + 1)?])));
        let (start, record_size) = (size(8)?, size(10)?);
        let descriptors = bytes.get(HEADER..start)?.chunks_exact(DESCRIPTOR).take_while(|bytes| bytes[0] != b'\r');
        let column = |bytes: &[u8]| {
            (unmarked(bytes[..11].split(|&byte| byte == 0).next().unwrap_or_default()), usize::from(bytes[16]))
        };
        let columns: Vec<(String, usize)> = descriptors.map(column).filter(|(_, width)| *width > 0).collect();
        let is_whole = columns.iter().map(|(_, width)| width).sum::<usize>() < record_size;
        is_whole.then(|| Self { columns, records: &bytes[start..], record_size })
    }

    /// The name and value of each column, or `None` for a record marked as deleted.
    pub fn record(&self, index: usize) -> Option<Vec<(String, String)>> {
        let Some(record) = self.records.chunks_exact(self.record_size).nth(index) else { return Some(Vec::new()) };
        let mut start = 1;
        let cell = |(name, width): &(String, usize)| {
            start += width;
            (name.clone(), unmarked(&record[start - width..start]).trim_matches([' ', '\0']).to_owned())
        };
        (record[0] != b'*').then(|| self.columns.iter().map(cell).collect())
    }
}

/// A table in UTF-8 whose first column is text and whose others are numbers. Headings have up to ten letters.
pub fn write(headings: &[String], rows: &[(&str, Vec<f64>)]) -> Vec<u8> {
    const NUMBER_WIDTH: usize = 16;
    const DECIMALS: usize = 3;
    let text_width = rows.iter().map(|(text, _)| text.len()).max().unwrap_or(0).clamp(1, MOST_TEXT_BYTES);
    // dBase III, with a fixed date so that one plan always gives one file.
    let mut bytes = vec![3, 100, 1, 1];
    bytes.extend((rows.len() as u32).to_le_bytes());
    bytes.extend(((HEADER + DESCRIPTOR * headings.len() + 1) as u16).to_le_bytes());
    bytes.extend(((1 + text_width + NUMBER_WIDTH * (headings.len() - 1)) as u16).to_le_bytes());
    bytes.resize(HEADER, 0);
    for (index, heading) in headings.iter().enumerate() {
        let mut descriptor = [0; DESCRIPTOR];
        descriptor.iter_mut().zip(heading.bytes().take(10)).for_each(|(slot, byte)| *slot = byte);
        (descriptor[11], descriptor[16], descriptor[17]) =
            if index == 0 { (b'C', text_width as u8, 0) } else { (b'N', NUMBER_WIDTH as u8, DECIMALS as u8) };
        bytes.extend(descriptor);
    }
    bytes.push(b'\r');
    for (text, numbers) in rows {
        let fitting = (0..=text_width).rev().find_map(|end| text.get(..end)).unwrap_or_default();
        bytes.extend(format!(" {fitting}{}", " ".repeat(text_width - fitting.len())).bytes());
        for number in numbers {
            bytes.extend(format!("{number:NUMBER_WIDTH$.DECIMALS$}").bytes().take(NUMBER_WIDTH));
        }
    }
    bytes.push(0x1a);
    bytes
}
