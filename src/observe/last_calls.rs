//! Recovering callers that left no frame.
//!
//! A frame says which predicate its clause called. If another is running there now, last calls led
//! from the one to the other. The code shows which last calls are possible, and what lies on every
//! possible route must have happened.

use super::names::{definition, is_library};
use crate::compile::Op;
use crate::machine::{CodePoint, Machine};
use crate::program::PredId;
use crate::term::Atom;
use hashbrown::HashMap;
use std::collections::VecDeque;
use std::rc::Rc;

/// Beyond these sizes no route is looked for.
const MAX_PREDICATES: usize = 200;
const MAX_CLAUSES: usize = 1000;

/// A predicate that was running, and its last call if only one is possible.
pub struct Hop {
    pub predicate: PredId,
    pub call: Option<CodePoint>,
}

/// The predicates through which a call of `from` came to run `to`: `from` first, and without `to`.
pub fn route(m: &Machine, from: PredId, to: PredId) -> Vec<Hop> {
    if from == to {
        return Vec::new();
    }
    let only_start = || {
        vec![Hop {
            predicate: from,
            call: None,
        }]
    };
    let hops = Graph::explore(m, from, to).and_then(|graph| graph.certain_hops(m));
    hops.unwrap_or_else(only_start)
}

/// False if the code shows that no last calls lead from `from` to `to`, unless through `call/N`.
pub fn may_lead(m: &Machine, from: PredId, to: PredId) -> bool {
    Graph::explore(m, from, to).is_none_or(|graph| graph.search(|_| true).is_some())
}

struct Edge {
    caller: PredId,
    call: CodePoint,
    callee: PredId,
}

/// The last calls that can follow a call of `from`, up to `to`.
struct Graph {
    from: PredId,
    to: PredId,
    edges: Vec<Edge>,
    by_caller: HashMap<PredId, std::ops::Range<usize>>,
}

impl Graph {
    fn explore(m: &Machine, from: PredId, to: PredId) -> Option<Graph> {
        let (mut edges, mut by_caller, mut work) = (Vec::<Edge>::new(), HashMap::new(), vec![from]);
        while let Some(caller) = work.pop() {
            if caller == to || by_caller.contains_key(&caller) {
                continue;
            }
            let (start, clauses) = (edges.len(), m.program[caller].clauses());
            if by_caller.len() == MAX_PREDICATES || clauses.is_some_and(|it| it.len() > MAX_CLAUSES)
            {
                return None;
            }
            let points = clauses
                .into_iter()
                .flat_map(|it| it.iter())
                .flat_map(CodePoint::all);
            for call in points.filter(|point| point.op() == Op::Execute) {
                // Inlining copies goals, so one may have several instructions.
                let is_same = |known: &Edge| is_same_goal(&known.call, &call);
                if !edges[start..].iter().any(is_same) {
                    let callee = definition(m, call.callee()?);
                    work.push(callee);
                    edges.push(Edge {
                        caller,
                        call,
                        callee,
                    });
                }
            }
            by_caller.insert(caller, start..edges.len());
        }
        Some(Graph {
            from,
            to,
            edges,
            by_caller,
        })
    }

    /// A shortest route that uses only the allowed edges, as their positions.
    fn search(&self, is_allowed: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let (mut reached_by, mut queue) = (HashMap::new(), VecDeque::from([self.from]));
        while let Some(caller) = queue.pop_front() {
            let edges = self.by_caller.get(&caller).cloned().unwrap_or_default();
            for edge in edges.filter(|&edge| is_allowed(edge)) {
                let callee = self.edges[edge].callee;
                if callee != self.from && reached_by.try_insert(callee, edge).is_ok() {
                    queue.push_back(callee);
                }
            }
        }
        let last = *reached_by.get(&self.to)?;
        let before = |&edge: &usize| reached_by.get(&self.edges[edge].caller).copied();
        let mut route: Vec<_> = std::iter::successors(Some(last), before).collect();
        route.reverse();
        Some(route)
    }

    fn certain_hops(&self, m: &Machine) -> Option<Vec<Hop>> {
        let route = self.search(|_| true)?;
        // A goal that the program passes to `call/N` or its kin could have led anywhere.
        let is_open = |(at, edge): (usize, &Edge)| {
            let callee = &m.program[edge.callee];
            let is_meta = callee.needs_context() || callee.functor.name() == Atom::CALL;
            is_meta
                && is_library(m, edge.callee)
                && !is_library(m, edge.caller)
                && !route.contains(&at)
        };
        if self.edges.iter().enumerate().any(is_open) {
            return None;
        }
        let hop = |&edge: &usize| {
            let Edge { caller, call, .. } = &self.edges[edge];
            let is_avoidable = self.search(|it| self.edges[it].caller != *caller).is_some();
            (!is_avoidable).then(|| Hop {
                predicate: *caller,
                call: self.search(|it| it != edge).is_none().then(|| call.clone()),
            })
        };
        Some(route.iter().filter_map(hop).collect())
    }
}

fn is_same_goal(one: &CodePoint, other: &CodePoint) -> bool {
    Rc::ptr_eq(one.clause(), other.clause())
        && one.goal() == other.goal()
        && one.inlined() == other.inlined()
}
