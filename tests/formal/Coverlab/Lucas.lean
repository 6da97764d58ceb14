import Coverlab.Primes
import Coverlab.Sums

/-!
# Lucas's test, for primes too large for trial division

If some `a` has the order `n - 1` modulo `n`, then `n` is prime. The search for `a` and for the
factors of `n - 1` is not trusted.
-/

namespace Coverlab

def powMod (a k n : Nat) : Nat :=
  if k = 0 then 1 % n
  else
    let half := powMod a (k / 2) n
    half * half * a ^ (k % 2) % n

/-- Pollard's rho: a divisor of `n`, which is proper with luck. -/
def rho (n c : Nat) : (fuel slow fast : Nat) → Nat
  | 0, _, _ => 1
  | fuel + 1, slow, fast =>
    let step x := (x * x + c) % n
    let (slow, fast) := (step slow, step (step fast))
    let common := Nat.gcd (slow + n - fast) n
    if common = 1 then rho n c fuel slow fast else common

/-- Whether `n`, which is odd, passes Miller and Rabin's test for the primes to 37. -/
def seemsPrime (n : Nat) : Bool :=
  let twos := (List.range (n.log2 + 1)).countP fun i => (n - 1) % 2 ^ (i + 1) = 0
  let odd := (n - 1) / 2 ^ twos
  [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].all fun a =>
    powMod a odd n == 1 || (List.range twos).any fun i => powMod a (odd * 2 ^ i) n == n - 1

/-- What should be the prime factors of `n`, with repeats. -/
def guessFactors : (fuel n : Nat) → List Nat
  | 0, n => [n]
  | fuel + 1, n =>
    let proper d := 1 < d && d < n && n % d == 0
    let divisor := (List.range 64).find? proper <|>
      if n < 64 * 64 || seemsPrime n then none
      else (List.range' 1 20).findSome? fun c => Option.guard proper (rho n c (2 ^ 22) 2 2)
    match divisor with
    | none => [n]
    | some d => guessFactors fuel d ++ guessFactors fuel (n / d)

def hasFullOrder (n : Nat) (primes : List Nat) (a : Nat) : Bool :=
  powMod a (n - 1) n == 1 && primes.all fun q => powMod a ((n - 1) / q) n != 1

/-- It may fail on a prime, but never passes anything else. -/
def provedPrime : (fuel n : Nat) → Bool
  | 0, n => isPrime n
  | fuel + 1, n =>
    if n < 2 ^ 32 then isPrime n
    else seemsPrime n &&
      let primes := guessFactors 128 (n - 1)
      primes.prod == n - 1 && primes.all (provedPrime fuel) && (List.range 2000).any (hasFullOrder n primes)

/-- Whether the primes increase and are prime, and no exponent is 0. -/
def Factors.isValid : Factors → Bool
  | [] => true
  | (p, e) :: rest => provedPrime 64 p && 0 < e && rest.all (p < ·.1) && isValid rest

variable {a k n p : Nat} {primes : List Nat}

theorem powMod_eq : powMod a k n = a ^ k % n := by
  fun_induction powMod a k n with
  | case1 => rfl
  | case2 k _ half ih =>
    conv => rhs; rw [show k = k / 2 + k / 2 + k % 2 by omega, Nat.pow_add, Nat.pow_add]
    rw [show half = _ from ih, Nat.mul_mod, ← Nat.mul_mod (a ^ (k / 2)), ← Nat.mul_mod]

theorem pow_mul_eq_one (large : 1 < n) (one : a ^ k % n = 1) (m : Nat) : a ^ (k * m) % n = 1 := by
  rw [Nat.pow_mul, Nat.pow_mod, one, Nat.one_pow, Nat.mod_eq_of_lt large]

theorem pow_gcd_eq_one (large : 1 < n) {i j : Nat} : a ^ i % n = 1 → a ^ j % n = 1 → a ^ Nat.gcd i j % n = 1 := by
  induction i, j using Nat.gcd.induction with
  | H0 j => simp
  | H1 i j _ ih =>
    intro hi hj
    rw [← Nat.div_add_mod j i, Nat.pow_add, Nat.mul_mod, pow_mul_eq_one large hi, Nat.one_mul, Nat.mod_mod] at hj
    exact Nat.gcd_rec i j ▸ ih hj hi

theorem IsPrime.mem_of_dvd_prod (prime : IsPrime p) (all : ∀ q ∈ primes, IsPrime q) (divides : p ∣ primes.prod) :
    p ∈ primes := by
  induction primes with
  | nil => exact absurd divides prime.not_dvd_one
  | cons q primes ih =>
    rw [List.forall_mem_cons] at all
    exact List.mem_cons.2 ((prime.dvd_mul divides).imp (prime.eq_of_dvd all.1) (ih all.2))

/-- **Lucas's test.** The powers of `a` reach every residue but 0, so each is coprime to `n`. -/
theorem lucas (large : 1 < n) (all : ∀ q ∈ primes, IsPrime q) (product : primes.prod = n - 1)
    (full : hasFullOrder n primes a) : IsPrime n := by
  simp only [hasFullOrder, powMod_eq, Bool.and_eq_true, beq_iff_eq, List.all_eq_true, bne_iff_ne] at full
  obtain ⟨one, others⟩ := full
  have order (k : Nat) (pos : 0 < k) (less : k < n - 1) : a ^ k % n ≠ 1 := fun early => by
    obtain ⟨c, split⟩ := Nat.gcd_dvd_right k (n - 1)
    have := Nat.gcd_le_left (n - 1) pos
    obtain ⟨q, prime, m, rfl⟩ := exists_prime_dvd (n := c) (by rcases c with _ | _ | c <;> omega)
    rw [Nat.mul_left_comm] at split
    refine others q (prime.mem_of_dvd_prod all ⟨_, product.trans split⟩) ?_
    rw [Nat.div_eq_of_eq_mul_right prime.pos split]
    exact pow_mul_eq_one large (pow_gcd_eq_one large early one) m
  have inverse {i j : Nat} (le : j ≤ n - 1) (same : a ^ i % n = a ^ j % n) : a ^ (i + (n - 1 - j)) % n = 1 := by
    rw [Nat.pow_add, Nat.mul_mod, same, ← Nat.mul_mod, ← Nat.pow_add, Nat.add_sub_cancel' le, one]
  have unit {i d : Nat} (le : i ≤ n - 1) (divides : d ∣ n) (power : d ∣ a ^ i % n) : d = 1 := by
    rw [Nat.dvd_mod_iff divides] at power
    exact Nat.dvd_one.1 (one ▸ (Nat.dvd_mod_iff divides).2 (Nat.dvd_trans power (Nat.pow_dvd_pow a le)))
  refine ⟨large, fun d divides => Decidable.or_iff_not_imp_right.2 fun proper => ?_⟩
  let σ i := if i < n - 1 then a ^ i % n else 0
  have distinct {i j : Nat} (less : i < j) (hj : j < n) : σ i ≠ σ j := fun same => by
    simp only [σ, if_pos (show i < n - 1 by omega)] at same
    split at same
    · exact order _ (by omega) (by omega) (inverse (by omega) same)
    · have := unit (i := i) (by omega) (Nat.dvd_refl n) (same ▸ Nat.dvd_zero n)
      omega
  have reached := sum_permute (n := n) (σ := σ) (f := fun x => if x = d then 1 else 0)
    (fun i _ => by have := Nat.mod_lt (a ^ i) (show 0 < n by omega); simp only [σ]; split <;> omega)
    (fun i hi j hj same => by have := @distinct i j; have := @distinct j i; omega)
  rw [sum_ite_eq (Nat.lt_of_le_of_ne (Nat.le_of_dvd (by omega) divides) proper)] at reached
  obtain ⟨i, hi, hit⟩ := sum_pos.1 (Nat.lt_of_lt_of_eq Nat.one_pos reached.symm)
  have := Nat.pos_of_dvd_of_pos divides (by omega)
  have power : a ^ i % n = d := by simp only [σ] at hit; grind
  exact unit (i := i) (by omega) divides (power ▸ Nat.dvd_refl d)

theorem provedPrime_sound {fuel : Nat} (h : provedPrime fuel n) : IsPrime n := by
  induction fuel generalizing n with
  | zero => exact isPrime_iff.1 h
  | succ fuel ih =>
    rw [provedPrime] at h
    split at h
    · exact isPrime_iff.1 h
    simp only [Bool.and_eq_true, beq_iff_eq, List.all_eq_true, List.any_eq_true] at h
    obtain ⟨_, ⟨product, all⟩, a, _, full⟩ := h
    exact lucas (by omega) (fun q hq => ih (all q hq)) product full

theorem Factors.isValid_sound {f : Factors} (h : f.isValid) : f.Valid := by
  induction f with
  | nil => simp
  | cons x f ih =>
    simp only [isValid, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true] at h
    exact valid_cons.2 ⟨provedPrime_sound h.1.1.1, h.1.1.2, h.1.2, ih h.2⟩

end Coverlab
