import Coverlab.Profiles.Fibre

/-!
# At worst the classes are nested

The loads within one fibre. `met j` lists the residues of the classes of height `j` that meet it.
-/

namespace Coverlab.Profiles

/-- No class modulo `q` holds more than the share `cap / unit` of the grains. -/
def Capped (unit : Nat) (grains : List Nat) (q cap : Nat) : Prop :=
  ∃ n, Spread grains q n ∧ unit * n ≤ cap * grains.length

variable {grains : List Nat} {p q cap unit : Nat}

theorem Capped.whole : Capped unit grains q unit := ⟨_, .of_length (Nat.le_refl _), Nat.le_refl _⟩

/-- A class lies within one for each lower power. -/
theorem Capped.min {fine lower : Nat} (h : Capped unit grains fine cap) (coarse : Capped unit grains q lower)
    (divides : q ∣ fine) : Capped unit grains fine (min cap lower) := by
  rw [Nat.min_def]
  split
  · exact h
  · obtain ⟨n, spread, share⟩ := coarse
    exact ⟨n, spread.finer divides, share⟩

/-- Past the first `free` classes of a list, each costs at most its cap. -/
theorem Capped.total_drop (h : Capped unit grains q cap) (residues : List Nat) (free : Nat) :
    unit * total grains (hits q (residues.drop free)) ≤ cap * (grains.length * (residues.length - free)) := by
  obtain ⟨n, spread, share⟩ := h
  have held := Nat.mul_le_mul_left unit (spread.total_hits (residues.drop free))
  have := Nat.mul_le_mul_left (residues.length - free) share
  rw [List.length_drop] at held
  grind

theorem hits_take_add_drop (residues : List Nat) (free x : Nat) :
    hits q (residues.take free) x + hits q (residues.drop free) x = hits q residues x := by
  simp only [hits, ← List.countP_append, List.take_append_drop]

/-- Add classes to a load that is at most `most`. They add no more to its excess than if they were nested. -/
theorem Capped.add_classes (h : Capped unit grains q cap) {load : Nat → Nat} {most : Nat}
    (bounded : ∀ x, load x ≤ most) (residues : List Nat) (u : Nat) :
    unit * total grains (fun x => load x + hits q residues x - u) + cap * (grains.length * (most - u)) ≤
      unit * total grains (load · - u) + cap * (grains.length * (most + residues.length - u)) := by
  have each : total grains (fun x => load x + hits q residues x - u) ≤
      total grains fun x => (load x - u) + hits q (residues.drop (u - most)) x :=
    total_le_total fun x _ => by
      have := hits_take_add_drop (q := q) residues (u - most) x
      have : hits q (residues.take (u - most)) x ≤ u - most :=
        Nat.le_trans List.countP_le_length (List.length_take_le ..)
      have := bounded x
      omega
  have each := Nat.mul_le_mul_left unit each
  have := h.total_drop residues (u - most)
  rw [show most + residues.length - u = (most - u) + (residues.length - (u - most)) by omega]
  simp only [total_add, Nat.mul_add] at each ⊢
  omega

/-- How many classes of the first `j` heights hold `x`. -/
def loadBelow (p : Nat) (met : Nat → List Nat) (j x : Nat) : Nat := sum j fun h => hits (p ^ h) (met h) x

/-- The excess of the load on a fibre is at most that of nested classes, each as full as its cap allows. -/
theorem nesting {caps : List Nat} (capped : ∀ i (hi : i < caps.length), Capped unit grains (p ^ (i + 1)) caps[i])
    (met : Nat → List Nat) (u : Nat) :
    unit * total grains (loadBelow p met (caps.length + 1) · - u) ≤
      total (layers 1 unit caps) fun l => l.2 * (grains.length * (sum l.1 (fun h => (met h).length) - u)) := by
  let actual j := unit * total grains (loadBelow p met j · - u)
  let nested j := grains.length * (sum j (fun h => (met h).length) - u)
  have step {j cap} (h : Capped unit grains (p ^ j) cap) :
      actual (j + 1) + cap * nested j ≤ actual j + cap * nested (j + 1) :=
    h.add_classes (load := loadBelow p met j) (most := sum j fun h => (met h).length)
      (fun _ => sum_le_sum fun _ _ => List.countP_le_length) (met j) u
  have steps (caps : List Nat) (j least : Nat) (last : Capped unit grains (p ^ j) least)
      (capped : ∀ i (hi : i < caps.length), Capped unit grains (p ^ (j + i + 1)) caps[i]) :
      actual (j + caps.length + 1) + least * nested (j + 1) ≤
        actual (j + 1) + total (layers (j + 1) least caps) fun l => l.2 * nested l.1 := by
    induction caps generalizing j least with
    | nil => simp [layers]
    | cons cap rest ih =>
      have next : Capped unit grains (p ^ (j + 1)) (min cap least) :=
        (capped 0 (by simp)).min last (Nat.pow_dvd_pow p (by omega))
      have later := ih (j + 1) _ next fun i hi => by
        rw [show j + 1 + i = j + (i + 1) by omega]
        exact capped (i + 1) (by simpa)
      have := step next
      rw [show j + 1 + rest.length = j + (rest.length + 1) by omega] at later
      simp only [layers, total_cons, List.length_cons, Nat.sub_mul]
      omega
  have first : actual 1 + unit * nested 0 ≤ actual 0 + unit * nested 1 := step .whole
  have none : actual 0 = 0 := by simp [actual, loadBelow]
  have all := steps caps 0 unit .whole (by simpa using capped)
  simp only [Nat.zero_add] at all
  show actual _ ≤ total (layers 1 unit caps) fun l => l.2 * nested l.1
  omega

end Coverlab.Profiles
