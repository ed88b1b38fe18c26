use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A small JSON object that keeps the order of its keys.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, description = ""))]
pub struct Pairs<V>(#[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, V>"))] Vec<(String, V)>);

impl<V> Pairs<V> {
    /// Every `set` searches all keys, so their number is bounded.
    pub const MOST_KEYS: usize = 256;

    pub fn limit_note() -> String {
        format!("Attributes or metrics past {} for one test were left out.", Self::MOST_KEYS)
    }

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
            self.0.push((key, value));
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
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de, V: Deserialize<'de>> Visitor<'de> for Pairs<V> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = members.next_entry()? {
            self.set(key, value);
        }
        Ok(self)
    }
}
