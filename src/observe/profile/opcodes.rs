//! Counts by opcode. Only dispatches are counted during the run. The counts of the plain
//! instructions within fused opcodes are derived afterwards, from the instruction table.

use super::Profile;
use super::summary::ranked;
use crate::compile::Op;
use crate::observe::names::opcode_name;

const PLAIN: usize = Op::PLAIN.len();
const OPCODES: usize = PLAIN + Op::FUSED.len();
/// The value of `previous` before the first instruction.
const NOTHING: u8 = u8::MAX;
/// The value of `previous` when an instruction is restarted, so that it is not counted twice.
const REPEATED: u8 = u8::MAX - 1;
const _: () = assert!(PLAIN <= REPEATED as usize);

/// The counts of one opcode.
#[derive(Clone)]
struct Row {
    /// Dispatches of this opcode, indexed by the plain instruction that ran just before.
    after: [u64; 256],
    /// Dispatches that left a fused run early, indexed by how many of its parts had started.
    cut_short: [u64; 32],
}

pub struct Opcodes {
    previous: u8,
    /// What `previous` was before the last dispatch that may be taken back.
    before_previous: u8,
    rows: Box<[Row; OPCODES]>,
}

impl Default for Opcodes {
    fn default() -> Opcodes {
        let row = Row {
            after: [0; 256],
            cut_short: [0; 32],
        };
        let Ok(rows) = vec![row; OPCODES].try_into() else {
            unreachable!("a row for each opcode")
        };
        Opcodes {
            previous: NOTHING,
            before_previous: NOTHING,
            rows,
        }
    }
}

impl Opcodes {
    #[inline(always)]
    pub fn count(&mut self, op: Op) {
        let (previous, parts) = (self.previous, op.parts());
        if let Op::Resolve | Op::Expand | Op::Select = op {
            self.before_previous = previous;
        }
        self.previous = parts[parts.len() - 1] as u8;
        self.rows[op as usize].after[usize::from(previous)] += 1;
    }

    #[inline(always)]
    pub fn cut_short(&mut self, op: Op, started: usize) {
        self.previous = op.parts()[started - 1] as u8;
        self.rows[op as usize].cut_short[started] += 1;
    }

    /// Takes back the last dispatch, which was of `Resolve`, `Expand` or `Select`.
    pub fn take_back(&mut self, op: Op) {
        self.previous = self.before_previous;
        self.rows[op as usize].after[usize::from(self.previous)] -= 1;
    }

    pub fn expect_repeat(&mut self) {
        self.previous = REPEATED;
    }

    /// A profile with only the counts of opcodes, pairs and dispatches.
    pub fn summary(&self) -> Profile {
        let (mut runs, mut pairs) = ([0; PLAIN], vec![[0; PLAIN]; PLAIN]);
        let mut dispatches = Vec::new();
        for &op in Op::PLAIN.iter().chain(Op::FUSED) {
            let (row, first) = (&self.rows[op as usize], op.plain() as usize);
            let mut reached: u64 = row.after.iter().sum();
            let fresh = reached - row.after[usize::from(REPEATED)];
            dispatches.push((opcode_name(op), fresh));
            runs[first] += fresh;
            for (pairs, count) in pairs.iter_mut().zip(row.after) {
                pairs[first] += count;
            }
            for (pair, started) in op.parts().windows(2).zip(1..) {
                reached -= row.cut_short[started];
                runs[pair[1] as usize] += reached;
                pairs[pair[0] as usize][pair[1] as usize] += reached;
            }
        }
        let names = || Op::PLAIN.iter().map(|op| op.name());
        let pairs = names()
            .zip(pairs)
            .flat_map(|(first, counts)| names().map(move |second| [first, second]).zip(counts));
        Profile {
            opcodes: ranked(names().zip(runs)),
            pairs: ranked(pairs),
            dispatches: ranked(dispatches.into_iter()),
            ..Profile::default()
        }
    }
}
