//! The one table of instructions. The opcodes, the emulator's dispatch, the
//! fusion pass, the disassembler and the profiler's counters all come from it.
//!
//! Registers: `X[i]` arguments and temporaries, `Y[i]` slots of the current frame,
//! `P` this instruction, `CP` the continuation, `E` the frame, `H` the heap's top,
//! `S` the next argument to read (null in write mode), `B0` the height of the choice
//! stack when the predicate was called. `a`, `b`, `c` and `k` are an instruction's
//! fields, and `ab` and `bc` are two of them read as one.
//!
//! A fused opcode replaces only the opcode of its first part. The other parts stay
//! where they are, so a jump into the middle works and operands need no new layout.

/// Expands to `$callback! { plain { ... } fused { ... } }`.
macro_rules! instruction_table {
    ($callback:ident) => {
        $callback! {
            plain {
                /// `X[a] := X[b]`.
                Move "move" (a: X, b: X)
                /// `Y[a] := X[b]`.
                Save "save" (a: Y, b: X)
                /// `X[a] := Y[b]`.
                Load "load" (a: X, b: Y)

                /// `X[a] :=` a new variable.
                PutVariable "put_variable" (a: X)
                /// `X[a] := Y[b] :=` a new variable.
                PutSaved "put_saved_variable" (a: X, b: Y)
                /// `X[a] := k`.
                PutConstant "put_constant" (a: X, k: Constant)
                /// `X[a] :=` a new float with the bits `k`.
                PutFloat "put_float" (a: X, k: Float)
                /// `X[a] :=` a copy of the ready-built term `k`.
                PutGround "put_ground" (a: X, k: Ground)
                /// `X[a] :=` a structure `k`, whose arguments are set next.
                PutStructure "put_structure" (a: X, k: Functor)
                /// `X[a] :=` a list cell, whose head and tail are set next.
                PutList "put_list" (a: X)
                /// The next argument is a new variable, also put in `X[a]`.
                SetVariable "set_variable" (a: X)
                /// The next argument is `X[a]`.
                SetValue "set_value" (a: X)
                /// The next argument is `Y[a]`.
                SetSaved "set_saved" (a: Y)
                /// The next argument is `k`.
                SetConstant "set_constant" (k: Constant)
                /// The next argument is a new variable.
                SetVoid "set_void" ()
                /// The last argument is a structure `k`, whose arguments are set next.
                SetStructure "set_structure" (k: Functor)
                /// The last argument is a list cell, whose head and tail are set next.
                SetList "set_list" ()

                /// Unify `X[a]` with `X[b]`.
                GetValue "get_value" (a: X, b: X)
                /// Unify `X[a]` with `k`.
                GetConstant "get_constant" (a: X, k: Constant)
                /// Read the structure `k` in `X[a]`, or bind `X[a]` to a new one and write it.
                GetStructure "get_structure" (a: X, k: Functor)
                /// Read the list cell in `X[a]`, or bind `X[a]` to a new one and write it.
                GetList "get_list" (a: X)
                /// `X[a] :=` the next argument.
                UnifyVariable "unify_variable" (a: X)
                /// Unify the next argument with `X[a]`.
                UnifyValue "unify_value" (a: X)
                /// Unify the next argument with `k`.
                UnifyConstant "unify_constant" (k: Constant)
                /// Pass the next argument.
                UnifyVoid "unify_void" ()
                /// Unify `a` arguments with this fact's, which are all constants, and proceed.
                MatchFact "match_fact" (a: Count)
                /// Unify the arguments with a copy of this clause's head, and call its body if `a` is 1.
                MatchClause "match_clause" ()

                /// Push a frame of `a` slots that keeps `E` and `CP`.
                Allocate "allocate" (a: Count)
                /// Pop the frame, restoring `E` and `CP`.
                Deallocate "deallocate" ()
                /// `CP := P + 1`, and enter the predicate `k`.
                Call "call" (k: Predicate, bc: LiveSlots)
                /// Enter the predicate `k`.
                Execute "execute" (k: Predicate)
                /// `P := CP`.
                Proceed "proceed" ()
                /// Unless `X[a]` is the cached module `k`, relink the call at `P + c` to that module.
                Module "module" (a: X, c: Label, k: Cache)
                /// `P := P + c`.
                Jump "jump" (c: Label)
                /// Backtrack.
                Fail "fail" ()
                /// Make room on the heap and the trail for the instructions that follow.
                Reserve "reserve" ()
                /// Run the goals that bindings of attributed variables have woken.
                Wake "wake" (k: LiveRegisters, bc: LiveSlots)

                /// Go to `P + c` unless the predicate `k` is still the one clause `ab`, or the built-in, whose code follows.
                Inline "inline" (k: Inlined, ab: Stamp, c: Label)
                /// Point `S` at the rest of the only fact of `k` for the key `X[a]`, or else go to `P + c`.
                Row "row" (k: Inlined, a: X, c: Label)
                /// Point `S` at what the accelerator of `k` makes of `X[a]`, `X[b]` and `X[c]`, or else clear it.
                Search "search" (k: Inlined, a: X, b: X, c: X)
                /// Go to `P + c` if `S` is clear.
                Found "found" (c: Label)
                /// `X[a] := S[b]`.
                Column "column" (a: X, b: Count)

                /// `X[a] := B0`.
                GetLevel "get_level" (a: X)
                /// `X[a] :=` the height of the choice stack.
                GetChoice "get_choice" (a: X)
                /// Cut the choice stack to the height in `X[a]`.
                Cut "cut" (a: X, k: LiveRegisters, bc: LiveSlots)
                /// Commit to this clause: drop the guard, or cut to `B0`.
                NeckCut "neck_cut" (k: LiveRegisters, bc: LiveSlots)
                /// Disable the one choice point at the height in `X[a]`.
                SoftCut "soft_cut" (a: X)
                /// Push a choice point that keeps `a` registers and resumes at `P + c`.
                TryElse "try_me_else" (a: Count, c: Label)
                /// As `try_me_else` with no registers; but a guard will do if the call at `P + b` is to a fact or an accelerator.
                Probe "probe" (b: Label, c: Label)
                /// Drop the guard that `probe` set, or else cut to the height in `X[a]`.
                Commit "commit" (a: X, k: LiveRegisters, bc: LiveSlots)
                /// Pop the choice point that resumed here.
                TrustElse "trust_me" (k: LiveRegisters, bc: LiveSlots)
                /// Pop the choice point that resumed here, and backtrack further. An exception whose ball unifies with `X[a]` resumes at `P + 1`.
                Catch "catch" (a: X, k: LiveRegisters, bc: LiveSlots)
                /// Pop the catch's choice point, at the height in `X[a]`; or, if others lie above it, push a marker that its goal has exited.
                ExitCatch "exit_catch" (a: X)

                /// Go to `P + c` unless `X[a]` is of one of the types `b`.
                TestType "test_type" (a: X, b: Types, c: Label)
                /// Go to `P + c` unless `X[a] == k` is `b`.
                TestConstant "test_constant" (a: X, k: Constant, b: Truth, c: Label)
                /// Go to `P + c` unless `X[a] == X[b]` is `k`.
                TestIdentical "test_identical" (a: X, b: X, k: Truth, c: Label)
                /// Go to `P + c` unless the standard order of `X[a]` and `X[b]` is one of `k`.
                TestOrder "test_order" (a: X, b: X, k: Orders, c: Label)
                /// Go to `P + c` unless the values of `X[a]` and `X[b]` compare as one of `k`.
                Compare "compare" (a: X, b: X, k: Orders, c: Label)
                /// Go to `P + c` unless the value of `X[a]` and the integer `k` compare as one of `b`.
                CompareSmall "compare_small" (a: X, k: Constant, b: Orders, c: Label)

                /// `X[a] is X[b] + X[c]`.
                Add "add" (a: X, b: X, c: X)
                /// `X[a] is X[b] - X[c]`.
                Subtract "subtract" (a: X, b: X, c: X)
                /// `X[a] is X[b] * X[c]`.
                Multiply "multiply" (a: X, b: X, c: X)
                /// `X[a] is X[b] // X[c]`.
                IntDivide "int_divide" (a: X, b: X, c: X)
                /// `X[a] is X[b] mod X[c]`.
                Modulo "modulo" (a: X, b: X, c: X)
                /// `X[a] is X[b] + k`.
                AddSmall "add_small" (a: X, b: X, k: Constant)
                /// `X[a] is X[b] - k`.
                SubtractSmall "subtract_small" (a: X, b: X, k: Constant)
                /// `X[a] is k(X[b])`.
                ApplyUnary "apply_unary" (a: X, k: Function, b: X)
                /// `X[a] is k(X[b], X[c])`.
                ApplyBinary "apply_binary" (a: X, k: Function, b: X, c: X)
                /// `X[a] is X[b]`.
                Evaluate "evaluate" (a: X, b: X)
                /// `X[a] :=` argument `X[b]` of `X[c]`. An unusual case is queued for the next `wake`.
                Arg "arg" (a: X, b: X, c: X)
                /// Run the built-in `k` on as many of `X[a]`, `X[b]` and `X[c]` as it takes.
                Builtin "builtin" (k: Native, a: X, b: X, c: X)
                /// As `builtin`, where `k` is `functor/3`.
                Functor "functor" (k: Native, a: X, b: X, c: X)
                /// As `builtin`, where `k` is `compare/3`.
                Order "order" (k: Native, a: X, b: X, c: X)

                /// Select by the key of `X[a]` in a table without collisions.
                Switch "switch_on_term" (a: X)
                /// Select by the key of `X[a]` in an array of consecutive integers.
                SwitchDense "switch_on_integer" (a: X)
                /// Select by the key of `X[a]` in a hash table.
                SwitchHash "switch_on_hash" (a: X)
                /// `X[a] :=` argument `c` of `X[b]`, and go to the switch `k`.
                Inside "inside" (a: X, b: X, c: Count, k: Code)
                /// Go to `k` unless the `b` registers from `X[a]` on are all unbound.
                IfUnbound "if_unbound" (a: X, b: Count, k: Code)
                /// Compile the branch that switch `bc` of predicate `k` has just taken for the first time.
                Expand "expand" ()
                /// Go to `k`; if it fails before its neck cut, come back to `P + 1` with `a` registers intact.
                Guard "guard" (a: Count, k: Code)
                /// Push a choice point that keeps `a` registers and resumes at `P + 1`, and go to `k`.
                Try "try" (a: Count, k: Code)
                /// Let the choice point resume at `P + 1`, and go to `k`.
                Retry "retry" (k: Code)
                /// Pop the choice point, and go to `k`.
                Trust "trust" (k: Code)
                /// Go to `k`.
                Goto "goto" (k: Code)
                /// Select among the clauses of predicate `k`, which may be changing, with a cursor.
                Select "select" ()

                /// Link the predicate `k` to its definition, and enter it.
                Resolve "resolve" ()
                /// Qualify the meta-arguments of predicate `bc` with the module `k`, and enter it.
                Qualify "qualify" (k: Constant)
                /// Answer a call from the module `k` out of a table of predicate `bc`, filling it first if need be.
                Tabled "tabled" (k: Constant)
                /// Note that the table being filled depends on the incremental predicate `bc`, and enter it.
                Depend "depend" (k: Constant)
                /// Do a library predicate's common case with the accelerator `k`, whose result is `X[a]`, and proceed; else enter the clauses of `bc`.
                Accelerate "accelerate" ()
                /// Run the built-in `bc` in the module `k`, and proceed.
                Native "native" (bc: Native)
                /// As `native`, for `call/N`: enter the goal in `X[0]` with `a` more arguments.
                MetaCall "meta_call" (bc: Native)
                /// Pop a built-in's choice point, and run it again.
                RetryNative "retry_native" ()
                /// Pop a cursor's choice point, and take its next clause.
                RetryCursor "retry_cursor" ()
                /// Pop the choice point that stood in for a guard, and go on with its chain.
                RetryGuard "retry_guard" ()
                /// Pop the choice point, and backtrack further.
                TrustFail "trust_fail" ()
                /// Go on with the instruction that woken goals interrupted.
                Resume "resume" ()
                /// Hand the host a solution if `a` is 1, and otherwise report that there are no more.
                Stop "stop" (a: Truth)
                /// Not executed: bits `k` of a long map of live slots or registers, from number `a`; more follow if `b`.
                MoreSlots "more_slots" ()
                /// Not executed: the last instruction of the clause at the address `k`.
                End "end" ()
            }
            fused {
                // Moving arguments and calling.
                Move2 = Move Move;
                MoveExecute = Move Execute;
                Move2Execute = Move Move Execute;
                Move3Execute = Move Move Move Execute;
                Move4Execute = Move Move Move Move Execute;
                Move5Execute = Move Move Move Move Move Execute;
                Move6Execute = Move Move Move Move Move Move Execute;
                MoveCall = Move Call;
                Move2Call = Move Move Call;
                Move3Call = Move Move Move Call;
                OutputCall = PutSaved Call;
                Output2Call = PutSaved PutSaved Call;
                MoveOutputCall = Move PutSaved Call;
                Move2OutputCall = Move Move PutSaved Call;
                PutVariable2 = PutVariable PutVariable;
                PutConstantCall = PutConstant Call;
                PutConstant2 = PutConstant PutConstant;

                // Making a frame.
                FrameSave = Allocate Save;
                FrameSave2 = Allocate Save Save;
                FrameSave3 = Allocate Save Save Save;
                FrameSave4 = Allocate Save Save Save Save;
                FrameSave5 = Allocate Save Save Save Save Save;
                FrameSave6 = Allocate Save Save Save Save Save Save;
                FrameSave2Call = Allocate Save Save Call;
                FrameSave2OutputCall = Allocate Save Save PutSaved Call;
                FrameSave3OutputCall = Allocate Save Save Save PutSaved Call;
                FrameSave4OutputCall = Allocate Save Save Save Save PutSaved Call;
                FrameSave5OutputCall = Allocate Save Save Save Save Save PutSaved Call;
                GetLevelFrameSave = GetLevel Allocate Save;

                // Going on after a call.
                Load2 = Load Load;
                Load3 = Load Load Load;
                LoadCall = Load Call;
                Load2Call = Load Load Call;
                LoadOutputCall = Load PutSaved Call;
                Load2OutputCall = Load Load PutSaved Call;
                Load3OutputCall = Load Load Load PutSaved Call;
                LoadLeaveExecute = Load Deallocate Execute;
                Load2LeaveExecute = Load Load Deallocate Execute;
                Load3LeaveExecute = Load Load Load Deallocate Execute;
                Load4LeaveExecute = Load Load Load Load Deallocate Execute;
                Load5LeaveExecute = Load Load Load Load Load Deallocate Execute;
                LeaveProceed = Deallocate Proceed;
                Load2GetValueLeaveProceed = Load Load GetValue Deallocate Proceed;
                LoadCut = Load Cut;
                LoadCommit = Load Commit;
                LoadCommitFail = Load Commit Fail;
                LoadTestConstant = Load TestConstant;
                LoadAddSmall = Load AddSmall;
                LoadSubtractSmall = Load SubtractSmall;

                // Matching.
                ListVar2 = GetList UnifyVariable UnifyVariable;
                ListValVar = GetList UnifyValue UnifyVariable;
                ListVal2 = GetList UnifyValue UnifyValue;
                ListVoidVar = GetList UnifyVoid UnifyVariable;
                ListVar2Wake = GetList UnifyVariable UnifyVariable Wake;
                ListVar2ListVar2 = GetList UnifyVariable UnifyVariable GetList UnifyVariable UnifyVariable;
                StructVar = GetStructure UnifyVariable;
                StructConst = GetStructure UnifyConstant;
                StructVar2 = GetStructure UnifyVariable UnifyVariable;
                StructVar3 = GetStructure UnifyVariable UnifyVariable UnifyVariable;
                StructVal2 = GetStructure UnifyValue UnifyValue;
                StructVarVal = GetStructure UnifyVariable UnifyValue;
                StructValVar = GetStructure UnifyValue UnifyVariable;
                StructValProceed = GetStructure UnifyValue Proceed;
                StructVarStructVar = GetStructure UnifyVariable GetStructure UnifyVariable;
                Var2 = UnifyVariable UnifyVariable;
                Var3 = UnifyVariable UnifyVariable UnifyVariable;
                Var4 = UnifyVariable UnifyVariable UnifyVariable UnifyVariable;
                Val2 = UnifyValue UnifyValue;
                ValVar = UnifyValue UnifyVariable;
                Void2 = UnifyVoid UnifyVoid;
                Var2Wake = UnifyVariable UnifyVariable Wake;
                Var2Move6Execute = UnifyVariable UnifyVariable Move Move Move Move Move Move Execute;
                ListVoidVarExecute = GetList UnifyVoid UnifyVariable Execute;
                ListValVoidProceed = GetList UnifyValue UnifyVoid Proceed;
                Var2ListValVarExecute = UnifyVariable UnifyVariable GetList UnifyValue UnifyVariable Execute;
                GetValueProceed = GetValue Proceed;
                GetValue2Proceed = GetValue GetValue Proceed;
                GetValueWake = GetValue Wake;
                GetConstantProceed = GetConstant Proceed;

                // Building.
                PutListSetValue2 = PutList SetValue SetValue;
                PutListSetSaved2 = PutList SetSaved SetSaved;
                PutListSetSavedSetConstant = PutList SetSaved SetConstant;
                PutListSetValue2Execute = PutList SetValue SetValue Execute;
                PutListSetValue2MoveExecute = PutList SetValue SetValue Move Execute;
                PutStructureSetValue = PutStructure SetValue;
                PutStructureSetValue2 = PutStructure SetValue SetValue;
                SetVoid2 = SetVoid SetVoid;
                SetValue2 = SetValue SetValue;
                SetSaved2 = SetSaved SetSaved;

                // Doing without a call.
                TestInline = TestConstant Inline;
                LoadTestInline = Load TestConstant Inline;
                WakeTestInline = Wake TestConstant Inline;
                VarWakeTestInline = UnifyVariable Wake TestConstant Inline;
                Var2WakeTestInline = UnifyVariable UnifyVariable Wake TestConstant Inline;
                ListVar2WakeTestInline = GetList UnifyVariable UnifyVariable Wake TestConstant Inline;
                SearchColumn = Search Found Column;
                SearchReturn = Search Found Column GetValue Proceed;
                RowColumn = Row Column;
                RowColumn2 = Row Column Column;
                LoadStructVar2 = Load GetStructure UnifyVariable Load GetStructure UnifyVariable;
                LoadStructVarWake = Load GetStructure UnifyVariable Wake;
                LoadGetConstantLeaveProceed = Load GetConstant Deallocate Proceed;
                GetValueLeaveProceed = GetValue Deallocate Proceed;

                // Choosing and committing.
                WakeNeckCut = Wake NeckCut;
                NeckCutProceed = NeckCut Proceed;
                WakeNeckCutProceed = Wake NeckCut Proceed;
                GetConstantWakeNeckCut = GetConstant Wake NeckCut;
                CompareNeckCut = Compare NeckCut;
                TestTypeNeckCut = TestType NeckCut;
                GetChoiceTryElse = GetChoice TryElse;
                GetChoiceSaveProbe = GetChoice Save Probe;
                WakeTestConstant = Wake TestConstant;
                WakeTestType = Wake TestType;
                WakeCompare = Wake Compare;
                WakeCompareSmall = Wake CompareSmall;

                // Arithmetic.
                WakeAdd = Wake Add;
                Load2Add = Load Load Add;
                Load2Compare = Load Load Compare;
                AddCompare = Add Compare;
                SubtractCompare = Subtract Compare;
                MultiplyAdd = Multiply Add;
                PutConstantMultiply = PutConstant Multiply;
                PutConstantModulo = PutConstant Modulo;
                AddSmallExecute = AddSmall Execute;
                SubtractSmallExecute = SubtractSmall Execute;
                SubtractSmallMoveExecute = SubtractSmall Move Execute;
            }
        }
    };
}

pub(crate) use instruction_table;
