//! Exceptions on their way from Rust code to the machine, and ISO's error terms.
//!
//! A `Throw` may hold heap cells, so it must reach the machine before anything
//! backtracks or collects. Only `ThrowKind::Stored` may be kept longer.

use super::{Cell, Stored, Template};

/// A reason to stop that `catch/3` cannot intercept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abort {
    Halt(i32),
    Interrupted,
    Deadline,
    InferenceBudget,
    /// A Rust predicate panicked.
    HostPanic,
}

#[derive(Debug)]
pub enum ThrowKind {
    /// `error(Formal, Context)`. Without a context, the machine names the running built-in.
    Error {
        formal: Template,
        context: Option<Template>,
    },
    /// Any term, as `throw/1` takes it.
    Ball(Cell),
    Stored(Stored),
    Abort(Abort),
}

/// Boxed, so that a built-in's result fits in registers.
#[derive(Debug)]
pub struct Throw(pub Box<ThrowKind>);

impl From<ThrowKind> for Throw {
    #[cold]
    fn from(kind: ThrowKind) -> Throw {
        Throw(Box::new(kind))
    }
}

impl From<Abort> for Throw {
    fn from(abort: Abort) -> Throw {
        ThrowKind::Abort(abort).into()
    }
}

impl Throw {
    #[cold]
    pub fn error(formal: impl Into<Template>) -> Throw {
        ThrowKind::Error {
            formal: formal.into(),
            context: None,
        }
        .into()
    }

    /// Sets the second argument of `error/2`, unless it is set already.
    pub fn in_context(mut self, place: Template) -> Throw {
        if let ThrowKind::Error { context, .. } = &mut *self.0 {
            context.get_or_insert(place);
        }
        self
    }

    /// Names the built-in or evaluable at fault: `context(system:Name/Arity, _)`.
    pub fn in_builtin(self, indicator: impl Into<Template>) -> Throw {
        let culprit = Template::compound(":", ["system".into(), indicator.into()]);
        self.in_context(Template::compound("context", [culprit, Template::Var]))
    }

    #[cold]
    pub fn instantiation() -> Throw {
        Throw::error("instantiation_error")
    }

    #[cold]
    pub fn uninstantiation(culprit: Cell) -> Throw {
        Throw::error(Template::compound(
            "uninstantiation_error",
            [culprit.into()],
        ))
    }

    #[cold]
    pub fn type_error(kind: &'static str, culprit: impl Into<Template>) -> Throw {
        Throw::error(Template::compound(
            "type_error",
            [kind.into(), culprit.into()],
        ))
    }

    /// `instantiation_error` if the dereferenced culprit is unbound, else a type error.
    #[cold]
    pub fn expected(kind: &'static str, culprit: Cell) -> Throw {
        if culprit.is_var() {
            Throw::instantiation()
        } else {
            Throw::type_error(kind, culprit)
        }
    }

    #[cold]
    pub fn domain(domain: &'static str, culprit: impl Into<Template>) -> Throw {
        Throw::error(Template::compound(
            "domain_error",
            [domain.into(), culprit.into()],
        ))
    }

    #[cold]
    pub fn existence(kind: &'static str, culprit: impl Into<Template>) -> Throw {
        Throw::error(Template::compound(
            "existence_error",
            [kind.into(), culprit.into()],
        ))
    }

    #[cold]
    pub fn permission(
        action: &'static str,
        kind: &'static str,
        culprit: impl Into<Template>,
    ) -> Throw {
        Throw::error(Template::compound(
            "permission_error",
            [action.into(), kind.into(), culprit.into()],
        ))
    }

    #[cold]
    pub fn representation(limit: &'static str) -> Throw {
        Throw::error(Template::compound("representation_error", [limit.into()]))
    }

    #[cold]
    pub fn evaluation(what: &'static str) -> Throw {
        Throw::error(Template::compound("evaluation_error", [what.into()]))
    }

    #[cold]
    pub fn resource(what: &'static str) -> Throw {
        Throw::error(Template::compound("resource_error", [what.into()]))
    }

    #[cold]
    pub fn syntax(what: impl Into<Template>) -> Throw {
        Throw::error(Template::compound("syntax_error", [what.into()]))
    }

    #[cold]
    pub fn out_of_memory() -> Throw {
        Throw::resource("memory")
    }

    pub fn is_out_of_memory(&self) -> bool {
        matches!(&*self.0, ThrowKind::Error { formal: Template::Compound("resource_error", what), .. }
            if matches!(&what[..], [Template::Atom(name)] if name == "memory"))
    }
}
