import Coverlab.Facts
import Coverlab.Shearer.Recurrence

/-!
# The candidates of a census

The three rules of "No candidate is missed" in `docs/covering-numbers.md`. The certificate has no say
in this list.
-/

namespace Coverlab.Census

/-- The numbers that a census is about. -/
structure Range where
  least : Nat
  limit : Nat
  odd : Bool

/-- The largest `k` with `p ^ k ≤ n`. -/
def log (p n : Nat) : Nat :=
  if _ : 2 ≤ p ∧ p ≤ n then log p (n / p) + 1 else 0
decreasing_by exact Nat.div_lt_self (by omega) (by omega)

/-- Rule 1: the primes from `p` on that may follow a number with `tau` divisors, in a multiple at most
`room` times as large. An odd census tries only the first. -/
def nextPrimes (odd : Bool) (tau room p : Nat) : List Nat :=
  if _ : p ≤ room ∧ p ≤ tau * 2 ^ log p (room / p) then
    if !isPrime p then nextPrimes odd tau room (p + 1)
    else if odd then [p]
    else p :: nextPrimes odd tau room (p + 1)
  else []
termination_by room + 1 - p

/-- The numbers `n / p`, one for each prime `p` of `n`. -/
def justBelow : Factors → List Factors
  | [] => []
  | (p, e) :: rest =>
    (if e ≤ 1 then rest else (p, e - 1) :: rest) :: (justBelow rest).map ((p, e) :: ·)

/-- With a least modulus above 2, no number is easy. -/
def Range.isEasy (range : Range) (n : Factors) : Bool := range.least == 2 && n.easy

/-- Rule 3: a prime is struck, or a bound refutes the number. -/
def Range.rulesOut (range : Range) (n : Factors) : Bool :=
  n.idle.isSome || (Shearer.bound (reduce n).copies (reduce n).factors).isSome ||
    (2 < range.least && n.tooFew range.least)

/-- The candidates that grow from `a` by fewer than `depth` primes, none of them below `start`. -/
def Range.grow (range : Range) : (depth start : Nat) → (a : Factors) → List Factors
  | 0, _, _ => []
  | depth + 1, start, a =>
    if range.isEasy a then
      if (justBelow a).any range.isEasy then [] else [a]
    else
      let room := range.limit / a.value
      let multiples := (nextPrimes range.odd a.tau room start).flatMap fun p =>
        (List.range' 1 (log p room)).flatMap fun e => range.grow depth (p + 1) (a ++ [(p, e)])
      if range.rulesOut a then multiples else a :: multiples

def Range.candidates (range : Range) : List Factors :=
  range.grow range.limit (if range.odd then 3 else 2) []

variable {range : Range} {odd : Bool} {tau room start depth p : Nat} {a n : Factors}

theorem prime_of_mem_nextPrimes (h : p ∈ nextPrimes odd tau room start) : IsPrime p ∧ start ≤ p := by
  fun_induction nextPrimes odd tau room start <;> grind [isPrime_iff]

theorem valid_of_mem_grow (h : n ∈ range.grow depth start a) (valid : a.Valid)
    (below : ∀ x ∈ a, x.1 < start) : n.Valid := by
  induction depth generalizing start a with
  | zero => contradiction
  | succ depth ih =>
    have : n = a ∨ ∃ p ∈ nextPrimes range.odd a.tau (range.limit / a.value) start,
        ∃ e, 1 ≤ e ∧ n ∈ range.grow depth (p + 1) (a ++ [(p, e)]) := by
      simp only [Range.grow] at h
      grind
    obtain rfl | ⟨p, next, e, pos, later⟩ := this
    · exact valid
    · obtain ⟨prime, large⟩ := prime_of_mem_nextPrimes next
      refine ih later (Factors.valid_append.2 ⟨valid, ?_, by grind⟩) (by grind)
      exact Factors.valid_cons.2 ⟨prime, pos, by simp, Factors.valid_nil⟩

/-- Each candidate is listed by its factorisation. -/
theorem valid_of_mem_candidates (h : n ∈ range.candidates) : n.Valid :=
  valid_of_mem_grow h Factors.valid_nil (by simp)

end Coverlab.Census
