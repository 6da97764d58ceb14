import Coverlab.Profiles.Profile

/-!
# The extension theorem

A profile of `(t, b)` and a plan give a profile of `(t, b * p ^ e)`. Each grain splits into smaller ones
on its fibre, and those that are covered are thrown away.
-/

namespace Coverlab.Profiles

/-- What one grain `y` splits into. They avoid the first `free` classes of each height that meet its fibre. -/
structure Split (b p e free : Nat) (runs : List Nat) (system : List Class) (y : Nat) (grains : List Nat) :
    Prop where
  length : grains.length = rooms p free runs
  over : ∀ x ∈ grains, x % b = y % b
  apart : Spread grains (p ^ e) 1
  full : ∀ i < e, Spread grains (p ^ (i + 1)) (fullest p free runs i)
  avoids : ∀ x ∈ grains, ∀ i < e, hits (p ^ (i + 1)) ((met b p e system y (i + 1)).take free) x = 0

variable {b p e t free mass oldRooms unit : Nat} {runs grains : List Nat} {system placed : List Class}
  {bound : Nat → Nat → Nat}

theorem exists_split (hb : 0 < b) (hp : 0 < p) (coprime : Nat.Coprime b (p ^ e)) (digits : runs.sum = e)
    (system : List Class) (y : Nat) :
    ∃ grains, Split b p e free runs system y grains := by
  obtain ⟨fibre, length, apart, full, avoids⟩ :=
    exists_fibre (avoid := fun h => (met b p e system y h).take free) hp
      (fun _ => List.length_take_le ..) runs 0 0
  obtain ⟨lift, crt⟩ := Classical.axiomOfChoice (exists_crt coprime hb (Nat.pow_pos hp) y)
  simp only [Over, digits, Nat.zero_add] at apart full avoids
  refine ⟨fibre.map lift, by simpa, List.forall_mem_map.2 fun z _ => (crt z).2.1,
    apart.map fun z => (crt z).2.2, fun i hi => ?_, List.forall_mem_map.2 fun z hz i hi => ?_⟩
  · exact (full i hi).map fun z => mod_eq_of_dvd (Nat.pow_dvd_pow p hi) (crt z).2.2
  · rw [hits_congr (crt z).2.2 (Nat.pow_dvd_pow p hi), (avoids z hz).2 i hi]

/-- On one fibre, only the classes past the first `free` of each height cost anything. -/
theorem Split.loss {y : Nat} (h : Split b p e free runs system y grains) (prime : IsPrime p)
    (uncovered : load (shadows b p e system 0) y = 0) :
    total grains (load system) ≤
      sum e fun i => fullest p free runs i * (load (shadows b p e system (i + 1)) y - free) := by
  have each x (hx : x ∈ grains) :
      load system x ≤ sum e fun i => hits (p ^ (i + 1)) ((met b p e system y (i + 1)).drop free) x := by
    refine Nat.le_trans (load_le_loadBelow (e := e) prime (h.over x hx)) ?_
    have none : met b p e system y 0 = [] := List.length_eq_zero_iff.1 (length_met.trans uncovered)
    rw [loadBelow, Nat.add_comm, sum_range_add, sum_succ, none]
    refine Nat.le_trans (Nat.le_of_eq (Nat.zero_add _)) (sum_le_sum fun i hi => ?_)
    rw [Nat.add_comm 1, ← hits_take_add_drop _ free, h.avoids x hx i hi]
    omega
  refine Nat.le_trans (total_le_total each) ?_
  rw [total_sum]
  refine sum_le_sum fun i hi => ?_
  rw [Nat.mul_comm, ← length_met, ← List.length_drop]
  exact (h.full i hi).total_hits _

/-- On one fibre, the classes of the heights with caps are nested at worst. Each later one adds its own mass. -/
theorem Split.loads {y : Nat} {caps : List Nat} (h : Split b p e free runs system y grains) (prime : IsPrime p)
    (short : caps.length ≤ e)
    (capped : ∀ i (hi : i < caps.length), unit * fullest p free runs i ≤ caps[i] * rooms p free runs)
    (tests : List Class) (u : Nat) :
    unit * total grains (load tests · - u) ≤
      total (layers 1 unit caps)
        (fun l => l.2 * (rooms p free runs * (sum l.1 (fun j => (met b p e tests y j).length) - u))) +
      unit * sum (e - caps.length) fun i =>
        fullest p free runs (caps.length + i) * load (shadows b p e tests (caps.length + i + 1)) y := by
  have each : total grains (load tests · - u) ≤ total grains fun x =>
      (loadBelow p (met b p e tests y) (caps.length + 1) x - u) + sum (e - caps.length) fun i =>
        hits (p ^ (caps.length + i + 1)) (met b p e tests y (caps.length + i + 1)) x :=
    total_le_total fun x hx => by
      have := load_le_loadBelow (e := e) (classes := tests) prime (h.over x hx)
      rw [loadBelow, show e + 1 = caps.length + 1 + (e - caps.length) by omega, sum_range_add] at this
      simp only [loadBelow, Nat.add_right_comm _ 1] at this ⊢
      omega
  refine Nat.le_trans (Nat.mul_le_mul_left unit each) ?_
  rw [total_add, total_sum, Nat.mul_add]
  refine Nat.add_le_add ?_ (Nat.mul_le_mul_left _ (sum_le_sum fun i hi => ?_))
  · exact h.length ▸ nesting (fun i hi => ⟨_, h.full i (by omega), h.length ▸ capped i hi⟩) _ u
  · rw [Nat.mul_comm, ← length_met]
    exact (h.full _ (by omega)).total_hits _

section

variable {split : Nat → List Nat}

/-- **The loss** is at most `t * E(u) * (P₁ + ⋯ + Pₑ)`, where `free` is `t * u`. -/
theorem loss (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e)) (within : Within (b * p ^ e) t system)
    (before : Sand b mass oldRooms bound (shadows b p e system 0) grains)
    (splits : ∀ y, Split b p e free runs system y (split y)) :
    total (grains.flatMap split) (load system) ≤ sum e (fullest p free runs) * (oldRooms * bound t free) := by
  rw [total_flatMap]
  refine Nat.le_trans (total_le_total fun y hy => (splits y).loss prime (before.uncovered y hy)) ?_
  rw [total_sum, sum_mul]
  refine sum_le_sum fun i _ => ?_
  rw [← mul_total]
  exact Nat.mul_le_mul_left _ (before.excess t free _ (within.shadows coprime (i + 1)))

/-- **The new loads** are no worse than `j + 1` old ones, on the share `P̄ⱼ - P̄ⱼ₊₁` of each fibre. -/
theorem new_loads {lower tests : List Class} {m u : Nat} {caps : List Nat} (prime : IsPrime p)
    (coprime : Nat.Coprime b (p ^ e)) (short : caps.length ≤ e)
    (capped : ∀ i (hi : i < caps.length), unit * fullest p free runs i ≤ caps[i] * rooms p free runs)
    (before : Sand b mass oldRooms bound lower grains)
    (splits : ∀ y, Split b p e free runs system y (split y)) (within : Within (b * p ^ e) m tests) :
    unit * total (grains.flatMap split) (load tests · - u) ≤ oldRooms *
      (rooms p free runs * total (layers 1 unit caps) (fun l => l.2 * bound (l.1 * m) u) +
        unit * sum (e - caps.length) (fun i => fullest p free runs (caps.length + i)) * bound m 0) := by
  rw [total_flatMap, mul_total]
  refine Nat.le_trans (total_le_total fun y _ => (splits y).loads prime short capped tests u) ?_
  rw [total_add, Nat.mul_add]
  refine Nat.add_le_add ?_ ?_
  · rw [total_swap, mul_total, mul_total]
    refine total_le_total fun l _ => ?_
    obtain ⟨stacked, within, loads⟩ := within.stacked coprime l.1
    simp only [← mul_total, ← loads]
    exact Nat.le_trans (Nat.mul_le_mul_left _ (Nat.mul_le_mul_left _ (before.excess _ u _ within)))
      (Nat.le_of_eq (by ac_rfl))
  · rw [← mul_total, total_sum, Nat.mul_left_comm, Nat.mul_assoc, sum_mul]
    refine Nat.mul_le_mul_left _ (sum_le_sum fun i _ => ?_)
    rw [← mul_total]
    exact Nat.mul_le_mul_left _ (before.excess m 0 _ (within.shadows coprime _))

end

/-- **Extension theorem**, for any cut of the digits into runs. The first few digits have caps, which
are in any unit and may be rounded up. -/
theorem HasProfile.extension {kept : Nat} {next : Nat → Nat → Nat} {caps : List Nat}
    (h : HasProfile t b mass oldRooms bound placed) (low : ∀ c ∈ placed, c.modulus ∣ b)
    (hb : 0 < b) (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e)) (digits : runs.sum = e)
    (pos : 0 < unit) (short : caps.length ≤ e)
    (capped : ∀ i (hi : i < caps.length), unit * fullest p free runs i ≤ caps[i] * rooms p free runs)
    (little : kept * rooms p free runs ≤ mass * rooms p free runs - sum e (fullest p free runs) * bound t free)
    (stacked : ∀ m u, rooms p free runs * total (layers 1 unit caps) (fun l => l.2 * bound (l.1 * m) u) +
      unit * sum (e - caps.length) (fun i => fullest p free runs (caps.length + i)) * bound m 0 ≤
        rooms p free runs * (next m u * unit)) :
    HasProfile t (b * p ^ e) kept (oldRooms * rooms p free runs) next placed := by
  intro system within proper starts
  obtain ⟨grains, before⟩ := h _ (within.shadows coprime 0) (within.shadows_proper coprime proper)
    (prefix_shadows starts coprime low)
  obtain ⟨split, splits⟩ :=
    Classical.axiomOfChoice (exists_split (free := free) hb prime.pos coprime digits system)
  refine exists_sand (all := grains.flatMap split) ?_ ?_ fun m u tests within => ?_
  · rw [length_flatMap_of_length fun y => (splits y).length, before.length, Nat.mul_left_comm]
    refine Nat.le_trans (Nat.mul_le_mul_left oldRooms little) ?_
    rw [Nat.mul_sub, Nat.mul_left_comm _ (sum ..), ← Nat.mul_assoc oldRooms, Nat.mul_comm oldRooms mass]
    exact Nat.sub_le_sub_left (loss prime coprime within before splits) _
  · exact Nat.one_mul one ▸ before.spread.flatMap (Nat.dvd_mul_right ..) (fun y => (splits y).over)
      fun y => (splits y).apart.finer (Nat.dvd_mul_left ..)
  · refine Nat.le_of_mul_le_mul_left (Nat.le_trans (new_loads prime coprime short capped before splits within) ?_) pos
    exact Nat.le_trans (Nat.mul_le_mul_left _ (stacked m u)) (Nat.le_of_eq (by ac_rfl))

/-- The extension theorem with the caps of "In integers". -/
theorem HasProfile.extension_in_integers {singly : Nat} {next : Nat → Nat → Nat}
    (h : HasProfile t b mass oldRooms bound) (hb : 0 < b) (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e))
    (short : singly ≤ e) (roomy : ∀ k ∈ Profiles.runs e singly, 0 < room p free k)
    (stacked : ∀ m u, total (layers 1 one (caps p free one (Profiles.runs e singly)))
      (fun l => l.2 * bound (l.1 * m) u) ≤ one * next m u) :
    HasProfile t (b * p ^ e) (mass - divUp (bound t free * (caps p free one (Profiles.runs e singly)).sum) one)
      (oldRooms * rooms p free (Profiles.runs e singly)) next := by
  have digits : (Profiles.runs e singly).sum = e := by simp [Profiles.runs]; omega
  generalize Profiles.runs e singly = runs at *
  have length : (caps p free one runs).length = e := length_caps.trans digits
  refine h.extension (by simp) hb prime coprime digits one_pos (Nat.le_of_eq length)
    (fun _ => fullest_le_cap roomy one) ?_ fun m u => ?_
  · have all : one * sum e (fullest p free runs) ≤ (caps p free one runs).sum * rooms p free runs := by
      rw [← sum_getD, mul_sum, sum_mul, length]
      exact sum_le_sum fun i hi => List.getElem_eq_getD (h := length ▸ hi) 0 ▸ fullest_le_cap roomy one _
    have := Nat.mul_le_mul_left (bound t free) all
    have := Nat.mul_le_mul_right (rooms p free runs)
      (le_divUp_mul (bound t free * (caps p free one runs).sum) one_pos)
    rw [Nat.sub_mul]
    exact Nat.sub_le_sub_left (Nat.le_of_mul_le_mul_left (c := one) (by grind) one_pos) _
  · simpa [length, Nat.mul_comm one] using Nat.mul_le_mul_left (rooms p free runs) (stacked m u)

end Coverlab.Profiles
