//! The flag `occurs_check`, which must not slow unification while it is off.
//!
//! Unification itself never checks. While the flag is on, every binding is trailed, and the
//! machine stops wherever it would run woken goals: before each call, return, test and cut. There it
//! checks the bindings trailed since its last stop. Nothing can observe a binding before that.

use super::pairs::FREE_STEPS;
use super::trail::Mark;
use super::{AddressSet, Cell, Heap, Template, Throw};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OccursCheck {
    Off,
    /// A unification that would make a cyclic term fails.
    Fail,
    Error,
}

impl Heap {
    pub fn occurs_check(&self) -> OccursCheck {
        self.occurs_check
    }

    #[inline(always)]
    pub fn checks_occurs(&self) -> bool {
        self.trail_all != 0
    }

    pub fn set_occurs_check(&mut self, check: OccursCheck) {
        let former = self.no_woken_goals();
        self.occurs_check = check;
        self.trail_all = if check == OccursCheck::Off {
            0
        } else {
            usize::MAX
        };
        // Backtracking does not undo a flag, so the values that it would restore change too.
        let (new, assignment) = (
            self.no_woken_goals(),
            Cell::pointer(Heap::ASSIGNMENT, Heap::WOKEN),
        );
        for at in 1..self.trail.len() {
            if self.trail[at] == assignment && self.trail[at - 1] == former {
                self.trail[at - 1] = new;
            }
        }
        if self.cells[Heap::WOKEN] == former {
            self.cells[Heap::WOKEN] = new;
        }
        self.set_boundary(self.top());
        self.assign(Heap::CHECKED, Cell::NIL);
        self.raise_signal();
    }

    /// The value that means that no goal is woken. It is `[]`, or `true` while the check is on, so that
    /// every `wake` instruction then takes its slow path.
    pub(super) fn no_woken_goals(&self) -> Cell {
        if self.checks_occurs() {
            Cell::TRUE
        } else {
            Cell::NIL
        }
    }

    /// Checks the bindings since the last check, and marks them as checked. Those below position
    /// `checked` of the trail are known to have been.
    pub fn check_new_bindings(&mut self, checked: usize) -> Result<bool, Throw> {
        let marker = Cell::pointer(Heap::ASSIGNMENT, Heap::CHECKED);
        let unchecked = self.trail[checked..].iter().rev();
        let count = unchecked.take_while(|&&entry| entry != marker).count();
        if count == 0 {
            return Ok(true);
        }
        let passed = self.check_bindings_from(self.trail.len() - count)?;
        self.assign(Heap::CHECKED, Cell::NIL);
        Ok(passed)
    }

    /// Whether the bindings of a trial unification may yet be refused, by a woken goal or by the occurs check.
    #[inline(always)]
    pub fn may_refuse_bindings(&self) -> bool {
        self.cells[Heap::WOKEN] != Cell::NIL
    }

    /// Whether the flag allows the bindings of a trial unification.
    pub fn passes_occurs_check(&mut self, since: &Mark) -> bool {
        !self.checks_occurs() || self.check_bindings_from(since.trail).unwrap_or(false)
    }

    fn check_bindings_from(&mut self, start: usize) -> Result<bool, Throw> {
        let mut at = self.trail.len();
        while at > start {
            at -= 1;
            let entry = self.trail[at];
            if !entry.is_var() {
                at -= 1;
            } else if self.is_on_cycle(entry.address()) {
                return self.refuse_binding(entry);
            }
        }
        Ok(true)
    }

    #[cold]
    fn refuse_binding(&mut self, var: Cell) -> Result<bool, Throw> {
        if self.occurs_check != OccursCheck::Error {
            return Ok(false);
        }
        let value = std::mem::replace(&mut self.cells[var.address()], var);
        let culprits = [Template::from(var), value.into()];
        Err(Throw::error(Template::compound("occurs_check", culprits)))
    }

    /// Whether the term in a cell leads back to that cell. Cycles made before the flag was set do not count.
    fn is_on_cycle(&self, address: usize) -> bool {
        let (mut work, mut entered, mut steps) = (Vec::new(), AddressSet::default(), 0);
        // Deleting a variable's last attribute is trailed as a binding, and leaves it unbound.
        let is_bound = |value: &Cell| !value.is_var() || value.address() != address;
        let mut next = Some(self.cells[address]).filter(is_bound);
        while let Some(term) = next.take().or_else(|| work.pop()) {
            let cells = match term {
                _ if term.is_compound() => self.argument_addresses(term),
                _ if term.is_var() => term.address()..term.address() + 1,
                _ => continue,
            };
            if cells.contains(&address) {
                return true;
            }
            steps = FREE_STEPS.min(steps + 1);
            if steps < FREE_STEPS || term.is_var() || entered.insert(term.address()) {
                for at in cells {
                    let inner = self.cells[at];
                    let is_unbound = inner.is_var() && inner.address() == at;
                    if inner.is_pointer() && !is_unbound {
                        work.extend(next.replace(inner));
                    }
                }
            }
        }
        false
    }
}
