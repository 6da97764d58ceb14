import Coverlab.Stems.Folding
import Coverlab.Stems.Shares

/-!
# Classes that are finer than the grid

The stem is `g * v`, where `g` is the grid. Each residue modulo `g` spreads its weight evenly over the `v`
residues above it. A class modulo `d * k`, where `d` is its gcd with `g`, then holds at most `1 / k` of
the heaviest class modulo `d`.
-/

namespace Coverlab.Stems

open Profiles

/-- The prime powers of `v` that can follow the divisor `d`: those whose whole power in `g` it has. -/
def deeper (g d : Nat) (v : Factors) : Factors := v.filter fun x => g / d % x.1 != 0

/-- `start * h(v)`, rounded up at each prime. -/
def timesAbundancy (start : Nat) : Factors → Nat
  | [] => start
  | (p, e) :: rest => timesAbundancy (start + divUp (start * (share p e).1) (share p e).2) rest

/-- At least what the classes whose gcd with the grid is `d` hold, if those modulo `d` hold `heaviest`. -/
def deepMass (g d heaviest : Nat) (v : Factors) : Nat :=
  divUp (heaviest * (timesAbundancy unit (deeper g d v) - unit)) unit

def spreadOver (g v : Nat) (weight : Nat → Nat) : List Nat :=
  (List.range g).flatMap fun x => (List.range (weight x)).flatMap fun _ => (List.range v).map (x + g * ·)

variable {g v d k m u : Nat} {weight : Nat → Nat} {classes : List Class} {c : Class} {powers : Factors}

theorem total_spreadOver (f : Nat → Nat) :
    total (spreadOver g v weight) f = sum g fun x => weight x * total ((List.range v).map (x + g * ·)) f := by
  simp only [spreadOver, total_flatMap, total_const, List.length_range]
  exact sum_eq_sum_map.symm

theorem length_spreadOver : (spreadOver g v weight).length = sum g weight * v := by
  simpa [sum_mul] using total_spreadOver (g := g) (v := v) (weight := weight) fun _ => 1

theorem spread_spreadOver (light : sum g weight ≤ m) : Spread (spreadOver g v weight) (g * v) m := fun r => by
  rw [countP_eq_total, total_spreadOver]
  refine Nat.le_trans (sum_le_sum fun x hx => ?_) light
  rw [← countP_eq_total]
  exact Nat.le_trans (Nat.mul_le_mul_left _ (spread_children hx r)) (Nat.le_of_eq (Nat.mul_one _))

/-- Classes of the grid see only the weights. -/
theorem excess_spreadOver (divide : ∀ c ∈ classes, c.modulus ∣ g) :
    total (spreadOver g v weight) (load classes · - u) = v * excessOn g weight classes u := by
  rw [total_spreadOver, excessOn, mul_sum]
  refine sum_congr fun x _ => ?_
  have same y : load classes (x + g * y) = load classes x := by
    rw [← load_mod divide, Nat.add_mul_mod_self_left, load_mod divide]
  simp [same, Nat.mul_left_comm]

theorem lcm_eq : g.lcm m = g * (m / m.gcd g) := by
  rw [Nat.lcm, Nat.gcd_comm, Nat.mul_div_assoc _ (Nat.gcd_dvd_left m g)]

theorem rest_dvd (pos : 0 < g) (divides : m ∣ g * v) : m / m.gcd g ∣ v :=
  Nat.dvd_of_mul_dvd_mul_left pos (lcm_eq (g := g) (m := m) ▸ Nat.lcm_dvd (Nat.dvd_mul_right g v) divides)

/-- A class holds an even share of the class of the grid that it lies in. -/
theorem count_spreadOver (pos : 0 < g * v) (divides : c.modulus ∣ g * v) :
    (spreadOver g v weight).countP c.holds ≤
      excessOn g weight [⟨c.residue, c.modulus.gcd g⟩] 0 * (v / (c.modulus / c.modulus.gcd g)) := by
  have hg := Nat.pos_of_mul_pos_right pos
  rw [countP_eq_total, total_spreadOver, excessOn, sum_mul]
  refine sum_le_sum fun x hx => Nat.mul_assoc .. ▸ Nat.mul_le_mul_left _ ?_
  rw [← countP_eq_total]
  obtain none | some := (((List.range v).map (x + g * ·)).countP c.holds).eq_zero_or_pos
  · omega
  obtain ⟨z, above, holds⟩ := List.countP_pos_iff.1 some
  have over z (h : z ∈ (List.range v).map (x + g * ·)) : z % g = x % g := by
    obtain ⟨y, -, rfl⟩ := List.mem_map.1 h
    exact Nat.add_mul_mod_self_left ..
  have meets : x % c.modulus.gcd g = c.residue % c.modulus.gcd g :=
    (mod_eq_of_dvd (Nat.gcd_dvd_right ..) (over z above)).symm.trans
      (mod_eq_of_dvd (Nat.gcd_dvd_left ..) (Class.holds_iff.1 holds))
  have splits := Nat.mul_div_cancel' (rest_dvd hg divides)
  have even : Spread ((List.range v).map (x + g * ·)) (g.lcm c.modulus) (v / (c.modulus / c.modulus.gcd g) * 1) :=
    Spread.coarsen (by rw [lcm_eq, Nat.mul_assoc, splits]; exact spread_children hx)
      (Nat.pos_of_mul_pos_left (splits.symm ▸ Nat.pos_of_mul_pos_left pos))
  refine Nat.le_trans (List.countP_mono_left fun y hy also => beq_iff_eq.2 ?_)
    (Nat.le_trans (even z) (by simp [load, Class.holds, meets]))
  have ordered {y z} (le : y ≤ z) (first : y % g = z % g) (second : y % c.modulus = z % c.modulus) :
      y % g.lcm c.modulus = z % g.lcm c.modulus := by
    rw [mod_eq_mod_iff_dvd le] at *
    exact Nat.lcm_dvd first second
  have first := (over y hy).trans (over z above).symm
  have second := (Class.holds_iff.1 also).trans (Class.holds_iff.1 holds).symm
  exact (Nat.le_total y z).elim (ordered · first second) fun le => (ordered le first.symm second.symm).symm

theorem deeper_dvd : (deeper g d powers).value ∣ powers.value := by
  induction powers with
  | nil => exact Nat.dvd_refl _
  | cons x rest ih =>
    rw [deeper, List.filter_cons]
    split
    · exact Nat.mul_dvd_mul_left _ ih
    · exact Nat.dvd_mul_left_of_dvd ih _

theorem dvd_deeper (primes : ∀ x ∈ powers, IsPrime x.1) (divides : k ∣ powers.value)
    (coprime : Nat.Coprime k (g / d)) : k ∣ (deeper g d powers).value := by
  induction powers generalizing k with
  | nil => exact divides
  | cons x rest ih =>
    rw [List.forall_mem_cons] at primes
    rw [deeper, List.filter_cons]
    split
    · obtain ⟨i, low, m, others, rfl⟩ := primes.1.dvd_pow_mul divides
      exact Nat.mul_dvd_mul (Nat.pow_dvd_pow _ low) (ih primes.2 others coprime.coprime_mul_left)
    next short =>
      have apart := (coprime.coprime_dvd_right (Nat.dvd_of_mod_eq_zero (by simpa using short))).pow_right x.2
      exact ih primes.2 (apart.dvd_of_dvd_mul_left divides) coprime

theorem sigma_le (primes : ∀ x ∈ powers, IsPrime x.1) (start : Nat) :
    start * powers.sigma ≤ powers.value * timesAbundancy start (seen powers) := by
  induction powers generalizing start with
  | nil => simp [seen, timesAbundancy, Factors.sigma]
  | cons x rest ih =>
    obtain ⟨p, e⟩ := x
    rw [List.forall_mem_cons] at primes
    obtain ⟨pos, bound⟩ := share_bound (p := p) primes.1.two_le e
    rw [seen, List.map_cons, timesAbundancy, Factors.sigma, Factors.value_cons, Nat.mul_assoc, geometric_succ]
    refine Nat.le_trans ?_ (Nat.mul_le_mul_left _ (ih primes.2 _))
    generalize share p (min e 5) = share at *
    have more : start * geometric p e ≤ p ^ e * divUp (start * share.1) share.2 := by
      have := Nat.mul_le_mul_left start bound
      have := Nat.mul_le_mul_left (p ^ e) (le_divUp_mul (start * share.1) pos)
      exact Nat.le_of_mul_le_mul_right (by grind) pos
    have := Nat.mul_le_mul_right (Factors.sigma rest) more
    grind

/-- The shares `1 / k` that can follow one divisor of the grid add up to at most its `deepMass`. -/
theorem total_shares_le (primes : ∀ x ∈ powers, IsPrime x.1) (heaviest : Nat) :
    total (deeper g d powers).divisors (fun k => if k = 1 then 0 else heaviest * (powers.value / k)) ≤
      powers.value * deepMass g d heaviest (seen powers) := by
  have own : ∀ x ∈ deeper g d powers, IsPrime x.1 := fun x hx => primes x (List.mem_filter.1 hx).1
  have commute : deeper g d (seen powers) = seen (deeper g d powers) := by simp [deeper, seen, List.filter_map]; rfl
  obtain ⟨others, splits⟩ := deeper_dvd (g := g) (d := d) (powers := powers)
  rw [deepMass, commute]
  generalize deeper g d powers = part at *
  have all : total part.divisors (powers.value / ·) = others * part.sigma := by
    rw [← Factors.sum_shares own, ← total, mul_total, splits, Nat.mul_comm]
    exact total_congr fun k hk => Nat.mul_div_assoc _ ((Factors.mem_divisors own).1 hk)
  have proper : total part.divisors (fun k => if k = 1 then 0 else heaviest * (powers.value / k)) +
      heaviest * powers.value ≤ heaviest * (others * part.sigma) := by
    obtain ⟨before, after, same⟩ := List.append_of_mem ((Factors.mem_divisors own).2 (Nat.one_dvd _))
    have each (l : List Nat) := total_le_total (l := l)
      (f := fun k => if k = 1 then 0 else heaviest * (powers.value / k))
      (g := fun k => heaviest * (powers.value / k)) (by grind)
    have := each before
    have := each after
    rw [← all, mul_total, same]
    simp only [total_append, total_cons, if_true, Nat.div_one]
    omega
  have abundancy := Nat.mul_le_mul_left (heaviest * others) (sigma_le own unit)
  have rounded := Nat.mul_le_mul_left powers.value
    (le_divUp_mul (heaviest * (timesAbundancy unit (seen part) - unit)) unit_pos)
  have proper := Nat.mul_le_mul_right unit proper
  generalize divUp _ unit = mass at *
  rw [Nat.mul_sub, Nat.mul_sub, Nat.sub_le_iff_le_add] at rounded
  rw [splits] at rounded proper ⊢
  exact Nat.le_of_mul_le_mul_right (by grind) unit_pos

/-- **The deep classes**, `m` for each modulus, hold at most `m` times the sum of the `deepMass`. -/
theorem deep_classes {moduli : List Nat} {heaviest : Nat → Nat} (primes : ∀ x ∈ powers, IsPrime x.1)
    (pos : 0 < g * powers.value) (listed : ∀ d, d ∣ g → d ∈ moduli)
    (heavy : ∀ c : Class, c.modulus ∣ g → excessOn g weight [c] 0 ≤ heaviest c.modulus)
    (within : Within (g * powers.value) m classes) (deep : ∀ c ∈ classes, ¬ c.modulus ∣ g) :
    total (spreadOver g powers.value weight) (load classes) ≤
      m * (powers.value * total moduli fun d => deepMass g d (heaviest d) (seen powers)) := by
  have hg := Nat.pos_of_mul_pos_right pos
  rw [total_load]
  refine Nat.le_trans (total_by_key (fun c => (c.modulus.gcd g, c.modulus / c.modulus.gcd g))
    (keys := moduli.flatMap fun d => (deeper g d powers).divisors.map (d, ·))
    (most := fun (d, k) => if k = 1 then 0 else heaviest d * (powers.value / k)) fun c hc => ⟨?_, ?_⟩) ?_
  · refine List.mem_flatMap_of_mem (listed _ (Nat.gcd_dvd_right c.modulus g)) (List.mem_map_of_mem ?_)
    exact (Factors.mem_divisors fun x hx => primes x (List.mem_filter.1 hx).1).2 <|
      dvd_deeper primes (rest_dvd hg (within.1 c hc)) (Nat.coprime_div_gcd_div_gcd (Nat.gcd_pos_of_pos_right _ hg))
  · have proper : c.modulus / c.modulus.gcd g ≠ 1 := fun same => deep c hc <|
      Nat.eq_of_dvd_of_div_eq_one (Nat.gcd_dvd_left c.modulus g) same ▸ Nat.gcd_dvd_right c.modulus g
    simp only [if_neg proper]
    exact Nat.le_trans (count_spreadOver pos (within.1 c hc)) (Nat.mul_le_mul_right _ (heavy _ (Nat.gcd_dvd_right ..)))
  · rw [total_flatMap, mul_total, mul_total]
    refine total_le_total fun d _ => Nat.le_trans ?_ (Nat.mul_le_mul_left m (total_shares_le primes _))
    rw [total_map, mul_total]
    refine total_le_total fun k _ => Nat.mul_le_mul_right _ ?_
    refine Nat.le_trans (List.countP_mono_left fun c _ same => ?_) (within.2 (d * k))
    obtain ⟨rfl, rfl⟩ := Prod.mk.inj (beq_iff_eq.1 same)
    exact beq_iff_eq.2 (Nat.mul_div_cancel' (Nat.gcd_dvd_left ..)).symm

end Coverlab.Stems
