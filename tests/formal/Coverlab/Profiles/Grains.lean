import Coverlab.Residues

/-!
# Grains of sand

A measure is a list of numbers, the *grains*, which all weigh the same. So every mass is a count.
-/

namespace Coverlab.Profiles

variable {α β : Type} {l : List α} {f g : α → Nat}

/-- The sum of `f` over a list. -/
def total (l : List α) (f : α → Nat) : Nat := (l.map f).sum

@[simp] theorem total_nil : total [] f = 0 := rfl

@[simp] theorem total_cons {a : α} : total (a :: l) f = f a + total l f := rfl

@[simp] theorem total_append {k : List α} : total (l ++ k) f = total l f + total k f := by
  simp [total]

@[simp] theorem total_map {h : β → α} {l : List β} : total (l.map h) f = total l (fun x => f (h x)) := by
  simp [total, Function.comp_def]

@[simp] theorem total_const {c : Nat} : total l (fun _ => c) = l.length * c := by
  simp [total, List.map_const']

theorem total_flatMap {h : β → List α} {l : List β} :
    total (l.flatMap h) f = total l fun x => total (h x) f := by
  induction l <;> simp [*]

theorem total_le_total (h : ∀ x ∈ l, f x ≤ g x) : total l f ≤ total l g := by
  induction l <;> grind [total_nil, total_cons]

theorem total_congr (h : ∀ x ∈ l, f x = g x) : total l f = total l g :=
  congrArg List.sum (List.map_congr_left h)

theorem total_add : total l (fun x => f x + g x) = total l f + total l g := by
  induction l <;> grind [total_nil, total_cons]

theorem mul_total (c : Nat) : c * total l f = total l fun x => c * f x := by
  induction l <;> simp [*, Nat.mul_add]

theorem total_sublist {k : List α} (h : k.Sublist l) : total k f ≤ total l f := by
  induction h <;> grind [total_cons]

theorem total_swap {k : List β} (f : α → β → Nat) :
    total l (fun x => total k (f x)) = total k fun y => total l (f · y) := by
  induction l <;> simp [*, total_add]

theorem total_sum {n : Nat} (f : α → Nat → Nat) :
    total l (fun x => sum n (f x)) = sum n fun j => total l (f · j) := by
  induction l <;> simp [*, sum_add]

theorem countP_eq_total {p : α → Bool} : l.countP p = total l fun x => if p x then 1 else 0 := by
  induction l <;> grind [total_nil, total_cons]

theorem sum_getD (l : List Nat) : sum l.length (l.getD · 0) = l.sum := by
  induction l with
  | nil => rfl
  | cons a l ih =>
    rw [List.length_cons, Nat.add_comm, sum_range_add, List.sum_cons, ← ih]
    simp [sum_succ, Nat.add_comm 1]

/-- Add up by the key of each item. -/
theorem total_by_key [BEq β] [LawfulBEq β] (key : α → β) {keys : List β} {most : β → Nat}
    (h : ∀ x ∈ l, key x ∈ keys ∧ f x ≤ most (key x)) :
    total l f ≤ total keys fun k => l.countP (key · == k) * most k := by
  simp only [countP_eq_total, Nat.mul_comm _ (most _), mul_total]
  rw [total_swap]
  refine total_le_total fun x hx => Nat.le_trans ?_ (total_sublist (List.singleton_sublist.2 (h x hx).1))
  simpa using (h x hx).2

theorem length_flatMap_of_length {h : α → List β} {n : Nat} (same : ∀ x, (h x).length = n) :
    (l.flatMap h).length = l.length * n := by
  simp [same, List.map_const']

/-- No class modulo `q` holds more than `n` of the grains. -/
def Spread (grains : List Nat) (q n : Nat) : Prop := ∀ r, grains.countP (· % q == r % q) ≤ n

/-- How many of the classes modulo `q` with these residues hold `x`. -/
def hits (q : Nat) (residues : List Nat) (x : Nat) : Nat := residues.countP (x % q == · % q)

theorem hits_congr {x y q m : Nat} {residues : List Nat} (same : x % m = y % m) (h : q ∣ m) :
    hits q residues x = hits q residues y := by
  simp [hits, mod_eq_of_dvd h same]

namespace Spread

variable {grains some : List Nat} {q n m : Nat}

theorem sublist (h : Spread grains q n) (sub : some.Sublist grains) : Spread some q n :=
  fun r => Nat.le_trans sub.countP_le (h r)

theorem of_length (h : grains.length ≤ n) : Spread grains q n :=
  fun _ => Nat.le_trans List.countP_le_length h

theorem finer {fine : Nat} (h : Spread grains q n) (divides : q ∣ fine) : Spread grains fine n := fun r =>
  Nat.le_trans (List.countP_mono_left fun _ _ same =>
    beq_iff_eq.2 (mod_eq_of_dvd divides (beq_iff_eq.1 same))) (h r)

theorem map {move : Nat → Nat} (h : Spread grains q n) (stays : ∀ x, move x % q = x % q) :
    Spread (grains.map move) q n := fun r => by
  simpa [Function.comp_def, stays] using h r

/-- Together, classes hold no more than the sum of what each holds. -/
theorem total_hits (h : Spread grains q n) (residues : List Nat) :
    total grains (hits q residues) ≤ residues.length * n := by
  unfold hits
  simp only [countP_eq_total]
  rw [total_swap, ← total_const]
  exact total_le_total fun r _ => countP_eq_total ▸ h r

/-- A class modulo `q` is made of `m` classes modulo `q * m`. -/
theorem coarsen (h : Spread grains (q * m) n) (pos : 0 < m) : Spread grains q (m * n) := fun r => by
  have parts := h.total_hits ((List.range m).map (r % q + q * ·))
  rw [List.length_map, List.length_range] at parts
  refine Nat.le_trans (countP_eq_total ▸ total_le_total fun x _ => ?_) parts
  split
  next same =>
    refine List.countP_pos_iff.2 ⟨_, List.mem_map.2 ⟨x / q % m, List.mem_range.2 (Nat.mod_lt _ pos), rfl⟩, ?_⟩
    rw [← beq_iff_eq.1 same, ← Nat.mod_mul]
    simp
  next => exact Nat.zero_le _

/-- Split each grain into smaller ones, which stay in its class modulo `q`. -/
theorem flatMap {split : Nat → List Nat} {fine : Nat} (h : Spread grains q n) (divides : q ∣ fine)
    (stays : ∀ y, ∀ x ∈ split y, x % q = y % q) (each : ∀ y, Spread (split y) fine m) :
    Spread (grains.flatMap split) fine (m * n) := fun r => by
  refine Nat.le_trans ?_ (Nat.mul_le_mul_left m (h r))
  rw [countP_eq_total, total_flatMap, countP_eq_total, mul_total]
  refine total_le_total fun y _ => ?_
  rw [← countP_eq_total]
  split
  next => simpa using each y r
  next other =>
    refine Nat.le_of_eq (List.countP_eq_zero.2 fun x hx same => other ?_)
    rw [← stays y x hx, mod_eq_of_dvd divides (beq_iff_eq.1 same), beq_self_eq_true]

end Spread

end Coverlab.Profiles
