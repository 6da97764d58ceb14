import Coverlab.Profiles.Counting
import Coverlab.Profiles.Extension
import Coverlab.Profiles.Trimming
import Coverlab.Profiles.Weights

/-!
# The check of a load profile is sound
-/

namespace Coverlab.Profiles

variable {profile last : Profile} {t b : Nat}

/-- The weights are in order, and are a profile of `(t, b)`. -/
structure Profile.Holds (profile : Profile) (t b : Nat) : Prop where
  falling : ∃ top, Falling top profile.weights
  sand : HasProfile t b profile.mass profile.rooms (excessOf · · profile.weights)

theorem Profile.start_holds (t : Nat) : Profile.start.Holds t 1 :=
  ⟨⟨1, Nat.le_refl 1, trivial⟩, by simpa [start, excessOf] using hasProfile_one t⟩

theorem Profile.Holds.extend {p e u singly : Nat} (h : profile.Holds t b) (pos : 0 < b)
    (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e)) (step : profile.extend t p e u singly = some last) :
    last.Holds t (b * p ^ e) := by
  simp only [Profile.extend, Option.ite_none_left_eq_some, Option.some.injEq] at step
  obtain ⟨short, roomy, -, rfl⟩ := step
  simp only [Bool.not_eq_true', Bool.not_eq_false, List.all_eq_true, Bool.and_eq_true] at roomy
  obtain ⟨top, falling⟩ := h.falling.elim fun _ h => h.stack (layers 1 one (caps p (t * u) one (runs e singly)))
  refine ⟨⟨top, falling.trim _⟩, .trimming ?_ fun m v => (falling.exists_level m v _).imp fun _ => And.right⟩
  rw [← excessOf_mul]
  exact h.sand.extension_in_integers pos prime coprime (by omega) (fun k hk => of_decide_eq_true (roomy k hk).2)
    fun _ _ => excessOf_stack _

theorem Profile.Holds.follow {factors : Factors} {plans : List (Nat × Nat)} (h : profile.Holds t b)
    (pos : 0 < b) (valid : factors.Valid) (coprime : Nat.Coprime b factors.value)
    (steps : profile.follow t factors plans = some last) : last.Holds t (b * factors.value) := by
  fun_induction Profile.follow profile t factors plans generalizing b with
  | case1 => simp_all
  | case2 profile p e factors allowance singly plans ih =>
    obtain ⟨next, step, steps⟩ := Option.bind_eq_some_iff.1 steps
    rw [Factors.value_cons, Nat.coprime_mul_iff_right] at coprime
    rw [Factors.value_cons, ← Nat.mul_assoc]
    exact ih next (h.extend pos valid.prime coprime.1 step) (Nat.mul_pos pos (Nat.pow_pos valid.prime.pos))
      valid.tail (coprime.2.mul_left valid.coprime) steps
  | case3 => contradiction

/-- An instance with a profile that counts more holes than its spare residues is not solvable. -/
theorem check_sound {inst : Instance} {plans : List (Nat × Nat)} (accepted : check inst plans = true)
    (valid : inst.factors.Valid) : ¬ inst.Solvable := by
  simp only [check, Bool.and_eq_true, decide_eq_true_eq, Option.any_eq_true] at accepted
  obtain ⟨least, last, steps, many⟩ := accepted
  have holds := (Profile.start_holds inst.copies).follow Nat.one_pos valid (by simp) steps
  rw [Nat.one_mul] at holds
  exact holds.sand.not_solvable valid.value_pos inst.allowed_le_copies (if_pos least) many

end Coverlab.Profiles
