//! Dates, times and durations, with their partial orders.
//!
//! Not every two values compare. A time without a zone may be before or after a nearby time with
//! one, and a month may be shorter or longer than 30 days.
//!
//! All arithmetic is in nanoseconds. The readers check nothing, since their strings have already
//! matched the lexical space.

use super::lexical;
use super::outcomes::Outcomes;
use crate::xml::datatypes::regular::Pattern;

const SECOND: i128 = 1_000_000_000;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;

/// The greatest offset of a zone. A time without a zone may lie in any, so it is unordered with the
/// zoned times that are at most this far away.
const FARTHEST_ZONE: i128 = 14 * HOUR;

/// The types of dates and times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Calendar {
    DateTime,
    Date,
    Time,
    YearMonth,
    Year,
    MonthDay,
    Month,
    Day,
}

impl Calendar {
    pub const ALL: [Calendar; 8] = {
        use Calendar::*;
        [DateTime, Date, Time, YearMonth, Year, MonthDay, Month, Day]
    };

    /// Returns the lexical space, and the index of the type's first field among year, month, day,
    /// hour, minute and second.
    pub fn layout(self) -> (&'static Pattern, usize) {
        match self {
            Calendar::DateTime => (&lexical::DATE_TIME, 0),
            Calendar::Date => (&lexical::DATE, 0),
            Calendar::Time => (&lexical::TIME, 3),
            Calendar::YearMonth => (&lexical::YEAR_MONTH, 0),
            Calendar::Year => (&lexical::YEAR, 0),
            Calendar::MonthDay => (&lexical::MONTH_DAY, 1),
            Calendar::Month => (&lexical::MONTH, 1),
            Calendar::Day => (&lexical::DAY, 2),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    time: i128,
    pub zoned: bool,
}

impl Moment {
    pub fn read(calendar: Calendar, text: &str) -> Moment {
        let (local, zone) = split_zone(text);
        // Fields that the type lacks default to the start of 2000, a leap year, so `--02-29`
        // exists.
        let (first, mut fields) = (calendar.layout().1, [2000, 1, 1, 0, 0, 0]);
        for (index, numeral) in (first..6).zip(numerals(local)) {
            fields[index] = field(index, numeral);
        }
        // `24:00:00` is the start of the next day, and a time alone has no day.
        if calendar == Calendar::Time {
            fields[3] %= 24;
        }
        // There is no year 0, so the year written -0001 is the one before year 1.
        if first == 0 && local.starts_with('-') {
            fields[0] = 1 - fields[0];
        }
        let offset: i128 =
            numerals(zone).zip([HOUR, MINUTE]).map(|(count, unit)| integer(count) * unit).sum();
        Moment {
            time: instant(fields) + if zone.starts_with('-') { offset } else { -offset },
            zoned: !zone.is_empty(),
        }
    }

    pub fn compare(self, other: Moment) -> Outcomes {
        let comparable =
            self.zoned == other.zoned || (self.time - other.time).abs() > FARTHEST_ZONE;
        comparable.then(|| self.time.cmp(&other.time)).into()
    }

    /// Whether the two are so far apart that no moment is unordered with both.
    pub fn is_far_from(self, other: Moment) -> bool {
        (self.time - other.time).abs() > 2 * FARTHEST_ZONE
    }
}

/// Years, months, days, hours, minutes and nanoseconds, all with the same sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration([i128; 6]);

impl Duration {
    pub fn read(text: &str) -> Duration {
        let (days, time) = text.split_once('T').unwrap_or((text, ""));
        let (sign, mut fields) = (if text.starts_with('-') { -1 } else { 1 }, [0; 6]);
        for (index, letter) in "YMDHMS".chars().enumerate() {
            if let Some((before, _)) = if index < 3 { days } else { time }.split_once(letter) {
                fields[index] =
                    sign * numerals(before).last().map_or(0, |numeral| field(index, numeral));
            }
        }
        Duration(fields)
    }

    /// Compares two durations by adding them to four dates, which the standard chose for the
    /// lengths of the months after them. One is shorter if it ends sooner from all four, and they are
    /// equal if they always end together, as `P1D` and `PT24H` do.
    pub fn compare(self, other: Duration) -> Outcomes {
        let orders = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let start = [year, month, 1, 0, 0, 0];
            let end = |Duration(fields)| {
                instant(std::array::from_fn(|index| start[index] + fields[index]))
            };
            end(self).cmp(&end(other))
        });
        let agreed = orders.iter().all(|&order| order == orders[0]);
        agreed.then_some(orders[0]).into()
    }
}

pub fn split_zone(text: &str) -> (&str, &str) {
    let length = match text.as_bytes() {
        [.., b'Z'] => 1,
        [.., b'+' | b'-', _, _, b':', _, _] => 6,
        _ => 0,
    };
    text.split_at(text.len() - length)
}

fn numerals(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.').filter(|numeral| !numeral.is_empty())
}

/// Reads digits. A number beyond 64 bits counts as `u64::MAX`, so that no sum overflows.
fn integer(digits: &str) -> i128 {
    if digits.is_empty() { 0 } else { digits.parse().unwrap_or(u64::MAX).into() }
}

/// Reads the field at `index`. The last field, the seconds, is returned in nanoseconds.
fn field(index: usize, numeral: &str) -> i128 {
    let (whole, fraction) = numeral.split_once('.').unwrap_or((numeral, ""));
    let fraction = fraction.get(..9).unwrap_or(fraction);
    let nanoseconds = integer(fraction) * 10_i128.pow(9 - fraction.len() as u32);
    if index == 5 { integer(whole) * SECOND + nanoseconds } else { integer(whole) }
}

/// Converts a Gregorian date to nanoseconds from a fixed origin. A field may pass its range: month
/// 13 is January of the next year.
fn instant([year, month, day, hour, minute, nanoseconds]: [i128; 6]) -> i128 {
    // Years are counted from March, so that the leap day comes last. Then `(153 * month + 2) / 5`
    // is the number of days before a month.
    let months = 12 * year + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let days = 365 * year + leap_days + (153 * month + 2) / 5 + day;
    days * DAY + hour * HOUR + minute * MINUTE + nanoseconds
}

/// Returns variants of `text` with one number changed by one or given a fraction, in several zones
/// and with either sign. Not all are valid, so the caller must test them.
pub fn candidates(text: &str) -> Vec<String> {
    let (local, zone) = split_zone(text);
    let mut near = vec![
        local.to_owned(),
        format!("{local}.5"),
        local.replace('S', ".5S"),
        format!("{local}T1S"),
    ];
    for (start, _) in
        local.char_indices().filter(|&(at, _)| !local[..at].ends_with(|c: char| c.is_ascii_digit()))
    {
        let width = local[start..].bytes().take_while(u8::is_ascii_digit).count();
        if let Ok(number) = local[start..start + width].parse::<u64>() {
            let changed = [number.saturating_sub(1), number.saturating_add(1)];
            near.extend(changed.map(|number| {
                format!("{}{number:0width$}{}", &local[..start], &local[start + width..])
            }));
        }
    }
    let zones = ["", "Z", zone, "+00:01", "-00:01", "+14:00", "-13:00"];
    let zoned = near.iter().flat_map(|local| zones.map(|zone| format!("{local}{zone}")));
    zoned.chain(near.iter().map(|local| format!("-{local}"))).collect()
}
