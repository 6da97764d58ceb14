import Coverlab.Stems.Folding
import Coverlab.Stems.Loads

/-!
# The parts of a grid

A *part* is a set of residues that no open class tells apart. By the folding lemma, a bound on the excess
of open classes over the parts is a bound for all classes over the residues.
-/

namespace Coverlab.Stems

open Profiles

/-- `power` times `p` for each of the next digits of `x` that is not shut, up to the first that is. -/
def openDigits (placed : List Class) (p x power : Nat) : (digits : Nat) → Nat
  | 0 => power
  | digits + 1 => if shut placed (power, power * p) x then power else openDigits placed p x (power * p) digits

/-- The largest modulus whose class through `x` is open. -/
def reach (placed : List Class) (x : Nat) : Factors → Nat
  | [] => 1
  | (p, e) :: rest => openDigits placed p x 1 e * reach placed x rest

/-- A part is known by the least open class that holds it. -/
def partOf (grid : Factors) (placed : List Class) (x : Nat) : Class :=
  let modulus := reach placed x grid
  ⟨x % modulus, modulus⟩

def inside (part c : Class) : Bool := part.modulus % c.modulus == 0 && c.holds part.residue

/-- Adds up the masses of neighbours that are the same part. -/
def join : List (Class × Nat) → List (Class × Nat)
  | first :: second :: rest =>
    if first.1 = second.1 then join ((first.1, first.2 + second.2) :: rest) else first :: join (second :: rest)
  | short => short
termination_by parts => parts.length

/-- The parts that have a mass, each with its mass. -/
def parts (grid : Factors) (placed : List Class) (weight : Nat → Nat) : List (Class × Nat) :=
  let residues := (List.range grid.value).filterMap fun x =>
    let mass := weight x
    if mass = 0 then none else some (partOf grid placed x, mass)
  join (residues.mergeSort fun a b =>
    a.1.modulus < b.1.modulus || (a.1.modulus == b.1.modulus && a.1.residue ≤ b.1.residue))

def masses (parts : List (Class × Nat)) : Array Nat := (parts.map (·.2)).toArray

/-- The open classes modulo `d`, each as the list of its parts. -/
def Divisor.of (parts : List (Class × Nat)) (d : Nat) : Divisor :=
  let reached := (parts.zipIdx.filter (·.1.1.modulus % d == 0)).map fun (part, i) => (part.1.residue % d, i)
  let residues := (0 :: reached.map (·.1)).eraseDups
  let classes := residues.map fun r => (reached.filter (·.1 == r)).map (·.2)
  { modulus := d, classes, heaviest := mostFrom (masses parts) #[] 0 classes }

/-- Whether no choice of one class for each divisor has an excess over `u` above the bound. -/
def excessAtMost (masses : Array Nat) (divisors : List Divisor) (u bound : Nat) : Bool :=
  addsAtMost masses u divisors (Array.replicate masses.size 0) 0 bound

variable {grid : Factors} {placed tests : List Class} {weight : Nat → Nat} {p x d u : Nat} {c : Class}

theorem dvd_openDigits {i j digits : Nat} (low : i ≤ j + digits)
    (free : ∀ k < i, ¬ shut placed (p ^ k, p ^ (k + 1)) x) : p ^ i ∣ openDigits placed p x (p ^ j) digits := by
  induction digits generalizing j with
  | zero => exact Nat.pow_dvd_pow p low
  | succ digits ih =>
    rw [openDigits, ← Nat.pow_succ]
    split
    next closed => exact Nat.pow_dvd_pow p (Nat.le_of_not_lt fun deep => free j deep closed)
    next => exact ih (by omega)

theorem dvd_reach (valid : grid.Valid) (divides : d ∣ grid.value) (opened : isOpen (levels grid) placed ⟨x, d⟩) :
    d ∣ reach placed x grid := by
  induction grid generalizing d with
  | nil => exact divides
  | cons first rest ih =>
    obtain ⟨i, low, m, others, rfl⟩ := valid.prime.dvd_pow_mul divides
    rw [isOpen_iff] at opened
    refine Nat.mul_dvd_mul (dvd_openDigits (j := 0) (by omega) fun k hk => ?_)
      (ih valid.tail others (isOpen_iff.2 fun level listed deep => ?_))
    · exact opened _ (mem_levels.2 ⟨first, by simp, k, by omega, rfl⟩)
        (Nat.dvd_mul_right_of_dvd (Nat.pow_dvd_pow _ hk) m)
    · exact opened level (List.mem_append_right _ listed) (Nat.dvd_mul_left_of_dvd deep _)

/-- An open class holds the whole part of each of its residues. -/
theorem inside_of_holds (valid : grid.Valid) (divides : c.modulus ∣ grid.value)
    (opened : isOpen (levels grid) placed c) (holds : c.holds x) : inside (partOf grid placed x) c := by
  have reaches := dvd_reach valid divides (isOpen_congr opened holds)
  simp [inside, partOf, Nat.mod_eq_zero_of_dvd reaches, Class.holds_mod reaches, holds]

theorem total_join (f : Class → Nat) (parts : List (Class × Nat)) :
    total (join parts) (fun part => part.2 * f part.1) = total parts fun part => part.2 * f part.1 := by
  fun_induction join parts <;> grind [total_cons]

theorem total_parts (f : Class → Nat) :
    total (parts grid placed weight) (fun part => part.2 * f part.1) =
      sum grid.value fun x => weight x * f (partOf grid placed x) := by
  rw [parts, total_join, total, ((List.mergeSort_perm ..).map _).sum_nat, sum_eq_sum_map]
  induction List.range grid.value with
  | nil => rfl
  | cons x rest ih => by_cases none : weight x = 0 <;> simp [none, ih]

theorem total_eq_sum_masses (f : Class → Nat) (parts : List (Class × Nat)) :
    total parts (fun part => part.2 * f part.1) =
      sum (masses parts).size fun i => (masses parts).getD i 0 * f (parts.getD i (⟨0, 0⟩, 0)).1 := by
  rw [total, ← sum_getD]
  simp only [masses, List.length_map, List.size_toArray]
  exact sum_congr fun i hi => by simp [hi]

/-- A divisor offers a list with all the parts inside any one class. -/
theorem Divisor.exists_offer (parts : List (Class × Nat)) (c : Class) :
    ∃ offer, (Divisor.of parts c.modulus).Offers (masses parts) offer ∧
      ∀ i (hi : i < parts.length), inside parts[i].1 c → i ∈ offer := by
  have offers {offer} (h : offer ∈ (Divisor.of parts c.modulus).classes) :
      (Divisor.of parts c.modulus).Offers (masses parts) offer :=
    ⟨h, Nat.le_trans (by simp [gain]) (le_mostFrom (loads := #[]) (least := 0) h)⟩
  by_cases held : ∃ i, ∃ hi : i < parts.length, inside parts[i].1 c
  · have reached i (hi : i < parts.length) (h : inside parts[i].1 c) : (c.residue % c.modulus, i) ∈
        (parts.zipIdx.filter (·.1.1.modulus % c.modulus == 0)).map
          fun (part, i) => (part.1.residue % c.modulus, i) := by
      rw [inside, Bool.and_eq_true, Class.holds_iff] at h
      exact List.mem_map.2 ⟨(parts[i], i),
        List.mem_filter.2 ⟨by simp [List.mem_zipIdx_iff_getElem?], h.1⟩, by simp [h.2]⟩
    obtain ⟨i, hi, h⟩ := held
    exact ⟨_, offers (List.mem_map_of_mem (List.mem_eraseDups.2 (List.mem_cons_of_mem _
        (List.mem_map_of_mem (f := (·.1)) (reached i hi h))))),
      fun i hi h => List.mem_map_of_mem (f := (·.2)) (List.mem_filter.2 ⟨reached i hi h, by simp⟩)⟩
  · exact ⟨_, offers (List.mem_map_of_mem (List.mem_eraseDups.2 List.mem_cons_self)),
      fun i hi h => absurd ⟨i, hi, h⟩ held⟩

/-- The excess of open classes over the residues is at most that of any larger loads on the parts. -/
theorem excessOn_le_parts {loads : Nat → Nat} (valid : grid.Valid) (divide : ∀ c ∈ tests, c.modulus ∣ grid.value)
    (opened : ∀ c ∈ tests, isOpen (levels grid) placed c)
    (larger : ∀ i (hi : i < (parts grid placed weight).length),
      tests.countP (inside (parts grid placed weight)[i].1) ≤ loads i) :
    excessOn grid.value weight tests u ≤ excessOfParts (masses (parts grid placed weight)) loads u := by
  have same := (total_parts (grid := grid) (placed := placed) (weight := weight)
    fun part => tests.countP (inside part) - u).symm.trans
    (total_eq_sum_masses (fun part => tests.countP (inside part) - u) _)
  refine Nat.le_trans (sum_le_sum fun x _ => ?_) (Nat.le_trans (Nat.le_of_eq same) (sum_le_sum fun i hi => ?_))
  · exact Nat.mul_le_mul_left _ (Nat.sub_le_sub_right
      (List.countP_mono_left fun c hc => inside_of_holds valid (divide c hc) (opened c hc)) u)
  · have hi : i < (parts grid placed weight).length := by simpa [masses] using hi
    exact Nat.mul_le_mul_left _ (Nat.sub_le_sub_right (by simpa [hi] using larger i hi) u)

/-- No class is heavier than the heaviest open one. -/
theorem le_heaviest (valid : grid.Valid) (symmetric : Symmetric grid.value placed weight)
    (divides : c.modulus ∣ grid.value) :
    excessOn grid.value weight [c] 0 ≤ (Divisor.of (parts grid placed weight) c.modulus).heaviest := by
  obtain ⟨folded, ⟨moduli, larger⟩, opened⟩ := folding (tests := [c]) valid symmetric (by simpa) 0
  obtain ⟨a, rfl, same⟩ := List.map_eq_singleton_iff.1 moduli
  obtain ⟨offer, ⟨-, light⟩, has⟩ := Divisor.exists_offer (parts grid placed weight) a
  have onParts := excessOn_le_parts (u := 0) (weight := weight) (loads := fun i => 0 + if i ∈ offer then 1 else 0) valid
    (by simpa [same]) opened fun i hi => by have := has i hi; grind
  have added := Nat.le_trans onParts excessOfParts_add
  simp only [excessOfParts, gain, Nat.le_refl, if_true, Nat.sub_self, Nat.mul_zero, sum_const] at added
  simp only [same] at light
  omega

theorem exists_residue (few : uses tests d ≤ 1) : ∃ r, ∀ c ∈ tests, c.modulus = d → c = ⟨r, d⟩ := by
  rw [uses, List.countP_eq_length_filter] at few
  have listed (c) (hc : c ∈ tests) (same : c.modulus = d) : c ∈ tests.filter (·.modulus == d) := by simp [*]
  generalize tests.filter (·.modulus == d) = those at few listed
  obtain _ | ⟨a, _ | _⟩ := those
  · exact ⟨0, fun c hc same => nomatch listed c hc same⟩
  · exact ⟨a.residue, fun c hc same => by rw [← List.mem_singleton.1 (listed c hc same), ← same]⟩
  · simp at few

/-- What `excessAtMost` accepts holds for every choice of test classes, open or not. -/
theorem excessAtMost_sound {moduli : List Nat} {bound : Nat} (valid : grid.Valid)
    (symmetric : Symmetric grid.value placed weight) (listed : ∀ d, d ∣ grid.value → d ∈ moduli)
    (accepted : excessAtMost (masses (parts grid placed weight)) (moduli.map (.of (parts grid placed weight))) u bound)
    (within : Within grid.value 1 tests) : excessOn grid.value weight tests u ≤ bound := by
  obtain ⟨folded, ⟨same, larger⟩, opened⟩ := folding valid symmetric within.1 u
  replace within := within.of_moduli same
  obtain ⟨residue, only⟩ := Classical.axiomOfChoice fun d => exists_residue (within.2 d)
  obtain ⟨offer, offered⟩ := Classical.axiomOfChoice fun d =>
    Divisor.exists_offer (parts grid placed weight) ⟨residue d, d⟩
  have small := addsAtMost_sound (load := fun _ => 0) (pick := (offer ·.modulus)) accepted
    (List.forall_mem_map.2 fun d _ => (offered d).1) (by simp) (by simp)
  refine Nat.le_trans larger (Nat.le_trans (excessOn_le_parts valid within.1 opened fun i hi => ?_)
    (Nat.le_trans small (by simp [excessOfParts])))
  rw [Nat.zero_add, List.countP_map, countP_eq_total, countP_eq_total]
  refine Nat.le_trans (total_by_key (·.modulus) (keys := moduli) (most := fun d => if i ∈ offer d then 1 else 0)
    fun c hc => ⟨listed _ (within.1 c hc), ?_⟩) (total_le_total fun d _ => ?_)
  · have := (offered c.modulus).2 i hi
    rw [← only _ c hc rfl] at this
    grind
  · exact Nat.le_trans (Nat.mul_le_mul_right _ (within.2 d)) (by simp [Divisor.of])

end Coverlab.Stems
