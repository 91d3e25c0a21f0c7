//! The listing of the JIT's regions: each WAM instruction on a path, and the machine code that it became.

use super::excerpt::Excerpts;
use super::names::{Pattern, is_library, predicate_name};
use super::operands::{Place, instruction_text};
use crate::machine::{ListedRegion, Machine};

/// Lists the regions that run code of a predicate that matches, or else of any that the user has defined.
pub fn disassemble_machine_code(m: &mut Machine, pattern: Option<&Pattern>) -> Option<String> {
    let regions = m.machine_code_listing();
    let is_wanted = |id| pattern.map_or_else(|| !is_library(m, id), |it| it.matches(m, id));
    let listings: Vec<_> = (regions.iter().zip(1..))
        .filter(|(region, _)| {
            region
                .steps
                .iter()
                .filter_map(|step| step.predicate)
                .any(is_wanted)
        })
        .map(|(region, number)| region_text(m, region, number))
        .collect();
    (!listings.is_empty()).then(|| listings.join("\n"))
}

fn region_text(m: &Machine, region: &ListedRegion, number: usize) -> String {
    let (mut lines, mut excerpts) = (vec![format!("region {number}")], Excerpts::default());
    let indented = |line: &String| format!("        {line}");
    let mut predicate = None;
    for step in &region.steps {
        if let Some(id) = step
            .predicate
            .filter(|&id| predicate.replace(id) != Some(id))
        {
            lines.push(format!("  in {}", predicate_name(m, id)));
        }
        let point = m.point_at(step.address);
        let place = Place {
            clause: point
                .as_ref()
                .map(|point| (&**point.clause(), point.position())),
            label: &|_| None,
        };
        lines.push(format!(
            "    {}",
            instruction_text(m, &mut excerpts, &step.instr, place)
        ));
        lines.extend(step.code.iter().map(indented));
    }
    if !region.side_code.is_empty() {
        lines.push("  side cases and exits".to_owned());
        lines.extend(region.side_code.iter().map(indented));
    }
    lines.join("\n") + "\n"
}
