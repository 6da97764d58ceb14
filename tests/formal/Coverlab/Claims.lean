import Coverlab.Refutations

/-!
# Claims about a number: covering, primitive, and best coverage
-/

namespace Coverlab

/-- Checks that the classes are a system on the witness's divisor, and miss exactly `spare` residues. -/
def Witness.check (witness : Witness) (least spare : Nat) : Except String Unit := do
  require witness.divisor.isValid "the divisor is not factored into increasing primes"
  Cover.check witness.divisor (copiesFrom least 1) spare witness.classes

/-- Checks that `n / p` is refuted for each prime, in order. -/
def checkBelow (least n : Nat) : Factors → List Refutation → Except String Unit
  | [], [] => .ok ()
  | (p, _) :: primes, refutation :: rest => do
    placed (fun _ => s!"for n/{p}") (refutation.check least (n / p))
    checkBelow least n primes rest
  | _, _ => .error "some n/p has no refutation"

/-- Checks that every system on `f` misses more than `spare` residues. -/
def Bound.checkMisses (f : Factors) (spare : Nat) : Bound → Except String Unit
  | .proof refutation => refutation.checkRefutes [{ reduce f with spare }]
  | _ => require ((Shearer.bound (reduce f).copies (reduce f).factors).any (spare < ·)) "the bound on r(n) is too weak"

variable {witness : Witness} {f : Factors} {below : List Refutation} {least n spare : Nat}

theorem Witness.check_sound (accepted : witness.check least spare = .ok ()) :
    witness.divisor.Valid ∧ ∃ s, SystemOn least witness.divisor.value s ∧ misses witness.divisor.value s = spare := by
  simp only [check, bind_ok, require_ok, exists_unit] at accepted
  have valid := Factors.isValid_sound accepted.1
  obtain ⟨divide, within, count⟩ := Cover.check_sound accepted.2 valid
  exact ⟨valid, witness.classes.map Class.toPair,
    systemOn_iff.2 ⟨List.forall_mem_map.2 divide, fun d => count_toPair ▸ within d⟩, misses_toPair.trans count⟩

theorem Witness.covering (accepted : witness.check least 0 = .ok ()) : CoveringNumber least witness.divisor.value :=
  let ⟨valid, _, system, full⟩ := check_sound accepted
  coveringNumber_iff.2 ⟨valid.value_pos, full ▸ system.solvable valid.value_pos⟩

theorem checkBelow_sound (accepted : checkBelow least n f below = .ok ()) (two : 2 ≤ least) :
    ∀ x ∈ f, ¬ CoveringNumber least (n / x.1) := by
  fun_induction checkBelow least n f below with
  | case1 => simp
  | case2 _ _ _ _ _ ih =>
    simp only [bind_ok, exists_unit, placed_ok] at accepted
    exact List.forall_mem_cons.2 ⟨Refutation.check_sound accepted.1 two, ih accepted.2⟩
  | case3 => contradiction

/-- Each proper divisor of `n` divides some `n / p`. -/
theorem primitive_of_below (valid : f.Valid) (covering : CoveringNumber least f.value)
    (refuted : ∀ x ∈ f, ¬ CoveringNumber least (f.value / x.1)) : Primitive least f.value := by
  refine ⟨covering, fun d ⟨c, split⟩ smaller => Decidable.not_not.1 fun proper => ?_⟩
  have pos := covering.1
  obtain ⟨p, prime, m, rfl⟩ := exists_prime_dvd (n := c) (by rcases c with _ | _ | c <;> omega)
  rw [Nat.mul_left_comm] at split
  obtain ⟨e, he⟩ := (valid.prime_dvd prime).1 ⟨_, split⟩
  refine refuted _ he ?_
  rw [Nat.div_eq_of_eq_mul_right prime.pos split]
  exact smaller.of_dvd (Nat.dvd_mul_right d m) (Nat.pos_of_mul_pos_left (split ▸ pos))

theorem Bound.checkMisses_sound {bound : Bound} (accepted : bound.checkMisses f spare = .ok ()) (valid : f.Valid)
    {s : List (Int × Nat)} (system : SystemOn 2 f.value s) : spare < misses f.value s := by
  refine Nat.lt_of_not_le fun few => ?_
  have reduced : Solvable (reduce f).factors.value (copiesFrom 2 (reduce f).copies) spare := by
    rw [← Nat.mul_one (Factors.value _)]
    exact reduction valid Nat.one_pos (by simp)
      (by simpa using (system.solvable valid.value_pos).mono (fun _ => Nat.le_refl _) few)
  have ⟨factors, least, copies⟩ := reduce_valid valid
  unfold checkMisses at accepted
  split at accepted
  · refine Proof.checkRefutes_sound accepted (List.forall_mem_singleton.2 ⟨⟨factors, least, copies⟩, ?_⟩)
    rw [reduce_plain]
    exact reduced
  · simp only [require_ok, Option.any_eq_true, decide_eq_true_eq] at accepted
    obtain ⟨z, bound, more⟩ := accepted
    exact Shearer.bound_sound bound factors more reduced

end Coverlab
