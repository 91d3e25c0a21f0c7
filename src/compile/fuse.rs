//! Pass 5: replace opcodes by fused ones, so that the clause takes the fewest dispatches.

use super::{Instr, Op};

/// For each plain opcode, the fused ones that start with it, as a chain through `next`.
struct Starts {
    first: [Option<Op>; Op::PLAIN.len()],
    next: [Option<Op>; Op::PLAIN.len() + Op::FUSED.len()],
}

static STARTS: Starts = {
    let mut starts = Starts {
        first: [None; Op::PLAIN.len()],
        next: [None; Op::PLAIN.len() + Op::FUSED.len()],
    };
    let mut i = 0;
    while i < Op::FUSED.len() {
        let fused = Op::FUSED[i];
        starts.next[fused as usize] = starts.first[fused.plain() as usize].replace(fused);
        i += 1;
    }
    starts
};

/// Dynamic programming from the end. Every position gets its best opcode, even inside a fused run,
/// since a jump or a switch may enter there.
pub fn fuse(code: &mut [Instr]) {
    // The dispatches from each position to the end, ignoring jumps.
    let mut dispatches = vec![0u16; code.len() + 1];
    for at in (0..code.len()).rev() {
        let fits = |fused: &Op| {
            let parts = fused.parts();
            code.get(at..at + parts.len())
                .is_some_and(|run| run.iter().zip(parts).all(|(i, &part)| i.op.plain() == part))
        };
        let plain = code[at].op;
        let candidates =
            std::iter::successors(STARTS.first[plain as usize], |&op| STARTS.next[op as usize]);
        let cost = |op: &Op| {
            (
                dispatches[at + op.parts().len()],
                std::cmp::Reverse(op.parts().len()),
            )
        };
        let best = candidates
            .filter(fits)
            .chain([plain])
            .min_by_key(cost)
            .unwrap_or(plain);
        dispatches[at] = 1 + cost(&best).0;
        code[at].op = best;
    }
}
