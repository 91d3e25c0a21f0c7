//! The links that `call/N` has lately found, so that it need not look a goal up.
//!
//! All call sites share one table. A site in an interpreter made of closures sees a different
//! functor each time, so a cache of its own would nearly always miss.

use super::{Link, Program};
use crate::compile::is_control;
use crate::term::{Atom, Cell, Functor};
use std::rc::Rc;

const BITS: u32 = 9;

#[derive(Clone, Copy)]
struct Entry {
    module: Cell,
    functor: Functor,
    link: *const Link,
}

/// Direct-mapped. An entry never goes stale, since a redefinition changes the link and not its address.
pub struct GoalCache(Box<[Entry; 1 << BITS]>);

impl Default for GoalCache {
    fn default() -> GoalCache {
        let vacant = Entry {
            // No term is a bare functor.
            module: Functor::LIST.cell(),
            functor: Functor::LIST,
            link: std::ptr::null(),
        };
        GoalCache(Box::new([vacant; 1 << BITS]))
    }
}

#[inline(always)]
fn position(module: Cell, functor: Functor) -> usize {
    let key = functor.cell().bits() ^ module.bits() >> 20;
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - BITS)) as usize
}

impl Program {
    /// The link for a goal in a module. `None` if that is no atom, or the goal is a control
    /// construct or has a module of its own.
    #[inline(always)]
    pub fn link_for_goal(&mut self, module: Cell, functor: Functor) -> Option<*const Link> {
        let entry = &self.goal_cache.0[position(module, functor)];
        if entry.functor == functor && entry.module == module {
            return Some(entry.link);
        }
        self.cache_goal(module, functor)
    }

    #[cold]
    #[inline(never)]
    fn cache_goal(&mut self, module: Cell, functor: Functor) -> Option<*const Link> {
        if is_control(functor) || functor.name() == Atom::COLON {
            return None;
        }
        let id = self.record(module.as_atom()?, functor);
        let link = Rc::as_ptr(&self[id].link);
        self.goal_cache.0[position(module, functor)] = Entry {
            module,
            functor,
            link,
        };
        Some(link)
    }
}
