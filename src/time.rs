//! RFC 3339 times to and from milliseconds since 1970.

const DAY_MS: i64 = 86_400_000;

/// The number that two digits make.
#[inline(always)]
fn pair(tens: u8, ones: u8) -> Option<i64> {
    (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| i64::from((tens - b'0') * 10 + (ones - b'0')))
}

/// Days from 1970 to the first of a month. Years are counted from March, which puts the leap day last.
fn days_to_month(year: i64, month: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - 719_468
}

pub fn parse(text: &[u8]) -> Option<f64> {
    let (clock, rest) = text.split_first_chunk::<19>()?;
    let field = |at: usize| pair(clock[at], clock[at + 1]);
    let days = days_to_month(field(0)? * 100 + field(2)?, field(5)?) + field(8)? - 1;
    let seconds = field(11)? * 3600 + field(14)? * 60 + field(17)?;
    let (fraction, offset_minutes) = match rest {
        [fraction @ .., b'Z' | b'z'] => (fraction, 0),
        [fraction @ .., sign, h1, h2, b':', m1, m2] => {
            (fraction, (pair(*h1, *h2)? * 60 + pair(*m1, *m2)?) * if *sign == b'-' { -1 } else { 1 })
        }
        _ => return None,
    };
    let decimal = |at: usize| fraction.get(at).copied().unwrap_or(b'0');
    let milliseconds = pair(b'0', decimal(1))? * 100 + pair(decimal(2), decimal(3))?;
    // Go writes the year 1 for a time that was never set.
    (days >= 0).then_some((days * DAY_MS + (seconds - offset_minutes * 60) * 1000 + milliseconds) as f64)
}

/// The time in UTC, such as `2026-03-04T05:06:07.123Z`.
pub fn format(milliseconds: f64) -> [u8; 24] {
    let milliseconds = (milliseconds as i64).clamp(0, days_to_month(10_000, 1) * DAY_MS - 1);
    let (days, in_day) = (milliseconds / DAY_MS, milliseconds % DAY_MS);
    let mut year = 1970 + days / 365;
    while days_to_month(year, 1) > days {
        year -= 1;
    }
    let month = (1..=12).rfind(|&month| days_to_month(year, month) <= days).unwrap_or(1);
    let day = days - days_to_month(year, month) + 1;
    let mut text = *b"0000-00-00T00:00:00.000Z";
    let (hour, minute, second) = (in_day / 3_600_000, in_day / 60_000 % 60, in_day / 1000 % 60);
    for (mut end, mut value) in
        [(4, year), (7, month), (10, day), (13, hour), (16, minute), (19, second), (23, in_day % 1000)]
    {
        while value > 0 {
            end -= 1;
            text[end] += (value % 10) as u8;
            value /= 10;
        }
    }
    text
}
