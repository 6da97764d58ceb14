import Lean.Elab.Command
import Lean.Compiler.ImplementedByAttr
import Lean.Compiler.ExternAttr
import Lean.Util.CollectAxioms
import Coverlab.Check
import Coverlab.Examples
import Coverlab.NoOddCovering

/-!
# What the theorems rest on

Prints the axioms of each theorem. The build fails on any but Lean's own three, which rules out `sorry`
and `native_decide`. It also fails if any of our code runs as something other than its definition.
-/

open Lean Elab Command

def theorems : List Name :=
  [``Coverlab.check_sound, ``Coverlab.no_odd_covering_number,
    ``Coverlab.twelve_is_covering, ``Coverlab.six_is_not_covering]

run_cmd do
  for name in theorems do
    let axioms := (← collectAxioms name).qsort Name.lt
    if axioms.any (· ∉ [``propext, ``Classical.choice, ``Quot.sound]) then
      throwError "{name} rests on {axioms.toList}"
    logInfo s!"{name} rests on the axioms {axioms.toList}"
  let env ← getEnv
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless module.getRoot = `Coverlab do continue
    for constant in data.constants do
      let name := constant.name
      if constant matches .axiomInfo _ then throwError "{name} is an axiom"
      if (Compiler.getImplementedBy? env name).isSome || isExtern env name then
        throwError "{name} does not run as it is defined"
