//! Compact value types for the report.

use crate::json::{Cursor, Fault, FromJson, Output, ToJson, write_string};
use crate::scan::text;

/// An optional number in half the room of `Option<f64>`: NaN stands for none.
#[derive(Clone, Copy, Debug)]
pub struct Number(f64);

impl Number {
    pub fn get(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }

    /// `combine` of the two, or whichever one is present.
    pub fn with(self, other: Self, combine: fn(f64, f64) -> f64) -> Self {
        self.get().zip(other.get()).map(|(a, b)| combine(a, b)).or(self.get()).or(other.get()).into()
    }
}

impl Default for Number {
    fn default() -> Self {
        Self(f64::NAN)
    }
}

impl From<Option<f64>> for Number {
    fn from(value: Option<f64>) -> Self {
        value.filter(|value| value.is_finite()).map_or_else(Self::default, Self)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl ToJson for Number {
    fn write(&self, out: &mut dyn Output) {
        self.0.write(out);
    }

    fn is_blank(&self) -> bool {
        self.0.is_nan()
    }
}

impl FromJson for Number {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        self.0.read(cursor)
    }
}

/// A small JSON object that keeps the order of its keys.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pairs<V>(Box<[(String, V)]>);

impl<V> Pairs<V> {
    /// Every `set` searches all keys, so their number is bounded.
    pub const MOST_KEYS: usize = 256;

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &V)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value))
    }

    pub fn get(&self, key: &str) -> Option<&V> {
        self.iter().find(|(known, _)| *known == key).map(|(_, value)| value)
    }

    /// Tells whether there was room.
    pub fn set(&mut self, key: String, value: V) -> bool {
        if let Some(pair) = self.0.iter_mut().find(|pair| pair.0 == key) {
            pair.1 = value;
        } else if self.0.len() < Self::MOST_KEYS {
            let mut pairs = std::mem::take(&mut self.0).into_vec();
            pairs.reserve_exact(1);
            pairs.push((key, value));
            self.0 = pairs.into();
        } else {
            return false;
        }
        true
    }
}

impl<V: ToJson> ToJson for Pairs<V> {
    fn write(&self, out: &mut dyn Output) {
        out.bytes().push(b'{');
        for (position, (key, value)) in self.iter().enumerate() {
            if position > 0 {
                out.bytes().push(b',');
            }
            write_string(out.bytes(), key.as_bytes());
            out.bytes().push(b':');
            value.write(out);
        }
        out.bytes().push(b'}');
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl<V: FromJson + Default> FromJson for Pairs<V> {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        cursor.members(&mut |cursor, key| {
            let mut value = V::default();
            value.read(cursor)?;
            self.set(text(key), value);
            Ok(())
        })
    }
}
