//! From a term to a `Deserialize` value. `access.rs` goes through a term's parts.

use super::access::{Entries, Items, Variant};
use super::fault::{Fault, Step};
use super::{SKIPPED, snake_case};
use crate::api::convert::{entries, operands, optional};
use crate::api::term::{CONS, NIL};
use crate::api::{Error, IntoTerm, Term, View};
use serde::de::{self, DeserializeSeed, Visitor};

pub type Read<T> = Result<T, Fault>;

/// A recursive type takes native stack at each level, and a term may be cyclic.
const MAX_DEPTH: usize = 128;

pub struct Reader {
    pub term: Term,
    depth: usize,
}

impl Reader {
    pub fn new(term: Term) -> Reader {
        Reader { term, depth: 0 }
    }

    /// A reader of one of this term's parts.
    pub fn part(&self, term: Term) -> Read<Reader> {
        if self.depth == MAX_DEPTH {
            let message = format!("the term is cyclic, or nested over {MAX_DEPTH} deep");
            return Err(
                (Error::formal("representation_error", ["max_depth"]).saying(message)).into(),
            );
        }
        let depth = self.depth + 1;
        Ok(Reader { term, depth })
    }

    pub fn seed<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        let term = self.term.clone();
        seed.deserialize(self).map_err(|fault| fault.about(term))
    }

    /// The name and arguments of an atom, a string or a compound term.
    pub fn parts(&self) -> Option<(&str, Vec<Term>)> {
        match self.term.view() {
            View::Atom(name) | View::String(name) => Some((name, Vec::new())),
            View::Compound(name, args) => Some((name, args)),
            _ => None,
        }
    }

    /// The arguments of the term that a Rust type of this name has. `arity` is the most that it can have.
    pub fn arguments(&self, name: &str, arity: usize, is_exact: bool) -> Read<Vec<Term>> {
        let fits = |count: usize| count == arity || count < arity && !is_exact;
        match self.parts() {
            Some((own, args)) if (own == name || own == snake_case(name)) && fits(args.len()) => {
                Ok(args)
            }
            _ => Err(self.expected(&format!("{}/{arity}", snake_case(name)))),
        }
    }

    pub fn expected(&self, what: &str) -> Fault {
        Error::type_error(what, &self.term).into()
    }

    pub fn visit_items<'de, V: Visitor<'de>>(
        &self,
        items: Vec<Term>,
        visitor: V,
    ) -> Read<V::Value> {
        let count = items.len();
        let mut items = Items::new(self, items);
        let value = visitor.visit_seq(&mut items)?;
        match items.left() {
            0 => Ok(value),
            left => Err(de::Error::invalid_length(
                count,
                &&*format!("{} parts", count - left),
            )),
        }
    }

    /// Gives the arguments of a struct or a variant as its fields.
    pub fn visit_struct<'de, V: Visitor<'de>>(
        &self,
        name: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let args = self.arguments(name, fields.len(), false)?;
        // `fields` has the aliases too, so it names the arguments only if there are as many.
        // Otherwise the keys are positions, which a derived type also takes.
        let are_named = args.len() == fields.len();
        let key = |at: usize| match are_named {
            true => fields[at].into_term(),
            false => at.into_term(),
        };
        let is_skipped = |arg: &Term| {
            let field = arg
                .matches(SKIPPED)
                .and_then(|[it]| it.get::<String>().ok());
            field.is_some_and(|field| fields.contains(&&*field))
        };
        // An enum with `tag` and `content` reads as a struct, and a unit variant has no content.
        let is_tag_alone =
            || format!("{}", &visitor as &dyn de::Expected).starts_with("adjacently");
        if !are_named && !args.iter().any(is_skipped) && !is_tag_alone() {
            // Unlike a map, a sequence refuses too few arguments even if the missing ones are options.
            return self.visit_items(args, visitor);
        }
        let given = args
            .into_iter()
            .enumerate()
            .filter(|(_, arg)| !is_skipped(arg));
        let given = given.map(|(at, arg)| (key(at), arg)).collect();
        visitor.visit_map(Entries::new(self, given))
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            visitor.$visit(self.term.get()?)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader {
    type Error = Fault;

    scalars! {
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_str visit_string, deserialize_string visit_string,
        deserialize_bytes visit_byte_buf, deserialize_byte_buf visit_byte_buf,
    }

    /// For a type that does not say what it expects. A compound term gives its arguments.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.term.view() {
            View::Var | View::Atom("none") => visitor.visit_none(),
            View::Integer(value) => visitor.visit_i64(value),
            View::BigInt(value) if u64::try_from(value).is_ok() => self.deserialize_u64(visitor),
            View::BigInt(value) if u128::try_from(value).is_ok() => self.deserialize_u128(visitor),
            View::BigInt(_) => self.deserialize_i128(visitor),
            View::Float(value) => visitor.visit_f64(value),
            View::Atom("true" | "false") => self.deserialize_bool(visitor),
            View::Atom(NIL) => self.deserialize_seq(visitor),
            View::Atom(text) | View::String(text) => visitor.visit_str(text),
            View::Compound("some", args) if args.len() == 1 => self.deserialize_option(visitor),
            View::Compound(CONS, _) => match entries(&self.term) {
                Ok(pairs) if pairs.iter().all(|(key, _)| key.get::<String>().is_ok()) => {
                    visitor.visit_map(Entries::new(&self, pairs))
                }
                _ => self.deserialize_seq(visitor),
            },
            View::Compound(_, args) => self.visit_items(args, visitor),
            View::Opaque(_) => Err(self.expected("data")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match optional(&self.term) {
            Some(value) => visitor.visit_some(self.part(value)?),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_unit_struct("none", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Read<V::Value> {
        self.arguments(name, 0, true)?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Read<V::Value> {
        let value = self.arguments(name, 1, true)?.swap_remove(0);
        visitor.visit_newtype_struct(self.part(value)?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.visit_items(self.term.get()?, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        if length < 2 || self.term.matches::<2>(CONS).is_some() {
            return self.deserialize_seq(visitor);
        }
        let mut items = vec![self.term.clone(); length];
        operands(&mut items)?;
        self.visit_items(items, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &str,
        length: usize,
        visitor: V,
    ) -> Read<V::Value> {
        self.visit_items(self.arguments(name, length, true)?, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_map(Entries::new(&self, entries(&self.term)?))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        match self.parts() {
            Some((CONS | NIL, _)) => self.deserialize_map(visitor),
            _ => self.visit_struct(name, fields, visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let Some((own, _)) = self.parts() else {
            return Err(self.expected(&snake_case(name)));
        };
        let is_meant = |variant: &&&str| **variant == own || snake_case(variant) == own;
        let variant = match *Vec::from_iter(variants.iter().filter(is_meant)) {
            [variant] => variant,
            // The type may take any name, with `#[serde(other)]`.
            [] => {
                let read = visitor.visit_enum(Variant::new(&self, own));
                let known = Vec::from_iter(variants.iter().map(|it| snake_case(it))).join(", ");
                let message = format!("expected one of {known}, found {}", self.term);
                let unknown = Error::domain_error(&snake_case(name), &self.term).saying(message);
                return read.map_err(|_| unknown.into());
            }
            [first, second, ..] => {
                let message = format!("{own} could be the variant {first} or {second}");
                return Err(de::Error::custom(message));
            }
        };
        let read = visitor.visit_enum(Variant::new(&self, variant));
        read.map_err(|fault| fault.inside(Step::Name(own)))
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.term.view() {
            View::Integer(_) => self.deserialize_u64(visitor),
            _ => self.deserialize_string(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }
}
