import Coverlab.Trees.States

/-!
# The heading of a tree

Derives the digits, the moduli and the top key from the instance. Nothing is proved about `layOut` or
`topKey`: the checker tests their results with `Layout.Valid` and `Describes`.
-/

namespace Coverlab.Trees

def bitsOf (p : Nat) : Nat := (p - 1).log2 + 1

/-- The digits of the primes, from the bit `shift` on. A key has the starts of its ranges `width` bits
above their lengths. -/
def digitsOf (width shift : Nat) : Factors → List Digit
  | [] => []
  | (p, e) :: rest =>
    let both (length place : Nat) := (2 ^ length - 1) * 2 ^ place * (2 ^ width + 1)
    let digit (depth : Nat) : Digit :=
      let place := shift + depth * bitsOf p
      { prime := p, depth, own := both (bitsOf p) place, earlier := both (depth * bitsOf p) shift,
        startUnit := 2 ^ (place + width), extraUnit := 2 ^ place, shift := place, low := 2 ^ bitsOf p - 1 }
    (List.range e).map digit ++ digitsOf width (shift + e * bitsOf p) rest

/-- Whether a class of the modulus fixes the digit. -/
abbrev Digit.FixedBy (d : Digit) (modulus : Nat) : Prop := d.prime ^ (d.depth + 1) ∣ modulus

def layOut (placed counted : Factors) : Layout :=
  let fibre : Fibre := ⟨counted⟩
  let digits := digitsOf (placed.map fun (p, e) => e * bitsOf p).sum 0 placed
  let modulus (value : Nat) : Modulus :=
    let digits := digits.filter (·.FixedBy value)
    ⟨value, digits, digits.foldl (· ||| ·.own) 0, .of fibre (value.gcd counted.value)⟩
  let moduli := ((Factors.divisors (placed ++ counted)).mergeSort.map modulus).toArray
  let family (value : Nat) : Family moduli.size :=
    let first := modulus value
    ⟨first.digits, first.mask, (List.finRange moduli.size).filter (moduli[·].mask == first.mask)⟩
  { fibre, needAt := fibre.place fibre.primes, digits, count := moduli.size, moduli := ⟨moduli, rfl⟩,
    families := placed.divisors.map family }

/-- How many values of a digit the classes modulo its prime take. -/
def Digit.taken (d : Digit) (inst : Instance) : Nat := if d.depth = 0 then inst.allowed d.prime else 0

def topKey (inst : Instance) (digits : List Digit) : Nat :=
  digits.foldl (fun key d => d.setRange key (d.taken inst) (d.prime - 1 - d.taken inst)) 0

/-- The layout and the key are those of the instance, with the primes `placed` not counted. -/
structure Describes (inst : Instance) (placed : Factors) (r : Layout) (key : Nat) : Prop where
  split : placed ++ r.fibre.factors = inst.factors
  digits : ∀ d ∈ r.digits, ∃ x ∈ placed, x.1 = d.prime ∧ d.depth < x.2
  distinct : ∀ d ∈ r.digits, ∀ e ∈ r.digits, e.prime = d.prime → e.depth = d.depth → e = d
  ranges : ∀ d ∈ r.digits, d.extra key + d.taken inst < d.prime
  divisors : ∀ value ∈ inst.factors.divisors, ∃ m, (r.modulus m).value = value
  fixed : ∀ m, (r.modulus m).digits = r.digits.filter (·.FixedBy (r.modulus m).value)
  parts : ∀ m, (r.modulus m).part.modulus = (r.modulus m).value.gcd r.fibre.factors.value

instance {inst placed r key} : Decidable (Describes inst placed r key) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e, f, g⟩ => Describes.mk a b c d e f g,
      fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩⟩

end Coverlab.Trees
