/-!
# Finite sums

Sums of natural numbers over `0, …, n - 1`, and the Chinese remainder theorem as a change of index.
-/

namespace Coverlab

/-- `f 0 + ⋯ + f (n - 1)`. It is for statements: it recurses `n` deep. -/
def sum : Nat → (Nat → Nat) → Nat
  | 0, _ => 0
  | n + 1, f => sum n f + f n

variable {n m a b : Nat} {f g : Nat → Nat}

@[simp] theorem sum_zero : sum 0 f = 0 := rfl

theorem sum_succ : sum (n + 1) f = sum n f + f n := rfl

theorem sum_le_sum (h : ∀ x < n, f x ≤ g x) : sum n f ≤ sum n g := by
  induction n with
  | zero => simp
  | succ n ih => exact Nat.add_le_add (ih fun x hx => h x (by omega)) (h n (by omega))

theorem sum_congr (h : ∀ x < n, f x = g x) : sum n f = sum n g :=
  Nat.le_antisymm (sum_le_sum fun x hx => Nat.le_of_eq (h x hx))
    (sum_le_sum fun x hx => Nat.le_of_eq (h x hx).symm)

@[simp] theorem sum_const (c : Nat) : sum n (fun _ => c) = n * c := by
  induction n with
  | zero => simp
  | succ n ih => rw [sum_succ, ih, Nat.succ_mul]

theorem sum_add : sum n (fun x => f x + g x) = sum n f + sum n g := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [sum_succ, ih]; omega

theorem mul_sum (c : Nat) : c * sum n f = sum n (fun x => c * f x) := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [sum_succ, Nat.mul_add, ih]

theorem sum_mul (c : Nat) : sum n f * c = sum n (fun x => f x * c) := by
  simp only [Nat.mul_comm _ c, mul_sum]

theorem le_sum {x : Nat} (h : x < n) : f x ≤ sum n f := by
  induction n with
  | zero => omega
  | succ n ih => rw [sum_succ]; grind

theorem sum_eq_zero : sum n f = 0 ↔ ∀ x < n, f x = 0 := by
  constructor
  · intro h x hx
    have := le_sum (f := f) hx
    omega
  · intro h
    simp [sum_congr h]

theorem sum_pos : 0 < sum n f ↔ ∃ x < n, 0 < f x := by
  simp [Nat.pos_iff_ne_zero, sum_eq_zero]

/-- A sum with one term. -/
theorem sum_single {y : Nat} (hy : y < n) (h : ∀ x < n, x ≠ y → f x = 0) : sum n f = f y := by
  induction n with
  | zero => omega
  | succ n ih =>
    rw [sum_succ]
    by_cases last : y = n
    · rw [sum_eq_zero.2 fun x hx => h x (by omega) (by omega), last, Nat.zero_add]
    · rw [ih (by omega) fun x hx => h x (by omega), h n (by omega) (by omega), Nat.add_zero]

theorem sum_ite_eq {y : Nat} (hy : y < n) : sum n (fun x => if x = y then f x else 0) = f y := by
  rw [sum_single hy (by simp +contextual)]
  simp

theorem sum_swap (f : Nat → Nat → Nat) :
    sum n (fun x => sum m (fun y => f x y)) = sum m (fun y => sum n (fun x => f x y)) := by
  induction n with
  | zero => simp
  | succ n ih => simp only [sum_succ, ih, sum_add]

theorem sum_range_add : sum (n + m) f = sum n f + sum m (fun x => f (n + x)) := by
  induction m with
  | zero => rfl
  | succ m ih => rw [← Nat.add_assoc, sum_succ, sum_succ, ih, Nat.add_assoc]

/-- Each number below `a * b` is `x + a * y` in one way. -/
theorem sum_range_mul : sum (a * b) f = sum a (fun x => sum b (fun y => f (x + a * y))) := by
  induction b with
  | zero => simp
  | succ b ih =>
    rw [Nat.mul_succ, sum_range_add, ih]
    simp only [sum_succ, sum_add, Nat.add_comm (a * b)]

/-- A sum over `b` periods. -/
theorem sum_mod : sum (a * b) (fun x => f (x % a)) = b * sum a f := by
  rw [sum_range_mul, mul_sum]
  exact sum_congr fun x hx => by simp [Nat.mod_eq_of_lt hx]

theorem sum_eq_sum_map : sum n f = ((List.range n).map f).sum := by
  induction n with
  | zero => rfl
  | succ n ih => simp [sum_succ, List.range_succ, ih]

/-- If `n` terms are at most 1 and sum to `n`, each is 1. -/
theorem eq_one_of_sum_eq (most : ∀ x < n, f x ≤ 1) (total : sum n f = n) : ∀ x < n, f x = 1 := by
  have split : sum n (fun x => (1 - f x) + f x) = sum n (fun _ => 1) :=
    sum_congr fun x hx => by have := most x hx; omega
  rw [sum_add, total, sum_const] at split
  intro x hx
  have := sum_eq_zero.1 (show sum n (fun x => 1 - f x) = 0 by omega) x hx
  have := most x hx
  omega

/-- A one-to-one map of `0, …, n - 1` into itself only changes the order of a sum. -/
theorem sum_permute {σ : Nat → Nat} (into : ∀ x < n, σ x < n)
    (injective : ∀ x < n, ∀ y < n, σ x = σ y → x = y) : sum n (fun x => f (σ x)) = sum n f := by
  let hits y := sum n fun x => if y = σ x then 1 else 0
  have weighted (f : Nat → Nat) : sum n (fun x => f (σ x)) = sum n (fun y => f y * hits y) := by
    simp only [hits, mul_sum]
    rw [sum_swap]
    exact sum_congr fun x hx => by rw [sum_single (into x hx) (by simp +contextual)]; simp
  have most : ∀ y < n, hits y ≤ 1 := fun y _ => by
    by_cases h : 0 < hits y
    · obtain ⟨x, hx, hit⟩ := sum_pos.1 h
      simp only [hits]
      rw [sum_single hx (by grind)]
      split <;> omega
    · omega
  have once := eq_one_of_sum_eq most (by simpa using (weighted fun _ => 1).symm)
  rw [weighted]
  exact sum_congr fun y hy => by rw [once y hy, Nat.mul_one]

theorem mod_eq_mod_iff_dvd {x y : Nat} (h : x ≤ y) : x % a = y % a ↔ a ∣ y - x := by
  constructor
  · exact fun same => Nat.dvd_of_mod_eq_zero (Nat.sub_mod_eq_zero_of_mod_eq same.symm)
  · rintro ⟨k, hk⟩
    rw [show y = x + a * k by omega, Nat.add_mul_mod_self_left]

/-- Steps of `a` reach different residues modulo `b`. -/
theorem step_injective (coprime : Nat.Coprime a b) {x y z : Nat} (hy : y < b) (hz : z < b)
    (same : (x + a * y) % b = (x + a * z) % b) : y = z := by
  have ordered {y z} (hz : z < b) (le : y ≤ z) (same : (x + a * y) % b = (x + a * z) % b) :
      z ≤ y := by
    have := (mod_eq_mod_iff_dvd (Nat.add_le_add_left (Nat.mul_le_mul_left a le) x)).1 same
    rw [Nat.add_sub_add_left, ← Nat.mul_sub] at this
    have := Nat.eq_zero_of_dvd_of_lt (coprime.symm.dvd_of_dvd_mul_left this) (by omega)
    omega
  have := ordered hz (y := y)
  have := ordered hy (y := z)
  omega

/-- Steps of `a` reach every residue modulo `b` once. -/
theorem sum_step (coprime : Nat.Coprime a b) (x : Nat) :
    sum b (fun y => f ((x + a * y) % b)) = sum b f :=
  sum_permute (fun _ _ => Nat.mod_lt _ (by omega)) fun _ hy _ hz => step_injective coprime hy hz

/-- The Chinese remainder theorem: a residue modulo `a * b` is a pair of residues. -/
theorem sum_crt (coprime : Nat.Coprime a b) (f : Nat → Nat → Nat) :
    sum (a * b) (fun z => f (z % a) (z % b)) = sum a (fun x => sum b (fun y => f x y)) := by
  rw [sum_range_mul]
  refine sum_congr fun x hx => ?_
  simp only [Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt hx]
  exact sum_step coprime x

/-- Some number has any two given residues. -/
theorem exists_crt (coprime : Nat.Coprime a b) (ha : 0 < a) (hb : 0 < b) (x y : Nat) :
    ∃ z < a * b, z % a = x % a ∧ z % b = y % b := by
  have count := sum_crt coprime fun u v => if u = x % a ∧ v = y % b then 1 else 0
  have pair : 0 < sum a fun u => sum b fun v => if u = x % a ∧ v = y % b then 1 else 0 :=
    sum_pos.2 ⟨x % a, Nat.mod_lt _ ha, sum_pos.2 ⟨y % b, Nat.mod_lt _ hb, by simp⟩⟩
  obtain ⟨z, hz, hit⟩ := sum_pos.1 (count ▸ pair)
  exact ⟨z, hz, by grind⟩

/-- Two numbers agree modulo `a * b` if they agree modulo each. -/
theorem mod_mul_eq_iff (coprime : Nat.Coprime a b) {x y : Nat} :
    x % (a * b) = y % (a * b) ↔ x % a = y % a ∧ x % b = y % b := by
  have ordered {x y} (le : x ≤ y) : x % (a * b) = y % (a * b) ↔ x % a = y % a ∧ x % b = y % b := by
    simp only [mod_eq_mod_iff_dvd le]
    exact ⟨fun h => ⟨Nat.dvd_trans (Nat.dvd_mul_right a b) h, Nat.dvd_trans (Nat.dvd_mul_left b a) h⟩,
      fun h => coprime.mul_dvd_of_dvd_of_dvd h.1 h.2⟩
  have := @ordered x y
  have := @ordered y x
  omega

end Coverlab
