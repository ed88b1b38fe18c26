//! JSON for reports: one trait, and a macro that lists a record's members.
//!
//! serde's derived code and serde_json would do this in about 45 KB more of gzipped wasm.

use super::cursor::{Cursor, Fault};
use super::{write_number, write_string};
use crate::scan::append;

/// Takes JSON, and may pass on what it has between the items of a list.
pub trait Output {
    fn bytes(&mut self) -> &mut Vec<u8>;
    fn offer(&mut self) {}
}

impl Output for Vec<u8> {
    fn bytes(&mut self) -> &mut Vec<u8> {
        self
    }
}

pub trait ToJson {
    fn write(&self, out: &mut dyn Output);

    /// Whether an optional member with this value is left out.
    fn is_blank(&self) -> bool {
        false
    }
}

pub trait FromJson {
    /// Replaces a default value with the one at the cursor.
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault>;
}

/// Implements [`ToJson`], [`FromJson`] or both for a struct. A name that ends in `?` is left out when blank.
macro_rules! record {
    (write $type:ty { $($field:ident: $name:literal),* $(,)? }) => {
        impl $crate::json::ToJson for $type {
            fn write(&self, out: &mut dyn $crate::json::Output) {
                $crate::json::write_record(out, concat!($($name, " "),*), &[$(&self.$field),*]);
            }
        }
    };
    (read $type:ty { $($field:ident: $name:literal),* $(,)? }) => {
        impl $crate::json::FromJson for $type {
            fn read(&mut self, cursor: &mut $crate::json::Cursor) -> Result<(), $crate::json::Fault> {
                $crate::json::read_record(cursor, concat!($($name, " "),*), &mut [$(&mut self.$field),*])
            }
        }
    };
    ($type:ty { $($members:tt)* }) => {
        $crate::json::record!(write $type { $($members)* });
        $crate::json::record!(read $type { $($members)* });
    };
}
pub(crate) use record;

/// Gives an enum without fields a `name`, and makes that its JSON.
macro_rules! named {
    ($type:ty { $($variant:ident: $name:literal),* $(,)? }) => {
        impl $type {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }
        }

        impl $crate::json::ToJson for $type {
            fn write(&self, out: &mut dyn $crate::json::Output) {
                $crate::json::write_string(out.bytes(), self.name().as_bytes());
            }
        }

        impl $crate::json::FromJson for $type {
            fn read(&mut self, cursor: &mut $crate::json::Cursor) -> Result<(), $crate::json::Fault> {
                *self = [$(Self::$variant),*][cursor.one_of(&[$($name),*])?];
                Ok(())
            }
        }
    };
}
pub(crate) use named;

/// Splits the first of the names, each of which ends in a space, and tells whether it is optional.
#[inline]
fn next_name<'a>(names: &mut &'a [u8]) -> (&'a [u8], bool) {
    let name;
    (name, *names) = crate::line::text::split_word(names);
    name.strip_suffix(b"?").map_or((name, false), |name| (name, true))
}

#[inline(never)]
pub fn write_record(out: &mut dyn Output, names: &str, values: &[&dyn ToJson]) {
    let (mut names, mut opening) = (names.as_bytes(), b'{');
    for value in values {
        let (name, is_optional) = next_name(&mut names);
        if !(is_optional && value.is_blank()) {
            let bytes = out.bytes();
            bytes.extend_from_slice(&[std::mem::replace(&mut opening, b','), b'"']);
            append(bytes, name);
            bytes.extend_from_slice(b"\":");
            value.write(out);
        }
    }
    out.bytes().push(b'}');
}

/// Members that are unknown or `null` are passed over.
#[inline(never)]
pub fn read_record(cursor: &mut Cursor, names: &str, values: &mut [&mut dyn FromJson]) -> Result<(), Fault> {
    cursor.members(&mut |cursor, key| {
        let mut names = names.as_bytes();
        match values.iter_mut().find(|_| crate::scan::equal(next_name(&mut names).0, key)) {
            Some(value) if !cursor.is_at_null() => value.read(cursor),
            _ => cursor.skip(),
        }
    })
}

#[inline(never)]
fn write_list(out: &mut dyn Output, length: usize, write_item: &dyn Fn(usize, &mut dyn Output)) {
    out.bytes().push(b'[');
    for position in 0..length {
        if position > 0 {
            out.bytes().push(b',');
            out.offer();
        }
        write_item(position, out);
    }
    out.bytes().push(b']');
}

impl<T: ToJson> ToJson for [T] {
    fn write(&self, out: &mut dyn Output) {
        write_list(out, self.len(), &|position, out| self[position].write(out));
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

impl ToJson for str {
    fn write(&self, out: &mut dyn Output) {
        write_string(out.bytes(), self.as_bytes());
    }

    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

/// Owners and borrowers are written as what they point to.
macro_rules! write_through {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> ToJson for $type {
            fn write(&self, out: &mut dyn Output) {
                (**self).write(out);
            }

            fn is_blank(&self) -> bool {
                (**self).is_blank()
            }
        }
    )*};
}
write_through!([T: ToJson + ?Sized] &T, [T: ToJson + ?Sized] Box<T>, [T: ToJson] Vec<T>, [] String);

impl<T: FromJson + Default> FromJson for Vec<T> {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        cursor.items(&mut |cursor| {
            self.push(T::default());
            self.last_mut().map_or(Ok(()), |item| item.read(cursor))
        })
    }
}

impl<T: FromJson + Default> FromJson for Box<[T]> {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        let mut items = Vec::new();
        items.read(cursor)?;
        *self = items.into();
        Ok(())
    }
}

impl FromJson for String {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        *self = crate::scan::text(cursor.string(&mut Vec::new())?);
        Ok(())
    }
}

impl FromJson for Box<str> {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        *self = crate::scan::text(cursor.string(&mut Vec::new())?).into();
        Ok(())
    }
}

impl<T: ToJson> ToJson for Option<T> {
    fn write(&self, out: &mut dyn Output) {
        match self {
            Some(value) => value.write(out),
            None => out.bytes().extend_from_slice(b"null"),
        }
    }

    fn is_blank(&self) -> bool {
        self.is_none()
    }
}

impl<T: FromJson + Default> FromJson for Option<T> {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        self.get_or_insert_default().read(cursor)
    }
}

impl ToJson for bool {
    fn write(&self, out: &mut dyn Output) {
        append(out.bytes(), if *self { b"true" } else { b"false" });
    }

    fn is_blank(&self) -> bool {
        !self
    }
}

impl FromJson for bool {
    fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
        *self = cursor.boolean()?;
        Ok(())
    }
}

/// A whole number that does not fit its type saturates.
macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl ToJson for $type {
            fn write(&self, out: &mut dyn Output) {
                write_number(out.bytes(), *self as f64);
            }

            fn is_blank(&self) -> bool {
                *self as f64 == 0.0
            }
        }

        impl FromJson for $type {
            fn read(&mut self, cursor: &mut Cursor) -> Result<(), Fault> {
                *self = cursor.number()? as $type;
                Ok(())
            }
        }
    )*};
}
numbers!(u32, u64, usize, f64);
