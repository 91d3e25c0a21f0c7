//! What a sampling profile holds, and how the sampled stacks add up to it.

use super::flames::{FlameFrame, Flames};
use super::known_clauses::KnownClauses;
use crate::machine::Machine;
use crate::observe::names::{Source, predicate_name};
use crate::program::PredId;
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

/// The result of [`Engine::sample`](crate::Engine::sample). Every time is CPU time, and an estimate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Samples {
    /// The sum of every row's own time.
    pub time: Duration,
    /// How many samples were taken.
    pub count: u64,
    /// By own time, largest first. Built-ins have rows, and so do `(collector)`, `(compiler)`,
    /// `(library loading)`, `(host)` for the time between queries, and `(query)` for the goal itself.
    pub predicates: Vec<SampledPredicate>,
    /// By own time, largest first. Asserted clauses and ground facts count only towards their predicates.
    pub clauses: Vec<SampledClause>,
    /// Who called whom.
    pub arcs: Vec<SampledArc>,
    /// The bars of a flame graph.
    pub frames: Vec<FlameFrame<Duration>>,
}

/// The time of one predicate, or of one part of the engine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampledPredicate {
    /// `module:name/arity`, without the module for `user` and `system`.
    pub name: String,
    /// Its first clause.
    pub source: Option<Source>,
    /// In its own clauses and indexes, inlined or not.
    pub own: Duration,
    /// Its own time and that of all it called. Recursion counts once.
    pub inclusive: Duration,
}

/// The time of one clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampledClause {
    /// As [`SampledPredicate::name`].
    pub predicate: String,
    /// Its place in the predicate, from 1.
    pub number: usize,
    /// Its head, cut short.
    pub head: String,
    /// Where it starts.
    pub source: Source,
    /// In its own code.
    pub own: Duration,
    /// Its own time and that of all it called. Recursion counts once.
    pub inclusive: Duration,
}

/// The time under the calls from one predicate to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SampledArc {
    /// The calling predicate.
    pub caller: String,
    /// The predicate called.
    pub callee: String,
    /// Under the calls that were not recursive. A callee's arcs add up to its inclusive time.
    pub inclusive: Duration,
}

/// What time is charged to.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Row {
    Query,
    Predicate(PredId),
    Collector,
    Compiler,
    Loader,
    Host,
}

impl Row {
    pub fn name(self, m: &Machine) -> String {
        match self {
            Row::Predicate(id) => return predicate_name(m, id),
            Row::Query => "(query)",
            Row::Collector => "(collector)",
            Row::Compiler => "(compiler)",
            Row::Loader => "(library loading)",
            Row::Host => "(host)",
        }
        .to_owned()
    }

    fn source(self, m: &Machine) -> Option<Source> {
        let Row::Predicate(id) = self else {
            return None;
        };
        Source::of(m, m.program[id].clauses()?.iter().next()?)
    }
}

/// One level of a sampled stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    pub row: Row,
    /// In [`KnownClauses::all`].
    pub clause: Option<usize>,
}

const QUERY: Step = Step {
    row: Row::Query,
    clause: None,
};

impl Samples {
    pub(super) fn new(
        m: &Machine,
        stacks: &HashMap<Vec<Step>, Duration>,
        known: &KnownClauses,
        count: u64,
    ) -> Samples {
        let mut by_row: BTreeMap<Row, [Duration; 2]> = BTreeMap::new();
        let mut by_clause = vec![[Duration::ZERO; 2]; known.all.len()];
        let mut by_arc: BTreeMap<(Row, Row), Duration> = BTreeMap::new();
        let mut flames = Flames::default();
        for (stack, &time) in stacks {
            let leaf = stack.last().unwrap_or(&QUERY);
            by_row.entry(leaf.row).or_default()[0] += time;
            by_row.entry(Row::Query).or_default()[1] += time;
            if let Some(clause) = leaf.clause {
                by_clause[clause][0] += time;
            }
            for (depth, step) in stack.iter().enumerate() {
                let outer = &stack[..depth];
                if outer.iter().all(|it| it.row != step.row) {
                    by_row.entry(step.row).or_default()[1] += time;
                    *by_arc
                        .entry((outer.last().unwrap_or(&QUERY).row, step.row))
                        .or_default() += time;
                }
                if let Some(clause) = step.clause.filter(|_| !outer.contains(step)) {
                    by_clause[clause][1] += time;
                }
            }
            let top = add_flame(m, &mut flames, known, stack);
            flames.frames[top].own += time;
        }

        let predicates = by_row
            .into_iter()
            .map(|(row, [own, inclusive])| SampledPredicate {
                name: row.name(m),
                source: row.source(m),
                own,
                inclusive,
            });
        let clauses =
            (known.all.iter().zip(by_clause)).map(|(clause, [own, inclusive])| SampledClause {
                predicate: predicate_name(m, clause.predicate),
                number: clause.number,
                head: clause.head.clone(),
                source: clause.source.clone(),
                own,
                inclusive,
            });
        let arcs = by_arc
            .into_iter()
            .map(|((caller, callee), inclusive)| SampledArc {
                caller: caller.name(m),
                callee: callee.name(m),
                inclusive,
            });
        let mut samples = Samples {
            time: stacks.values().sum(),
            count,
            predicates: predicates.collect(),
            clauses: clauses.filter(|it| !it.inclusive.is_zero()).collect(),
            arcs: arcs.collect(),
            frames: flames.frames,
        };
        samples
            .predicates
            .sort_by_key(|it| Reverse((it.own, it.inclusive)));
        samples
            .clauses
            .sort_by_key(|it| Reverse((it.own, it.inclusive)));
        samples
    }
}

/// Adds the bars of a stack, with its recursion folded, and returns the top one.
fn add_flame(
    m: &Machine,
    flames: &mut Flames<Duration>,
    known: &KnownClauses,
    stack: &[Step],
) -> usize {
    let mut folded: Vec<Step> = Vec::new();
    for &step in stack {
        folded.truncate((folded.iter().position(|it| it.row == step.row)).unwrap_or(folded.len()));
        folded.push(step);
    }
    let names = folded.iter().flat_map(|step| {
        let clause = step
            .clause
            .and_then(|clause| known.all[clause].frame_name());
        [step.row.name(m)].into_iter().chain(clause)
    });
    let top = names.fold(None, |parent, name| Some(flames.frame(parent, name)));
    top.unwrap_or_else(|| flames.frame(None, Row::Query.name(m)))
}
