//! Joining code that exists already, which closes loops and bounds the copies of any instruction.

use super::{Translator, belongs_to_predicate, instruction, is_alternative};
use crate::jit::assembler::Label;
use crate::jit::context::{Context, Guarded, Subterms};

/// The versions of a predicate that return to a known place. Each is like an inlined copy.
const VERSIONS_FOR_CALLERS: usize = 6;
/// Its other versions. After these, a call joins one that assumes less than it knows.
const SHARED_VERSIONS: usize = 4;
/// Within a clause, paths do not join until they have made this many copies of an instruction.
const MAX_COPIES: u8 = 16;

impl Translator<'_> {
    /// The contexts of the versions that start here.
    fn contexts(&self) -> impl Iterator<Item = &Context> {
        let earlier = self.cache.versions.get(&self.p).into_iter().flatten();
        let own = self.versions.iter().filter(|version| version.0 == self.p);
        earlier
            .map(|version| &version.0)
            .chain(own.map(|version| &version.1))
    }

    fn version_for(&mut self, context: &Context) -> Option<Label> {
        let own = self
            .versions
            .iter()
            .find(|it| it.0 == self.p && it.1 == *context);
        own.map(|version| version.2).or_else(|| {
            let mut earlier = self.cache.versions.get(&self.p)?.iter();
            let &(_, address) = earlier.find(|version| version.0 == *context)?;
            Some(self.asm.label_at(address))
        })
    }

    /// Jumps to the version for this very context. If there is none, starts it and returns false.
    fn join(&mut self) -> bool {
        let context = self.context.clone();
        if let Some(version) = self.version_for(&context) {
            self.asm.jump(version);
            return true;
        }
        self.versions.push((self.p, context, self.asm.here()));
        false
    }

    /// At the first instruction of a predicate. True if the region has ended in a jump.
    pub(super) fn join_predicate(&mut self) -> bool {
        self.is_shared = true;
        if self.context.guard != Guarded::No {
            return false;
        }
        // The versions of a predicate differ only in what they know.
        self.claim_cells();
        self.context.forget_details();
        let has_room = |this: &Self, most| {
            let is_known = this.context.continuation.is_some();
            let alike = this
                .contexts()
                .filter(|it| it.continuation.is_some() == is_known);
            alike.count() < most || this.contexts().any(|other| *other == this.context)
        };
        if !has_room(self, VERSIONS_FOR_CALLERS) {
            self.store_continuation();
        }
        if self.context.continuation.is_none() && !has_room(self, SHARED_VERSIONS) {
            let implied = self.contexts().filter(|other| self.context.implies(other));
            match implied.max_by_key(|other| other.known_registers()).cloned() {
                Some(weaker) => self.context = weaker,
                None => self.context.forget_from(0),
            }
        }
        self.join()
    }

    /// Before each instruction. True if the region has ended in a jump.
    pub(super) fn join_if_crowded(&mut self) -> bool {
        let op = instruction(self.p).op.plain();
        // A region's first instruction never joins. The version there may be the very code whose exit has
        // started the region, and joining it would make an endless loop.
        let may_join = !self.steps.is_empty()
            && self.context.guard == Guarded::No
            && self.context.subterms == Subterms::Unused
            && belongs_to_predicate(op)
            && !is_alternative(op);
        if self.is_shared || !may_join {
            return false;
        }
        let copies = self.cache.copies.entry(self.p).or_default();
        if *copies < MAX_COPIES {
            *copies += 1;
            return false;
        }
        self.is_shared = true;
        self.become_plain();
        self.join()
    }
}
