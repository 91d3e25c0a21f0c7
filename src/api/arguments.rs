//! What [`Term::compound`] takes as the arguments of a term.

use super::{IntoTerm, Term};

/// The arguments of [`Term::compound`]: any iterator of values, or a tuple of up to twelve of different types.
///
/// `Form` only tells the two apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the arguments of a compound term",
    note = "give an array or an iterator, or a tuple such as `(\"a\", 1)`, of values that implement `IntoTerm`"
)]
pub trait Arguments<Form>: sealed::Arguments<Form> {}

impl<Form, A: sealed::Arguments<Form>> Arguments<Form> for A {}

mod sealed {
    pub trait Arguments<Form> {
        fn into_argument_terms(self) -> impl Iterator<Item = super::Term>;
    }

    pub enum Alike {}
    pub enum Mixed {}
}

impl<I: IntoIterator<Item: IntoTerm>> sealed::Arguments<sealed::Alike> for I {
    fn into_argument_terms(self) -> impl Iterator<Item = Term> {
        self.into_iter().map(IntoTerm::into_term)
    }
}

/// Implements the trait for a tuple, and for each shorter one.
macro_rules! tuples {
    () => {};
    ($($type:ident $name:ident),+) => {
        impl<$($type: IntoTerm),+> sealed::Arguments<sealed::Mixed> for ($($type,)+) {
            fn into_argument_terms(self) -> impl Iterator<Item = Term> {
                let ($($name,)+) = self;
                [$($name.into_term()),+].into_iter()
            }
        }
        tuples!(@shorter $($type $name),+);
    };
    (@shorter $first_type:ident $first:ident $(, $type:ident $name:ident)*) => {
        tuples!($($type $name),*);
    };
}
tuples!(A a, B b, C c, D d, E e, F f, G g, H h, I i, J j, K k, L l);
