//! What a run has used so far, under SWI-Prolog's keys and SICStus's.

use crate::flags::Dialect;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Template, Throw};
use hashbrown::HashMap;
use std::time::SystemTime;

pub const BUILTINS: &[Builtin] = builtins! {
    "statistics" => summary,
    "statistics" => statistics,
};

/// What each clock read when it was last asked.
#[derive(Default)]
struct Readings(HashMap<Cell, i64>);

impl crate::machine::State for Readings {
    fn mark_atoms(&self, marks: &mut crate::term::AtomMarks) {
        self.0.keys().for_each(|&key| marks.cell(key));
    }
}

/// `[Total, SinceLastTime]`
fn lap(m: &mut Machine, key: Cell, now: f64) -> Template {
    let now = now as i64;
    let last = m.state::<Readings>().0.insert(key, now).unwrap_or(0);
    Template::List(vec![now.into(), (now - last).into()])
}

fn count(number: impl TryInto<i64>) -> Template {
    number.try_into().unwrap_or(i64::MAX).into()
}

fn unix_seconds() -> f64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed();
    elapsed.map_or(0.0, |time| time.as_secs_f64())
}

/// The bytes in use in each area.
struct Areas {
    heap: usize,
    frames: usize,
    trail: usize,
    choices: usize,
}

impl Areas {
    fn of(m: &Machine) -> Areas {
        Areas {
            heap: size_of::<Cell>() * m.heap.top(),
            frames: m.frame_bytes(),
            trail: size_of::<Cell>() * m.heap.trail_length(),
            choices: m.choice_bytes(),
        }
    }
}

/// `statistics(+Key, -Value) is det`
///
/// Times in lists are in milliseconds, except that `real_time` is in seconds.
fn statistics(m: &mut Machine, [key, value]: [Cell; 2]) -> Outcome {
    let (areas, collections) = (Areas::of(m), m.collections());
    let (cpu, wall) = (m.arithmetic.cpu_seconds(), m.arithmetic.wall_seconds());
    let free = m.limits.memory.saturating_sub(m.bytes_in_use());
    let used_and_free = |used: usize| Template::List(vec![count(used), count(free)]);
    let collected = collections.words_freed * size_of::<Cell>() as u64;
    let own = match m.need_name(key)? {
        "runtime" | "total_runtime" => lap(m, key, 1000.0 * cpu),
        "walltime" => lap(m, key, 1000.0 * wall),
        "real_time" => lap(m, key, unix_seconds()),
        "cputime" | "process_cputime" => m.heap.float(cpu).into(),
        "thread_cputime" => {
            let seconds = m.arithmetic.clock.thread_time().as_secs_f64();
            m.heap.float(seconds).into()
        }
        "epoch" | "process_epoch" => m.heap.float(unix_seconds() - wall).into(),
        "inferences" => count(m.inferences()),
        "memory" | "core" => used_and_free(m.bytes_in_use()),
        "program" | "heap" => used_and_free(m.program.bytes()),
        "global_stack" => used_and_free(areas.heap),
        "local_stack" => used_and_free(areas.frames),
        "choice" => used_and_free(areas.choices),
        "trail" if m.flags.dialect == Dialect::Sicstus => used_and_free(areas.trail),
        "stacks" => Template::List(vec![count(areas.heap), count(areas.frames)]),
        "memory_used" => count(m.bytes_in_use()),
        "program_space" | "heapused" => count(m.program.bytes()),
        "global" | "globalused" | "global_stack_used" => count(areas.heap),
        "local" | "localused" | "local_stack_used" => count(areas.frames),
        "trail" | "trailused" | "trail_used" => count(areas.trail),
        "table_space_used" => count(m.tables.bytes()),
        "atom_space" => count(m.atoms.bytes()),
        "choice_used" => count(areas.choices),
        "stack" => count(areas.heap + areas.frames + areas.trail + areas.choices),
        "stack_limit" => count(m.limits.memory),
        "atoms" if m.flags.dialect == Dialect::Sicstus => Template::List(vec![
            count(m.atoms.len()),
            count(m.atoms.bytes()),
            count(free),
        ]),
        "atoms" => count(m.atoms.len()),
        "modules" => count(m.program.module_names().len()),
        "errors" => count(m.errors_reported()),
        "collections" | "gc_count" => count(collections.minor + collections.major),
        "collected" | "gc_freed" => count(collected),
        "gc_time" => count(collections.time.as_millis()),
        "garbage_collection" => {
            let mut figures = vec![
                count(collections.minor + collections.major),
                count(collected),
                count(collections.time.as_millis()),
            ];
            figures.extend((m.flags.dialect != Dialect::Sicstus).then(|| count(free)));
            Template::List(figures)
        }
        _ => return Err(Throw::domain("statistics_key", key)),
    };
    let own = m.build(&own);
    Ok(m.unify(value, own))
}

/// `statistics is det`
///
/// Prints the main figures on `user_error`.
fn summary(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let (areas, collections) = (Areas::of(m), m.collections());
    let text = format!(
        "% {} inferences, {:.3} CPU in {:.3} seconds\n\
         % {} of {} bytes in use: heap {}, frames {}, choice points {}, trail {}, program {}, atoms {}\n\
         % {} minor and {} major collections freed {} bytes in {:.3} seconds\n\
         % {}\n",
        m.inferences(),
        m.arithmetic.cpu_seconds(),
        m.arithmetic.wall_seconds(),
        m.bytes_in_use(),
        m.limits.memory,
        areas.heap,
        areas.frames,
        areas.choices,
        areas.trail,
        m.program.bytes(),
        m.atoms.bytes(),
        collections.minor,
        collections.major,
        collections.words_freed * size_of::<Cell>() as u64,
        collections.time.as_secs_f64(),
        m.jit_statistics(),
    );
    m.streams.flush(m.streams.user_output())?;
    m.streams.write(m.streams.user_error(), &text)?;
    Ok(true)
}
