//! Where work is charged.
//!
//! A stretch of execution runs from one call, return or failure to the next, so it lies in one
//! clause. Its final address identifies that clause, so entering a clause needs no hook.

use super::Counts;
use super::contexts::{Contexts, QUERY};
use crate::machine::Machine;
use crate::observe::excerpt::Excerpts;
use crate::observe::names::{Source, definition, is_internal, is_library};
use crate::program::{Clause, Definition, PredId};
use hashbrown::HashMap;
use std::collections::BTreeMap;

const CACHE_SIZE: usize = 1 << 12;
const HEAD_DEPTH: usize = 3;
/// The callee of a stretch that ends without a call.
pub const NO_CALLEE: PredId = PredId(u32::MAX);

/// The counts that nearly every stretch adds to. The others are in [`Rare`].
#[derive(Clone, Copy, Default)]
pub struct Common {
    pub instructions: u64,
    pub dispatches: u64,
    pub environments: u64,
    /// The stretch began with a call.
    pub calls: u64,
}

/// The stretches that ran in one context and clause, and ended in the same way.
pub struct Site {
    pub common: Common,
    pub ends: u64,
    pub heap_words: u64,
    pub trail_entries: u64,
    /// The context after the call.
    pub inner: u32,
    /// One if the call is an inference: zero for the engine's helpers.
    pub inference: u32,
    /// The call is in the user's own code, or is the goal itself.
    pub is_users: bool,
    /// The callee's site, which gets the inference when this call is inlined. Zero until then.
    spared: u32,
    pub inlined_calls: u64,
    pub key: SiteKey,
    pub rare: Rare,
}

#[derive(Clone, Copy, Default)]
pub struct Rare {
    pub counts: Counts,
    /// The stretch began by backtracking to another clause.
    pub retries: u64,
    /// The last choice point counted is a `Probe`'s.
    pub is_probe: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    pub context: u32,
    /// In [`Sites::clauses`].
    pub clause: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SiteKey {
    /// Whose code runs.
    pub owner: Place,
    /// Where the call is written: the owner, or a clause that is inlined in it.
    pub caller: Place,
    pub callee: PredId,
}

/// A clause from a file. It is described when first seen, as it may be gone by the end.
pub struct KnownClause {
    pub predicate: PredId,
    pub number: usize,
    pub head: String,
    pub source: Source,
    pub is_interpreted: bool,
}

/// A predicate's clauses from files, by the address at which their code ends.
#[derive(Default)]
struct Addresses {
    /// The start of each one's code, its ordinal and its number.
    by_end: BTreeMap<usize, (usize, i64, usize)>,
    generation: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Cached {
    address: usize,
    context_and_callee: u64,
    site: u32,
}

pub struct Sites {
    cache: [Cached; CACHE_SIZE],
    /// The first stands for the call of the goal itself.
    pub all: Vec<Site>,
    positions: HashMap<SiteKey, u32>,
    pub contexts: Contexts,
    /// Keyed by two sites: the innermost call in the user's code, and the call that pushed them.
    pub left_choice_points: HashMap<(u32, u32), u64>,
    pub clauses: Vec<KnownClause>,
    by_ordinal: HashMap<i64, usize>,
    addresses: HashMap<PredId, Addresses>,
    excerpts: Excerpts,
}

impl Sites {
    pub fn new(m: &Machine) -> Sites {
        let mut sites = Sites {
            cache: [Cached::default(); CACHE_SIZE],
            all: Vec::new(),
            positions: HashMap::new(),
            contexts: Contexts::default(),
            left_choice_points: HashMap::new(),
            clauses: Vec::new(),
            by_ordinal: HashMap::new(),
            addresses: HashMap::new(),
            excerpts: Excerpts::default(),
        };
        sites.find(m, 0, NO_CALLEE);
        sites
    }

    /// The site of a stretch that ends at the machine's instruction.
    #[inline(always)]
    pub fn at(&mut self, m: &Machine, context: u32, callee: PredId) -> u32 {
        let address = m.program_counter().addr();
        let context_and_callee = u64::from(context) << 32 | u64::from(callee.0);
        let hash = (address as u64 ^ context_and_callee.rotate_left(16))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let place = (hash >> (u64::BITS - CACHE_SIZE.ilog2())) as usize;
        let cached = self.cache[place];
        if cached.address == address && cached.context_and_callee == context_and_callee {
            return cached.site;
        }
        let site = self.find(m, context, callee);
        if self.has_fixed_address(m, site) {
            self.cache[place] = Cached {
                address,
                context_and_callee,
                site,
            };
        }
        site
    }

    /// A dynamic clause may be erased, and the allocator may give its address to another.
    fn has_fixed_address(&self, m: &Machine, site: u32) -> bool {
        let clause = self.all[site as usize].key.owner.clause;
        clause.is_none_or(|clause| !m.program[self.clauses[clause].predicate].is_dynamic)
    }

    #[cold]
    #[inline(never)]
    fn find(&mut self, m: &Machine, context: u32, callee: PredId) -> u32 {
        let predicate = self.contexts.all[context as usize].predicate;
        let running = self.clause_at(m, predicate);
        let owner = Place {
            context,
            clause: running.and_then(|(clause, number)| self.know(m, clause, number)),
        };
        let code = running.and_then(|(clause, _)| clause.code.get());
        let inlined = code.filter(|_| callee != NO_CALLEE);
        let inlined = inlined.map_or(&[][..], |it| it.inlined_at(m.program_counter().addr()));
        let caller = (inlined.iter())
            .filter_map(|it| m.program.definition_of(it.module, it.functor))
            .filter(|&id| !is_internal(m, id))
            .fold(owner, |outer, id| {
                let context = self.contexts.enter(outer.context, id);
                self.inside(m, context)
            });
        let key = SiteKey {
            owner,
            caller,
            callee,
        };
        self.with_key(m, key)
    }

    #[inline(always)]
    pub fn count_inlined_call(&mut self, m: &Machine, call: u32) {
        if self.all[call as usize].spared == 0 {
            self.all[call as usize].spared = self.inside_callee(m, call);
        }
        let Site {
            spared, inference, ..
        } = self.all[call as usize];
        let callee = &mut self.all[spared as usize];
        callee.common.calls += u64::from(inference);
        callee.inlined_calls += u64::from(inference);
    }

    /// The site inside the callee to which an inlined call's inference is charged.
    #[cold]
    #[inline(never)]
    fn inside_callee(&mut self, m: &Machine, call: u32) -> u32 {
        let owner = match &self.all[call as usize] {
            helper @ Site { inference: 0, .. } => helper.key.owner,
            site => self.inside(m, site.inner),
        };
        let key = SiteKey {
            owner,
            caller: owner,
            callee: NO_CALLEE,
        };
        self.with_key(m, key)
    }

    /// The place in an inlined predicate, with its clause if that is what runs.
    fn inside(&mut self, m: &Machine, context: u32) -> Place {
        let predicate = &m.program[self.contexts.all[context as usize].predicate];
        let only = (predicate.clauses())
            .filter(|clauses| clauses.len() == 1 && predicate.accelerator.is_none())
            .and_then(|clauses| clauses.iter().next());
        Place {
            context,
            clause: only.and_then(|clause| self.know(m, clause, 1)),
        }
    }

    fn with_key(&mut self, m: &Machine, key: SiteKey) -> u32 {
        if let Some(&site) = self.positions.get(&key) {
            return site;
        }
        let site = self.all.len() as u32;
        let caller = self.contexts.all[key.caller.context as usize].predicate;
        self.all.push(Site {
            common: Common::default(),
            ends: 0,
            heap_words: 0,
            trail_entries: 0,
            inner: key.owner.context,
            inference: 0,
            is_users: caller == QUERY || !is_library(m, caller),
            spared: 0,
            inlined_calls: 0,
            key,
            rare: Rare::default(),
        });
        self.positions.insert(key, site);
        self.link(m, site);
        site
    }

    /// Finds where a site's call goes, which may change when its library is loaded.
    #[cold]
    pub fn link(&mut self, m: &Machine, site: u32) {
        let site = &mut self.all[site as usize];
        if site.key.callee == NO_CALLEE {
            return;
        }
        let callee = definition(m, site.key.callee);
        (site.inner, site.inference) = if is_internal(m, callee) {
            (site.key.owner.context, 0)
        } else {
            (self.contexts.enter(site.key.caller.context, callee), 1)
        };
    }

    /// The clause from a file, if any, that the machine's instruction is in, and its number.
    fn clause_at<'m>(&mut self, m: &'m Machine, id: PredId) -> Option<(&'m Clause, usize)> {
        let predicate = (id != QUERY).then(|| &m.program[id])?;
        let Definition::Clauses(clauses) = &predicate.definition else {
            return None;
        };
        let addresses = self.addresses.entry(id).or_default();
        // Scan a dynamic predicate only once. A rescan after each assert would be quadratic.
        let is_stale = |seen| seen != m.program.generation && !predicate.is_dynamic;
        let address = m.program_counter().addr();
        let lookup = |addresses: &Addresses| {
            let (_, &(start, ordinal, number)) = addresses.by_end.range(address + 1..).next()?;
            (start <= address).then_some((ordinal, number))
        };
        if lookup(addresses).is_none() && addresses.generation.is_none_or(is_stale) {
            addresses.generation = Some(m.program.generation);
            let from_files = clauses
                .iter()
                .zip(1..)
                .filter(|(it, _)| it.origin().line > 0);
            addresses.by_end.extend(from_files.map(|(clause, number)| {
                let code = clause.code_range();
                (code.end.addr(), (code.start.addr(), clause.ordinal, number))
            }));
        }
        let (ordinal, number) = lookup(addresses)?;
        // An erased clause's address may be another's by now.
        Some((clauses.get(ordinal)?, number))
    }

    fn know(&mut self, m: &Machine, clause: &Clause, number: usize) -> Option<usize> {
        if let Some(&known) = self.by_ordinal.get(&clause.ordinal) {
            return Some(known);
        }
        let known = self.describe(m, clause, number)?;
        self.clauses.push(known);
        self.by_ordinal
            .insert(clause.ordinal, self.clauses.len() - 1);
        Some(self.clauses.len() - 1)
    }

    fn describe(&mut self, m: &Machine, clause: &Clause, number: usize) -> Option<KnownClause> {
        let (head, _) = clause.split(&clause.source, clause.source.root());
        Some(KnownClause {
            predicate: clause.predicate(),
            number,
            head: self.excerpts.stored(m, &clause.source, head, HEAD_DEPTH),
            source: Source::of(m, clause)?,
            is_interpreted: m.is_interpreted(clause),
        })
    }
}
