/-!
# Primes, factorisations and divisors
-/

namespace Coverlab

def IsPrime (p : Nat) : Prop := 2 ≤ p ∧ ∀ d, d ∣ p → d = 1 ∨ d = p

namespace IsPrime

variable {p q n m d e : Nat}

theorem two_le (hp : IsPrime p) : 2 ≤ p := hp.1

theorem pos (hp : IsPrime p) : 0 < p := by have := hp.1; omega

theorem coprime (hp : IsPrime p) (h : ¬ p ∣ n) : Nat.Coprime p n :=
  (hp.2 _ (Nat.gcd_dvd_left p n)).resolve_right fun same => h (same ▸ Nat.gcd_dvd_right p n)

theorem dvd_mul (hp : IsPrime p) (h : p ∣ n * m) : p ∣ n ∨ p ∣ m :=
  Decidable.or_iff_not_imp_left.2 fun no => (hp.coprime no).dvd_of_dvd_mul_left h

theorem not_dvd_one (hp : IsPrime p) : ¬ p ∣ 1 := by have := hp.1; simp; omega

theorem dvd_of_dvd_pow (hp : IsPrime p) (h : p ∣ n ^ e) : p ∣ n := by
  induction e with
  | zero => exact absurd h hp.not_dvd_one
  | succ e ih => exact (hp.dvd_mul h).elim ih id

theorem eq_of_dvd (hp : IsPrime p) (hq : IsPrime q) (h : p ∣ q) : p = q :=
  (hq.2 p h).resolve_left (by have := hp.1; omega)

/-- The divisors of `p ^ e * n`. -/
theorem dvd_pow_mul (hp : IsPrime p) (h : d ∣ p ^ e * n) : ∃ i ≤ e, ∃ m, m ∣ n ∧ d = p ^ i * m := by
  induction e generalizing d with
  | zero => exact ⟨0, Nat.le_refl 0, d, by simpa using h, by simp⟩
  | succ e ih =>
    rw [Nat.pow_succ', Nat.mul_assoc] at h
    by_cases has : p ∣ d
    · obtain ⟨d, rfl⟩ := has
      obtain ⟨i, hi, m, hm, rfl⟩ := ih (Nat.dvd_of_mul_dvd_mul_left hp.pos h)
      exact ⟨i + 1, by omega, m, hm, by rw [Nat.pow_succ', Nat.mul_assoc]⟩
    · obtain ⟨i, hi, rest⟩ := ih ((hp.coprime has).symm.dvd_of_dvd_mul_left h)
      exact ⟨i, by omega, rest⟩

/-- The power of `p` in a number is unique. -/
theorem pow_mul_inj (hp : IsPrime p) {i j : Nat} (hn : ¬ p ∣ n) (hm : ¬ p ∣ m)
    (same : p ^ i * n = p ^ j * m) : i = j ∧ n = m := by
  induction i generalizing j with
  | zero =>
    cases j with
    | zero => simpa using same
    | succ j => exact absurd ⟨p ^ j * m, by grind⟩ hn
  | succ i ih =>
    cases j with
    | zero => exact absurd ⟨p ^ i * n, by grind⟩ hm
    | succ j =>
      simp only [Nat.pow_succ', Nat.mul_assoc] at same
      simpa using ih (Nat.eq_of_mul_eq_mul_left hp.pos same)

end IsPrime

theorem exists_prime_dvd {n : Nat} (h : 2 ≤ n) : ∃ p, IsPrime p ∧ p ∣ n := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    by_cases prime : ∀ d, d ∣ n → d = 1 ∨ d = n
    · exact ⟨n, ⟨h, prime⟩, Nat.dvd_refl n⟩
    · obtain ⟨d, hd, proper⟩ : ∃ d, d ∣ n ∧ d ≠ 1 ∧ d ≠ n := by simpa using prime
      have := Nat.le_of_dvd (by omega) hd
      have := Nat.pos_of_dvd_of_pos hd (by omega)
      obtain ⟨p, hp, divides⟩ := ih d (by omega) (by omega)
      exact ⟨p, hp, Nat.dvd_trans divides hd⟩

/-- Pairs of a prime and its exponent. -/
abbrev Factors := List (Nat × Nat)

namespace Factors

/-- The primes increase, and no exponent is 0. -/
def Valid (f : Factors) : Prop :=
  f.Pairwise (fun x y => x.1 < y.1) ∧ ∀ x ∈ f, IsPrime x.1 ∧ 0 < x.2

def value : Factors → Nat
  | [] => 1
  | (p, e) :: rest => p ^ e * value rest

/-- The number of divisors. -/
def tau : Factors → Nat
  | [] => 1
  | (_, e) :: rest => (e + 1) * tau rest

/-- Each divisor once, but not in increasing order. -/
def divisors : Factors → List Nat
  | [] => [1]
  | (p, e) :: rest =>
    let others := divisors rest
    (List.range (e + 1)).flatMap fun i => others.map (p ^ i * ·)

variable {f g : Factors} {p e d : Nat}

@[simp] theorem value_nil : value [] = 1 := rfl

@[simp] theorem value_cons : value ((p, e) :: f) = p ^ e * f.value := rfl

@[simp] theorem tau_nil : tau [] = 1 := rfl

@[simp] theorem tau_cons : tau ((p, e) :: f) = (e + 1) * f.tau := rfl

@[simp] theorem value_append : value (f ++ g) = f.value * g.value := by
  induction f with
  | nil => simp
  | cons x f ih => simp [value, ih, Nat.mul_assoc]

@[simp] theorem tau_append : tau (f ++ g) = f.tau * g.tau := by
  induction f with
  | nil => simp
  | cons x f ih => simp [tau, ih, Nat.mul_assoc]

@[simp] theorem valid_nil : Valid [] := by simp [Valid]

theorem valid_cons : Valid ((p, e) :: f) ↔ IsPrime p ∧ 0 < e ∧ (∀ x ∈ f, p < x.1) ∧ f.Valid := by
  simp only [Valid, List.pairwise_cons, List.forall_mem_cons]
  grind

theorem valid_append : Valid (f ++ g) ↔ f.Valid ∧ g.Valid ∧ ∀ x ∈ f, ∀ y ∈ g, x.1 < y.1 := by
  simp only [Valid, List.pairwise_append, List.forall_mem_append]
  grind

theorem Valid.sublist (h : g.Valid) (sub : f.Sublist g) : f.Valid :=
  ⟨h.1.sublist sub, fun x hx => h.2 x (sub.subset hx)⟩

theorem Valid.tail {x : Nat × Nat} (h : Valid (x :: f)) : f.Valid := (valid_cons.1 h).2.2.2

theorem Valid.prime (h : Valid ((p, e) :: f)) : IsPrime p := (valid_cons.1 h).1

theorem Valid.primes (h : f.Valid) : ∀ x ∈ f, IsPrime x.1 := fun x hx => (h.2 x hx).1

theorem Valid.value_pos (h : f.Valid) : 0 < f.value := by
  induction f with
  | nil => simp
  | cons x f ih => exact Nat.mul_pos (Nat.pow_pos h.prime.pos) (ih h.tail)

theorem pow_dvd_value (h : (p, e) ∈ f) : p ^ e ∣ f.value := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem h
  exact ⟨value before * value after, by simp; grind⟩

/-- The primes of the value are those in the list. -/
theorem Valid.prime_dvd (h : f.Valid) (hp : IsPrime p) : p ∣ f.value ↔ ∃ e, (p, e) ∈ f := by
  constructor
  · intro divides
    induction f with
    | nil => exact absurd divides hp.not_dvd_one
    | cons x f ih =>
      rcases hp.dvd_mul divides with here | later
      · exact ⟨x.2, by simp [hp.eq_of_dvd h.prime (hp.dvd_of_dvd_pow here)]⟩
      · exact (ih h.tail later).imp fun _ => List.mem_cons_of_mem x
  · rintro ⟨e, he⟩
    exact Nat.dvd_of_pow_dvd (h.2 _ he).2 (pow_dvd_value he)

theorem Valid.not_dvd (h : Valid ((p, e) :: f)) : ¬ p ∣ f.value := fun divides =>
  let ⟨_, he⟩ := (h.tail.prime_dvd h.prime).1 divides
  Nat.lt_irrefl p ((valid_cons.1 h).2.2.1 _ he)

theorem Valid.coprime (h : Valid ((p, e) :: f)) : Nat.Coprime (p ^ e) f.value :=
  (h.prime.coprime h.not_dvd).pow_left e

theorem Valid.coprime_append (h : Valid (f ++ g)) : Nat.Coprime f.value g.value := by
  induction f with
  | nil => simp
  | cons x f ih =>
    have head : Nat.Coprime (x.1 ^ x.2) (value (f ++ g)) := Valid.coprime h
    rw [value_append] at head
    exact Nat.Coprime.mul_left head.coprime_mul_left_right (ih (Valid.tail h))

@[simp] theorem length_divisors : f.divisors.length = f.tau := by
  induction f with
  | nil => rfl
  | cons x f ih => simp [divisors, tau, ih, List.map_const']

/-- The primes need not be in order here. -/
theorem mem_divisors (primes : ∀ x ∈ f, IsPrime x.1) : d ∈ f.divisors ↔ d ∣ f.value := by
  induction f generalizing d with
  | nil => simp [divisors]
  | cons x f ih =>
    rw [List.forall_mem_cons] at primes
    simp only [divisors, value, List.mem_flatMap, List.mem_range, List.mem_map, ih primes.2]
    constructor
    · rintro ⟨i, hi, m, hm, rfl⟩
      exact Nat.mul_dvd_mul (Nat.pow_dvd_pow _ (by omega)) hm
    · intro divides
      obtain ⟨i, hi, m, hm, same⟩ := primes.1.dvd_pow_mul divides
      exact ⟨i, by omega, m, hm, same.symm⟩

theorem Valid.mem_divisors (h : f.Valid) : d ∈ f.divisors ↔ d ∣ f.value := Factors.mem_divisors h.primes

end Factors

end Coverlab
