//! Numbers as people and spreadsheets write them.

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// A written number. `1,250` has a value under either decimal mark, and `12.5` under only one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written<'a> {
    pub with_point: Option<f64>,
    pub with_comma: Option<f64>,
    /// The currency before it, or else whatever follows it: `$`, `%`, `bu`.
    pub unit: &'a str,
}

const MINUS: [char; 4] = ['-', '−', '–', '‐'];
const SPACERS: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];

pub fn is_currency(unit: &str) -> bool {
    let symbol = unit.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
    (matches!(symbol, "$" | "€" | "£") && unit.len() - symbol.len() <= 3)
        || ["USD", "CAD", "AUD", "NZD", "EUR", "GBP"].contains(&unit)
}

impl<'a> Written<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let mut minuses = 0;
        let mut unsigned = |text: &'a str| {
            let text = text.trim();
            let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
            let negative = bracketed.or(text.strip_prefix(MINUS)).or(text.strip_suffix('-'));
            minuses += usize::from(negative.is_some());
            negative.or(text.strip_prefix('+')).unwrap_or(text).trim()
        };
        let text = unsigned(text);
        let start =
            text.find(|letter: char| letter.is_ascii_digit() || ".,(+".contains(letter) || MINUS.contains(&letter))?;
        let (currency, text) = (text[..start].trim(), unsigned(&text[start..]));
        let end = text.rfind(|letter: char| letter.is_ascii_digit())? + 1;
        let (digits, unit) = (&text[..end], text[end..].trim_start_matches(['.', ',']).trim());
        if minuses > 1 || !(currency.is_empty() || is_currency(currency)) {
            return None;
        }
        let signed = |size: f64| if minuses == 1 { 0.0 - size } else { size };
        let (with_point, with_comma) = (value(digits, '.', ',').map(signed), value(digits, ',', '.').map(signed));
        with_point.or(with_comma)?;
        Some(Self { with_point, with_comma, unit: if unit.is_empty() { currency } else { unit } })
    }

    /// Its value, where the decimal mark makes no difference.
    pub fn certain(self) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(point), Some(comma)) if point != comma => None,
            (point, comma) => point.or(comma),
        }
    }

    /// The decimal mark that its writer must have used.
    pub fn mark(self) -> Option<Mark> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(Mark::Point),
            (None, Some(_)) => Some(Mark::Comma),
            _ => None,
        }
    }

    pub fn under(self, mark: Mark) -> Option<f64> {
        self.certain().or(if mark == Mark::Point { self.with_point } else { self.with_comma })
    }
}

fn value(text: &str, mark: char, separator: char) -> Option<f64> {
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split(|letter| letter == separator || SPACERS.contains(&letter)).collect();
    let is_grouped = match groups.as_slice() {
        // Groups of two before the last are India's lakhs.
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && exponent.is_empty()
                && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
        }
        _ => true,
    };
    let whole = groups.concat();
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let number: f64 =
        format!("{whole}.{fraction}e{}", if exponent.is_empty() { "0" } else { exponent }).parse().ok()?;
    (is_grouped && is_digits && number.is_finite()).then_some(number)
}

/// A number typed in a field, or why it is not one. The page writes decimal points, so `1.250` is one and a quarter.
/// `1,250` is a number only where the typist's device is known to write decimal points too.
pub fn typed_number(text: &str, device: Option<Mark>) -> Result<f64, String> {
    let written = Written::read(text).filter(|written| matches!(written.unit, "" | "%") || is_currency(written.unit));
    match written {
        Some(Written { with_point: Some(point), with_comma: Some(comma), .. })
            if text.contains(',') && point != comma && device != Some(Mark::Point) =>
        {
            Err(format!("That could be {point} or {comma}. Type the one that you mean."))
        }
        _ => written
            .and_then(|written| written.under(Mark::Point))
            .ok_or_else(|| "This is not a number. Use digits, such as 12.5.".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_forms_are_numbers() {
        for (texts, number) in [
            ("12.5| 12,5 |12.5%|12,5 %|+12.50|$12.50|A$ 12.5|12,50 €|1.25e1|1,25E+01", 12.5),
            ("1,250.5|1.250,5|1 250,5|1\u{a0}250.5|1'250.5|$1,250.50", 1250.5),
            ("1,250,000|1.250.000|12,50,000|1250000.", 1_250_000.0),
            ("-.25|−0,25|(0.25)|($0.25)|$(0.25)|-$0.25|$-0.25|0.25-|-0,250", -0.25),
            ("1.250", 1.25),
        ] {
            texts.split('|').for_each(|text| assert_eq!(typed_number(text, None), Ok(number), "{text}"));
        }
    }

    #[test]
    fn doubtful_forms_are_refused() {
        for text in "|-|.|NaN|inf|1e999|1.2.3|12 5|1,25,0|--1|(-1)|12-13|1/2|12k|12c|x12|1O|3/4/2024|0x10".split('|') {
            assert!(typed_number(text, None).is_err(), "{text}");
        }
        for device in [None, Some(Mark::Comma)] {
            let refusal = typed_number("1,250", device).unwrap_err();
            assert_eq!(refusal, "That could be 1250 or 1.25. Type the one that you mean.");
        }
        assert_eq!(typed_number("1,250", Some(Mark::Point)), Ok(1250.0));
    }
}
