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
  capped : ∀ i (hi : i < (caps p free one runs).length), Capped grains (p ^ (i + 1)) (caps p free one runs)[i]
  avoids : ∀ x ∈ grains, ∀ i < e, hits (p ^ (i + 1)) ((met b p e system y (i + 1)).take free) x = 0

variable {b p e t free mass oldRooms : Nat} {runs grains : List Nat} {system : List Class}
  {bound : Nat → Nat → Nat}

theorem exists_split (hb : 0 < b) (hp : 0 < p) (coprime : Nat.Coprime b (p ^ e)) (digits : runs.sum = e)
    (roomy : ∀ k ∈ runs, 0 < room p free k) (system : List Class) (y : Nat) :
    ∃ grains, Split b p e free runs system y grains := by
  obtain ⟨fibre, length, apart, full, avoids⟩ :=
    exists_fibre (avoid := fun h => (met b p e system y h).take free) hp
      (fun _ => List.length_take_le ..) runs 0 0
  obtain ⟨lift, crt⟩ := Classical.axiomOfChoice (exists_crt coprime hb (Nat.pow_pos hp) y)
  simp only [Over, digits, Nat.zero_add] at apart full avoids
  refine ⟨fibre.map lift, by simpa, List.forall_mem_map.2 fun z _ => (crt z).2.1,
    apart.map fun z => (crt z).2.2, fun i hi => ?_, List.forall_mem_map.2 fun z hz i hi => ?_⟩
  · have low : i < e := by simpa [digits] using hi
    refine ⟨_, (full i low).map fun z => mod_eq_of_dvd (crt z).2.2 (Nat.pow_dvd_pow p low), ?_⟩
    rw [List.length_map, length]
    exact fullest_le_cap roomy one hi
  · rw [hits_congr (crt z).2.2 (Nat.pow_dvd_pow p hi), (avoids z hz).2 i hi]

theorem sum_getD (l : List Nat) : sum l.length (l.getD · 0) = l.sum := by
  induction l with
  | nil => rfl
  | cons a l ih =>
    rw [List.length_cons, Nat.add_comm, sum_range_add, List.sum_cons, ← ih]
    simp [sum_succ, Nat.add_comm 1]

/-- On one fibre, only the classes past the first `free` of each height cost anything. -/
theorem Split.loss {y : Nat} (h : Split b p e free runs system y grains) (prime : IsPrime p)
    (digits : runs.sum = e) (uncovered : load (shadows b p e system 0) y = 0) :
    one * total grains (load system) ≤ sum e fun i =>
      (caps p free one runs).getD i 0 * (rooms p free runs * (load (shadows b p e system (i + 1)) y - free)) := by
  have each x (hx : x ∈ grains) :
      load system x ≤ sum e fun i => hits (p ^ (i + 1)) ((met b p e system y (i + 1)).drop free) x := by
    refine Nat.le_trans (load_le_loadBelow (e := e) prime (h.over x hx)) ?_
    have none : met b p e system y 0 = [] := List.length_eq_zero_iff.1 (length_met.trans uncovered)
    rw [loadBelow, Nat.add_comm, sum_range_add, sum_succ, none]
    refine Nat.le_trans (Nat.le_of_eq (Nat.zero_add _)) (sum_le_sum fun i hi => ?_)
    rw [Nat.add_comm 1, ← hits_take_add_drop _ free, h.avoids x hx i hi]
    omega
  refine Nat.le_trans (Nat.mul_le_mul_left one (total_le_total each)) ?_
  rw [total_sum, mul_sum]
  refine sum_le_sum fun i hi => ?_
  have low : i < (caps p free one runs).length := by simpa [digits]
  rw [← List.getElem_eq_getD (h := low), ← h.length, ← length_met]
  exact (h.capped i low).total_drop _ free

section

variable {split : Nat → List Nat} {u : Nat}

/-- **The loss** is at most `t * E(u) * (P₁ + ⋯ + Pₑ)`, where `free` is `t * u`. -/
theorem loss (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e)) (digits : runs.sum = e)
    (within : Within (b * p ^ e) t system) (before : Sand b mass oldRooms bound (shadows b p e system 0) grains)
    (splits : ∀ y, Split b p e free runs system y (split y)) :
    one * total (grains.flatMap split) (load system) ≤
      bound t free * (caps p free one runs).sum * (oldRooms * rooms p free runs) := by
  rw [total_flatMap, mul_total]
  refine Nat.le_trans (total_le_total fun y hy => (splits y).loss prime digits (before.uncovered y hy)) ?_
  rw [total_sum, ← sum_getD, length_caps, digits, mul_sum, sum_mul]
  refine sum_le_sum fun i _ => ?_
  have few := before.excess t free _ (within.shadows coprime (i + 1))
  rw [← mul_total, ← mul_total]
  exact Nat.le_trans (Nat.mul_le_mul_left _ (Nat.mul_le_mul_left _ few)) (Nat.le_of_eq (by ac_rfl))

/-- **The new loads** are no worse than `j + 1` old ones, on the share `P̄ⱼ - P̄ⱼ₊₁` of each fibre. -/
theorem new_loads {lower tests : List Class} {m : Nat} (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e))
    (digits : runs.sum = e) (before : Sand b mass oldRooms bound lower grains)
    (splits : ∀ y, Split b p e free runs system y (split y)) (within : Within (b * p ^ e) m tests) :
    one * total (grains.flatMap split) (load tests · - u) ≤ oldRooms * rooms p free runs *
      total (layers 1 one (caps p free one runs)) fun l => l.2 * bound (l.1 * m) u := by
  have fibre y := nesting (splits y).capped (met b p e tests y) u
  simp only [length_caps, digits, (splits _).length] at fibre
  generalize layers 1 one (caps p free one runs) = layers at fibre
  generalize rooms p free runs = rooms at fibre
  calc one * total (grains.flatMap split) (load tests · - u)
    _ ≤ total grains fun y => total layers fun l =>
        l.2 * (rooms * (sum l.1 (fun j => (met b p e tests y j).length) - u)) := by
      rw [total_flatMap, mul_total]
      refine total_le_total fun y _ => Nat.le_trans (Nat.mul_le_mul_left _ ?_) (fibre y)
      exact total_le_total fun x hx => Nat.sub_le_sub_right (load_le_loadBelow prime ((splits y).over x hx)) u
    _ ≤ oldRooms * rooms * total layers fun l => l.2 * bound (l.1 * m) u := by
      rw [total_swap, mul_total]
      refine total_le_total fun l _ => ?_
      obtain ⟨stacked, within, loads⟩ := within.stacked coprime l.1
      simp only [← mul_total, ← loads]
      exact Nat.le_trans (Nat.mul_le_mul_left _ (Nat.mul_le_mul_left _ (before.excess _ u _ within)))
        (Nat.le_of_eq (by ac_rfl))

end

/-- **Extension theorem**, for any cut of the digits into runs. -/
theorem HasProfile.extension {kept : Nat} {next : Nat → Nat → Nat} (h : HasProfile t b mass oldRooms bound)
    (hb : 0 < b) (prime : IsPrime p) (coprime : Nat.Coprime b (p ^ e)) (digits : runs.sum = e)
    (roomy : ∀ k ∈ runs, 0 < room p free k)
    (little : kept ≤ mass - divUp (bound t free * (caps p free one runs).sum) one)
    (stacked : ∀ m u,
      total (layers 1 one (caps p free one runs)) (fun l => l.2 * bound (l.1 * m) u) ≤ one * next m u) :
    HasProfile t (b * p ^ e) kept (oldRooms * rooms p free runs) next := fun system within proper => by
  obtain ⟨grains, before⟩ := h _ (within.shadows coprime 0) (within.shadows_proper coprime proper)
  obtain ⟨split, splits⟩ := Classical.axiomOfChoice (exists_split hb prime.pos coprime digits roomy system)
  let newRooms := oldRooms * rooms p free runs
  let all := grains.flatMap split
  let uncovered := all.filter (load system · == 0)
  have enough : kept * newRooms ≤ uncovered.length := by
    have lost := loss prime coprime digits within before splits
    generalize bound t free * (caps p free one runs).sum = most at lost little
    have lost : total all (load system) ≤ divUp most one * newRooms :=
      Nat.le_of_mul_le_mul_left (c := one) (Nat.le_trans lost <| Nat.le_trans
        (Nat.mul_le_mul_right newRooms (le_divUp_mul most one_pos))
        (Nat.le_of_eq (by ac_rfl))) one_pos
    have count : all.length = mass * newRooms := by
      rw [length_flatMap_of_length fun y => (splits y).length, before.length, Nat.mul_assoc]
    have parts : all.length * 1 ≤ uncovered.length + total all (load system) := by
      rw [← List.countP_eq_length_filter, countP_eq_total, ← total_add, ← total_const]
      exact total_le_total fun x _ => by cases load system x <;> simp
    have := Nat.mul_le_mul_right newRooms little
    rw [Nat.sub_mul] at this
    omega
  have sub : (uncovered.take (kept * newRooms)).Sublist all := (List.take_sublist ..).trans List.filter_sublist
  refine ⟨_, List.length_take_of_le enough, fun x hx => ?_, Spread.sublist ?_ sub, fun m u tests within => ?_⟩
  · exact beq_iff_eq.1 (List.mem_filter.1 (List.mem_of_mem_take hx)).2
  · exact Nat.one_mul one ▸ before.spread.flatMap (Nat.dvd_mul_right ..) (fun y => (splits y).over)
      fun y => (splits y).apart.finer (Nat.dvd_mul_left ..)
  · refine Nat.le_trans (total_sublist sub) (Nat.le_of_mul_le_mul_left (c := one) ?_ one_pos)
    rw [Nat.mul_left_comm one]
    exact Nat.le_trans (new_loads prime coprime digits before splits within) (Nat.mul_le_mul_left _ (stacked m u))

theorem sum_runs {singly : Nat} (h : singly ≤ e) : (Profiles.runs e singly).sum = e := by
  simp [Profiles.runs]
  omega

end Coverlab.Profiles
