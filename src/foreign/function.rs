//! One definition gives a function its body, its entry in the table and its C declaration.

/// A function that C can call.
pub struct Function {
    pub name: &'static str,
    pub address: *const (),
    /// Its C type.
    pub result: &'static str,
    /// The C type and the name of each.
    pub parameters: &'static [(&'static str, &'static str)],
}

/// Defines C functions, and lists them in `FUNCTIONS`. C does not pass the first parameter, which
/// is the running call. An error becomes the call's pending exception, and C sees zero.
/// `#[quickly(function)]` names a function of `quick.rs` to try first.
macro_rules! c_functions {
    (@body [] $result:ty, $call:ident, $body:block $(, $parameter:ident: $type:ty)*) => {
        super::call::with_current::<$result>(|$call| $body)
    };
    (@body [$quick:path] $result:ty, $call:ident, $body:block $(, $parameter:ident: $type:ty)*) => {{
        #[inline(never)]
        extern "C" fn in_full($($parameter: $type),*) -> <$result as super::types::Returned>::C {
            super::call::with_current::<$result>(|$call| $body)
        }
        match super::call::peek_current(|call| $quick(call, $($parameter),*)) {
            Some(result) => super::types::Returned::into_c(result),
            None => in_full($($parameter),*),
        }
    }};
    ($(
        $(#[doc = $doc:literal])*
        $(#[quickly($quick:path)])?
        fn $name:ident($call:ident: &mut Call $(, $parameter:ident: $type:ty)* $(,)?)
            -> Result<$result:ty> $body:block
    )*) => {
        $(
            $(#[doc = $doc])*
            #[allow(non_snake_case)]
            extern "C" fn $name($($parameter: $type),*) -> <$result as super::types::Returned>::C {
                c_functions!(@body [$($quick)?] $result, $call, $body $(, $parameter: $type)*)
            }
        )*

        pub const FUNCTIONS: &[super::function::Function] = &[$(super::function::Function {
            name: stringify!($name),
            address: $name as *const (),
            result: <<$result as super::types::Returned>::C as super::types::CType>::NAME,
            parameters: &[$((<$type as super::types::CType>::NAME, stringify!($parameter))),*],
        }),*];
    };
}

/// Defines constants that C knows too, and lists them in `CONSTANTS`.
macro_rules! c_constants {
    ($type:ty: $($name:ident = $value:expr),* $(,)?) => {
        $(pub const $name: $type = $value;)*
        pub const CONSTANTS: &[(&str, i64)] = &[$((stringify!($name), $name as i64)),*];
    };
}
