//! An instruction as text, by what the table says of its operands.

use super::excerpt::Excerpts;
use super::names::predicate_name;
use crate::arith::Function;
use crate::compile::{Instr, Operand, Orders, Types};
use crate::machine::Machine;
use crate::program::{Clause, CodePtr, Link, PredId};
use crate::syntax::{format_float, quote_atom};
use crate::term::{Atom, Functor, Stored};
use std::rc::Rc;

const TERM_DEPTH: usize = 8;

const TYPE_NAMES: [(u16, &str); 10] = [
    (Types::VAR, "var"),
    (Types::PLAIN_VAR, "plain_var"),
    (Types::ATOMIC, "atomic"),
    (Types::CALLABLE, "callable"),
    (Types::NUMBER, "number"),
    (Types::ATOM, "atom"),
    (Types::INTEGER, "integer"),
    (Types::FLOAT, "float"),
    (Types::STRING, "string"),
    (Types::COMPOUND, "compound"),
];

/// Where an instruction stands.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// Its clause, and its position there.
    pub clause: Option<(&'a Clause, usize)>,
    /// The label of an address in the code that selects clauses.
    pub label: &'a dyn Fn(CodePtr) -> Option<String>,
}

/// The operands that mean something: a built-in or a search uses only as many registers as it has inputs.
pub fn operands(m: &Machine, instr: &Instr) -> Vec<(Operand, u64)> {
    let mut registers = usize::MAX;
    let all = instr.op.operands().iter();
    all.map(|&(field, kind)| (kind, instr.field(field)))
        .filter(|&(kind, value)| match kind {
            Operand::Native => {
                registers = m.program[m.native(value as u32).predicate].functor.arity();
                true
            }
            Operand::Inlined => {
                let arity = |id: PredId| m.program[id].functor.arity();
                registers = linked_predicate(m, value).map_or(0, arity).max(2) - 1;
                true
            }
            Operand::X => registers
                .checked_sub(1)
                .map(|left| registers = left)
                .is_some(),
            Operand::LiveRegisters | Operand::LiveSlots | Operand::Cache | Operand::Stamp => false,
            _ => true,
        })
        .collect()
}

/// The record whose link is at an address.
pub fn linked_predicate(m: &Machine, address: u64) -> Option<PredId> {
    let is_there = |link: &Rc<Link>| Rc::as_ptr(link).addr() as u64 == address;
    m.program.ids().find(|&id| is_there(&m.program[id].link))
}

pub fn functor_name(m: &Machine, functor: Functor) -> String {
    let name = quote_atom(m.atoms.text(functor.name()), false);
    format!("{name}/{}", functor.arity())
}

/// The name of the plain instruction, and its operands.
pub fn instruction_text(
    m: &Machine,
    excerpts: &mut Excerpts,
    instr: &Instr,
    place: Place,
) -> String {
    let (clause, position) = place.clause.unzip();
    let text = |(kind, value): (Operand, u64)| {
        Some(match kind {
            Operand::X => format!("X{value}"),
            Operand::Y => format!("Y{value}"),
            Operand::Count => value.to_string(),
            Operand::Truth => (value != 0).to_string(),
            Operand::Constant => excerpts.stored(m, &m.heap, instr.constant(), 0),
            Operand::Functor => functor_name(m, instr.constant().as_functor()),
            Operand::Float => format_float(f64::from_bits(value)),
            Operand::Ground => {
                let is_there = |term: &&Stored| std::ptr::eq(*term, instr.target());
                let term = clause?.code.get()?.ground_terms.iter().find(is_there)?;
                excerpts.stored(m, term, term.root(), TERM_DEPTH)
            }
            Operand::Predicate | Operand::Inlined => {
                callee_name(m, linked_predicate(m, value)?, place)
            }
            Operand::Native => predicate_name(m, m.native(value as u32).predicate),
            Operand::Function => {
                let function = Function::from_index(value as u16);
                format!("{}/{}", function.name(), function.arity())
            }
            Operand::Label => format!("@{}", position? + value as usize),
            Operand::Code => (place.label)(instr.target())?,
            Operand::Types => types_name(value as u16),
            Operand::Orders => orders_name(value as u16).to_owned(),
            Operand::LiveRegisters | Operand::LiveSlots | Operand::Cache | Operand::Stamp => {
                return None;
            }
        })
    };
    let operands: Vec<_> = operands(m, instr).into_iter().filter_map(text).collect();
    let text = format!("{} {}", instr.op.name(), operands.join(", "));
    text.trim_end().to_owned()
}

/// Without the module if it is the clause's own, or if a cache decides it at run time.
fn callee_name(m: &Machine, callee: PredId, place: Place) -> String {
    let record = &m.program[callee];
    let name = functor_name(m, record.functor);
    let Some((clause, position)) = place.clause else {
        return predicate_name(m, callee);
    };
    let relinks_it = |(at, instr): (usize, Instr)| {
        let mut kinds = instr.op.operands().iter();
        kinds.any(|&(_, kind)| kind == Operand::Cache) && at + usize::from(instr.c) == position
    };
    if clause.instructions().enumerate().any(relinks_it) {
        format!("_:{name}")
    } else if record.module == m.program[clause.predicate()].module {
        name
    } else if record.module == Atom::USER {
        format!("user:{name}")
    } else {
        predicate_name(m, callee)
    }
}

fn types_name(types: u16) -> String {
    let named = |types| TYPE_NAMES.iter().find(|&&(set, _)| set == types);
    match (named(types), named(!types)) {
        (Some((_, name)), _) => (*name).to_owned(),
        (_, Some((_, name))) => format!("not {name}"),
        _ => format!("{types:#b}"),
    }
}

fn orders_name(orders: u16) -> &'static str {
    // Indexed by the bits for less, equal and greater.
    const NAMES: [&str; 8] = ["never", "<", "=", "=<", ">", "\\=", ">=", "always"];
    NAMES[usize::from(orders & !Orders::UNORDERED)]
}
