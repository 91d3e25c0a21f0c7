//! Machine code as text.

use super::Compiler;
use super::watch::{belongs_to_predicate, instruction, predicate_of};
use crate::compile::Instr;
use crate::program::{CodePtr, PredId};
use iced_x86::{Decoder, DecoderOptions, FastFormatter, Instruction};
use std::ops::Range;

impl Compiler {
    /// Shows `step` each WAM instruction on the path of a region, with its address, its predicate and its
    /// machine instructions. Then shows `end` the machine instructions of the region's side cases and exits.
    pub fn list<T>(
        &self,
        listing: &mut T,
        step: impl Fn(&mut T, (CodePtr, Instr, Option<PredId>), Vec<String>),
        end: impl Fn(&mut T, Vec<String>),
    ) {
        let Some(cache) = &self.cache else {
            return;
        };
        let mut formatter = FastFormatter::new();
        let options = formatter.options_mut();
        options.set_space_after_operand_separator(true);
        options.set_use_hex_prefix(true);
        options.set_uppercase_hex(false);
        let mut lines = |code: Range<usize>| {
            // Addresses count from the start of all code.
            let offset = (code.start - cache.pages.addresses().start) as u64;
            // SAFETY: the range is part of a region.
            let bytes = unsafe { cache.pages.read(code) };
            let line = |instruction: Instruction| {
                let mut text = format!("{:06x}  ", instruction.ip());
                formatter.format(&instruction, &mut text);
                text.replace("0x0000000000", "0x").replace("near ptr ", "")
            };
            let decoder = Decoder::with_ip(64, bytes, offset, DecoderOptions::NONE);
            decoder.into_iter().map(line).collect()
        };
        for region in &cache.regions {
            let mut start = region.code.start;
            let ends = region.steps.iter().skip(1).map(|next| next.1);
            for (&(at, _), end) in region.steps.iter().zip(ends.chain([region.path_end])) {
                let instr = instruction(at);
                let owner = belongs_to_predicate(instr.op.plain()).then(|| predicate_of(at));
                step(listing, (at, instr, owner.flatten()), lines(start..end));
                start = end;
            }
            end(listing, lines(start..region.code.end));
        }
    }
}
