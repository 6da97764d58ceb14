import Coverlab.Profiles.Check
import Coverlab.Profiles.Grains

/-!
# The sand on one fibre

A fibre is the residues modulo `p ^ e`. At each height `h`, up to `free` classes modulo `p ^ h` are to
be avoided; `avoid h` lists their residues. Each run splits every grain into as many as its room, and
puts them on different residues that avoid those classes. So nothing is lost, and no class gets more
than its cap.
-/

namespace Coverlab.Profiles

variable {p free : Nat} {avoid : Nat → List Nat}

theorem le_divUp_mul (a : Nat) {b : Nat} (pos : 0 < b) : a ≤ divUp a b * b := by
  have := Nat.div_add_mod (a + (b - 1)) b
  have := Nat.mod_lt (a + (b - 1)) pos
  rw [divUp, Nat.mul_comm]
  omega

/-- `x` lies over `z` modulo `p ^ j`, and avoids the classes of the next `k` heights. -/
def Over (p : Nat) (avoid : Nat → List Nat) (j k z x : Nat) : Prop :=
  x % p ^ j = z % p ^ j ∧ ∀ i < k, hits (p ^ (j + i + 1)) (avoid (j + i + 1)) x = 0

theorem Over.trans {j k l z y x : Nat} (first : Over p avoid j k z y)
    (second : Over p avoid (j + k) l y x) : Over p avoid j (k + l) z x := by
  refine ⟨(mod_eq_of_dvd (Nat.pow_dvd_pow p (by omega)) second.1).trans first.1, fun i hi => ?_⟩
  by_cases early : i < k
  · rw [hits_congr second.1 (Nat.pow_dvd_pow p (by omega)), first.2 i early]
  · have := second.2 (i - k) (by omega)
    rwa [show j + k + (i - k) = j + i by omega] at this

/-- What a class modulo `p ^ k` can hold, a class modulo `p ^ j` can hold `p ^ (k - j)` times. -/
theorem Spread.lower {grains : List Nat} {j k n : Nat} (h : Spread grains (p ^ k) n) (pos : 0 < p)
    (le : j ≤ k) : Spread grains (p ^ j) (p ^ (k - j) * n) :=
  Spread.coarsen (by rwa [← Nat.pow_add, Nat.add_sub_cancel' le]) (Nat.pow_pos pos)

/-- Over a residue modulo `q` lie `m` different residues modulo `q * m`. -/
theorem spread_children {q m z : Nat} (small : z < q) :
    Spread ((List.range m).map (z + q * ·)) (q * m) 1 := fun r => by
  rw [List.countP_map]
  refine Nat.le_trans (List.countP_mono_left fun i hi same => ?_)
    (List.nodup_iff_count.1 List.nodup_range (r % (q * m) / q))
  have : q * (i + 1) ≤ q * m := Nat.mul_le_mul_left q (List.mem_range.1 hi)
  have below : z + q * i < q * m := by grind
  simp only [Function.comp, beq_iff_eq, Nat.mod_eq_of_lt below] at same
  rw [← same, Nat.add_mul_div_left _ _ (by omega), Nat.div_eq_of_lt small]
  simp

/-- A run of `k` digits has as many uncovered residues as its room. -/
theorem exists_run (pos : 0 < p) (few : ∀ h, (avoid h).length ≤ free) (j k z : Nat) :
    ∃ grains : List Nat, grains.length = room p free k ∧ Spread grains (p ^ (j + k)) 1 ∧
      ∀ x ∈ grains, Over p avoid j k z x := by
  have left : ∀ i ≤ k, ∃ grains : List Nat, room p free i * p ^ (k - i) ≤ grains.length ∧
      Spread grains (p ^ (j + k)) 1 ∧ ∀ x ∈ grains, Over p avoid j i z x := by
    intro i hi
    induction i with
    | zero =>
      refine ⟨(List.range (p ^ k)).map (z % p ^ j + p ^ j * ·), by simp [room], ?_, by simp [Over]⟩
      exact Nat.pow_add p j k ▸ spread_children (Nat.mod_lt _ (Nat.pow_pos pos))
    | succ i ih =>
      obtain ⟨grains, many, spread, over⟩ := ih (by omega)
      let hit := hits (p ^ (j + i + 1)) (avoid (j + i + 1))
      refine ⟨grains.filter (hit · == 0), ?_, spread.sublist List.filter_sublist, ?_⟩
      · have kept : grains.length * 1 ≤ grains.countP (hit · == 0) + total grains hit := by
          rw [countP_eq_total, ← total_add, ← total_const]
          exact total_le_total (by grind)
        have lost : total grains hit ≤ free * (p ^ (j + k - (j + i + 1)) * 1) :=
          Nat.le_trans ((spread.lower pos (by omega)).total_hits _) (Nat.mul_le_mul_right _ (few _))
        rw [show j + k - (j + i + 1) = k - (i + 1) by omega, Nat.mul_one] at lost
        rw [show k - i = k - (i + 1) + 1 by omega, Nat.pow_succ', ← Nat.mul_assoc] at many
        rw [room, Nat.sub_mul, ← List.countP_eq_length_filter]
        omega
      · simp only [List.mem_filter, beq_iff_eq]
        exact fun x ⟨hx, new⟩ => ⟨(over x hx).1, Nat.forall_lt_succ_right.2 ⟨(over x hx).2, new⟩⟩
  obtain ⟨grains, many, spread, over⟩ := left k (Nat.le_refl k)
  exact ⟨grains.take (room p free k), by simpa [Nat.min_def] using by grind,
    spread.sublist (List.take_sublist ..), fun x hx => over x (List.mem_of_mem_take hx)⟩

/-- The most grains that one class gets, for each digit of some runs. -/
def fullest (p free : Nat) : List Nat → Nat → Nat
  | [], _ => 1
  | k :: rest, i => if i < k then p ^ (k - (i + 1)) * rooms p free rest else fullest p free rest (i - k)

/-- Run by run, one grain splits into as many as the product of the rooms. -/
theorem exists_fibre (pos : 0 < p) (few : ∀ h, (avoid h).length ≤ free) (runs : List Nat) (j z : Nat) :
    ∃ grains : List Nat, grains.length = rooms p free runs ∧ Spread grains (p ^ (j + runs.sum)) 1 ∧
      (∀ i < runs.sum, Spread grains (p ^ (j + i + 1)) (fullest p free runs i)) ∧
      ∀ x ∈ grains, Over p avoid j runs.sum z x := by
  induction runs generalizing j z with
  | nil => exact ⟨[z], rfl, .of_length (by simp), by simp, by simp [Over]⟩
  | cons k rest ih =>
    obtain ⟨first, length, apart, over⟩ := exists_run pos few j k z
    obtain ⟨split, later⟩ := Classical.axiomOfChoice (ih (j + k))
    have join {h n} (le : j + k ≤ h) (each : ∀ y, Spread (split y) (p ^ h) n) :
        Spread (first.flatMap split) (p ^ h) n := by
      simpa using apart.flatMap (Nat.pow_dvd_pow p le) (fun y x hx => ((later y).2.2.2 x hx).1) each
    rw [List.sum_cons]
    refine ⟨first.flatMap split, ?_, ?_, fun i hi => ?_, fun x hx => ?_⟩
    · rw [length_flatMap_of_length fun y => (later y).1, length, rooms]
    · exact join (by omega) fun y => Nat.add_assoc .. ▸ (later y).2.1
    · rw [fullest]
      split
      · have := (join (Nat.le_refl _) fun y => .of_length (Nat.le_of_eq (later y).1)).lower pos
          (j := j + i + 1) (by omega)
        rwa [show j + k - (j + i + 1) = k - (i + 1) by omega] at this
      · rw [show j + i = j + k + (i - k) by omega]
        exact join (by omega) fun y => (later y).2.2.1 _ (by omega)
    · obtain ⟨y, hy, hx⟩ := List.mem_flatMap.1 hx
      exact (over y hy).trans ((later y).2.2.2 x hx)

@[simp] theorem length_caps {start : Nat} {runs : List Nat} :
    (caps p free start runs).length = runs.sum := by
  induction runs generalizing start <;> simp [caps, *]

/-- The caps are rounded up, so each bounds the share of the grains that a class gets. -/
theorem fullest_le_cap {runs : List Nat} (roomy : ∀ k ∈ runs, 0 < room p free k) (start : Nat) {i : Nat}
    (hi : i < (caps p free start runs).length) :
    start * fullest p free runs i ≤ (caps p free start runs)[i] * rooms p free runs := by
  induction runs generalizing start i with
  | nil => simp at hi
  | cons k rest ih =>
    rw [List.forall_mem_cons] at roomy
    simp only [fullest, caps, rooms, List.getElem_append, List.length_map, List.length_range]
    split
    · simp only [List.getElem_map, List.getElem_range, ← Nat.mul_assoc]
      exact Nat.mul_le_mul_right _ (le_divUp_mul _ roomy.1)
    · have later := ih roomy.2 (divUp start (room p free k)) (i := i - k) (by simp at hi ⊢; omega)
      have := Nat.mul_le_mul_right (room p free k) later
      have := Nat.mul_le_mul_right (fullest p free rest (i - k)) (le_divUp_mul start roomy.1)
      grind

end Coverlab.Profiles
