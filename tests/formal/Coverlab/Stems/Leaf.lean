import Std.Data.HashMap.Basic
import Coverlab.Certificate
import Coverlab.Stems.Deep
import Coverlab.Stems.Grid
import Coverlab.Stems.Marks
import Coverlab.Stems.CaseLemma
import Coverlab.Stems.Tails

/-!
# The profile of a leaf

A leaf gives a weight to each *cell*: the residues that are left, and that the named nodes do not tell
apart. That measure loses what the classes not yet placed can take, and the rest has a profile.
-/

namespace Coverlab.Stems

open Profiles

/-- The named nodes that hold `x`, written as one number. It tells the cells apart. -/
def trace (levels : List (Nat × Nat)) (placed : List Class) (x : Nat) : Nat :=
  levels.foldl (fun code (_, q) => code * (q + 1) + if named placed q x then x % q else q) 0

def weigh (levels : List (Nat × Nat)) (placed : List Class) (cells : Std.HashMap Nat Nat) (x : Nat) : Nat :=
  if covered placed x then 0 else cells.getD (trace levels placed x) 0

/-- The profile of the stem `grid * v` in one case, from a weight for each cell and a bound for each mark. -/
def leafProfile (t : Nat) (grid v : Factors) (placed : List Class) (weights bounds : List Nat) :
    Except String Excesses := do
  let corners := children grid placed grid.value
  require (weights.length = corners.length) "a leaf needs one weight for each cell"
  let levels := levels grid
  let cells := Std.HashMap.ofList ((corners.map (trace levels placed ·.residue)).zip weights)
  let parts := parts grid placed (weigh levels placed cells)
  let masses := masses parts
  let divisors := grid.divisors.mergeSort.map (Divisor.of parts)
  let first := (1, bounds.headD 0)
  let rest := (marks.zip bounds).tail
  require ((first :: rest).all fun (u, bound) => excessAtMost masses divisors u bound) "an excess is too large"
  let whole := total parts (·.2)
  let deep := total divisors fun d => deepMass grid.value d.modulus d.heaviest v
  let lost := total divisors fun d => (copiesFrom 2 t d.modulus - uses placed d.modulus) * d.heaviest
  let mass := whole - (lost + t * deep)
  require (0 < mass ∧ whole ≤ one) "a leaf keeps no mass"
  let excess u := chord first (max u 1) rest + deep + (1 - u) * mass
  pure { mass, list := trimmed excess mass 0 lastExcess }

variable {t g v u : Nat} {placed classes : List Class} {grid powers : Factors} {weight : Nat → Nat}

theorem weigh_symmetric {cells : Std.HashMap Nat Nat} (low : ∀ c ∈ placed, c.modulus ∣ grid.value) :
    Symmetric grid.value placed (weigh (levels grid) placed cells) := fun x y alike => by
  have own {c x} (member : c ∈ placed) (holds : c.holds x) : named placed c.modulus x :=
    named_iff.2 ⟨c, member, Nat.dvd_refl _, (Class.holds_iff.1 holds).symm⟩
  have same : covered placed x = covered placed y := by
    rw [Bool.eq_iff_iff, covered_iff, covered_iff]
    refine exists_congr fun c => and_congr_right fun member => ?_
    have := alike _ (low c member)
    have := @own c x member
    have := @own c y member
    grind [Class.holds]
  have traces : trace (levels grid) placed x = trace (levels grid) placed y := by
    refine List.foldl_rel (r := Eq) rfl fun level listed _ _ same => ?_
    have := alike _ (dvd_of_mem_levels listed)
    have := @named_congr level.2 x y placed
    grind
  rw [weigh, weigh, same, traces]

/-- The classes of the grid that are not placed take at most their heaviest each. -/
theorem unplaced_take {moduli : List Nat} {heaviest : Nat → Nat} (listed : ∀ d, d ∣ g → d ∈ moduli)
    (heavy : ∀ c : Class, c.modulus ∣ g → excessOn g weight [c] 0 ≤ heaviest c.modulus)
    (divide : ∀ c ∈ classes, c.modulus ∣ g) :
    total (spreadOver g v weight) (load classes) ≤ v * total moduli fun d => uses classes d * heaviest d := by
  rw [total_load, mul_total]
  refine Nat.le_trans (total_by_key (·.modulus) (keys := moduli) (most := (v * heaviest ·))
    fun c hc => ⟨listed _ (divide c hc), ?_⟩)
    (total_le_total fun d _ => Nat.le_of_eq (Nat.mul_left_comm ..))
  have own := excess_spreadOver (classes := [c]) (g := g) (v := v) (weight := weight) (u := 0)
    (by simpa using divide c hc)
  simp only [Nat.sub_zero, total_load, total_cons, total_nil, Nat.add_zero] at own
  exact own ▸ Nat.mul_le_mul_left v (heavy c (divide c hc))

theorem load_split (g : Nat) (classes : List Class) (x : Nat) :
    load classes x = load (classes.filter (·.modulus ∣ g)) x + load (classes.filter (¬ ·.modulus ∣ g)) x := by
  simpa [load] using List.countP_eq_countP_filter_add classes (·.holds x) (·.modulus ∣ g)

/-- **Leaf lemma.** What the classes that are not placed leave of the measure has this profile. -/
theorem leafProfile_sound {weights bounds : List Nat} {profile : Excesses}
    (accepted : leafProfile t grid (seen powers) placed weights bounds = .ok profile) (valid : grid.Valid)
    (primes : ∀ x ∈ powers, IsPrime x.1) (pos : 0 < powers.value) (low : ∀ c ∈ placed, c.modulus ∣ grid.value) :
    profile.Holds t (grid.value * powers.value) placed := by
  simp only [leafProfile, bind_ok, require_ok, exists_unit, pure_ok, total_map, List.all_eq_true] at accepted
  generalize (Std.HashMap.ofList _ : Std.HashMap Nat Nat) = cells at accepted
  have symmetric := weigh_symmetric (cells := cells) low
  have left x : weigh (levels grid) placed cells x * (load placed x - 0) = 0 := by
    by_cases hit : covered placed x
    · simp [weigh, hit]
    · simp [show load placed x = 0 by simpa [load, covered] using hit]
  generalize weigh (levels grid) placed cells = weight at accepted symmetric left
  have listed d (h : d ∣ grid.value) : d ∈ grid.divisors.mergeSort := List.mem_mergeSort.2 (valid.mem_divisors.2 h)
  generalize grid.divisors.mergeSort = moduli at accepted listed
  have whole : total (parts grid placed weight) (·.2) = sum grid.value weight := by
    simpa using total_parts (grid := grid) (placed := placed) (weight := weight) fun _ => 1
  have heavy c := le_heaviest (c := c) valid symmetric
  have deepClasses {m classes} (within : Within (grid.value * powers.value) m classes) :=
    deep_classes (heaviest := fun d => (Divisor.of (parts grid placed weight) d).heaviest) primes
      (Nat.mul_pos valid.value_pos pos) listed heavy
      (within.sublist (List.filter_sublist (p := (¬ ·.modulus ∣ grid.value)))) (by simp)
  simp only [whole, show ∀ parts d, (Divisor.of parts d).modulus = d from fun _ _ => rfl] at accepted
  generalize (total moduli fun d => deepMass grid.value d _ (seen powers)) = deep at accepted deepClasses
  obtain ⟨-, marked, ⟨kept, light⟩, rfl⟩ := accepted
  refine ⟨powers.value, Nat.mul_pos kept pos, ?_⟩
  refine HasProfile.of_single (bound := fun u => chord (1, bounds.headD 0) u (marks.zip bounds).tail + deep) ?_ _
  rintro _ within proper ⟨rest, rfl⟩
  refine ⟨spreadOver grid.value powers.value weight, ?_, spread_spreadOver light, fun u large tests within => ?_⟩
  · have none := excess_spreadOver (v := powers.value) (weight := weight) (u := 0) low
    simp only [excessOn, left, sum_const, Nat.mul_zero] at none
    have finer := deepClasses (within.sublist (List.sublist_append_right placed rest))
    have coarse := Nat.le_trans (unplaced_take (v := powers.value) (classes := rest.filter (·.modulus ∣ grid.value))
      (heaviest := fun d => (Divisor.of (parts grid placed weight) d).heaviest) listed heavy (by simp))
      (Nat.mul_le_mul_left _ (total_le_total fun d _ => Nat.mul_le_mul_right _
        (show _ ≤ copiesFrom 2 t d - uses placed d from ?_)))
    · have loads x : load (placed ++ rest) x = _ := List.countP_append.trans (congrArg _ (load_split grid.value rest x))
      rw [length_spreadOver, total_congr fun x _ => loads x, total_add, total_add, Nat.sub_mul]
      refine Nat.sub_le_sub_left ?_ _
      simp only [load, Nat.sub_zero] at none coarse finer ⊢
      grind
    · have few := within.uses_le (Nat.mul_pos valid.value_pos pos) proper d
      have := (List.filter_sublist (l := rest) (p := (·.modulus ∣ grid.value))).countP_le (p := (·.modulus == d))
      simp only [uses, List.countP_append] at few ⊢
      omega
  · have coarse : Within grid.value 1 (tests.filter (·.modulus ∣ grid.value)) :=
      ⟨by simp, (within.sublist List.filter_sublist).2⟩
    have finer := Nat.one_mul _ ▸ deepClasses within
    have chords := le_chord (first := (1, bounds.headD 0)) large fun mark member =>
      Nat.le_trans (Nat.le_of_eq (excess_spreadOver (v := powers.value) coarse.1))
        (Nat.mul_le_mul_left _ (excessAtMost_sound valid symmetric listed (marked mark member) coarse))
    rw [Nat.mul_add]
    refine Nat.le_trans (total_le_total fun x _ => ?_) (total_add ▸ Nat.add_le_add chords finer)
    have := load_split grid.value tests x
    omega

end Coverlab.Stems
