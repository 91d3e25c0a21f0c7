//! From the counts of sites to those of predicates, clauses, arcs and stacks.

use super::contexts::{Place, QUERY};
use super::flames::{FlameFrame, Flames};
use super::opcodes::Opcodes;
use super::sampler::builtin_in_line;
use super::samples::Row;
use super::sites::{Site, Sites};
use super::{CallArc, ClauseProfile, Counts, LeftChoicePoint, PredicateProfile, Profile, Stack};
use crate::machine::{Activity, Machine};
use crate::observe::names::{Source, is_internal, predicate_name};
use crate::program::PredId;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

/// Everything but the collections and the time.
pub fn summarise(m: &Machine, sites: &Sites, opcodes: &Opcodes) -> Profile {
    let summary = Summary::new(m, sites);
    let mut totals = Counts::default();
    summary.by_context.iter().for_each(|&own| totals += own);
    Profile {
        totals,
        predicates: summary.predicates(),
        clauses: summary.clauses(),
        left_choice_points: summary.left_choice_points(),
        arcs: summary.arcs(),
        stacks: summary.stacks(),
        frames: summary.frames(),
        has_all_callers: sites.contexts.has_all_callers,
        ..opcodes.summary()
    }
}

/// The shares of `time` that the readings found in built-ins and the collector, largest first.
pub fn uncounted(
    m: &Machine,
    mut readings: Vec<Activity>,
    time: Duration,
) -> Vec<(String, Duration)> {
    readings.retain(|&reading| reading != Activity::Loading);
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for &reading in &readings {
        let builtin = match reading {
            Activity::Builtin { index, .. } => Some(m.native(index).predicate),
            Activity::Detour(address) => m.point_at(address).and_then(|it| builtin_in_line(m, &it)),
            _ => None,
        };
        let name = match builtin {
            Some(id) if is_internal(m, id) => "(the engine's helpers)".to_owned(),
            Some(id) => predicate_name(m, id),
            None if reading == Activity::Collecting => Row::Collector.name(m),
            None => continue,
        };
        *counts.entry(name).or_default() += 1;
    }
    let share = |(name, count)| (name, time.mul_f64(count as f64 / readings.len() as f64));
    ranked(counts.into_iter()).into_iter().map(share).collect()
}

pub fn ranked<T>(counts: impl Iterator<Item = (T, u64)>) -> Vec<(T, u64)> {
    let mut counts: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}

struct Summary<'a> {
    m: &'a Machine,
    sites: &'a Sites,
    by_context: Vec<Counts>,
    /// For each node of the tree of active predicates, the work in it and below it.
    under_active: Vec<Counts>,
}

impl<'a> Summary<'a> {
    fn new(m: &'a Machine, sites: &'a Sites) -> Summary<'a> {
        let contexts = &sites.contexts;
        let mut summary = Summary {
            m,
            sites,
            by_context: vec![Counts::default(); contexts.all.len()],
            under_active: vec![Counts::default(); contexts.active.nodes.len()],
        };
        for site in &sites.all {
            let (context, counts) = (site.key.owner.context as usize, summary.counts(site));
            summary.by_context[context] += counts;
            summary.under_active[contexts.all[context].active] += counts;
        }
        for (at, node) in contexts.active.nodes.iter().enumerate().skip(1).rev() {
            let counts = summary.under_active[at];
            summary.under_active[node.parent] += counts;
        }
        summary
    }

    fn predicate_of(&self, context: u32) -> PredId {
        self.sites.contexts.all[context as usize].predicate
    }

    fn name(&self, id: PredId) -> String {
        match id {
            QUERY => "(query)".to_owned(),
            _ => predicate_name(self.m, id),
        }
    }

    fn source(&self, id: PredId) -> Option<Source> {
        let clauses = (id != QUERY).then(|| self.m.program[id].clauses())??;
        Source::of(self.m, clauses.iter().next()?)
    }

    fn interpreted_clauses(&self, id: PredId) -> usize {
        let clauses = (id != QUERY).then(|| self.m.program[id].clauses());
        let all = clauses.flatten().into_iter().flat_map(|all| all.iter());
        all.filter(|clause| self.m.is_interpreted(clause)).count()
    }

    /// Whether calls of the predicate have clauses to select among.
    fn is_indexed(&self, id: PredId) -> bool {
        (id != QUERY)
            .then(|| &self.m.program[id])
            .is_some_and(|it| {
                let is_in_rust = it.accelerator.is_some() && self.m.settings.native_trees;
                it.is_dynamic
                    || !is_in_rust && it.clauses().is_some_and(|clauses| clauses.len() > 1)
            })
    }

    fn counts(&self, site: &Site) -> Counts {
        let (common, mut counts) = (site.common, site.rare.counts);
        counts += Counts {
            inferences: common.calls,
            instructions: common.instructions,
            dispatches: common.dispatches,
            environments: common.environments,
            heap_words: site.heap_words,
            trail_entries: site.trail_entries,
            ..Counts::default()
        };
        if self.is_indexed(self.predicate_of(site.key.owner.context)) {
            counts.index_hits = common.calls.saturating_sub(counts.index_misses);
        }
        counts
    }

    fn predicates(&self) -> Vec<PredicateProfile> {
        let contexts = &self.sites.contexts;
        let mut counts: BTreeMap<PredId, [Counts; 2]> = BTreeMap::new();
        for (context, &own) in contexts.all.iter().zip(&self.by_context) {
            counts.entry(context.predicate).or_default()[0] += own;
        }
        for (node, &under) in contexts.active.nodes.iter().zip(&self.under_active) {
            counts.entry(node.predicate).or_default()[1] += under;
        }
        let mut inlined: BTreeMap<PredId, u64> = BTreeMap::new();
        for site in &self.sites.all {
            let owner = self.predicate_of(site.key.owner.context);
            *inlined.entry(owner).or_default() += site.inlined_calls;
        }
        let mut predicates: Vec<_> = counts
            .into_iter()
            .filter(|(_, [own, _])| *own != Counts::default())
            .map(|(id, [own, inclusive])| PredicateProfile {
                name: self.name(id),
                source: self.source(id),
                own,
                inclusive,
                inlined_calls: inlined.get(&id).copied().unwrap_or(0),
                interpreted_clauses: self.interpreted_clauses(id),
            })
            .collect();
        predicates.sort_by_cached_key(|it| (Reverse(it.inclusive.instructions), it.name.clone()));
        predicates
    }

    fn clauses(&self) -> Vec<ClauseProfile> {
        let known = self.sites.clauses.all.iter();
        let mut clauses: Vec<_> = known
            .map(|clause| ClauseProfile {
                predicate: self.name(clause.predicate),
                number: clause.number,
                head: clause.head.clone(),
                source: clause.source.clone(),
                entries: 0,
                is_interpreted: clause.is_interpreted,
                own: Counts::default(),
            })
            .collect();
        for site in &self.sites.all {
            if let Some(clause) = site.key.owner.clause {
                clauses[clause].entries += site.common.calls + site.rare.retries;
                clauses[clause].own += self.counts(site);
            }
        }
        clauses.sort_by_cached_key(|it| (Reverse(it.own.instructions), it.source.clone()));
        clauses
    }

    fn calls(&self) -> impl Iterator<Item = (PredId, PredId, &Site)> {
        let calls = self.sites.all.iter().filter(|site| site.inference != 0);
        calls.map(|site| {
            let caller = self.predicate_of(site.key.caller.context);
            (caller, self.predicate_of(site.inner), site)
        })
    }

    fn left_choice_points(&self) -> Vec<LeftChoicePoint> {
        let mut counts = BTreeMap::new();
        for (&(users_call, call), count) in &self.sites.left_choice_points {
            let [users, maker] = [users_call, call].map(|at| &self.sites.all[at as usize]);
            if maker.inference != 0 {
                let Place { context, clause } = users.key.caller;
                let through = (users_call != call && users.inference != 0).then_some(users.inner);
                let key = (
                    (self.predicate_of(context), clause),
                    through.map(|context| self.predicate_of(context)),
                    self.predicate_of(maker.inner),
                );
                *counts.entry(key).or_default() += count;
            }
        }
        let left = ranked(counts.into_iter()).into_iter();
        left.map(
            |(((caller, clause), through, callee), count)| LeftChoicePoint {
                caller: self.name(caller),
                caller_source: clause.map(|clause| self.sites.clauses.all[clause].source.clone()),
                through: through.map(|id| self.name(id)),
                callee: self.name(callee),
                callee_source: self.source(callee),
                count,
            },
        )
        .collect()
    }

    fn arcs(&self) -> Vec<CallArc> {
        let mut counts: BTreeMap<_, (u64, Counts)> = BTreeMap::new();
        for (caller, callee, site) in self.calls() {
            counts.entry((caller, callee)).or_default().0 += site.ends;
        }
        let nodes = self.sites.contexts.active.nodes.iter();
        for (node, &under) in nodes.zip(&self.under_active).skip(1) {
            counts.entry((node.caller, node.predicate)).or_default().1 += under;
        }
        let mut arcs: Vec<_> = counts
            .into_iter()
            .filter(|&(_, (calls, _))| calls > 0)
            .map(|((caller, callee), (calls, inclusive))| CallArc {
                caller: self.name(caller),
                callee: self.name(callee),
                calls,
                inclusive,
            })
            .collect();
        arcs.sort_by_key(|arc| Reverse(arc.inclusive.instructions));
        arcs
    }

    /// The tree for flame graphs, with the nodes merged that differ only in their callers' clauses.
    fn stacks(&self) -> Vec<Stack> {
        let (contexts, tree) = (&self.sites.contexts, &self.sites.contexts.stacks);
        let (mut merged, mut positions) = (Flames::<Counts>::default(), Vec::new());
        for node in &tree.nodes {
            let parent = (node.parent != 0).then(|| positions[node.parent]);
            positions.push(merged.frame(parent, self.name(node.predicate)));
        }
        for (context, &own) in contexts.all.iter().zip(&self.by_context) {
            merged.frames[positions[context.stack]].own += own;
        }
        let stack = |frame: FlameFrame<Counts>| Stack {
            caller: frame.parent,
            predicate: frame.name,
            own: frame.own,
        };
        merged.frames.into_iter().map(stack).collect()
    }

    fn frames(&self) -> Vec<FlameFrame<Counts>> {
        let contexts = &self.sites.contexts;
        let (mut flames, mut positions) = (Flames::<Counts>::default(), Vec::new());
        let in_clause = |flames: &mut Flames<_>, predicate, clause: Option<usize>| {
            let name = clause.and_then(|clause| self.sites.clauses.all[clause].frame_name());
            name.map_or(predicate, |name| flames.frame(Some(predicate), name))
        };
        for node in &contexts.stacks.nodes {
            let parent = (node.parent != 0)
                .then(|| in_clause(&mut flames, positions[node.parent], node.clause));
            positions.push(flames.frame(parent, self.name(node.predicate)));
        }
        for site in &self.sites.all {
            let Place { context, clause } = site.key.owner;
            let predicate = positions[contexts.all[context as usize].stack];
            let frame = in_clause(&mut flames, predicate, clause);
            flames.frames[frame].own += self.counts(site);
        }
        flames.frames
    }
}
