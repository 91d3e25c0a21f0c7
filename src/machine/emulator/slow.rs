//! The slow paths: the general case of each instruction whose common case is in the emulator's loop.

use crate::arith::Function;
use crate::compile::{Instr, Op, Orders};
use crate::machine::{Flow, Machine};
use crate::program::{Clause, Key, PredId, Switch};
use crate::term::{Atom, Cell, Functor, Heap, Template, Throw};
use crate::wam::cell_address;

impl Machine {
    /// Runs the instruction at `P`, which the loop has left untouched.
    #[inline(never)]
    pub(in crate::machine) fn slow_step(&mut self) -> Result<Flow, Throw> {
        // SAFETY: `P` is at an instruction.
        let instr = unsafe { *self.wam.p };
        let id = PredId(instr.k as u32);
        self.pace();
        match instr.op.plain() {
            Op::GetConstant => {
                let unified = self.unify(self.register(instr.a), instr.constant());
                return Ok(self.advance_if(unified));
            }

            Op::UnifyConstant => return Ok(self.unify_next_argument(instr.constant())),
            Op::GetStructure => {
                return Ok(self.get_attributed(instr.a, instr.constant().as_functor()));
            }
            Op::GetList => return Ok(self.get_attributed(instr.a, Functor::LIST)),
            Op::PutGround => {
                // SAFETY: the clause owns the term.
                let term = unsafe { &*instr.target() };
                self.wam.x[usize::from(instr.a)] = self.heap.load(term);
            }
            Op::MatchFact | Op::MatchClause => return self.match_stored_clause(),

            Op::Allocate => self
                .wam
                .push_frame(&self.heap, instr.a.into(), self.limits.memory)?,
            Op::Module => self.relink_call_site(instr)?,
            Op::Reserve if !self.heap.try_reserve_slack() => return Err(Throw::out_of_memory()),
            Op::Reserve => {}
            Op::Wake if !self.pass_occurs_check()? => return Ok(Flow::FAIL),
            Op::Wake if self.heap.has_woken() => return self.interrupt(instr),
            Op::Wake => {}
            Op::Cut | Op::Commit | Op::NeckCut => {
                self.cut(if instr.op.plain() != Op::NeckCut {
                    self.register(instr.a).address()
                } else {
                    self.wam.b0
                });
                return self.interrupt(instr);
            }
            Op::SoftCut => self.soft_cut(self.register(instr.a).address()),
            Op::ExitCatch => self.leave_catches(self.register(instr.a).address()),
            Op::Try | Op::TryElse | Op::Probe => {
                self.wam
                    .grow_choice_stack(instr.a.into(), self.limits.memory)?;
                self.heap.raise_signal();
                return Ok(Flow::CONTINUE);
            }

            Op::TestIdentical => {
                let identical = self
                    .heap
                    .identical(self.register(instr.a), self.register(instr.b));
                return Ok(self.branch(instr, identical == (instr.k != 0)));
            }
            Op::Compare => {
                return self.compare_values(instr, self.register(instr.b), instr.k as u16);
            }
            Op::CompareSmall => return self.compare_values(instr, instr.constant(), instr.b),
            Op::Arg => self.defer_arg(instr)?,
            Op::Builtin | Op::Functor | Op::Order => {
                let succeeded = self.call_inline(instr.k as u32, [instr.a, instr.b, instr.c])?;
                return Ok(self.advance_if(succeeded));
            }

            Op::Switch | Op::SwitchDense | Op::SwitchHash => {
                // SAFETY: a switch instruction is the first field of its `Switch`.
                let switch = unsafe { &*self.wam.p.cast::<Switch>() };
                return Ok(self.go_to(switch.target(Key::of(&self.heap, self.register(instr.a)))));
            }
            Op::Expand => {
                let args = &self.wam.x[..self.program[id].functor.arity()];
                let switch =
                    self.program
                        .expand_selection(id, instr.wide() as usize, &self.heap, args);
                return Ok(self.go_to(switch));
            }
            Op::Select => return self.select(id),
            Op::Resolve => return self.resolve(id),
            Op::Accelerate => {
                self.wam.promote_probe(&mut self.heap);
                return Ok(self.go_to(self.program[PredId(instr.wide())].link.body.get()));
            }
            Op::Qualify => return self.enter_from(instr.constant(), PredId(instr.wide())),
            Op::Tabled => return self.enter_tabled(instr.constant(), PredId(instr.wide())),
            Op::Depend => {
                self.tables.note_source(PredId(instr.wide()));
                self.qualify_arguments(instr.constant(), PredId(instr.wide()));
                return Ok(self.go_to(self.program[PredId(instr.wide())].link.body.get()));
            }
            Op::RetryNative => return self.retry_native(),
            Op::RetryCursor => return self.retry_cursor(),
            Op::RetryGuard => {
                let count = self.wam.pop_choice(&mut self.heap);
                self.wam.b0 = self.wam.choices.len();
                return Ok(self.go_to(cell_address(self.wam.x[count - 1])));
            }
            Op::Resume => {
                self.resume();
                return Ok(Flow::CONTINUE);
            }
            _ => {
                self.wam.x[usize::from(instr.a)] =
                    self.calculate(instr).map_err(|throw| blame(throw, "is"))?
            }
        }
        Ok(self.advance_if(true))
    }

    #[inline(always)]
    fn register(&self, index: u16) -> Cell {
        self.wam.x[usize::from(index)]
    }

    fn go_to(&mut self, target: *const Instr) -> Flow {
        self.wam.p = target;
        Flow::CONTINUE
    }

    fn advance_if(&mut self, succeeded: bool) -> Flow {
        if succeeded {
            self.go_to(self.wam.p.wrapping_add(1))
        } else {
            Flow::FAIL
        }
    }

    fn branch(&mut self, test: Instr, passed: bool) -> Flow {
        self.go_to(
            self.wam
                .p
                .wrapping_add(if passed { 1 } else { test.c.into() }),
        )
    }

    fn unify_next_argument(&mut self, value: Cell) -> Flow {
        let argument = self.heap.cells[self.wam.s];
        self.wam.s += 1;
        let unified = self.unify(argument, value);
        self.advance_if(unified)
    }

    /// `get_structure` on an attributed variable. It builds the term with fresh arguments and unifies
    /// with it, so that the instructions after this one always run in read mode.
    fn get_attributed(&mut self, register: u16, functor: Functor) -> Flow {
        let term = self.heap.fresh_structure(functor);
        self.wam.s = Heap::arg_address(term, 0);
        let unified = self.unify(self.register(register), term);
        self.advance_if(unified)
    }

    fn match_stored_clause(&mut self) -> Result<Flow, Throw> {
        // SAFETY: these instructions are the first field of their clause, which nothing here frees.
        let clause = unsafe { &*self.wam.p.cast::<Clause>() };
        let arity = clause.head_args().len();
        // Copying a large clause is worth avoiding.
        if !clause.may_match(&self.heap, &self.wam.x[..arity], false) {
            return Ok(Flow::FAIL);
        }
        let (head, body) = self.load_clause(clause)?;
        if !(0..arity).all(|index| self.unify(self.heap.arg(head, index), self.wam.x[index])) {
            return Ok(Flow::FAIL);
        }
        if !clause.is_rule() {
            return Ok(Flow::PROCEED);
        }
        let module = self.program[clause.predicate()].module;
        Ok(self.call_body(module.into(), body, self.wam.b0))
    }

    /// Queues a call of the real `arg/3`, for a bad index or one to enumerate. The result is unified
    /// before that call runs, which could bind the culprit, so the other errors are raised here.
    fn defer_arg(&mut self, instr: Instr) -> Result<(), Throw> {
        let [index, term] = [instr.b, instr.c].map(|at| self.heap.deref(self.register(at)));
        let in_arg = |throw: Throw| throw.in_builtin(Functor::new(Atom::ARG, 3));
        if index.is_var() && self.flags.iso {
            return Err(in_arg(Throw::instantiation()));
        }
        if !term.is_compound() {
            return Err(in_arg(Throw::expected("compound", term)));
        }
        let args = [index, term, self.heap.var()];
        let goal = self.heap.structure(Atom::ARG, &args);
        self.heap.wake(goal);
        self.wam.x[usize::from(instr.a)] = args[2];
        Ok(())
    }

    fn compare_values(&mut self, instr: Instr, right: Cell, orders: u16) -> Result<Flow, Throw> {
        let left = self.register(instr.a);
        let order = self
            .evaluator()
            .compare(left, right)
            .map_err(|throw| blame(throw, comparison_name(orders)))?;
        Ok(self.branch(instr, Orders::contains(orders, order)))
    }

    fn calculate(&mut self, instr: Instr) -> Result<Cell, Throw> {
        let (left, right) = (self.register(instr.b), self.register(instr.c));
        let (function, right) = match instr.op.plain() {
            Op::Evaluate => return self.evaluator().eval(left),
            Op::ApplyUnary => {
                return self
                    .evaluator()
                    .apply(Function::from_index(instr.k as u16), &[left]);
            }
            Op::ApplyBinary => (Function::from_index(instr.k as u16), right),
            Op::Add => (Function::Add, right),
            Op::Subtract => (Function::Subtract, right),
            Op::Multiply => (Function::Multiply, right),
            Op::IntDivide => (Function::IntDivide, right),
            Op::Modulo => (Function::Modulo, right),
            Op::AddSmall => (Function::Add, instr.constant()),
            Op::SubtractSmall => (Function::Subtract, instr.constant()),
            op => unreachable!("the loop does all of {op:?}"),
        };
        self.evaluator().apply(function, &[left, right])
    }
}

#[cold]
fn blame(throw: Throw, name: &'static str) -> Throw {
    throw.in_builtin(Template::compound("/", [name.into(), 2.into()]))
}

fn comparison_name(orders: u16) -> &'static str {
    match orders {
        Orders::LESS => "<",
        Orders::GREATER => ">",
        Orders::EQUAL => "=:=",
        _ if orders == Orders::LESS | Orders::EQUAL => "=<",
        _ if orders == Orders::GREATER | Orders::EQUAL => ">=",
        _ if orders == Orders::ALL ^ Orders::EQUAL => "=\\=",
        // A test under `\+`.
        _ => comparison_name(orders ^ Orders::ALL),
    }
}
