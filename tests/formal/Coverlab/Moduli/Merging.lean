import Coverlab.Moduli.Lists

/-!
# Merging

If just `p` moduli have the highest power of `p`, all that they can do is to fill one class.
-/

namespace Coverlab.Moduli

def lcm (moduli : List Nat) : Nat := moduli.foldr Nat.lcm 1

def merge (moduli : List Nat) (p : Nat) : Option (List Nat) :=
  let k := ((moduli.filter (p ∣ ·)).map (height p ·)).foldl max 0 - 1
  let power := p ^ (k + 1)
  let top := moduli.filter (power ∣ ·)
  if top.length = p ∧ (∀ m ∈ top, ¬ power ∣ m / p) ∧ lcm (top.map (· / p)) ≤ 10 ^ 9 then
    some (lcm (top.map (· / p)) :: moduli.filter (¬ power ∣ ·))
  else none

variable {moduli merged : List Nat} {p k x y : Nat}

theorem lcm_dvd_iff : lcm moduli ∣ x ↔ ∀ m ∈ moduli, m ∣ x := by
  induction moduli with
  | nil => simp [lcm]
  | cons m moduli ih => rw [List.forall_mem_cons, ← ih]; exact Nat.lcm_dvd_iff

theorem mod_lcm (agree : ∀ m ∈ moduli, x % m = y % m) : x % lcm moduli = y % lcm moduli := by
  rcases Nat.le_total x y with le | le
  · exact (mod_eq_mod_iff_dvd le).2 (lcm_dvd_iff.2 fun m hm => (mod_eq_mod_iff_dvd le).1 (agree m hm))
  · exact ((mod_eq_mod_iff_dvd le).2 (lcm_dvd_iff.2 fun m hm => (mod_eq_mod_iff_dvd le).1 (agree m hm).symm)).symm

/-- If `p` sets of at most one point hold `p` points, none is empty. -/
theorem each_needed {s : List Class} {P : Class → Nat → Prop} (all : ∀ i, ∃ c ∈ s, P c i)
    (single : ∀ c ∈ s, howMany s.length (P c) ≤ 1) {c : Class} (hc : c ∈ s) : ∃ i, P c i := by
  refine Classical.not_not.1 fun idle => ?_
  have := le_sum_sizes (s := s.erase c) (size := fun _ => 1)
    (fun i => let ⟨d, hd, holds⟩ := all i
      ⟨d, (List.mem_erase_of_ne fun same : d = c => idle ⟨i, same ▸ holds⟩).2 hd, holds⟩)
    fun d hd => single d (List.mem_of_mem_erase hd)
  simp only [List.map_const', List.sum_replicate_nat, List.length_erase_of_mem hc] at this
  have := List.length_pos_of_mem hc
  omega

/-- **Merging**, in the direction that a refutation needs. -/
theorem merging (prime : IsPrime p) (count : (moduli.filter (p ^ (k + 1) ∣ ·)).length = p)
    (highest : ∀ m ∈ moduli.filter (p ^ (k + 1) ∣ ·), ¬ p ^ (k + 1) ∣ m / p) (h : Able moduli) :
    Able (lcm ((moduli.filter (p ^ (k + 1) ∣ ·)).map (· / p)) :: moduli.filter (¬ p ^ (k + 1) ∣ ·)) := by
  obtain ⟨c, free, divide⟩ := exists_period (k := k) prime
    (moduli := (moduli.filter (p ^ (k + 1) ∣ ·)).map (· / p) ++ moduli.filter (¬ p ^ (k + 1) ∣ ·))
    (List.forall_mem_append.2 ⟨List.forall_mem_map.2 highest, fun _ hm => by simpa using (List.mem_filter.1 hm).2⟩)
  obtain ⟨s, rfl, all⟩ := h
  simp only [List.filter_map, List.forall_mem_append, List.forall_mem_map, List.length_map,
    Function.comp_def] at divide count ⊢
  let isHole y := ¬ covered (s.filter (¬ p ^ (k + 1) ∣ ·.modulus)) y
  have agrees {y : Nat} (hole : isHole y) (cl) (hcl : cl ∈ s.filter (p ^ (k + 1) ∣ ·.modulus)) :
      y % (cl.modulus / p) = cl.residue % (cl.modulus / p) := by
    have multiple (cl) (hcl : cl ∈ s.filter (p ^ (k + 1) ∣ ·.modulus)) : p ^ k * p ∣ cl.modulus :=
      of_decide_eq_true (List.mem_filter.1 hcl).2
    have steps := steps_covered all (fun d hd low => divide.2 d (List.mem_filter.2 ⟨hd, decide_eq_true low⟩)) hole
    obtain ⟨i, holds⟩ := each_needed steps (fun d hd => by
      have := steps_held (N := 1) (w := p) (y := y) prime free (by simp) (multiple d hd)
      rw [count]
      rwa [Nat.pow_one, Nat.div_self prime.pos] at this) hcl
    rw [← add_mul_mod_of_dvd (divide.1 cl hcl) y i]
    exact mod_eq_of_dvd (Nat.div_dvd_of_dvd (Nat.dvd_trans (Nat.dvd_mul_left p _) (multiple cl hcl)))
      (Class.holds_iff.1 holds)
  refine ⟨⟨Classical.epsilon isHole, _⟩ :: s.filter (¬ p ^ (k + 1) ∣ ·.modulus), rfl, fun y => ?_⟩
  refine Bool.or_eq_true_iff.2 (Decidable.or_iff_not_imp_right.2 fun hole => Class.holds_iff.2 (mod_lcm ?_))
  simp only [List.forall_mem_map]
  exact fun cl hcl => (agrees hole cl hcl).trans (agrees (Classical.epsilon_spec (p := isHole) ⟨y, hole⟩) cl hcl).symm

theorem Able.merge (prime : IsPrime p) (found : merge moduli p = some merged) (h : Able moduli) : Able merged := by
  obtain ⟨⟨count, highest, _⟩, same⟩ := Option.ite_none_right_eq_some.1 found
  exact Option.some.inj same ▸ merging prime count highest h

end Coverlab.Moduli
