//! From a `Serialize` value to a term.

use super::fault::{Fault, Step};
use super::{SKIPPED, snake_case};
use crate::api::{IntoTerm, Term};
use serde::Serialize;
use serde::ser;

type Written<T = Term> = Result<T, Fault>;

pub struct Writer;

/// The parts of a term so far.
pub struct Parts {
    /// The name of a struct or a variant.
    name: &'static str,
    is_variant: bool,
    terms: Vec<Term>,
}

impl Parts {
    fn of(name: &'static str, is_variant: bool) -> Written<Parts> {
        let terms = Vec::new();
        Ok(Parts {
            name,
            is_variant,
            terms,
        })
    }

    fn add<T: Serialize + ?Sized>(&mut self, step: Step, value: &T) -> Written<()> {
        let term = value
            .serialize(Writer)
            .map_err(|fault| match self.is_variant {
                true => fault
                    .inside(step)
                    .inside(Step::Name(&snake_case(self.name))),
                false => fault.inside(step),
            })?;
        self.terms.push(term);
        Ok(())
    }

    fn add_next<T: Serialize + ?Sized>(&mut self, value: &T) -> Written<()> {
        self.add(Step::Index(self.terms.len()), value)
    }

    fn compound(self) -> Written {
        Ok(Term::compound(&snake_case(self.name), self.terms))
    }

    fn list(self) -> Written {
        Ok(Term::list(self.terms))
    }

    /// `A-B-C`. With fewer than two parts there is no operator, so those are a list.
    fn tuple(self) -> Written {
        let [first, rest @ ..] = &self.terms[..] else {
            return self.list();
        };
        let join = |left, right| (left, right).into_term();
        match rest {
            [] => self.list(),
            _ => Ok(rest.iter().fold(first.clone(), join)),
        }
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty,)*) => {$(
        fn $method(self, value: $type) -> Written {
            Ok(value.into_term())
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Term;
    type Error = Fault;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    scalars! {
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_bytes &[u8],
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
        serialize_f32 f32, serialize_f64 f64,
    }

    fn serialize_none(self) -> Written {
        Ok(None::<Term>.into_term())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        Ok(Some(value.serialize(self)?).into_term())
    }

    fn serialize_unit(self) -> Written {
        self.serialize_none()
    }

    fn serialize_unit_struct(self, name: &'static str) -> Written {
        Ok(Term::atom(snake_case(name)))
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Written {
        self.serialize_unit_struct(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Written {
        Ok(Term::compound(&snake_case(name), [value.serialize(self)?]))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Written {
        (self.serialize_newtype_struct(variant, value))
            .map_err(|fault| fault.inside(Step::Name(&snake_case(variant))))
    }

    fn serialize_seq(self, _: Option<usize>) -> Written<Parts> {
        Parts::of("", false)
    }

    fn serialize_tuple(self, _: usize) -> Written<Parts> {
        Parts::of("", false)
    }

    fn serialize_map(self, _: Option<usize>) -> Written<Parts> {
        Parts::of("", false)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Written<Parts> {
        Parts::of(name, false)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Written<Parts> {
        Parts::of(name, false)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Written<Parts> {
        Parts::of(variant, true)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Written<Parts> {
        Parts::of(variant, true)
    }
}

macro_rules! by_position {
    ($($trait:ident $method:ident $end:ident,)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Term;
            type Error = Fault;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Written<()> {
                self.add_next(value)
            }

            fn end(self) -> Written {
                self.$end()
            }
        }
    )*};
}
by_position! {
    SerializeSeq serialize_element list,
    SerializeTuple serialize_element tuple,
    SerializeTupleStruct serialize_field compound,
    SerializeTupleVariant serialize_field compound,
}

macro_rules! by_name {
    ($($trait:ident)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Term;
            type Error = Fault;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Written<()> {
                self.add(Step::Name(name), value)
            }

            /// The later fields must keep their places.
            fn skip_field(&mut self, name: &'static str) -> Written<()> {
                self.terms.push(Term::compound(SKIPPED, [name]));
                Ok(())
            }

            fn end(self) -> Written {
                self.compound()
            }
        }
    )*};
}
by_name!(SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Parts {
    type Ok = Term;
    type Error = Fault;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Written<()> {
        self.add_next(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Written<()> {
        let key = self.terms.pop();
        let key = key.ok_or_else(|| <Fault as ser::Error>::custom("a value has no key"))?;
        let value = value.serialize(Writer);
        let value = value.map_err(|fault| fault.inside(Step::Key(&key)))?;
        self.terms.push((key, value).into_term());
        Ok(())
    }

    fn end(self) -> Written {
        self.list()
    }
}
