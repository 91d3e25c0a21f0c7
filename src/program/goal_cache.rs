//! The links that `call/N` has lately found, so that it need not look a goal up.
//!
//! All call sites share one table. A site in an interpreter made of closures sees a different
//! functor each time, so a cache of its own would nearly always miss.

use super::{Link, Program};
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
            // An empty entry has a functor cell as its module, which no lookup can match.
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
    #[inline(always)]
    pub fn cached_link(&self, module: Cell, functor: Functor) -> Option<*const Link> {
        let entry = &self.goal_cache.0[position(module, functor)];
        (entry.functor == functor && entry.module == module).then_some(entry.link)
    }

    /// The link for a goal that is not a control construct.
    #[inline]
    pub fn link_for_goal(&mut self, module: Atom, functor: Functor) -> *const Link {
        (self.cached_link(module.into(), functor))
            .unwrap_or_else(|| self.cache_goal(module, functor))
    }

    fn cache_goal(&mut self, module: Atom, functor: Functor) -> *const Link {
        let id = self.record(module, functor);
        let (module, link) = (Cell::atom(module), Rc::as_ptr(&self[id].link));
        // The emulator strips only one prefix, and must not take a second for the closure's name.
        if functor.name() == Atom::COLON {
            return link;
        }
        self.goal_cache.0[position(module, functor)] = Entry {
            module,
            functor,
            link,
        };
        link
    }
}
