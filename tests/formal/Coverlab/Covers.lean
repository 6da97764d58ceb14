import Std.Data.TreeMap
import Coverlab.Certificate
import Coverlab.Residues

/-!
# Counting what a system misses

Split on one digit at a time, the least prime first. The values of a digit that no class names all
miss the same number, which is counted once. So the work depends on the classes, and not on the modulus.
-/

namespace Coverlab.Cover

/-- A class as a pair: the lowest `digits` digits of `residue` in the current base, and a class on the later primes. -/
structure Piece where
  residue : Nat
  digits : Nat
  far : Class

/-- The exponent of a power of `p`. Long divisions are slow, so each takes off 16 digits. -/
def exponent (p power : Nat) : (fuel : Nat) → Nat
  | 0 => 0
  | fuel + 1 =>
    if power = 1 then 0
    else if 63 ≤ power.log2 ∧ p ^ 16 ≤ power then exponent p (power / p ^ 16) fuel + 16
    else exponent p (power / p) fuel + 1

/-- `power` is `p ^ e`. -/
def Piece.of (p e power : Nat) (c : Class) : Piece :=
  let near := Nat.gcd c.modulus power
  let far := c.modulus / near
  ⟨c.residue % near, exponent p near e, ⟨c.residue % far, far⟩⟩

/-- The lowest digit of a piece, and what it still asks for once that is granted. -/
def Piece.shift (p : Nat) (c : Piece) : Nat × Piece :=
  (c.residue % p, { c with residue := c.residue / p, digits := c.digits - 1 })

/-- Sums `f` over the `n` values from `low` on, of the pieces that name each. `unnamed` is `f []`. -/
def byValue (f : List (Nat × Piece) → Nat) (unnamed : Thunk Nat) (low n : Nat) (named : List (Nat × Piece)) : Nat :=
  if n = 0 then 0
  else if named.isEmpty then n * unnamed.get
  else if n = 1 then f (named.filter (·.1 == low))
  else
    let (below, above) := named.partition (·.1 < low + n / 2)
    byValue f unnamed low (n / 2) below + byValue f unnamed (low + n / 2) (n - n / 2) above

/-- What the pieces miss on `e` digits in base `p`, and on the primes that `later` counts. -/
def byDigits (p : Nat) (later : List Class → Nat) : (e : Nat) → List Piece → Nat
  | 0, pieces => later (pieces.map (·.far))
  | e + 1, pieces =>
    if pieces.any fun c => c.digits == 0 && c.far.modulus == 1 then 0
    else
      let (others, named) := pieces.partition (·.digits == 0)
      byValue (fun inside => byDigits p later e (inside.map (·.2) ++ others))
        ⟨fun _ => byDigits p later e others⟩ 0 p (named.map (·.shift p))

def byPrimes : Factors → List Class → Nat
  | [], classes => if classes.isEmpty then 1 else 0
  | (p, e) :: rest, classes =>
    let power := p ^ e
    byDigits p (byPrimes rest) e (classes.map (.of p e power))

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

def Piece.holds (c : Piece) (p y z : Nat) : Bool := Class.holds ⟨c.residue, p ^ c.digits⟩ y && c.far.holds z

def pairsMissed (p e b : Nat) (pieces : List Piece) : Nat :=
  sum (p ^ e) fun y => sum b fun z => if pieces.any (·.holds p y z) then 0 else 1

variable {p e j b low n : Nat} {pieces : List Piece} {classes : List Class} {f : Factors}

theorem exponent_pow (large : 1 < p) (le : j ≤ e) : exponent p (p ^ j) e = j := by
  induction e generalizing j with
  | zero => exact (Nat.le_zero.1 le).symm
  | succ e ih =>
    rw [exponent]
    split
    next unit => exact ((Nat.pow_eq_one.1 unit).resolve_left (by omega)).symm
    next proper =>
      have pos : 1 ≤ j := Nat.pos_of_ne_zero fun zero => by simp [zero] at proper
      split
      next long =>
        have many := (Nat.pow_le_pow_iff_right large).1 long.2
        rw [Nat.pow_div many (by omega), ih (by omega), Nat.sub_add_cancel many]
      · obtain ⟨j, rfl⟩ := Nat.exists_eq_add_of_le' pos
        rw [Nat.pow_succ, Nat.mul_div_cancel _ (by omega), ih (by omega)]

theorem byValue_eq {f : List (Nat × Piece) → Nat} {unnamed : Thunk Nat} {named : List (Nat × Piece)}
    (empty : unnamed.get = f []) :
    byValue f unnamed low n named = sum n fun v => f (named.filter (·.1 == low + v)) := by
  fun_induction byValue f unnamed low n named with
  | case1 => rfl
  | case2 => simp_all
  | case3 => simp [sum_succ]
  | case4 low n named _ _ _ below above parts first second =>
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

theorem byDigits_eq {later : List Class → Nat}
    (counts : ∀ classes, (∀ c ∈ classes, c.modulus ∣ b) → later classes = missed b classes)
    (fit : ∀ c ∈ pieces, c.digits ≤ e ∧ c.far.modulus ∣ b) :
    byDigits p later e pieces = pairsMissed p e b pieces := by
  induction e generalizing pieces with
  | zero =>
    rw [byDigits, counts _ (List.forall_mem_map.2 fun c hc => (fit c hc).2), pairsMissed, Nat.pow_zero,
      sum_succ, sum_zero, Nat.zero_add]
    refine sum_congr fun z _ => ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
    simp only [covered, List.any_map, List.any_eq_true, Piece.holds]
    exact exists_congr fun c => and_congr_right fun hc => by
      simp [Class.holds, Nat.le_zero.1 (fit c hc).1, Nat.mod_one]
  | succ e ih =>
    rw [byDigits]
    split
    next full =>
      obtain ⟨c, hc, units⟩ := List.any_eq_true.1 full
      refine (sum_eq_zero.2 fun y _ => sum_eq_zero.2 fun z _ => if_pos (List.any_eq_true.2 ⟨c, hc, ?_⟩)).symm
      simp_all [Piece.holds, Class.holds, Nat.mod_one]
    simp only [List.partition_eq_filter_filter]
    rw [byValue_eq (by rfl), pairsMissed, Nat.pow_succ', sum_range_mul]
    refine sum_congr fun v hv => ?_
    rw [ih]
    · refine sum_congr fun y _ => sum_congr fun z _ => ite_congr (propext ?_) (fun _ => rfl) fun _ => rfl
      simp only [List.any_append, List.any_map, List.any_filter, Bool.or_eq_true, List.any_eq_true, ← exists_or,
        ← and_or_left]
      refine exists_congr fun c => and_congr_right fun _ => ?_
      obtain ⟨residue, _ | digits, far⟩ := c
      · simp [Piece.holds, Class.holds, Nat.mod_one]
      · simp [Piece.holds, Piece.shift, Nat.pow_succ', holds_digit hv, and_assoc]
    · simp only [List.forall_mem_append, List.filter_map, List.forall_mem_map, List.mem_filter]
      exact ⟨fun c ⟨⟨hc, _⟩, _⟩ => ⟨Nat.sub_le_of_le_add (fit c hc).1, (fit c hc).2⟩,
        fun c ⟨hc, free⟩ => ⟨by simp [beq_iff_eq.1 free], (fit c hc).2⟩⟩

theorem Piece.of_spec {c : Class} (prime : IsPrime p) (coprime : Nat.Coprime (p ^ e) b)
    (divides : c.modulus ∣ p ^ e * b) :
    ((of p e (p ^ e) c).digits ≤ e ∧ (of p e (p ^ e) c).far.modulus ∣ b) ∧
      ∀ x, (of p e (p ^ e) c).holds p (x % p ^ e) (x % b) = c.holds x := by
  obtain ⟨j, le, far, hFar, split⟩ := prime.dvd_pow_mul divides
  have hNear := Nat.pow_dvd_pow p le
  have common : Nat.gcd (p ^ j * far) (p ^ e) = p ^ j := by
    rw [(coprime.coprime_dvd_right hFar).symm.gcd_mul_right_cancel, Nat.gcd_eq_left hNear]
  simp only [of, split, common, Nat.mul_div_cancel_left far (Nat.pow_pos prime.pos), exponent_pow prime.two_le le]
  refine ⟨⟨le, hFar⟩, fun x => Bool.eq_iff_iff.2 ?_⟩
  simp [holds, Class.holds, split, Nat.mod_mod_of_dvd _ hNear, Nat.mod_mod_of_dvd _ hFar,
    mod_mul_eq_iff ((coprime.coprime_dvd_right hFar).coprime_dvd_left hNear)]

theorem byPrimes_eq (valid : f.Valid) (divide : ∀ c ∈ classes, c.modulus ∣ f.value) :
    byPrimes f classes = missed f.value classes := by
  induction f generalizing classes with
  | nil => cases classes <;> simp_all [byPrimes, missed, covered, Class.holds, Nat.mod_one]
  | cons x f ih =>
    have spec (c) (hc : c ∈ classes) := Piece.of_spec valid.prime valid.coprime (divide c hc)
    rw [byPrimes, byDigits_eq (fun _ => ih valid.tail) (List.forall_mem_map.2 fun c hc => (spec c hc).1),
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
