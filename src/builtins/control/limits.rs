//! `sleep/1`, and the primitives under `prolog_src/system/limits.pl`.

use crate::machine::{Bound, Builtin, Machine, Outcome};
use crate::term::{Cell, Number, Template, Throw};
use num_traits::ToPrimitive;
use std::time::{Duration, Instant};

pub const BUILTINS: &[Builtin] = builtins! {
    "sleep" => sleep,
    "$alarm_depth" => alarm_depth,
    "$time_alarm" => time_alarm,
    "$inference_alarm" => inference_alarm,
    "$clear_alarm" => clear_alarm,
    "$inference_alarm_rang" => inference_alarm_rang,
};

/// How long a sleeping engine waits between checks for an interrupt.
const NAP: Duration = Duration::from_millis(5);

/// The time that is `seconds` from now, or `None` if that is too far off to represent.
fn moment_after(m: &Machine, seconds: Cell) -> Result<Option<Instant>, Throw> {
    let seconds = match m.heap.number(seconds) {
        Some(Number::Int(seconds)) => seconds as f64,
        Some(Number::Big(seconds)) => seconds.to_f64().unwrap_or(f64::INFINITY),
        Some(Number::Float(seconds)) => seconds,
        None => return Err(Throw::expected("float", seconds)),
    };
    let time = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
    Ok(time.and_then(|time| Instant::now().checked_add(time)))
}

/// `sleep(+Seconds) is det`
fn sleep(m: &mut Machine, [seconds]: [Cell; 1]) -> Outcome {
    let end = moment_after(m, seconds)?;
    m.streams.flush(m.streams.user_output())?;
    loop {
        m.poll()?;
        let left = end.map_or(NAP, |end| end.saturating_duration_since(Instant::now()));
        if left.is_zero() {
            return Ok(true);
        }
        std::thread::sleep(left.min(NAP));
    }
}

/// `'$alarm_depth'(-Depth) is det`
///
/// The number of alarms that are set. An alarm is one time limit or inference limit.
fn alarm_depth(m: &mut Machine, [depth]: [Cell; 1]) -> Outcome {
    Ok(m.unify(depth, Cell::count(m.alarm_depth())))
}

/// `'$time_alarm'(+Seconds) is det`
fn time_alarm(m: &mut Machine, [seconds]: [Cell; 1]) -> Outcome {
    m.set_alarm(Bound {
        deadline: moment_after(m, seconds)?,
        last_inference: None,
    });
    Ok(true)
}

/// `'$inference_alarm'(+Limit, +Overhead) is det`
///
/// `Overhead` is added to the limit, for the inferences that `call_with_inference_limit/3` itself
/// makes.
fn inference_alarm(m: &mut Machine, [limit, own]: [Cell; 2]) -> Outcome {
    let blame = |throw: Throw| {
        throw.in_builtin(Template::compound(
            "/",
            ["call_with_inference_limit".into(), 3.into()],
        ))
    };
    let limit = m.need_integer(limit).map_err(blame)?;
    let limit =
        u64::try_from(limit).map_err(|_| blame(Throw::domain("not_less_than_zero", limit)))?;
    let allowed = limit.saturating_add(m.need_natural(own)? as u64);
    m.set_alarm(Bound {
        deadline: None,
        last_inference: Some(m.inferences().saturating_add(allowed)),
    });
    Ok(true)
}

/// `'$clear_alarm'(+Depth) is det`
///
/// Removes the alarms set since `'$alarm_depth'/1` gave `Depth`.
fn clear_alarm(m: &mut Machine, [depth]: [Cell; 1]) -> Outcome {
    m.clear_alarms(m.need_natural(depth)?);
    Ok(true)
}

/// `'$inference_alarm_rang'(?Result) is semidet`
///
/// Unifies `Result` with `inference_limit_exceeded`. If the limit exceeded was an outer one, it is
/// set to ring again.
fn inference_alarm_rang(m: &mut Machine, [result]: [Cell; 1]) -> Outcome {
    m.repeat_rung_alarm();
    let exceeded = m.atom("inference_limit_exceeded");
    Ok(m.unify(result, exceeded))
}
