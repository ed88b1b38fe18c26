//! Compact value types for the report.

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::marker::PhantomData;

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Log text as a string. The input layer has replaced invalid bytes already.
#[inline(never)]
pub fn text(bytes: &[u8]) -> String {
    match simdutf8::basic::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => String::from_utf8_lossy(bytes).into_owned(),
    }
}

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

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as u64;
        if whole as f64 == self.0 { serializer.serialize_u64(whole) } else { serializer.serialize_f64(self.0) }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Option::deserialize(deserializer).map(Self::from)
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

impl<V: Serialize> Serialize for Pairs<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for Pairs<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct PairsVisitor<V>(PhantomData<V>);

        impl<'de, V: Deserialize<'de>> Visitor<'de> for PairsVisitor<V> {
            type Value = Pairs<V>;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Pairs<V>, A::Error> {
                let mut pairs = Vec::new();
                while let Some(pair) = map.next_entry()? {
                    pairs.push(pair);
                }
                Ok(Pairs(pairs.into()))
            }
        }

        deserializer.deserialize_map(PairsVisitor(PhantomData))
    }
}
