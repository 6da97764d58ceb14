import Coverlab.Factors
import Coverlab.Shearer.Ratio

/-!
# Shearer's sum of an instance

"Count the forced overlaps" in `docs/covering-numbers.md` defines `Z` by a sum over sets of primes.
`docs/certificates.md` computes it with no list of sets. This file shows that the two agree.
-/

namespace Coverlab.Shearer

open List

/-- The factor by which primes with the given share sums multiply the part `g j` of `Z`. Each joins
none of the `j` moduli, joins one, or starts its own. So `Z` itself is `growth t shares 0`. -/
def growth (t : Rat) : List Rat → Nat → Rat
  | [], _ => 1
  | η :: rest, j => (1 + j * η) * growth t rest j - t * η * growth t rest (j + 1)

variable {t : Rat} {η φ ψ : Nat → Rat} {P R : List Nat} {p : Nat}

/-- The order of the primes does not matter. -/
theorem growth_perm {shares others : List Rat} (h : shares ~ others) :
    growth t shares = growth t others := by
  induction h with
  | nil => rfl
  | cons _ _ ih => funext j; simp only [growth, ih]
  | swap => funext j; simp only [growth, Rat.natCast_add]; grind
  | trans _ _ first second => rw [first, second]

/-- A term for each set `S` of the primes, with the share `V S`. -/
def subsets (t : Rat) (η : Nat → Rat) : List Nat → List Term
  | [] => [⟨1, t⟩]
  | p :: P => subsets t η P ++ (subsets t η P).map fun u => ⟨p * u.modulus, η p * u.share⟩

theorem subsets_share (ht : 0 ≤ t) (hη : ∀ p ∈ P, 0 ≤ η p) : ∀ u ∈ subsets t η P, 0 ≤ u.share := by
  induction P with
  | nil => simpa [subsets]
  | cons p P ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 hη
    exact forall_mem_append.2 ⟨ih tail, forall_mem_map.2 fun u hu => Rat.mul_nonneg head (ih tail u hu)⟩

/-- The sum, over the sets `S` of the primes, of `V S` times `φ` of their product. -/
def overSubsets (t : Rat) (η : Nat → Rat) : List Nat → (Nat → Rat) → Rat
  | [], φ => t * φ 1
  | p :: P, φ => overSubsets t η P φ + η p * overSubsets t η P fun m => φ (p * m)

theorem overSubsets_eq :
    overSubsets t η P φ = ((subsets t η P).map fun u => u.share * φ u.modulus).sum := by
  induction P generalizing φ with
  | nil => simp [overSubsets, subsets, Rat.add_zero]
  | cons p P ih =>
    simp only [overSubsets, subsets, ih, map_append, sum_append, map_map]
    rw [Rat.mul_comm, sum_map_mul]
    exact congrArg _ (sum_map_congr fun u _ => by simp only [Function.comp]; grind)

theorem overSubsets_linear (a b : Rat) :
    overSubsets t η P (fun m => a * φ m - b * ψ m)
      = a * overSubsets t η P φ - b * overSubsets t η P ψ := by
  induction P generalizing φ ψ with
  | nil => grind [overSubsets]
  | cons p P ih => simp only [overSubsets, ih]; grind

theorem overSubsets_zero : overSubsets t η P (fun _ => 0) = 0 := by
  simp [overSubsets_eq, sum_map_zero]

theorem overSubsets_perm (h : P ~ R) : overSubsets t η P = overSubsets t η R := by
  induction h with
  | nil => rfl
  | cons _ _ ih => funext φ; simp only [overSubsets, ih]
  | swap p q => funext φ; simp only [overSubsets, Nat.mul_left_comm p q]; grind
  | trans _ _ first second => rw [first, second]

/-- Only the products of primes of `P` matter. -/
theorem overSubsets_congr (primes : ∀ p ∈ P, IsPrime p)
    (h : ∀ m, (∀ q, IsPrime q → q ∣ m → q ∈ P) → φ m = ψ m) :
    overSubsets t η P φ = overSubsets t η P ψ := by
  induction P generalizing φ ψ with
  | nil => rw [overSubsets, overSubsets, h 1 fun q prime divides => absurd divides prime.not_dvd_one]
  | cons p P ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 primes
    rw [overSubsets, overSubsets, ih tail fun m hm => h m (by grind),
      ih tail fun m hm => h (p * m) fun q prime divides => ?_]
    have := prime.dvd_mul divides
    have := prime.eq_of_dvd head
    grind

/-- Primes on whose multiples `φ` is 0 can be left out. -/
theorem overSubsets_sublist (nodup : P.Nodup) (sub : R <+ P)
    (zero : ∀ q ∈ P, q ∉ R → ∀ m, q ∣ m → φ m = 0) : overSubsets t η P φ = overSubsets t η R φ := by
  induction sub generalizing φ with
  | slnil => rfl
  | @cons R P p sub ih =>
    have out : p ∉ R := fun h => (nodup_cons.1 nodup).1 (sub.subset h)
    simp only [overSubsets, zero p mem_cons_self out _ (Nat.dvd_mul_right p _), overSubsets_zero]
    rw [ih nodup.of_cons (by grind), Rat.mul_zero, Rat.add_zero]
  | @cons_cons R P p sub ih =>
    rw [overSubsets, overSubsets, ih nodup.of_cons (by grind), ih nodup.of_cons]
    exact fun q hq out m divides => zero q (by grind) (by grind) _ (Nat.dvd_mul_left_of_dvd divides p)

theorem without_prime_mul (primes : ∀ q ∈ R, IsPrime q) (hp : IsPrime p) (out : p ∉ R) (m : Nat) :
    without (p :: R) (p * m) = without R m := by
  rw [without, filter_cons_of_neg (by simp [Nat.dvd_mul_right])]
  refine filter_congr fun q hq => ?_
  have := (primes q hq).dvd_mul (n := p) (m := m)
  have := (primes q hq).eq_of_dvd hp
  have := Nat.dvd_mul_left_of_dvd (a := q) (b := m) (c := p)
  grind

/-- One more modulus takes any set of the primes, and leaves the rest to the others. -/
theorem growth_succ (nodup : R.Nodup) (primes : ∀ q ∈ R, IsPrime q) (j : Nat) :
    overSubsets t η R (fun m => growth t ((without R m).map η) j)
      = t * growth t (R.map η) (j + 1) := by
  induction R generalizing j with
  | nil => rfl
  | cons p R ih =>
    obtain ⟨prime, primes⟩ := forall_mem_cons.1 primes
    obtain ⟨out, nodup⟩ := nodup_cons.1 nodup
    simp only [overSubsets, without_prime_mul primes prime out]
    rw [overSubsets_congr primes (ψ := fun m => (1 + j * η p) * growth t ((without R m).map η) j
      - t * η p * growth t ((without R m).map η) (j + 1)) fun m hm => ?_]
    · simp only [overSubsets_linear, ih nodup primes, map_cons, growth, Rat.natCast_add]
      grind
    · rw [without, filter_cons_of_pos (by grind)]
      rfl

theorem loss_subsets (Z : List Nat → Rat) : loss P (subsets t η P) Z R p
    = overSubsets t η P fun m => if p ∣ m ∧ Within P R m then Z (without R m) else 0 := by
  rw [overSubsets_eq]
  exact sum_map_congr fun u _ => by split <;> simp

/-- The sum that `growth` gives follows Shearer's recurrence. -/
theorem growth_obeys (nodup : P.Nodup) (primes : ∀ q ∈ P, IsPrime q) :
    Obeys P (subsets t η P) fun R => growth t (R.map η) 0 := by
  intro R sub p hp
  let rest := R.filter (· != p)
  have perm : R ~ p :: rest := by
    simpa only [(nodup.sublist sub).erase_eq_filter] using perm_cons_erase hp
  have inside : rest <+ P := filter_sublist.trans sub
  have restPrimes (q) (hq : q ∈ rest) := primes q (inside.subset hq)
  have prime := primes p (sub.subset hp)
  have out : p ∉ rest := by simp [rest]
  have : loss P (subsets t η P) (fun R => growth t (R.map η) 0) R p
      = η p * (t * growth t (rest.map η) 1) := by
    rw [loss_subsets, overSubsets_sublist nodup sub (by grind [Within]), overSubsets_perm perm,
      overSubsets, overSubsets_congr restPrimes (ψ := fun _ => 0) (by grind), overSubsets_zero,
      Rat.zero_add, ← growth_succ (nodup.sublist inside) restPrimes]
    refine congrArg _ (overSubsets_congr restPrimes fun m hm => ?_)
    have within : Within P R (p * m) := fun q hq divides => by
      have := (primes q hq).dvd_mul divides
      have := (primes q hq).eq_of_dvd prime
      have := hm q (primes q hq)
      grind
    rw [if_pos ⟨Nat.dvd_mul_right p m, within⟩, ← without_prime_mul restPrimes prime out]
    exact congrFun (growth_perm ((perm.filter _).map η)) 0
  simp only [this, growth_perm (perm.map η), map_cons, growth]
  grind

end Coverlab.Shearer
