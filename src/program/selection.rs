//! Compiled clause selection: a tree of switches, with a chain of tries at each leaf
//! where several clauses remain.
//!
//! The tree is grown a branch at a time, by the first call that takes the branch. It
//! is a snapshot: a change to the clauses discards it, and the choice points that are
//! in its chains go on seeing the old clauses, which is the logical update view.
//!
//! A large table of facts is the exception. A switch for each of its keys would take several times the
//! memory of the facts, so all its keys get their chains at once, in one array. Each starts with an
//! `if_unbound`, and a key gets a switch only when a call has bound another argument.
//!
//! Every switch, and every instruction of a chain that tries a clause, has its predicate in the operand `bc`.

use super::clauses::indexed_arguments;
use super::{ArgumentPath, Clause, CodePtr, Key, PredId, Program, Switch};
use crate::compile::{Instr, Op, REGISTERS};
use crate::settings::{Indexing, Settings};
use crate::term::{BitSet, Cell, Terms};
use hashbrown::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub static NO_CLAUSE: Instr = Instr::new(Op::Fail);
/// Where `Inside` leaves the subterm for its switch.
const INSIDE_REGISTER: usize = REGISTERS - 1;
/// A longer chain is left to a cursor, if its clauses may differ where no switch looks.
const LONG_CHAIN: usize = 32;
/// A table is large if its switch has more keys than this, and its clauses are all facts without code.
const MANY_KEYS: usize = 64;
/// Ends a list of positions in [`Branch::next`].
const END: u32 = u32::MAX;

pub struct Selection {
    predicate: PredId,
    arity: usize,
    indexing: Indexing,
    skip_tests: bool,
    /// The instruction that selects with a cursor.
    fallback: CodePtr,
    // Boxed, as code points into them.
    #[allow(clippy::vec_box)]
    pub branches: Vec<Box<Branch>>,
    pub chains: Vec<Chain>,
    pub(super) bytes: usize,
}

/// `Guard`, `Try`, `Retry` and `Trust` instructions, and the clauses that they keep alive.
/// For a large table it holds the chains of all keys.
pub struct Chain {
    pub code: Box<[Instr]>,
    pub clauses: Rc<[Rc<Clause>]>,
}

impl Chain {
    pub fn code_range(&self) -> Range<CodePtr> {
        self.code.as_ptr_range()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Chain>() + size_of_val(&*self.code) + size_of_val(&*self.clauses)
    }
}

/// A point in the tree: the clauses still possible, and the paths that no switch above has tested.
#[derive(Clone)]
struct Node {
    clauses: Rc<[Rc<Clause>]>,
    untried: Vec<ArgumentPath>,
    /// The arguments whose keys the switches above have established.
    known: Vec<(usize, Key)>,
    /// The call may have bound a part that is too deep, or too far right, for a switch.
    has_hidden_parts: bool,
}

/// A switch, and what it takes to compile its targets.
pub struct Branch {
    pub switch: Switch,
    pub path: ArgumentPath,
    /// Runs before the switch, if the path is inside an argument.
    pub inside: Instr,
    /// The target of every case not compiled yet.
    pub expand: Instr,
    node: Node,
    /// The argument that this switch has tested, and whose subterms it has put in `S`.
    opened: Option<usize>,
    is_filled: bool,
    /// The first position in `node.clauses` of each key whose case is not compiled yet.
    first: HashMap<Key, u32>,
    /// For each position, the next with the same key.
    next: Box<[u32]>,
    unkeyed: Vec<u32>,
}

impl Program {
    /// Compiles the root of a predicate's selection, and sends its calls there.
    pub fn compile_selection(&mut self, id: PredId, settings: &Settings) {
        let Settings {
            indexing,
            skip_tests,
            ..
        } = *settings;
        let predicate = &mut self[id];
        let (arity, link) = (predicate.functor.arity(), predicate.link.clone());
        let Some(clauses) = predicate.clauses_mut() else {
            return;
        };
        let mut selection = Selection {
            predicate: id,
            arity,
            indexing,
            skip_tests,
            fallback: &link.select,
            branches: Vec::new(),
            chains: Vec::new(),
            bytes: 0,
        };
        let untried = (0..indexed_arguments(indexing, arity))
            .map(ArgumentPath::argument)
            .collect();
        link.body.set(selection.compile(
            Node {
                clauses: clauses.iter().cloned().collect(),
                untried,
                known: Vec::new(),
                has_hidden_parts: indexing == Indexing::Auto && arity > ArgumentPath::MAX_ARGUMENTS,
            },
            None,
        ));
        let bytes = selection.bytes;
        clauses.selection = Some(Box::new(selection));
        self.bytes += bytes;
        self.unlink_users(id);
    }

    /// Compiles the case that a call has reached in a switch, and returns where the call goes on.
    pub fn expand_selection(
        &mut self,
        id: PredId,
        branch: usize,
        terms: &Terms,
        args: &[Cell],
    ) -> CodePtr {
        let selection = self[id]
            .clauses_mut()
            .and_then(|clauses| clauses.selection.as_mut());
        let selection = selection.expect("`Expand` is only reached through a current selection");
        let before = selection.bytes;
        selection.expand(branch, selection.branches[branch].path.key(terms, args));
        let (added, switch) = (
            selection.bytes - before,
            &raw const selection.branches[branch].switch,
        );
        self.bytes += added;
        switch.cast()
    }
}

impl Selection {
    /// `opened` is the argument whose subterms the switch just before has put in `S`.
    fn compile(&mut self, mut node: Node, opened: Option<usize>) -> CodePtr {
        if let Some(last) = node
            .clauses
            .iter()
            .position(|clause| always_commits(clause, &node.known))
            && last + 1 < node.clauses.len()
        {
            node.clauses = node.clauses[..=last].into();
        }
        match &*node.clauses {
            [] => &NO_CLAUSE,
            [only] => entry(only, &node.known, opened),
            _ => match node
                .untried
                .iter()
                .position(|&path| self.tells_apart(path, &node.clauses))
            {
                Some(at) => {
                    let path = node.untried[at];
                    node.untried.drain(..=at);
                    self.branch(path, node)
                }
                None if node.has_hidden_parts && node.clauses.len() > LONG_CHAIN => self.fallback,
                None => self.chain(node),
            },
        }
    }

    /// Whether a switch on this path would let calls skip clauses or avoid a choice point.
    fn tells_apart(&self, path: ArgumentPath, clauses: &[Rc<Clause>]) -> bool {
        let mut keys = clauses.iter().filter_map(|clause| clause.key(path));
        let Some(first) = keys.next() else {
            return false;
        };
        if path == ArgumentPath::argument(0) || keys.any(|key| key != first) {
            return true;
        }
        let all_keyed = clauses.iter().all(|clause| clause.key(path).is_some());
        if all_keyed && path.hides_parts(first) && clauses.len() > LONG_CHAIN {
            true
        } else if all_keyed {
            path.within(first)
                .any(|inner| self.tells_apart(inner, clauses))
        } else {
            !clauses[..clauses.len() - 1]
                .iter()
                .all(|clause| is_guarded(clause))
        }
    }

    fn branch(&mut self, path: ArgumentPath, node: Node) -> CodePtr {
        let argument = usize::from(path.argument);
        let register = path.inside.map_or(argument, |_| INSIDE_REGISTER);
        self.bytes += size_of::<Branch>() + size_of_val(&*node.clauses);
        let expand = Instr::new(Op::Expand)
            .k(self.predicate.0.into())
            .bc(self.branches.len() as u32);
        let branch = self.branches.push_mut(Box::new(Branch {
            switch: Switch::new(register, &NO_CLAUSE),
            path,
            inside: Instr::new(Op::Inside)
                .a(register)
                .b(argument)
                .c(path.inside.unwrap_or(0).into()),
            expand,
            node,
            opened: (self.skip_tests && path.inside.is_none()).then_some(argument),
            is_filled: false,
            first: HashMap::new(),
            next: Box::default(),
            unkeyed: Vec::new(),
        }));
        branch.switch = Switch::new(register, &branch.expand);
        branch.switch.instr = branch.switch.instr.bc(self.predicate.0);
        let switch: CodePtr = (&raw const branch.switch).cast();
        branch.inside = branch.inside.address(switch);
        if path.inside.is_some() {
            &branch.inside
        } else {
            switch
        }
    }

    fn expand(&mut self, index: usize, key: Option<Key>) {
        let branch = &mut self.branches[index];
        let mut node = branch.node.clone();
        let Some(key) = key else {
            self.branches[index].switch.on_var = self.compile(node, None);
            return;
        };
        if !branch.is_filled {
            let chains = branch.fill(self.fallback, self.arity);
            self.bytes += branch.switch.table_bytes()
                + size_of_val(&*branch.next)
                + branch.first.allocation_size()
                + chains.as_ref().map_or(0, Chain::bytes);
            self.chains.extend(chains);
            return;
        }
        let first = branch.first.remove(&key);
        let mut positions = branch.unkeyed.clone();
        positions.extend(branch.positions_from(first));
        positions.sort();
        node.clauses = positions
            .into_iter()
            .map(|at| node.clauses[at as usize].clone())
            .collect();
        if first.is_none() {
            let target = self.compile(node, None);
            return self.branches[index].switch.redirect_others(target);
        }
        let opened = branch.opened;
        node.known.extend(opened.map(|argument| (argument, key)));
        if self.indexing == Indexing::Auto {
            node.untried.extend(branch.path.within(key));
            node.has_hidden_parts |= branch.path.hides_parts(key);
        }
        let target = self.compile(node, opened);
        self.branches[index].switch.set(key, target);
    }

    fn chain(&mut self, node: Node) -> CodePtr {
        let mut has_choice = false;
        let last = node.clauses.len() - 1;
        let code = node.clauses.iter().enumerate().map(|(at, clause)| {
            let op = match (at == last, has_choice) {
                (true, true) => Op::Trust,
                (true, false) => Op::Goto,
                (false, true) => Op::Retry,
                (false, false) if is_guarded(clause) => Op::Guard,
                (false, false) => Op::Try,
            };
            has_choice |= op == Op::Try;
            Instr::new(op)
                .a(self.arity)
                .bc(self.predicate.0)
                .address(entry(clause, &node.known, None))
        });
        let chain = Chain {
            code: code.collect(),
            clauses: node.clauses,
        };
        self.bytes += chain.bytes();
        self.chains.push_mut(chain).code.as_ptr()
    }
}

impl Branch {
    pub fn clauses(&self) -> &[Rc<Clause>] {
        &self.node.clauses
    }

    /// A position, and the later ones with the same key.
    fn positions_from(&self, first: Option<u32>) -> impl Iterator<Item = u32> {
        std::iter::successors(first, |&at| {
            Some(self.next[at as usize]).filter(|&next| next != END)
        })
    }

    /// Groups the clauses by key, in linear time. A key of one clause gets its target at once.
    /// So does every key of a large table, whose chains are returned.
    fn fill(&mut self, fallback: CodePtr, arity: usize) -> Option<Chain> {
        let clauses = &self.node.clauses;
        let keys: Vec<_> = clauses.iter().map(|it| it.key(self.path)).collect();
        let mut first = HashMap::new();
        self.next = vec![END; clauses.len()].into();
        // Strictly ascending keys, which are common in tables, are known to be distinct without hashing.
        let ascending = |left: &Option<Key>, right: &Option<Key>| {
            left.zip(*right)
                .is_some_and(|(left, right)| left.0.bits() < right.0.bits())
        };
        let are_distinct = keys.is_sorted_by(ascending);
        for (at, key) in keys.iter().enumerate().rev().filter(|_| !are_distinct) {
            match key {
                Some(key) => self.next[at] = first.insert(*key, at as u32).unwrap_or(END),
                None => self.unkeyed.push(at as u32),
            }
        }
        self.is_filled = true;
        // Every case repeats the clauses that have a variable here. If that would be quadratic, use a cursor.
        if first.len() * self.unkeyed.len() > 32 * clauses.len() {
            self.switch.fill(Vec::new(), fallback);
            return None;
        }
        // A clause is the first with its key if no entry of `next` points at it.
        let mut is_later = BitSet::new(clauses.len());
        let (mut table, mut shared) = (Vec::new(), Vec::new());
        for ((at, clause), key) in (0..).zip(clauses.iter()).zip(keys) {
            let next = self.next[at as usize];
            if next != END {
                is_later.insert(next as usize);
            }
            let Some(key) = key.filter(|_| !is_later.contains(at as usize)) else {
                continue;
            };
            if self.unkeyed.is_empty() && next == END {
                let known = self.opened.map(|argument| (argument, key));
                table.push((key, entry(clause, known.as_slice(), self.opened)));
            } else {
                shared.push((table.len(), at));
                table.push((key, &raw const self.expand));
            }
        }
        if shared.len() < first.len() {
            first = HashMap::from_iter(shared.iter().map(|&(case, at)| (table[case].0, at)));
        }
        self.first = first;
        let chains =
            (self.is_on_large_table(&table)).then(|| self.chain_keys(&mut table, &shared, arity));
        self.switch.fill(table, &self.expand);
        chains
    }

    fn is_on_large_table(&self, table: &[(Key, CodePtr)]) -> bool {
        let is_plain_fact = |clause: &Rc<Clause>| !clause.is_rule() && clause.code.get().is_none();
        // One `if_unbound` must cover all that a later switch could test.
        let mut later = self.node.untried.iter().zip(self.path.argument + 1..);
        table.len() > MANY_KEYS
            && !self.first.is_empty()
            && self.unkeyed.is_empty()
            && !self.node.has_hidden_parts
            && later.all(|(&path, at)| path == ArgumentPath::argument(at.into()))
            && table.iter().all(|(key, _)| key.arity() == 0)
            && self.node.clauses.iter().all(is_plain_fact)
    }

    /// Makes a chain for each key that has several facts, and makes it the key's target. `shared` has
    /// the place of each such key in `table`, and the position of its first fact.
    fn chain_keys(
        &self,
        table: &mut [(Key, CodePtr)],
        shared: &[(usize, u32)],
        arity: usize,
    ) -> Chain {
        let (clauses, expand) = (&self.node.clauses, &raw const self.expand);
        let test = Instr::new(Op::IfUnbound)
            .a(usize::from(self.path.argument) + 1)
            .b(self.node.untried.len())
            .address(expand);
        let (mut code, mut starts) = (Vec::new(), Vec::new());
        for &(case, first) in shared {
            starts.push((case, code.len()));
            code.push(test);
            for (count, at) in self.positions_from(Some(first)).enumerate() {
                let op = match (count, self.next[at as usize]) {
                    (0, _) => Op::Try,
                    (_, END) => Op::Trust,
                    _ => Op::Retry,
                };
                let fact = &clauses[at as usize];
                let instr = Instr::new(op).a(arity).bc(fact.predicate().0);
                code.push(instr.address(fact.entry()));
            }
        }
        let code: Box<[Instr]> = code.into();
        for (case, start) in starts {
            table[case].1 = code.as_ptr().wrapping_add(start);
        }
        let clauses = clauses.clone();
        Chain { code, clauses }
    }
}

fn is_guarded(clause: &Clause) -> bool {
    clause.code.get().is_some_and(|code| code.guarded)
}

/// Whether the instruction only tests a key that a switch has found.
fn repeats_test(instr: Instr, known: &[(usize, Key)]) -> bool {
    let key = match instr.op.plain() {
        Op::GetConstant | Op::GetStructure => Key(instr.constant()),
        Op::GetList => Key::LIST,
        _ => return false,
    };
    known.contains(&(instr.a.into(), key))
}

/// Where to enter a clause: past its first instruction, if the switch has done that one's work.
fn entry(clause: &Clause, known: &[(usize, Key)], opened: Option<usize>) -> CodePtr {
    let is_done = |first: Instr| {
        let needs_s = first.op.plain() != Op::GetConstant;
        repeats_test(first, known) && (!needs_s || opened == Some(first.a.into()))
    };
    clause.entry().wrapping_add(usize::from(
        clause.instructions().next().is_some_and(is_done),
    ))
}

/// Whether the clause is sure to reach its neck cut, which makes later clauses unreachable.
fn always_commits(clause: &Clause, known: &[(usize, Key)]) -> bool {
    let cannot_fail = |instr: &Instr| {
        matches!(
            instr.op.plain(),
            Op::UnifyVariable | Op::UnifyVoid | Op::Move | Op::GetLevel | Op::Wake
        ) || repeats_test(*instr, known)
    };
    // `known` is about argument registers, and only a guarded clause is sure to leave those intact.
    is_guarded(clause)
        && clause
            .instructions()
            .find(|instr| !cannot_fail(instr))
            .is_some_and(|instr| instr.op.plain() == Op::NeckCut)
}
