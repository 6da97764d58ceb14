import Coverlab.Trees.Digits
import Coverlab.Trees.Heading

/-!
# The top of a tree

A cover gives a completion of the top state. This is where residues come in, through Shearer's bound:
if the classes that meet a point did not kill it, they would miss a residue of its fibre.
-/

namespace Coverlab.Trees

open List Shearer

/-- The moduli that fix no digit hit every point, wherever they lie. -/
def firstHits (inst : Instance) (m : Modulus) : Nat := if m.digits = [] then inst.allowed m.value else 0

def hitFirst (inst : Instance) (r : Rules) (tally : Tally) : List r.Index → Option Tally
  | [] => some tally
  | m :: rest => (tally.hitTimes m (firstHits inst (r.modulus m))).bind (hitFirst inst r · rest)

/-- The modulus is not used up at the top: it fixes some digit, and is not a prime. -/
abbrev Modulus.Left (m : Modulus) : Prop :=
  m.digits ≠ [] ∧ ∀ d ∈ m.digits, d.depth = 0 → d.prime ≠ m.value

def topCopies (inst : Instance) (m : Modulus) : Nat :=
  (if m.Left then inst.allowed m.value else 0) + if m.value = inst.b then inst.spare else 0

/-- The top state, or none if its box is dead. -/
def top (inst : Instance) (r : Rules) (key : Nat) : Option (State r) :=
  (hitFirst inst r (.start r.fibre) (finRange r.count)).map fun tally =>
    ⟨[⟨key, tally, .replicate r.count false⟩], .ofFn fun m => topCopies inst (r.modulus m)⟩

variable {r : Rules} {inst : Instance} {placed : Factors} {key : Nat}

theorem hitFirst_spec {tally last : Tally} {list : List r.Index}
    (h : hitFirst inst r tally list = some last) :
    (tally.Live r.fibre → last.Live r.fibre) ∧ ∀ hits,
      r.Kills (fun m => hits m + if m ∈ list then firstHits inst (r.modulus m) else 0) tally →
      r.Kills hits last := by
  induction list generalizing tally with
  | nil => cases h; exact ⟨id, fun _ kills => kills.mono (by simp)⟩
  | cons m rest ih =>
    obtain ⟨next, hit, h⟩ := Option.bind_eq_some_iff.1 h
    obtain ⟨live, kills⟩ := Tally.hitTimes_spec hit
    exact ⟨(ih h).1 ∘ live, fun hits all => (ih h).2 hits (kills _ (all.mono fun k => by grind))⟩

theorem top_sound {s : State r} (h : top inst r key = some s) : s.Sound := by
  obtain ⟨tally, first, rfl⟩ := Option.map_eq_some_iff.1 h
  refine forall_mem_singleton.2 ⟨(hitFirst_spec first).1 ?_, fun m => by simp [Box.bans]⟩
  rw [Tally.Live, Tally.sums_start r.valid.fibre]
  exact liveSums_one

/-- The first claim of the tally lemma: classes that leave a point live miss a residue of its fibre. -/
theorem exists_missed {c : Fibre} {classes : List Class} (valid : c.factors.Valid)
    (divide : ∀ a ∈ classes, a.modulus ∣ c.factors.value)
    (live : Positive c.primes (after c.primes (classes.map Term.ofClass) fun _ => 1)) :
    ∃ y, ¬ covered classes y := by
  have primes (p) (prime : IsPrime p) := prime_mem (fun x hx => (valid.2 x hx).1) prime
  obtain ⟨start, large⟩ : after c.primes (classes.map Term.ofClass) (fun _ => 1) [] = 1 ∧
      ∀ a ∈ classes, 1 < a.modulus := by
    replace live := live [] (nil_sublist _)
    induction classes with
    | nil => simp [after]
    | cons a rest ih =>
      obtain ⟨divides, divide⟩ := forall_mem_cons.1 divide
      have pos := Nat.pos_of_dvd_of_pos divides valid.value_pos
      rw [map_cons, after, foldr_cons, ← after, hitBy] at live ⊢
      by_cases one : a.modulus = 1
      · have within : Within c.primes [] 1 :=
          forall_mem_map.2 fun x hx divides => absurd divides (valid.2 x hx).1.not_dvd_one
        simp [Term.ofClass, one, without, within] at live
        grind
      · obtain ⟨p, prime, has⟩ := exists_prime_dvd (n := a.modulus) (by omega)
        rw [if_neg fun h => not_mem_nil (h.2 p (primes p prime (Nat.dvd_trans has divides)) has)] at live ⊢
        have := ih divide (by grind)
        grind
  have share := share_missed (P := c.primes) valid.value_pos primes
    (fun a ha => ⟨divide a ha, large a ha⟩) start live fun R sub p hp => by rw [← obeys_after R sub p hp]; exact Rat.le_refl
  have := Rat.mul_pos (live _ (Sublist.refl _)) (Rat.natCast_pos.2 valid.value_pos)
  obtain ⟨y, -, h⟩ := sum_pos.1 (Rat.natCast_pos.1 (Std.lt_of_lt_of_le this share))
  exact ⟨y, by grind⟩

/-- A class has the given value on each digit that it fixes. -/
abbrev Meets (r : Rules) (value : Digit → Nat) (c : Class) : Prop :=
  ∀ d ∈ r.digits, d.FixedBy c.modulus → digitOf d.prime d.depth c.residue = value d

/-- In a cover, the classes that meet a point kill it. -/
theorem kills_of_cover {classes : List Class} {value : Digit → Nat} (valid : inst.factors.Valid)
    (describes : Describes inst placed r.toLayout key) (divide : ∀ c ∈ classes, c.modulus ∣ inst.b)
    (cover : ∀ z, covered classes z) (below : ∀ d ∈ r.digits, value d < d.prime) :
    r.Kills (fun m => classes.countP fun c => c.modulus == (r.modulus m).value && Meets r value c)
      (.start r.fibre) := by
  have index (n : Nat) : ∃ m, n ∣ inst.b → (r.modulus m).value = n := by
    obtain ⟨m, h⟩ := describes.divisors (if n ∣ inst.b then n else 1)
      (valid.mem_divisors.2 (by split <;> first | assumption | exact Nat.one_dvd _))
    exact ⟨m, fun divides => h.trans (if_pos divides)⟩
  let meeting := classes.filter (Meets r value)
  refine ⟨meeting.map fun c => (index c.modulus).choose, fun m => ?_, fun live => ?_⟩
  · simp only [count_eq_countP, countP_map, meeting, countP_filter]
    exact countP_mono_left fun c hc => by have := (index c.modulus).choose_spec (divide c hc); grind
  let inFibre := meeting.map fun c => Class.mk c.residue (c.modulus.gcd r.fibre.factors.value)
  rw [Tally.sums_start r.valid.fibre, show map _ (map _ meeting) = inFibre.map Term.ofClass by
    simp only [inFibre, map_map]
    refine map_congr_left fun c hc => ?_
    simp [Part.term, Term.ofClass, describes.parts, Rat.div_def,
      (index c.modulus).choose_spec (divide c (mem_filter.1 hc).1)]] at live
  rw [← describes.split] at valid
  obtain ⟨y, missed⟩ := exists_missed (Factors.valid_append.1 valid).2.1
    (forall_mem_map.2 fun _ _ => Nat.gcd_dvd_right ..) live
  obtain ⟨z, fibre, digits⟩ := exists_residue valid
    (fun p depth => ((r.digits.find? fun d => d.prime = p ∧ d.depth = depth).map value).getD 0) y
  have digit (d) (hd : d ∈ r.digits) : digitOf d.prime d.depth z = value d := by
    obtain ⟨x, member, same, depth⟩ := describes.digits d hd
    have found : r.digits.find? (fun e => e.prime = d.prime ∧ e.depth = d.depth) = some d := by
      have := describes.distinct d hd
      cases h : r.digits.find? (fun e => e.prime = d.prime ∧ e.depth = d.depth) with
      | none => simpa using find?_eq_none.1 h d hd
      | some e => have := find?_some h; have := mem_of_find?_eq_some h; grind
    rw [← same, digits x member _ depth, same, found]
    exact Nat.mod_eq_of_lt (below d hd)
  obtain ⟨c, member, holds⟩ := covered_iff.1 (cover z)
  rw [Class.holds_iff] at holds
  have meets : Meets r value c := fun d hd fixed => (digitOf_congr fixed holds.symm).trans (digit d hd)
  refine missed (covered_iff.2 ⟨_, mem_map_of_mem (mem_filter.2 ⟨member, decide_eq_true meets⟩), ?_⟩)
  rw [Class.holds_iff]
  dsimp only
  rw [← Nat.mod_mod_of_dvd y (Nat.gcd_dvd_right ..), ← fibre, Nat.mod_mod_of_dvd z (Nat.gcd_dvd_right ..),
    ← Nat.mod_mod_of_dvd z (Nat.gcd_dvd_left ..), holds, Nat.mod_mod_of_dvd _ (Nat.gcd_dvd_left ..)]

/-- A spare class for each residue that is missed makes a cover. -/
theorem exists_spares {b : Nat} {classes : List Class} (pos : 0 < b)
    (divide : ∀ c ∈ classes, c.modulus ∣ b) :
    ∃ spares : List Class, spares.length = missed b classes ∧ (∀ c ∈ spares, c.modulus = b) ∧
      ∀ z, covered (classes ++ spares) z := by
  refine ⟨((range b).filter (!covered classes ·)).map (⟨·, b⟩), ?_, by grind, fun z => ?_⟩
  · rw [length_map]
    clear pos divide
    induction b with
    | zero => rfl
    | succ b ih => simp only [missed, sum_succ, range_succ, filter_append, length_append] at ih ⊢; grind
  · rw [covered, any_append, Bool.or_eq_true, ← covered, ← covered_mod divide,
      Decidable.or_iff_not_imp_left]
    exact fun no => any_eq_true.2 ⟨⟨z % b, b⟩, mem_map.2 ⟨z % b, by simpa [Nat.mod_lt z pos] using no, rfl⟩,
      by simp [Class.holds]⟩

/-- The values of a digit that no class modulo its prime takes. -/
def freeValues (classes : List Class) (d : Digit) : List Nat :=
  (range d.prime).filter fun v => d.depth = 0 → ∀ c ∈ classes, c.modulus = d.prime → c.residue % d.prime ≠ v

theorem length_freeValues {classes : List Class} (within : ∀ d, uses classes d ≤ inst.allowed d)
    (d : Digit) : d.prime ≤ (freeValues classes d).length + d.taken inst := by
  unfold Digit.taken
  split
  · have := Nodup.length_le_of_subset (nodup_range (n := d.prime))
      (show _ ⊆ freeValues classes d ++ (classes.filter (·.modulus == d.prime)).map (·.residue % d.prime) by
        intro v
        simp [freeValues]
        grind)
    have := within d.prime
    simp only [uses, countP_eq_length_filter] at this
    grind
  · simp [freeValues, filter_eq_self.2, *]

/-- A cover gives a completion of the top state. The offsets of a digit stand for its free values. -/
theorem top_completion {s : State r} (valid : inst.factors.Valid)
    (describes : Describes inst placed r.toLayout key) (h : top inst r key = some s)
    (solvable : inst.Solvable) : ∃ K, s.Completion K := by
  obtain ⟨tally, first, rfl⟩ := Option.map_eq_some_iff.1 h
  obtain ⟨classes, divide, within, few⟩ := solvable
  obtain ⟨spares, length, whole, cover⟩ := exists_spares valid.value_pos divide
  let point (c : Class) : Point :=
    ⟨key, fun d => (freeValues classes d).idxOf (digitOf d.prime d.depth c.residue)⟩
  let ofModulus (m : r.Index) (list : List Class) :=
    (list.filter (·.modulus == (r.modulus m).value)).map point
  refine ⟨fun m => (if (r.modulus m).Left then ofModulus m classes else []) ++ ofModulus m spares,
    fun m => ?_, forall_mem_singleton.2 fun o inside => (hitFirst_spec first).2 _ ?_⟩
  · simp only [Fin.getElem_fin, Vector.getElem_ofFn, length_append, topCopies]
    refine Nat.add_le_add ?_ ?_ <;> split
    · simpa [ofModulus, uses, countP_eq_length_filter] using within (r.modulus m).value
    · simp
    · exact Nat.le_trans (by simpa [ofModulus] using length_filter_le ..) (length ▸ few)
    · simp [ofModulus]
      grind [Instance.b]
  let value (d : Digit) := (freeValues classes d).getD (o d) 0
  have free (d) (hd : d ∈ r.digits) :
      value d ∈ freeValues classes d ∧ (freeValues classes d).idxOf (value d) = o d := by
    have := length_freeValues within d
    have := describes.ranges d hd
    have : o d ≤ d.extra key := inside d hd
    have below : o d < (freeValues classes d).length := by omega
    simp only [value, getD_eq_getElem?_getD, getElem?_eq_getElem below, Option.getD_some]
    exact ⟨getElem_mem below, Nodup.idxOf_getElem (nodup_range.filter _) ..⟩
  refine (kills_of_cover (value := value) valid describes
    (forall_mem_append.2 ⟨divide, fun c hc => whole c hc ▸ Nat.dvd_refl _⟩) cover
    fun d hd => mem_range.1 (mem_filter.1 (free d hd).1).1).mono fun m => ?_
  have fixed (d) (hd : d ∈ (r.modulus m).digits) : d ∈ r.digits ∧ d.FixedBy (r.modulus m).value := by
    simpa [describes.fixed m] using hd
  let meeting (list : List Class) :=
    list.countP fun c => c.modulus == (r.modulus m).value && Meets r value c
  have hit (list) : meeting list ≤ (ofModulus m list).countP (Alike m · ⟨key, o⟩) := by
    simp only [ofModulus, countP_map, countP_filter]
    refine countP_mono_left fun c _ => ?_
    simp only [Function.comp, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq]
    refine fun ⟨same, meets⟩ => ⟨⟨rfl, fun d hd => ?_⟩, same⟩
    simp only [point, meets d (fixed d hd).1 (same ▸ (fixed d hd).2), (free d (fixed d hd).1).2]
  have usedUp (gone : ¬ (r.modulus m).Left) : meeting classes ≤ firstHits inst (r.modulus m) := by
    by_cases none : (r.modulus m).digits = []
    · rw [firstHits, if_pos none]
      exact Nat.le_trans (countP_mono_left (by grind)) (within (r.modulus m).value)
    · obtain ⟨d, hd, first, prime⟩ :
        ∃ d ∈ (r.modulus m).digits, d.depth = 0 ∧ d.prime = (r.modulus m).value := by
        simpa [Modulus.Left, none] using gone
      refine Nat.le_trans (Nat.le_of_eq (countP_eq_zero.2 fun c hc meets => ?_)) (Nat.zero_le _)
      simp only [Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq] at meets
      have same := meets.2 d (fixed d hd).1 (meets.1 ▸ (fixed d hd).2)
      exact of_decide_eq_true (mem_filter.1 (free d (fixed d hd).1).1).2 first c hc (by omega)
        (by simpa [digitOf, first] using same)
  have := hit classes
  have := hit spares
  simp only [hits, countP_append, meeting, mem_finRange, if_true] at *
  split
  · omega
  · have := usedUp ‹_›
    omega

end Coverlab.Trees
