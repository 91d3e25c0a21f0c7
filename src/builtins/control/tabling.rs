//! The primitives under `prolog_src/system/tabling.pl`.

use crate::machine::{Builtin, Machine, Outcome};
use crate::tabling::Declaration;
use crate::term::{Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "$table" => table,
    "$untable" => untable,
    "$tabled_clauses" => tabled_clauses,
    "$resume_consumers" => resume_consumers,
    "$finish_evaluation" => finish_evaluation,
    "$tables_of" => tables_of,
    "$abolish_tables" => abolish_tables,
    "$abolish_all_tables" => abolish_all_tables,
};

pub const INLINE: &[Builtin] = builtins! {
    "$add_answer" => add_answer,
    "$put_answer" => put_answer,
    "$rival_answer" => rival_answer,
};

/// `'$table'(:Head, +Positions, +Modes, +IsIncremental) is det`: `Positions` are those of the moded arguments, from zero.
fn table(m: &mut Machine, [head, positions, modes, is_incremental]: [Cell; 4]) -> Outcome {
    let (module, functor, _) = m.head_parts(m.context_module(), head)?;
    let id = m.program.record(module, functor);
    if m.is_iso_builtin(functor) || m.is_built_in(id) {
        return Err(m.static_procedure(id));
    }
    let positions = m.heap.need_list(positions)?.into_iter();
    let mut moded: Vec<_> = positions
        .map(|at| m.need_natural(at))
        .collect::<Result<_, _>>()?;
    moded.retain(|&at| at < functor.arity());
    let modes = (!moded.is_empty()).then(|| m.heap.store(modes));
    let is_incremental = m.need_bool(is_incremental)?;
    m.table(id, Declaration { moded, modes })?;
    m.program[id].is_incremental |= is_incremental;
    Ok(true)
}

/// `'$untable'(:Head) is det`
fn untable(m: &mut Machine, [head]: [Cell; 1]) -> Outcome {
    let (module, functor, _) = m.head_parts(m.context_module(), head)?;
    if let Some(id) = m.program.definition_of(module, functor) {
        m.untable(id);
    }
    Ok(true)
}

/// `'$tabled_clauses'(+Table, +Goal) is nondet`
fn tabled_clauses(m: &mut Machine, [table, goal]: [Cell; 2]) -> Outcome {
    m.run_tabled_clauses(m.need_natural(table)?, goal)
}

/// `'$add_answer'(+Table, +Answer) is semidet`: succeeds only if the call was ground, and so has no other answer.
fn add_answer(m: &mut Machine, [table, answer]: [Cell; 2]) -> Outcome {
    m.add_answer(m.need_natural(table)?, answer, false)?;
    Ok(!answer.is_compound())
}

/// `'$put_answer'(+Table, +Answer) is det`: replaces any answer of a moded table that has the same key.
fn put_answer(m: &mut Machine, [table, answer]: [Cell; 2]) -> Outcome {
    m.add_answer(m.need_natural(table)?, answer, true)?;
    Ok(true)
}

/// `'$rival_answer'(+Table, +Answer, -Rival) is semidet`: a copy of the answer with the same key.
fn rival_answer(m: &mut Machine, [table, answer, rival]: [Cell; 3]) -> Outcome {
    let found = m.rival_answer(m.need_natural(table)?, answer)?;
    Ok(found.is_some_and(|found| m.unify(rival, found)))
}

/// `'$resume_consumers' is failure`
fn resume_consumers(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.resume_consumers()
}

/// `'$finish_evaluation'(+Table, ?Answer) is nondet`
fn finish_evaluation(m: &mut Machine, [table, answer]: [Cell; 2]) -> Outcome {
    m.finish_evaluation(m.need_natural(table)?, answer)
}

/// `'$tables_of'(?Goal, -Tables) is det`: `Table-(Module:Call)` for each table whose call may unify with the goal.
fn tables_of(m: &mut Machine, [goal, tables]: [Cell; 2]) -> Outcome {
    let ids = if goal.is_var() {
        m.tables.ids().collect()
    } else {
        let (module, functor, goal) = m.head_parts(m.context_module(), goal)?;
        let args = m.heap.compound(goal).map_or(&[][..], |(_, args)| args);
        let predicate = m.program.definition_of(module, functor);
        predicate.map_or(Vec::new(), |id| m.tables.candidates(id, &m.heap, args))
    };
    let mut pairs = Vec::new();
    for id in ids {
        let predicate = m.tables.get(id).map(|table| &m.program[table.predicate]);
        let Some((module, functor)) = predicate.map(|it| (it.module, it.functor)) else {
            continue;
        };
        let args = m.tables.call_of(id, &mut m.heap);
        let call = m.heap.structure(functor.name(), &args);
        let call = m.heap.qualified(module, call);
        pairs.push(m.structure("-", &[Cell::count(id), call]));
        m.heap.check_room(m.heap.top())?;
    }
    let list = m.heap.list(pairs);
    Ok(m.unify(tables, list))
}

/// `'$abolish_tables'(+Tables) is det`
fn abolish_tables(m: &mut Machine, [tables]: [Cell; 1]) -> Outcome {
    let ids = m
        .heap
        .need_list(tables)?
        .into_iter()
        .map(|id| m.need_natural(id));
    let ids: Vec<_> = ids.collect::<Result<_, Throw>>()?;
    ids.into_iter().for_each(|id| m.tables.abolish(id));
    m.sweep_tables();
    Ok(true)
}

/// `'$abolish_all_tables' is det`
fn abolish_all_tables(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.abolish_tables(|_| true);
    Ok(true)
}
