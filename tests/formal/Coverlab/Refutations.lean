import Coverlab.Proofs
import Coverlab.Shearer.Recurrence
import Coverlab.Unfactored

/-!
# Refuting a number

The four steps of `docs/certificates.md`: factors, strike, reduce and bound.
-/

namespace Coverlab

/-- Checks a bound for `a` times at most `k` more primes, all above `trial`. -/
def Bound.check (least : Nat) (a : Factors) (k trial : Nat) : Bound → Except String Unit
  | .reciprocals =>
    require (a.sigma * (trial + 1) ^ k < (a.value + barred a.value least) * trial ^ k)
      "the reciprocals of the moduli may sum to 1"
  | .shearer => require (Shearer.refutes (reduce a).copies (reduce a).factors k trial) "Shearer's sum is not positive"
  | .proof refutation => do
    require (k = 0) "the proof is for another problem"
    refutation.checkRefutes [reduce a, unreduced least a]

def Refutation.check (refutation : Refutation) (least n : Nat) : Except String Unit := do
  let ⟨a, trial, bound⟩ := refutation
  let v := n / a.value
  require (a.isValid ∧ a.value * v = n ∧ Nat.Coprime a.value v) "the factorisation is not that of n"
  let k ← hiddenPrimes v trial
  if a.tau * (trial + 1) ^ k < (1 + a.tau) * trial ^ k then bound.check least (a.strike a.length) 0 trial
  else bound.check least a k trial

variable {a v : Factors} {least n k trial : Nat}

theorem barred_mul (m : Nat) : barred n least * m ≤ barred (n * m) least := by
  rw [barred, sum_mul]
  refine sum_le_sum fun d _ => ?_
  split
  next divides => rw [if_pos (Nat.dvd_mul_right_of_dvd divides m), Nat.div_mul_right_comm divides]; omega
  · omega

theorem Bound.check_sound {bound : Bound} (accepted : bound.check least a k trial = .ok ()) (two : 2 ≤ least)
    (valid : a.Valid) (rest : Unfactored v k trial) (coprime : Nat.Coprime a.value v.value) :
    ¬ CoveringNumber least (a.value * v.value) := fun h => by
  cases bound with
  | reciprocals =>
    have enough := Coverlab.reciprocals (f := a ++ v) (List.forall_mem_append.2 ⟨valid.primes, rest.valid.primes⟩)
      (Factors.value_append ▸ h.1) (Factors.value_append ▸ (coveringNumber_iff_coverable h.1).1 h)
    have few := rest.lt (require_ok.1 accepted)
    have := barred_mul (n := a.value) (least := least) v.value
    rw [Factors.value_append, Factors.sigma_append] at enough
    rw [Nat.add_mul] at few
    omega
  | shearer =>
    exact Shearer.refutes_sound (require_ok.1 accepted) (reduce_valid valid).factors v rest.valid
      (coprime.coprime_dvd_left reduceFrom_dvd) rest.few rest.large
      (reduction valid rest.valid.value_pos coprime (coveringNumber_iff.1 (h.weaken two)).2)
  | proof refutation =>
    simp only [check, bind_ok, require_ok, exists_unit] at accepted
    obtain ⟨rfl, refuted⟩ := accepted
    obtain rfl : v = [] := List.eq_nil_of_length_eq_zero (Nat.le_zero.1 rest.few)
    rw [Factors.value_nil, Nat.mul_one] at h
    refine Proof.checkRefutes_sound refuted ?_
    simp only [List.forall_mem_cons]
    exact ⟨⟨reduce_valid valid, (coveringNumber_iff_reduce valid).1 (h.weaken two)⟩,
      ⟨unreduced_valid valid two, (coveringNumber_iff_unreduced valid).1 h⟩, nofun⟩

theorem Refutation.check_sound {refutation : Refutation} (accepted : refutation.check least n = .ok ())
    (two : 2 ≤ least) : ¬ CoveringNumber least n := fun h => by
  obtain ⟨a, trial, bound⟩ := refutation
  simp only [check, bind_ok, require_ok, exists_unit] at accepted
  obtain ⟨⟨valid, product, coprime⟩, k, hidden, accepted⟩ := accepted
  replace valid := Factors.isValid_sound valid
  rw [← product] at h
  obtain ⟨v, value, rest⟩ := hiddenPrimes_sound (Nat.pos_of_mul_pos_left h.1) hidden
  rw [← value] at h coprime
  split at accepted
  next light =>
    have alone := prime_lemma valid rest.valid coprime (by simpa [Nat.add_mul] using rest.lt light) h
    have ⟨valid, struck⟩ := strike_sound a.length valid alone
    exact Bound.check_sound (v := []) accepted two valid ⟨by simp, by simp, by simp⟩ (by simp) (by simpa using struck)
  · exact Bound.check_sound accepted two valid rest coprime h

end Coverlab
