//! Where work is charged.
//!
//! A stretch of execution runs from one call, return or failure to the next, and also ends where
//! inlined work does. So it lies in one clause, which any of its addresses identifies, and entering
//! a clause needs no hook.

use super::Counts;
use super::contexts::{Contexts, Place, QUERY};
use super::known_clauses::KnownClauses;
use crate::compile::Op;
use crate::machine::{CodePoint, Machine};
use crate::observe::goals::goals_at;
use crate::observe::names::{definition, is_internal, is_library};
use crate::program::{Clause, PredId};
use hashbrown::HashMap;

const CACHE_SIZE: usize = 1 << 12;
/// The most instructions of dynamic clauses that are kept alive so that their addresses can be cached.
const MAX_PINNED: usize = 1 << 14;
/// The callee of a stretch that ends without a call.
pub const NO_CALLEE: PredId = PredId(u32::MAX);
/// As [`NO_CALLEE`], for a stretch that ends just before the inlined work at its address.
pub const BEFORE_INLINED: PredId = PredId(u32::MAX - 1);
/// The end of the inlined work for an instruction that is not inlined.
pub const NOT_INLINED: usize = usize::MAX;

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
pub struct SiteKey {
    /// Whose work is done.
    pub owner: Place,
    /// Where the call is written. That is the owner, unless the call is an inlined lookup.
    pub caller: Place,
    pub callee: PredId,
}

/// The ordinals of a predicate's clauses from files, by the addresses at which they run without code.
#[derive(Default)]
struct Addresses {
    ordinals: HashMap<usize, i64>,
    generation: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Cached {
    address: usize,
    context_and_callee: u64,
    site: u32,
    end_of_inlined: usize,
}

pub struct Sites {
    cache: [Cached; CACHE_SIZE],
    /// The first stands for the call of the goal itself.
    pub all: Vec<Site>,
    positions: HashMap<SiteKey, u32>,
    pub contexts: Contexts,
    /// Keyed by two sites: the innermost call in the user's code, and the call that pushed them.
    pub left_choice_points: HashMap<(u32, u32), u64>,
    pub clauses: KnownClauses,
    addresses: HashMap<PredId, Addresses>,
    pinned: Vec<CodePoint>,
}

impl Sites {
    pub fn new(m: &Machine) -> Sites {
        let mut sites = Sites {
            cache: [Cached::default(); CACHE_SIZE],
            all: Vec::new(),
            positions: HashMap::new(),
            contexts: Contexts::default(),
            left_choice_points: HashMap::new(),
            clauses: KnownClauses::default(),
            addresses: HashMap::new(),
            pinned: Vec::new(),
        };
        sites.find(m, 0, 0, NO_CALLEE);
        sites
    }

    /// The site of a stretch through an address, and where the inlined work at that address ends.
    #[inline(always)]
    pub fn at(
        &mut self,
        m: &Machine,
        address: usize,
        context: u32,
        callee: PredId,
    ) -> (u32, usize) {
        let (place, context_and_callee) = cache_key(address, context, callee);
        let cached = self.cache[place];
        if cached.address == address && cached.context_and_callee == context_and_callee {
            return (cached.site, cached.end_of_inlined);
        }
        self.find(m, address, context, callee)
    }

    #[cold]
    #[inline(never)]
    fn find(&mut self, m: &Machine, address: usize, context: u32, callee: PredId) -> (u32, usize) {
        let point = m.point_at(address);
        let mut places = match &point {
            Some(point) => self.places_at(m, point, context),
            None => Vec::new(),
        };
        if places.is_empty() {
            let clause = self.clause_without_code(m, address, context);
            let clause = clause.and_then(|clause| self.clauses.position(m, clause));
            places.push(Place { context, clause });
        }
        let is_plain =
            matches!(places[..], [Place { context: own, clause: None }] if own == context);
        let (slot, context_and_callee) = cache_key(address, context, callee);
        let (owner, callee) = match callee {
            BEFORE_INLINED => (places[0], NO_CALLEE),
            _ => (places[places.len() - 1], callee),
        };
        let is_lookup = (point.as_ref()).is_some_and(|it| matches!(it.op(), Op::Row | Op::Search));
        let caller = match places[..] {
            [.., caller, _] if is_lookup && callee != NO_CALLEE => caller,
            _ => owner,
        };
        let site = self.with_key(
            m,
            SiteKey {
                owner,
                caller,
                callee,
            },
        );
        let inlined = point.as_ref().filter(|point| !point.inlined().is_empty());
        let end_of_inlined = inlined
            .and_then(CodePoint::end_of_inlined)
            .unwrap_or(NOT_INLINED);
        if is_plain || self.fix_address(m, point, context) {
            self.cache[slot] = Cached {
                address,
                context_and_callee,
                site,
                end_of_inlined,
            };
        }
        (site, end_of_inlined)
    }

    /// A dynamic clause may be erased, and the allocator may give its address to another. Keeping it alive prevents that.
    fn fix_address(&mut self, m: &Machine, point: Option<CodePoint>, context: u32) -> bool {
        let running = self.contexts.all[context as usize].predicate;
        let predicate = point.as_ref().map_or(running, |it| it.clause().predicate());
        match point {
            _ if !m.program[predicate].is_dynamic => true,
            Some(point) if self.pinned.len() < MAX_PINNED => {
                self.pinned.push(point);
                true
            }
            _ => false,
        }
    }

    /// The clause that an instruction is in, and then those that are inlined there. Helpers have no place.
    fn places_at(&mut self, m: &Machine, point: &CodePoint, context: u32) -> Vec<Place> {
        let mut places: Vec<Place> = Vec::new();
        for goal in goals_at(m, point) {
            let outer = places.last().copied();
            let context = match outer {
                Some(_) if is_internal(m, goal.predicate) => continue,
                None if is_internal(m, goal.predicate) => {
                    places.push(Place {
                        context,
                        clause: None,
                    });
                    continue;
                }
                None if self.contexts.all[context as usize].predicate == goal.predicate => context,
                // Tabling and continuations resume a clause without calling its predicate.
                _ => (self.contexts).enter(
                    outer.unwrap_or(Place {
                        context,
                        clause: None,
                    }),
                    goal.predicate,
                ),
            };
            let clause = goal.clause.and_then(|it| self.clauses.position(m, &it));
            places.push(Place { context, clause });
        }
        places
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
            clause: only.and_then(|clause| self.clauses.position(m, clause)),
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
            (self.contexts.enter(site.key.caller, callee), 1)
        };
    }

    /// The running predicate's clause from a file that is matched from its stored term at an address.
    fn clause_without_code<'m>(
        &mut self,
        m: &'m Machine,
        address: usize,
        context: u32,
    ) -> Option<&'m Clause> {
        let id = self.contexts.all[context as usize].predicate;
        let predicate = (id != QUERY).then(|| &m.program[id])?;
        let clauses = predicate.clauses()?;
        let addresses = self.addresses.entry(id).or_default();
        // Scan a dynamic predicate only once. A rescan after each assert would be quadratic.
        let is_stale = |seen| seen != m.program.generation && !predicate.is_dynamic;
        if !addresses.ordinals.contains_key(&address) && addresses.generation.is_none_or(is_stale) {
            addresses.generation = Some(m.program.generation);
            let from_files = clauses.iter().filter(|it| it.origin().line > 0);
            (addresses.ordinals).extend(from_files.map(|it| (it.entry().addr(), it.ordinal)));
        }
        // An erased clause's address may be another's by now.
        Some(clauses.get(*addresses.ordinals.get(&address)?)?)
    }
}

/// A place in the cache, and what the entry there must hold beside the address.
#[inline(always)]
fn cache_key(address: usize, context: u32, callee: PredId) -> (usize, u64) {
    let context_and_callee = u64::from(context) << 32 | u64::from(callee.0);
    let hash =
        (address as u64 ^ context_and_callee.rotate_left(16)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (
        (hash >> (u64::BITS - CACHE_SIZE.ilog2())) as usize,
        context_and_callee,
    )
}
