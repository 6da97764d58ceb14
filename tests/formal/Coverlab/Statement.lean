/-!
# What the verified checker proves

This file imports nothing. It is all that a reader must agree with: `Coverlab.check_sound` proves
`Sound check`. A class is a pair `(r, m)`, and holds the integers `x` with `m ∣ x - r`.
-/

namespace Coverlab

def Covers (system : List (Int × Nat)) : Prop := ∀ x : Int, ∃ c ∈ system, ↑c.2 ∣ x - c.1

/-- The moduli are distinct divisors of `n`, and none is below `least`. -/
def SystemOn (least n : Nat) (system : List (Int × Nat)) : Prop :=
  (system.map (·.2)).Nodup ∧ ∀ c ∈ system, least ≤ c.2 ∧ c.2 ∣ n

/-- With `least = 2`, this says that `n` is a covering number. -/
def CoveringNumber (least n : Nat) : Prop := 0 < n ∧ ∃ s, SystemOn least n s ∧ Covers s

def Primitive (least n : Nat) : Prop :=
  CoveringNumber least n ∧ ∀ d, d ∣ n → CoveringNumber least d → d = n

/-- How many of `0, …, n - 1` lie in no class. -/
def misses (n : Nat) (system : List (Int × Nat)) : Nat :=
  (List.range n).countP fun x : Nat => ∀ c ∈ system, ¬ ↑c.2 ∣ ↑x - c.1

/-- Some classes cover, with no modulus more often than it stands in the list. -/
def CanCover (moduli : List Nat) : Prop :=
  ∃ s, Covers s ∧ ∀ m, (s.map (·.2)).count m ≤ moduli.count m

/-- Some classes, at most `t` for each divisor of `b` above 1, cover. -/
def HasCover (t b : Nat) : Prop :=
  ∃ s, Covers s ∧ (∀ c ∈ s, 1 < c.2 ∧ c.2 ∣ b) ∧ ∀ m, (s.map (·.2)).count m ≤ t

inductive Claim where
  | covering (least n : Nat) | primitive (least n : Nat) | notCovering (least n : Nat)
  | coverage (n missed : Nat) | census (least limit : Nat) (odd : Bool) (table : List Nat)
  | moduli (list : List Nat) (cover : Bool) | instances (yes no : List (Nat × Nat))
  | oddPrimes (count : Nat) | both (first second : Claim)

def Claim.Holds : Claim → Prop
  | covering least n => CoveringNumber least n
  | primitive least n => Primitive least n
  | notCovering least n => ¬ CoveringNumber least n
  | coverage n missed =>
    (∃ s, SystemOn 2 n s ∧ misses n s = missed) ∧ ∀ s, SystemOn 2 n s → missed ≤ misses n s
  | census least limit odd table =>
    (∀ n, n ∈ table ↔ n ≤ limit ∧ (odd → n % 2 = 1) ∧ Primitive least n) ∧
    ∀ n ≤ limit, (odd → n % 2 = 1) → CoveringNumber least n → ∃ d ∈ table, d ∣ n
  | moduli list cover => CanCover list ↔ cover
  | instances yes no => (∀ i ∈ yes, HasCover i.1 i.2) ∧ ∀ i ∈ no, ¬ HasCover i.1 i.2
  | oddPrimes count => ∀ n, n % 2 = 1 → CoveringNumber 2 n → ∃ primes : List Nat,
    primes.Nodup ∧ primes.length = count ∧ ∀ p ∈ primes, p ∣ n ∧ 2 ≤ p ∧ ∀ d, d ∣ p → d = 1 ∨ d = p
  | both first second => first.Holds ∧ second.Holds

/-- If the checker accepts a file and names a claim, then that claim is true. -/
def Sound (check : ByteArray → Except String Claim) : Prop :=
  ∀ file claim, check file = .ok claim → claim.Holds

end Coverlab
