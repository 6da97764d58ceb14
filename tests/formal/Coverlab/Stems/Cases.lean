import Coverlab.Lucas
import Coverlab.Stems.Leaf

/-!
# The cases on a stem

Each step takes the first case that is waiting. It splits that into its children, or closes it with a leaf
whose profile outlasts every tail.
-/

namespace Coverlab.Stems

open Profiles

/-- What the stem has beyond its grid. An exponent may be 0. -/
def beyond (stem : Stem) : Factors := stem.b.map fun x => (x.1, x.2 - (stem.grid.lookup x.1).getD 0)

/-- Checks one step, and gives the cases that take the place of its own. -/
def checkStep (stem : Stem) (placed : List Class) : Stem.Step → Except String (List (List Class))
  | .leaf weights bounds => do
    let profile ← leafProfile stem.copies stem.grid (seen (beyond stem)) placed weights bounds
    require (stem.tails.all fun tail => outlasts stem.copies profile (seen tail.b) tail.allowances)
      "no mass outlasts some tail"
    pure []
  | .place d => do
    require (d ∣ stem.grid.value ∧ d ≠ 1 ∧ uses placed d < stem.copies ∧ placed.length < 32)
      "this modulus cannot be placed"
    let children := children stem.grid placed d
    require (children ≠ []) "nothing is left to cover"
    pure (children.map (placed ++ [·]))

def checkSteps (stem : Stem) (number : Nat) : List Stem.Step → List (List Class) → Except String Unit
  | [], waiting => require (waiting = []) "the steps end before the cases do"
  | _ :: _, [] => .error s!"no case is left, at step {number}"
  | step :: steps, placed :: waiting =>
    match checkStep stem placed step with
    | .ok cases => checkSteps stem (number + 1) steps (cases ++ waiting)
    | .error reason => .error s!"{reason}, at step {number}"

/-- The instance of a stem with one of its tails. -/
def instanceWith (stem : Stem) (tail : Stem.Tail) : Instance :=
  .plain stem.copies ((stem.b ++ tail.b).mergeSort (·.1 ≤ ·.1))

def check (stem : Stem) : Except String Unit := do
  require (0 < stem.copies ∧ stem.copies < 2 ^ 16 ∧ stem.grid.value < 2 ^ 16 ∧ stem.grid.tau ≤ 32)
    "a stem is past the limits"
  require (stem.b.isValid ∧ stem.grid.isValid ∧ ∀ tail ∈ stem.tails, tail.b.isValid) "a factorisation is malformed"
  require (stem.b.value = stem.grid.value * (beyond stem).value ∧ stem.b.length = stem.grid.length)
    "a grid must divide its stem, and have each of its primes"
  require (∀ tail ∈ stem.tails, ∀ y ∈ tail.b, y.1 < 2 ^ 16 ∧ ∀ x ∈ stem.grid ++ beyond stem, x.1 ≠ y.1)
    "a tail has a prime of its stem, or one past the limit"
  checkSteps stem 1 stem.steps [[]]

/-- Adds to each exponent that the check takes to have no end. -/
def raised (more : Nat) (powers : Factors) : Factors := powers.map fun x => (x.1, if 4 < x.2 then x.2 + more else x.2)

/-- The stem times a tail, with those exponents raised. -/
def refutedAt (more : Nat) (stem : Stem) (tail : Stem.Tail) : Nat :=
  stem.grid.value * (raised more (beyond stem)).value * (raised more tail.b).value

variable {stem : Stem} {tail : Stem.Tail} {t n more : Nat} {placed : List Class} {f g : Factors}

theorem seen_raised : seen (raised more f) = seen f := by
  simp only [seen, raised, List.map_map]
  exact List.map_congr_left (by grind)

theorem raised_valid (valid : f.Valid) : (raised more f).Valid :=
  ⟨List.pairwise_map.2 valid.1,
    List.forall_mem_map.2 fun x hx => ⟨(valid.2 x hx).1, by have := (valid.2 x hx).2; grind⟩⟩

theorem value_pos (primes : ∀ x ∈ f, IsPrime x.1) : 0 < f.value := by
  induction f with
  | nil => simp
  | cons x f ih =>
    rw [List.forall_mem_cons] at primes
    exact Nat.mul_pos (Nat.pow_pos primes.1.pos) (ih primes.2)

theorem coprime_value (primes : ∀ x ∈ f, IsPrime x.1) (valid : g.Valid) (apart : ∀ x ∈ f, ∀ y ∈ g, x.1 ≠ y.1) :
    Nat.Coprime f.value g.value := by
  induction f with
  | nil => simp
  | cons x f ih =>
    rw [List.forall_mem_cons] at primes apart
    refine ((primes.1.coprime fun divides => ?_).pow_left _).mul_left (ih primes.2 apart.2)
    exact ((valid.prime_dvd primes.1).1 divides).elim fun _ listed => apart.1 _ listed rfl

/-- Sand lies on uncovered residues, so a case with a profile starts no cover. -/
theorem not_completes {profile : Excesses} (h : profile.Holds t n placed) : ¬ Completes t n placed := by
  intro ⟨rest, within, proper, covers⟩
  obtain ⟨rooms, kept, hasProfile⟩ := h
  obtain ⟨grains, sand⟩ := hasProfile _ within proper (List.prefix_append ..)
  obtain ⟨x, member⟩ := List.exists_mem_of_length_pos (sand.length ▸ kept)
  exact Nat.ne_of_gt (List.countP_pos_iff.2 (covered_iff.1 (covers x))) (sand.uncovered x member)

/-- If each step passes the covers of its case on to the cases that it makes, no waiting case has one. -/
theorem checkSteps_sound {steps : List Stem.Step} {waiting : List (List Class)} {number : Nat} {P : List Class → Prop}
    (accepted : checkSteps stem number steps waiting = .ok ())
    (passes : ∀ placed step cases, checkStep stem placed step = .ok cases → P placed → ∃ next ∈ cases, P next) :
    ∀ placed ∈ waiting, ¬ P placed := by
  fun_induction checkSteps stem number steps waiting with
  | case1 => simp_all
  | case3 _ step _ placed _ cases checked ih => have := passes placed step cases checked; grind
  | _ => contradiction

/-- **A stem that passes refutes each of its tails**, at any exponents where it saw no end. -/
theorem check_sound (accepted : check stem = .ok ()) (listed : tail ∈ stem.tails) (more : Nat) :
    0 < refutedAt more stem tail ∧ ¬ Solvable (refutedAt more stem tail) (copiesFrom 2 stem.copies) 0 := by
  simp only [check, bind_ok, require_ok, exists_unit] at accepted
  obtain ⟨-, ⟨own, grid, tails⟩, -, apart, steps⟩ := accepted
  have grid := Factors.isValid_sound grid
  have valid := raised_valid (more := more) (Factors.isValid_sound (tails tail listed))
  have primes : ∀ x ∈ raised more (beyond stem), IsPrime x.1 :=
    List.forall_mem_map.2 (List.forall_mem_map.2 (Factors.isValid_sound own).primes)
  have coprime := coprime_value (List.forall_mem_append.2 ⟨grid.primes, primes⟩) valid fun x hx =>
    List.forall_mem_map.2 fun y hy => by
      have := (apart tail listed y hy).2
      simp only [raised, List.mem_append, List.mem_map] at hx this
      grind
  rw [Factors.value_append] at coprime
  have stemPos := Nat.mul_pos grid.value_pos (value_pos primes)
  have pos : 0 < refutedAt more stem tail := Nat.mul_pos stemPos valid.value_pos
  refine ⟨pos, fun ⟨system, divide, few, full⟩ => ?_⟩
  refine checkSteps_sound (P := fun placed => (∀ c ∈ placed, c.modulus ∣ stem.grid.value) ∧
    Completes stem.copies (refutedAt more stem tail) placed) steps ?_ [] (by simp) ⟨by simp, system,
      ⟨divide, fun d => Nat.le_trans (few d) (by grind [copiesFrom])⟩,
      fun c hc same => Nat.not_le.2 (uses_pos (classes := system) hc) (same ▸ few 1),
      (missed_eq_zero pos divide).1 (Nat.le_zero.1 full)⟩
  rintro placed (⟨weights, bounds⟩ | d) cases checked ⟨low, completes⟩ <;>
    simp only [checkStep, bind_ok, require_ok, exists_unit, pure_ok, List.all_eq_true] at checked
  · obtain ⟨profile, leaf, lasts, -⟩ := checked
    have lasts := lasts tail listed
    rw [← seen_raised (more := more)] at leaf lasts
    obtain ⟨_, holds⟩ := outlasts_sound lasts (leafProfile_sound leaf grid primes (value_pos primes) low)
      (fun c hc => Nat.dvd_mul_right_of_dvd (low c hc) _) stemPos valid coprime
    exact absurd completes (not_completes holds)
  · obtain ⟨⟨divides, proper, spare, -⟩, left, rfl⟩ := checked
    obtain ⟨c, child, next⟩ := completes.place grid pos (Nat.dvd_mul_right_of_dvd (Nat.dvd_mul_right ..) _)
      low divides proper spare left
    obtain ⟨r, -, rfl⟩ := List.mem_map.1 (List.mem_filter.1 child).1
    exact ⟨_, List.mem_map_of_mem child, List.forall_mem_append.2 ⟨low, by simpa⟩, next⟩

end Coverlab.Stems
