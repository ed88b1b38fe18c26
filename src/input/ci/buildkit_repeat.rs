//! BuildKit prints the last lines of a failed step again, between `------` rules.

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum BuildKitRepeat {
    /// Nothing has been read that could come again.
    #[default]
    Impossible,
    Outside,
    AfterRule,
    Inside,
}

impl BuildKitRepeat {
    /// Takes the next line and tells whether it is part of a repeat.
    pub fn advance(&mut self, line: &[u8]) -> bool {
        let (repeated, next) = match (*self, line == b"------") {
            (Self::Impossible, _) => (false, Self::Impossible),
            (Self::Outside | Self::AfterRule, true) => (true, Self::AfterRule),
            (Self::AfterRule, false) if line.starts_with(b" > ") => (true, Self::Inside),
            (Self::Outside | Self::AfterRule, false) => (false, Self::Outside),
            (Self::Inside, is_rule) => (true, if is_rule { Self::Outside } else { Self::Inside }),
        };
        *self = next;
        repeated
    }
}
