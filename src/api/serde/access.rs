//! Going through the parts of a term, or the variables of an answer, for a `Deserialize` type.
//! Each step adds itself to the path of a fault inside it.

use super::fault::{Fault, Step};
use super::read::{Read, Reader};
use super::snake_case;
use crate::api::{Answer, Term, View};
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Visitor};
use std::iter::Enumerate;
use std::vec::IntoIter;

/// The items of a list, or the arguments of a term.
pub struct Items<'a> {
    whole: &'a Reader,
    items: Enumerate<IntoIter<Term>>,
}

impl<'a> Items<'a> {
    pub fn new(whole: &'a Reader, items: Vec<Term>) -> Items<'a> {
        let items = items.into_iter().enumerate();
        Items { whole, items }
    }

    pub fn left(&self) -> usize {
        self.items.len()
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((at, item)) = self.items.next() else {
            return Ok(None);
        };
        let read = self.whole.part(item)?.seed(seed);
        read.map(Some)
            .map_err(|fault| fault.inside(Step::Index(at)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left())
    }
}

/// The keys and values of a map or a struct.
pub struct Entries<'a> {
    whole: &'a Reader,
    entries: IntoIter<(Term, Term)>,
}

impl<'a> Entries<'a> {
    pub fn new(whole: &'a Reader, entries: Vec<(Term, Term)>) -> Entries<'a> {
        let entries = entries.into_iter();
        Entries { whole, entries }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let key = self.entries.as_slice().first().map(|(key, _)| key.clone());
        key.map(|key| self.whole.part(key)?.seed(seed)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        let entry = self.entries.next();
        let (key, value) =
            entry.ok_or_else(|| <Fault as de::Error>::custom("a value has no key"))?;
        let step = match key.view() {
            View::Atom(name) => Step::Name(name),
            _ => Step::Key(&key),
        };
        let read = self.whole.part(value)?.seed(seed);
        read.map_err(|fault| fault.inside(step))
    }
}

/// A term, and the name of the variant that it is to be.
pub struct Variant<'a> {
    whole: &'a Reader,
    name: &'a str,
}

impl<'a> Variant<'a> {
    pub fn new(whole: &'a Reader, name: &'a str) -> Variant<'a> {
        Variant { whole, name }
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<(S::Value, Self)> {
        Ok((
            seed.deserialize(StrDeserializer::<Fault>::new(self.name))?,
            self,
        ))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Read<()> {
        self.whole.arguments(self.name, 0, true).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        let value = self.whole.arguments(self.name, 1, true)?.swap_remove(0);
        self.whole.part(value)?.seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        let args = self.whole.arguments(self.name, length, true)?;
        self.whole.visit_items(args, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.whole.visit_struct(self.name, fields, visitor)
    }
}

/// An answer, as a map from its variables' names.
pub struct Bindings<'a>(pub &'a Answer);

impl Bindings<'_> {
    fn visit<'de, V: Visitor<'de>>(
        self,
        key: impl Fn(&str) -> String,
        visitor: V,
    ) -> Read<V::Value> {
        let entry = |(name, value): (&str, &Term)| (Term::atom(key(name)), value.clone());
        let whole = Reader::new(Term::atom("answer"));
        visitor.visit_map(Entries::new(&whole, self.0.bindings().map(entry).collect()))
    }
}

impl<'de> de::Deserializer<'de> for Bindings<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit(snake_case, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let field = |name: &str| match fields.contains(&name) {
            true => name.to_owned(),
            false => snake_case(name),
        };
        self.visit(field, visitor)
    }

    /// The values in the order of the query's text.
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        let values = self.0.bindings().map(|(_, value)| value.clone()).collect();
        Reader::new(Term::atom("answer")).visit_items(values, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple_struct map enum identifier ignored_any
    }
}
