import Coverlab.Census.OddNumbers
import Coverlab.Stems.Cases

/-!
# What stems prove

A fact for each tail, and how many primes an odd covering number needs.
-/

namespace Coverlab.Stems

open Census

def facts (stems : List Stem) : List Fact :=
  stems.flatMap fun stem => stem.tails.map fun tail => ⟨instanceWith stem tail, false⟩

def checkAll (stems : List Stem) : Except String Unit :=
  stems.zipIdx.forM fun (stem, index) => (check stem).mapError (s!"{·}, in stem {index + 1}")

/-- The primes of a stem and a tail whose exponents have no end. -/
def endless (stem : Stem) (tail : Stem.Tail) : List Nat := ((beyond stem ++ tail.b).filter (4 < ·.2)).map (·.1)

def isOddPrime (p : Nat) : Bool := 2 < p && isPrime p

/-- The odd primes, up to the first that is not listed. -/
def upToGap (listed : List Nat) : List Nat :=
  let gap := ((List.range 1000).find? fun p => isOddPrime p && !listed.contains p).getD 0
  (List.range (gap + 1)).filter isOddPrime

/-- An odd covering number has at least this many primes. -/
def primesNeeded (stems : List Stem) : Nat :=
  (stems.flatMap fun stem => stem.tails.map fun tail => (upToGap (endless stem tail)).length).max?.getD 0

variable {stems : List Stem} {stem : Stem} {tail : Stem.Tail} {n : Nat} {f g : Factors}

theorem checkAll_sound (accepted : checkAll stems = .ok ()) : ∀ stem ∈ stems, check stem = .ok () := by
  rw [checkAll] at accepted
  generalize 0 = start at accepted
  induction stems generalizing start with
  | nil => simp
  | cons stem stems ih =>
    obtain ⟨_, first, later⟩ := bind_ok.1 accepted
    refine List.forall_mem_cons.2 ⟨?_, ih _ later⟩
    cases checked : check stem <;> simp_all [Except.mapError]

theorem value_perm (h : f.Perm g) : f.value = g.value := by
  induction h <;> grind [Factors.value]

theorem facts_hold (accepted : checkAll stems = .ok ()) : ∀ fact ∈ facts stems, fact.Holds := by
  simp only [facts, List.forall_mem_flatMap, List.forall_mem_map]
  intro stem member tail listed
  have accepted := checkAll_sound accepted stem member
  have refuted := (check_sound accepted listed 0).2
  simp only [check, bind_ok, require_ok, exists_unit] at accepted
  obtain ⟨⟨copies, -⟩, ⟨own, -, tails⟩, ⟨whole, -⟩, apart, -⟩ := accepted
  have own := Factors.isValid_sound own
  have later := Factors.isValid_sound (tails tail listed)
  have perm := List.mergeSort_perm (stem.b ++ tail.b) (·.1 ≤ ·.1)
  have distinct : (stem.b ++ tail.b).Pairwise (·.1 ≠ ·.1) := List.pairwise_append.2
    ⟨own.1.imp Nat.ne_of_lt, later.1.imp Nat.ne_of_lt, fun x hx y hy =>
      (apart tail listed y hy).2 (x.1, x.2 - (stem.grid.lookup x.1).getD 0)
        (List.mem_append_right _ (List.mem_map.2 ⟨x, hx, rfl⟩))⟩
  have sorted := List.pairwise_mergeSort (le := fun x y : Nat × Nat => x.1 ≤ y.1)
    (by grind) (by grind) (stem.b ++ tail.b)
  refine ⟨⟨⟨(sorted.and (perm.symm.pairwise distinct Ne.symm)).imp (by grind), fun x hx =>
    List.forall_mem_append.2 ⟨own.2, later.2⟩ x (perm.mem_iff.1 hx)⟩, Nat.le_refl 2, copies⟩, iff_of_false ?_ nofun⟩
  rw [instanceWith, Instance.solvable_plain, value_perm perm, Factors.value_append, whole]
  simpa [refutedAt, raised] using refuted

/-- A number divides `m`, if each of its primes does so to a power as high as the number. -/
theorem dvd_of_powers {m : Nat} (valid : f.Valid) (small : f.value ≤ n) (powers : ∀ x ∈ f, x.1 ^ n ∣ m) :
    f.value ∣ m := by
  induction f with
  | nil => exact Nat.one_dvd m
  | cons x f ih =>
    rw [List.forall_mem_cons] at powers
    have first := Nat.le_trans (Nat.le_mul_of_pos_right _ valid.tail.value_pos) small
    have rest := Nat.le_trans (Nat.le_mul_of_pos_left _ (Nat.pow_pos valid.prime.pos)) small
    have := Nat.lt_pow_self (n := x.2) valid.prime.two_le
    exact (Factors.Valid.coprime valid).mul_dvd_of_dvd_of_dvd (Nat.dvd_trans (Nat.pow_dvd_pow _ (by omega)) powers.1)
      (ih valid.tail rest powers.2)

/-- No covering number is made of endless primes alone. -/
theorem exists_other_prime (accepted : check stem = .ok ()) (listed : tail ∈ stem.tails)
    (covering : CoveringNumber 2 n) :
    ∃ p, IsPrime p ∧ p ∣ n ∧ p ∉ endless stem tail := Classical.byContradiction fun none => by
  obtain ⟨pos, refuted⟩ := check_sound accepted listed n
  have copies : 0 < stem.copies := by
    simp only [check, bind_ok, require_ok, exists_unit] at accepted
    exact accepted.1.1
  obtain ⟨f, valid, same⟩ := exists_factors covering.1
  have divides : f.value ∣ refutedAt n stem tail := dvd_of_powers valid (Nat.le_of_eq same) fun x hx => by
    have prime := valid.primes x hx
    have member : x.1 ∈ endless stem tail := Decidable.byContradiction fun other =>
      none ⟨_, prime, same ▸ (valid.prime_dvd prime).2 ⟨x.2, hx⟩, other⟩
    obtain ⟨y, hy, same⟩ := List.mem_map.1 member
    obtain ⟨hy, deep⟩ := List.mem_filter.1 hy
    rw [refutedAt, Nat.mul_assoc, ← Factors.value_append, raised, raised, ← List.map_append]
    refine Nat.dvd_mul_left_of_dvd (Nat.dvd_trans (Nat.pow_dvd_pow _ (Nat.le_add_left n y.2)) ?_) _
    exact Factors.pow_dvd_value (List.mem_map.2 ⟨y, hy, by rw [if_pos (of_decide_eq_true deep), same]⟩)
  exact refuted ((coveringNumber_iff.1 (covering.of_dvd (same ▸ divides) pos)).2.mono
    (by grind [copiesFrom]) (Nat.le_refl 0))

/-- Close the gaps in the primes of an odd covering number. Its primes then run past the endless ones. -/
theorem oddPrimes_of_check (accepted : check stem = .ok ()) (listed : tail ∈ stem.tails) :
    (Claim.oddPrimes (upToGap (endless stem tail)).length).Holds := by
  intro n
  induction n using Nat.strongRecOn with
  | _ n ih =>
    intro odd covering
    by_cases consecutive : Consecutive n
    · obtain ⟨p, prime, divides, other⟩ := exists_other_prime accepted listed covering
      have large : 2 < p := by have := odd_of_dvd odd divides; have := prime.two_le; omega
      refine ⟨upToGap (endless stem tail), List.nodup_range.filter _, rfl, fun q member => ?_⟩
      simp only [upToGap, List.mem_filter, List.mem_range, isOddPrime, Bool.and_eq_true, isPrime_iff,
        decide_eq_true_eq] at member
      have low : q ≤ p := Nat.le_of_not_lt fun above => by
        generalize found : List.find? _ _ = gap at member
        cases gap with
        | none => grind
        | some gap =>
          have := (List.find?_range_eq_some.1 found).2.2 p (by grind)
          simp [isPrime_iff.2 prime, large, other] at this
      exact ⟨(Nat.eq_or_lt_of_le low).elim (· ▸ divides)
        (consecutive p q prime member.2.2 member.2.1 · divides), member.2.2⟩
    · obtain ⟨p, q, e, m, rfl, hp, hq, has, free, smaller, parity, moved⟩ := exists_gap covering odd consecutive
      obtain ⟨primes, distinct, many, divide⟩ := ih _ smaller parity moved
      have old r (member : r ∈ primes) (other : r ≠ q) : r ∣ m :=
        have prime : IsPrime r := (divide r member).2
        (prime.dvd_mul (divide r member).1).resolve_left fun power =>
          other (prime.eq_of_dvd hq (prime.dvd_of_dvd_pow power))
      refine ⟨primes.map fun r => if r = q then p else r, List.pairwise_map.2 (distinct.imp_of_mem (by grind)),
        by simpa, List.forall_mem_map.2 fun r member => ?_⟩
      split
      next => exact ⟨has, hp⟩
      next other => exact ⟨Nat.dvd_mul_left_of_dvd (old r member other) _, (divide r member).2⟩

attribute [local irreducible] upToGap in
theorem primesNeeded_sound (accepted : checkAll stems = .ok ()) : (Claim.oddPrimes (primesNeeded stems)).Holds := by
  rw [primesNeeded]
  cases most : List.max? (α := Nat) _ with
  | none => exact fun _ _ _ => ⟨[], by simp⟩
  | some count =>
    obtain ⟨stem, member, counted⟩ := List.mem_flatMap.1 (List.max?_mem most)
    obtain ⟨tail, listed, rfl⟩ := List.mem_map.1 counted
    exact oddPrimes_of_check (checkAll_sound accepted stem member) listed

end Coverlab.Stems
