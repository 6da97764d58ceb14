import Std.Data.TreeMap
import Coverlab.Certificate
import Coverlab.Residues

/-!
# Counting what a system misses

Split on one digit at a time, the least prime first. The values of a digit that no class names all
miss the same number, which is counted once. So the work depends on the classes, and not on the modulus.
-/

namespace Coverlab.Cover

/-- A class as a pair: its part on the current prime, and its part on the later ones. -/
structure Piece where
  near : Class
  far : Class

def Piece.of (power : Nat) (c : Class) : Piece :=
  let near := Nat.gcd c.modulus power
  let far := c.modulus / near
  ⟨⟨c.residue % near, near⟩, ⟨c.residue % far, far⟩⟩

/-- What a piece still asks for, once its lowest digit is granted. -/
def Piece.shift (p : Nat) (c : Piece) : Piece := { c with near := ⟨c.near.residue / p, c.near.modulus / p⟩ }

/-- Sums `f` over the `n` values from `low` on, of the pieces with that lowest digit. `unnamed` is `f []`. -/
def byValue (p : Nat) (f : List Piece → Nat) (unnamed : Thunk Nat) (low n : Nat) (pieces : List Piece) : Nat :=
  if n = 0 then 0
  else if pieces.isEmpty then n * unnamed.get
  else if n = 1 then f (pieces.filter (·.near.residue % p == low))
  else
    let (below, above) := pieces.partition (·.near.residue % p < low + n / 2)
    byValue p f unnamed low (n / 2) below + byValue p f unnamed (low + n / 2) (n - n / 2) above

/-- What the pieces miss on `e` digits in base `p`, and on the primes that `later` counts. -/
def byDigits (p : Nat) (later : List Class → Nat) : (e : Nat) → List Piece → Nat
  | 0, pieces => later (pieces.map (·.far))
  | e + 1, pieces =>
    if pieces.any fun c => c.near.modulus == 1 && c.far.modulus == 1 then 0
    else
      let (others, named) := pieces.partition (·.near.modulus == 1)
      byValue p (fun inside => byDigits p later e (inside.map (·.shift p) ++ others))
        ⟨fun _ => byDigits p later e others⟩ 0 p named

def byPrimes : Factors → List Class → Nat
  | [], classes => if classes.isEmpty then 1 else 0
  | (p, e) :: rest, classes =>
    let power := p ^ e
    byDigits p (byPrimes rest) e (classes.map (.of power))

/-- How often each number stands in a list. -/
def tally (list : List Nat) : Std.TreeMap Nat Nat :=
  list.foldl (fun seen m => seen.insert m (seen.getD m 0 + 1)) ∅

/-- Checks that the classes keep to the rules, and miss exactly `spare` residues modulo `b`. -/
def check (b : Factors) (allowed : Nat → Nat) (spare : Nat) (classes : List Class) : Except String Unit := do
  let whole := b.value
  let used := tally (classes.map (·.modulus))
  require (∀ c ∈ classes, c.modulus ∣ whole) "a modulus does not divide the number"
  require (∀ c ∈ classes, c.residue < c.modulus) "a residue is not reduced"
  require (∀ c ∈ classes, used.getD c.modulus 0 ≤ allowed c.modulus) "a modulus is used more often than it may be"
  require (byPrimes b classes = spare) "the system does not miss as many residues as is claimed"

def Piece.holds (c : Piece) (y z : Nat) : Bool := c.near.holds y && c.far.holds z

def pairsMissed (power b : Nat) (pieces : List Piece) : Nat :=
  sum power fun y => sum b fun z => if pieces.any (·.holds y z) then 0 else 1

variable {p e b low n : Nat} {pieces : List Piece} {classes : List Class} {f : Factors}

theorem byValue_eq {f : List Piece → Nat} {unnamed : Thunk Nat} (empty : unnamed.get = f []) :
    byValue p f unnamed low n pieces = sum n fun v => f (pieces.filter (·.near.residue % p == low + v)) := by
  fun_induction byValue p f unnamed low n pieces with
  | case1 => rfl
  | case2 => simp_all
  | case3 => simp [sum_succ]
  | case4 low n pieces _ _ _ below above parts first second =>
    obtain ⟨rfl, rfl⟩ := Prod.mk.inj (List.partition_eq_filter_filter ▸ parts)
    conv => rhs; rw [show n = n / 2 + (n - n / 2) by omega, sum_range_add]
    rw [first, second]
    simp only [List.filter_filter]
    congr 1 <;> exact sum_congr fun v hv => congrArg f (List.filter_congr fun c _ => by grind)

/-- A class modulo `p * m` fixes the lowest digit, and the rest modulo `m`. -/
theorem holds_digit {r m v y : Nat} (digit : v < p) :
    Class.holds ⟨r, p * m⟩ (v + p * y) ↔ r % p = v ∧ Class.holds ⟨r / p, m⟩ y := by
  have pos : 0 < p := by omega
  have low : (v + p * y) % p = v := by simp [Nat.mod_eq_of_lt digit]
  have high : (v + p * y) / p = y := by simp [Nat.add_mul_div_left _ _ pos, Nat.div_eq_of_lt digit]
  simp only [Class.holds_iff]
  constructor
  · intro same
    exact ⟨low ▸ (mod_eq_of_dvd (Nat.dvd_mul_right p m) same).symm,
      by simpa only [Nat.mod_mul_right_div_self, high] using congrArg (· / p) same⟩
  · intro ⟨first, rest⟩
    rw [Nat.mod_mul, Nat.mod_mul, low, high, first, rest]

theorem byDigits_eq {later : List Class → Nat} (prime : IsPrime p)
    (counts : ∀ classes, (∀ c ∈ classes, c.modulus ∣ b) → later classes = missed b classes)
    (divide : ∀ c ∈ pieces, c.near.modulus ∣ p ^ e ∧ c.far.modulus ∣ b) :
    byDigits p later e pieces = pairsMissed (p ^ e) b pieces := by
  induction e generalizing pieces with
  | zero =>
    rw [byDigits, counts _ (List.forall_mem_map.2 fun c hc => (divide c hc).2), pairsMissed, Nat.pow_zero,
      sum_succ, sum_zero, Nat.zero_add]
    have near (c) (hc : c ∈ pieces) : c.near.holds 0 := by
      simp [Class.holds, Nat.dvd_one.1 (divide c hc).1, Nat.mod_one]
    refine sum_congr fun z _ => ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
    simp only [covered, List.any_map, List.any_eq_true, Piece.holds]
    exact exists_congr fun c => and_congr_right fun hc => by simp [near c hc]
  | succ e ih =>
    rw [byDigits]
    split
    next full =>
      obtain ⟨c, hc, units⟩ := List.any_eq_true.1 full
      refine (sum_eq_zero.2 fun y _ => sum_eq_zero.2 fun z _ => if_pos (List.any_eq_true.2 ⟨c, hc, ?_⟩)).symm
      simp_all [Piece.holds, Class.holds, Nat.mod_one]
    have named (c) (hc : c ∈ pieces) (proper : c.near.modulus ≠ 1) : p ∣ c.near.modulus :=
      Decidable.not_not.1 fun no => proper (((prime.coprime no).pow_left _).symm.eq_one_of_dvd (divide c hc).1)
    simp only [List.partition_eq_filter_filter]
    rw [byValue_eq (by rfl), pairsMissed, Nat.pow_succ', sum_range_mul]
    refine sum_congr fun v hv => ?_
    rw [ih]
    · refine sum_congr fun y _ => sum_congr fun z _ => ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
      simp only [List.any_append, List.any_map, List.any_filter, Bool.or_eq_true, List.any_eq_true, ← exists_or,
        ← and_or_left]
      refine exists_congr fun c => and_congr_right fun hc => ?_
      by_cases unit : c.near.modulus = 1
      · simp [Piece.holds, Class.holds, unit, Nat.mod_one]
      · have := holds_digit (r := c.near.residue) (m := c.near.modulus / p) (y := y) hv
        rw [Nat.mul_div_cancel' (named c hc unit)] at this
        simp [Piece.holds, Piece.shift, unit, this, and_assoc]
    · simp only [List.forall_mem_append, List.forall_mem_map, List.mem_filter]
      refine ⟨fun c ⟨⟨hc, proper⟩, _⟩ => ⟨?_, (divide c hc).2⟩, fun c ⟨hc, unit⟩ => ⟨?_, (divide c hc).2⟩⟩
      · exact (Nat.div_dvd_iff_dvd_mul (named c hc (by simpa using proper)) prime.pos).2
          (Nat.pow_succ' ▸ (divide c hc).1)
      · simp [beq_iff_eq.1 unit]

theorem Piece.of_spec {power : Nat} {c : Class} (pos : 0 < power) (coprime : Nat.Coprime power b)
    (divides : c.modulus ∣ power * b) :
    ((of power c).near.modulus ∣ power ∧ (of power c).far.modulus ∣ b) ∧
      ∀ x, (of power c).holds (x % power) (x % b) = c.holds x := by
  obtain ⟨near, far, hNear, hFar, split⟩ := Nat.dvd_mul.1 divides
  have common : Nat.gcd (near * far) power = near := by
    rw [(coprime.coprime_dvd_right hFar).symm.gcd_mul_right_cancel, Nat.gcd_eq_left hNear]
  simp only [of, ← split, common, Nat.mul_div_cancel_left far (Nat.pos_of_dvd_of_pos hNear pos)]
  refine ⟨⟨hNear, hFar⟩, fun x => Bool.eq_iff_iff.2 ?_⟩
  simp [holds, Class.holds, ← split, Nat.mod_mod_of_dvd _ hNear, Nat.mod_mod_of_dvd _ hFar,
    mod_mul_eq_iff ((coprime.coprime_dvd_right hFar).coprime_dvd_left hNear)]

theorem byPrimes_eq (valid : f.Valid) (divide : ∀ c ∈ classes, c.modulus ∣ f.value) :
    byPrimes f classes = missed f.value classes := by
  induction f generalizing classes with
  | nil => cases classes <;> simp_all [byPrimes, missed, covered, Class.holds, Nat.mod_one]
  | cons x f ih =>
    have spec (c) (hc : c ∈ classes) := Piece.of_spec (Nat.pow_pos valid.prime.pos) valid.coprime (divide c hc)
    rw [byPrimes, byDigits_eq valid.prime (fun _ => ih valid.tail) (List.forall_mem_map.2 fun c hc => (spec c hc).1),
      pairsMissed, ← sum_crt valid.coprime]
    refine sum_congr fun z _ => ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
    simp only [covered, List.any_map, List.any_eq_true]
    exact exists_congr fun c => and_congr_right fun hc => by simp [(spec c hc).2]

theorem tally_eq (list : List Nat) (d : Nat) : (tally list).getD d 0 = list.count d := by
  have fold (seen : Std.TreeMap Nat Nat) :
      (list.foldl (fun seen m => seen.insert m (seen.getD m 0 + 1)) seen).getD d 0 = seen.getD d 0 + list.count d := by
    induction list generalizing seen with
    | nil => rfl
    | cons m list ih =>
      simp only [List.foldl_cons, ih, Std.TreeMap.getD_insert, Nat.compare_eq_eq, List.count_cons, beq_iff_eq]
      split <;> simp [*, Nat.add_assoc, Nat.add_comm 1]
  simpa [tally] using fold ∅

theorem check_sound {allowed : Nat → Nat} {spare : Nat} (accepted : check f allowed spare classes = .ok ())
    (valid : f.Valid) :
    (∀ c ∈ classes, c.modulus ∣ f.value) ∧ (∀ d, uses classes d ≤ allowed d) ∧ missed f.value classes = spare := by
  simp only [check, bind_ok, require_ok, exists_unit, tally_eq] at accepted
  obtain ⟨divide, _, within, count⟩ := accepted
  refine ⟨divide, fun d => Nat.le_of_not_lt fun many => ?_, byPrimes_eq valid divide ▸ count⟩
  obtain ⟨c, hc, same⟩ := List.countP_pos_iff.1 (Nat.zero_lt_of_lt many)
  have := within c hc
  rw [beq_iff_eq.1 same, List.count, List.countP_map] at this
  exact Nat.not_le.2 many this

theorem solvable {allowed : Nat → Nat} {spare : Nat} (accepted : check f allowed spare classes = .ok ())
    (valid : f.Valid) : Solvable f.value allowed spare :=
  let ⟨divide, within, count⟩ := check_sound accepted valid
  ⟨classes, divide, within, Nat.le_of_eq count⟩

end Coverlab.Cover
