import Coverlab.Census.Candidates
import Coverlab.Census.OddNumbers

/-!
# The census lemma

Every primitive covering number in the range is a candidate.
-/

namespace Coverlab.Census

open Factors

variable {range : Range} {odd : Bool} {least tau room start p e : Nat} {a v n : Factors}

theorem le_log (base : 2 ≤ p) (fits : p ^ e ≤ room) : e ≤ log p room := by
  induction e generalizing room with
  | zero => omega
  | succ e ih =>
    have lower : p ^ e ≤ room / p := (Nat.le_div_iff_mul_le (by omega)).2 fits
    have : p ≤ room := Nat.le_trans (Nat.le_self_pow (by omega) p) fits
    rw [log, dif_pos ⟨base, this⟩]
    exact Nat.succ_le_succ (ih lower)

/-- Each prime factor, counted with repeats, at most doubles the number of divisors. -/
theorem tau_le (base : 2 ≤ p) (large : ∀ x ∈ v, p ≤ x.1) (fits : v.value ≤ room) :
    v.tau ≤ 2 ^ log p room := by
  have count : ∃ k, v.tau ≤ 2 ^ k ∧ p ^ k ≤ v.value := by
    clear fits
    induction v with
    | nil => exact ⟨0, by simp⟩
    | cons x v ih =>
      rw [List.forall_mem_cons] at large
      obtain ⟨k, few, small⟩ := ih large.2
      refine ⟨x.2 + k, ?_, ?_⟩ <;> rw [Nat.pow_add]
      · exact Nat.mul_le_mul Nat.lt_two_pow_self few
      · exact Nat.mul_le_mul (Nat.pow_le_pow_left large.1 _) small
  obtain ⟨k, few, small⟩ := count
  exact Nat.le_trans few (Nat.pow_le_pow_right (by omega) (le_log base (Nat.le_trans small fits)))

theorem length_lt_value (valid : n.Valid) : n.length < n.value := by
  induction n with
  | nil => simp
  | cons x n ih =>
    obtain ⟨prime, pos, -, rest⟩ := valid_cons.1 valid
    have := Nat.mul_le_mul (Nat.le_trans prime.two_le (Nat.le_self_pow (Nat.ne_of_gt pos) _)) (ih rest)
    simp only [List.length_cons, value]
    omega

theorem mem_nextPrimes (prime : IsPrime p) (later : start ≤ p) (fits : p ≤ room)
    (useful : ∀ q, start ≤ q → q ≤ p → q ≤ tau * 2 ^ log q (room / q))
    (next : odd → ∀ q, IsPrime q → start ≤ q → p ≤ q) : p ∈ nextPrimes odd tau room start := by
  fun_induction nextPrimes odd tau room start with
  | case1 start _ _ ih => exact ih (by grind [isPrime_iff]) (by grind) (by grind)
  | case2 start => grind [isPrime_iff]
  | case3 start _ _ _ ih => grind
  | case4 start stop => exact absurd ⟨by omega, useful start (Nat.le_refl _) later⟩ stop

/-- Each `n / p` is a proper divisor, and is listed by its factorisation. -/
theorem proper_of_mem_justBelow (h : a ∈ justBelow n) (valid : n.Valid) :
    a.Valid ∧ (∀ q, (∀ x ∈ n, q < x.1) → ∀ x ∈ a, q < x.1) ∧ ∃ p, 2 ≤ p ∧ n.value = a.value * p := by
  induction n generalizing a with
  | nil => contradiction
  | cons x n ih =>
    obtain ⟨p, e⟩ := x
    obtain ⟨prime, pos, below, rest⟩ := valid_cons.1 valid
    simp only [justBelow, List.mem_cons, List.mem_map] at h
    obtain rfl | ⟨a, h, rfl⟩ := h
    · obtain ⟨e, rfl⟩ := Nat.exists_eq_add_one.2 pos
      split
      · exact ⟨rest, by grind, p, prime.two_le, by simp [show e = 0 by omega, Nat.mul_comm]⟩
      · exact ⟨valid_cons.2 ⟨prime, by omega, below, rest⟩, by simp only [List.forall_mem_cons]; grind, p, prime.two_le,
          by simp [Nat.pow_succ, Nat.mul_right_comm]⟩
    · obtain ⟨valid, primes, q, large, same⟩ := ih h rest
      exact ⟨valid_cons.2 ⟨prime, pos, primes p below, valid⟩,
        by simp only [List.forall_mem_cons]; exact fun q h => ⟨h.1, primes q h.2⟩,
        q, large, by simp [same, Nat.mul_assoc]⟩

theorem covering_of_isEasy (easy : range.isEasy a) (valid : a.Valid) : CoveringNumber range.least a.value := by
  simp only [Range.isEasy, Bool.and_eq_true, beq_iff_eq] at easy
  exact easy.1 ▸ easy_sound easy.2 valid

/-- No proper divisor of a primitive covering number is covering. -/
theorem not_covering_of_primitive {d k : Nat} (primitive : Primitive least (d * k)) (proper : 2 ≤ k) :
    ¬ CoveringNumber least d := fun covering => by
  have := primitive.2 d (Nat.dvd_mul_right d k) covering
  have := Nat.mul_le_mul_left d proper
  have := covering.1
  omega

/-- Rule 3 keeps a primitive covering number. -/
theorem not_rulesOut (primitive : Primitive range.least n.value) (valid : n.Valid) (two : 2 ≤ range.least) :
    ¬ range.rulesOut n := by
  simp only [Range.rulesOut, Bool.or_eq_true, Bool.and_eq_true, Option.isSome_iff_exists]
  rintro ((⟨x, idle⟩ | ⟨z, bound⟩) | ⟨-, few⟩)
  · obtain ⟨d, divides, proper, covering⟩ := idle_sound idle valid primitive.1
    exact proper (primitive.2 d divides covering)
  · have solvable := (coveringNumber_iff_reduce valid).1 (primitive.1.weaken two)
    rw [reduce_plain] at solvable
    exact Shearer.bound_sound bound (reduce_valid valid).factors (Shearer.bound_pos bound) solvable
  · exact tooFew_sound few valid primitive.1

/-- Rule 1 lets each prime of a primitive covering number pass, and each number below that prime. -/
theorem useful_of_primitive {q : Nat} (primitive : Primitive least (a ++ (p, e) :: v).value)
    (valid : (a ++ (p, e) :: v).Valid) (fits : p ^ e * v.value ≤ room) (two : 2 ≤ q) (le : q ≤ p) :
    q ≤ a.tau * 2 ^ log q (room / q) := by
  obtain ⟨prime, pos, above, -⟩ := valid_cons.1 (valid_append.1 valid).2.1
  have power : p ≤ p ^ e := Nat.le_self_pow (by omega) p
  have kept : p ≤ a.tau * v.tau := Nat.le_of_not_lt fun struck =>
    not_covering_of_primitive (d := (a ++ v).value) (k := p ^ e)
      (by simpa [Nat.mul_assoc, Nat.mul_comm (p ^ e)] using primitive) (by omega)
      (strike_prime a v valid (by simpa using struck) primitive.1)
  have small : v.value ≤ room / q := (Nat.le_div_iff_mul_le (by omega)).2 <|
    Nat.le_trans (Nat.mul_comm .. ▸ Nat.mul_le_mul_right _ (by omega)) fits
  have := Nat.mul_le_mul_left a.tau (tau_le two (fun x hx => by have := above x hx; omega) small)
  omega

/-- Among consecutive primes, none is skipped. -/
theorem next_of_consecutive {q : Nat} (consecutive : Consecutive (a ++ (p, e) :: v).value)
    (valid : (a ++ (p, e) :: v).Valid) (prime : IsPrime q) (odd : 2 < q) (past : ∀ x ∈ a, x.1 < q) :
    p ≤ q := Nat.le_of_not_lt fun skipped => by
  obtain ⟨hp, -, above, -⟩ := valid_cons.1 (valid_append.1 valid).2.1
  have has := consecutive p q hp prime odd skipped ((valid.prime_dvd hp).2 ⟨e, by simp⟩)
  obtain ⟨k, listed⟩ := (valid.prime_dvd prime).1 has
  grind

/-- Prime by prime, the list reaches a primitive covering number. -/
theorem mem_grow {depth : Nat} (two : 2 ≤ range.least) (primitive : Primitive range.least (a ++ v).value)
    (valid : (a ++ v).Valid) (within : (a ++ v).value ≤ range.limit) (deep : v.length < depth)
    (odd : range.odd → 2 < start ∧ Consecutive (a ++ v).value)
    (first : 2 ≤ start) (before : ∀ x ∈ a, x.1 < start) (after : ∀ x ∈ v, start ≤ x.1) :
    a ++ v ∈ range.grow depth start a := by
  induction v generalizing a start depth with
  | nil =>
    obtain ⟨depth, rfl⟩ := Nat.exists_eq_add_one.2 deep
    rw [List.append_nil] at primitive valid ⊢
    have least : ¬ (justBelow a).any range.isEasy := fun some =>
      let ⟨d, below, easy⟩ := List.any_eq_true.1 some
      let ⟨valid, _, _, proper, same⟩ := proper_of_mem_justBelow below valid
      not_covering_of_primitive (same ▸ primitive) proper (covering_of_isEasy easy valid)
    rw [Range.grow]
    split <;> simp [not_rulesOut primitive valid two]
  | cons x v ih =>
    obtain ⟨p, e⟩ := x
    obtain ⟨depth, rfl⟩ := Nat.exists_eq_add_one.2 (Nat.zero_lt_of_lt deep)
    obtain ⟨low, high, ordered⟩ := valid_append.1 valid
    obtain ⟨prime, pos, above, rest⟩ := valid_cons.1 high
    have later : start ≤ p := after (p, e) (by simp)
    have hard : ¬ range.isEasy a := fun easy =>
      not_covering_of_primitive (value_append ▸ primitive)
        (by have := length_lt_value high; simp only [List.length_cons] at this; omega)
        (covering_of_isEasy easy low)
    have fits : p ^ e * value v ≤ range.limit / a.value :=
      (Nat.le_div_iff_mul_le low.value_pos).2 (by simpa [Nat.mul_comm] using within)
    have power := Nat.le_trans (Nat.le_mul_of_pos_right _ rest.value_pos) fits
    have next : p ∈ nextPrimes range.odd a.tau (range.limit / a.value) start :=
      mem_nextPrimes prime later (Nat.le_trans (Nat.le_self_pow (by omega) p) power)
        (fun q _ le => useful_of_primitive primitive valid fits (by omega) le)
        fun isOdd q hq _ => next_of_consecutive (odd isOdd).2 valid hq (by grind) (by grind)
    have exponent : e ∈ List.range' 1 (log p (range.limit / a.value)) :=
      List.mem_range'_1.2 ⟨pos, by have := le_log prime.two_le power; omega⟩
    rw [List.append_cons] at primitive valid within odd ⊢
    have reached := ih (start := p + 1) (depth := depth) primitive valid within (by simpa using deep)
      (fun isOdd => ⟨by have := (odd isOdd).1; omega, (odd isOdd).2⟩) (by omega) (by grind) above
    have multiple := List.mem_flatMap_of_mem next (f := fun p =>
      (List.range' 1 (log p (range.limit / a.value))).flatMap fun e => range.grow depth (p + 1) (a ++ [(p, e)]))
      (List.mem_flatMap_of_mem exponent reached)
    rw [Range.grow, if_neg hard]
    split
    · exact multiple
    · exact List.mem_cons_of_mem _ multiple

/-- **Census lemma.** Every primitive covering number up to the limit is a candidate. In an odd census,
every one that is odd and has consecutive primes is. -/
theorem census_lemma (two : 2 ≤ range.least) (primitive : Primitive range.least n.value) (valid : n.Valid)
    (within : n.value ≤ range.limit) (odd : range.odd → n.value % 2 = 1 ∧ Consecutive n.value) :
    n ∈ range.candidates := by
  refine mem_grow (a := []) two primitive valid within (Nat.lt_of_lt_of_le (length_lt_value valid) within)
    (fun isOdd => ⟨by simp [isOdd], (odd isOdd).2⟩) (by split <;> omega) (by simp) fun x hx => ?_
  have prime := (valid.2 x hx).1
  have := prime.two_le
  split
  next isOdd =>
    have := odd_of_dvd (odd isOdd).1 ((valid.prime_dvd prime).2 ⟨x.2, hx⟩)
    omega
  next => omega

end Coverlab.Census
