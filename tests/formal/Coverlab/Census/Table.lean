import Coverlab.Census.CensusLemma

/-!
# The table of a census

"A census" in `docs/certificates.md`: the check of a table against the candidates and some facts.
-/

namespace Coverlab.Census

/-- The instance of a candidate. -/
def Range.instanceOf (range : Range) (n : Factors) : Instance :=
  if range.least = 2 then reduce n else unreduced range.least n

def Range.isCovered (range : Range) (facts : List Fact) (n : Factors) : Bool :=
  range.isEasy n ||
    let inst := range.instanceOf n
    facts.any (·.covers inst)

def Range.isRefuted (range : Range) (facts : List Fact) (n : Factors) : Bool :=
  let inst := range.instanceOf n
  facts.any (·.refutes inst)

/-- The product's limits on a census. -/
def Range.isAllowed (range : Range) : Bool :=
  if range.least = 2 then range.limit ≤ (if range.odd then 10 ^ 30 else 10 ^ 9)
  else !range.odd && range.least ≤ 10000 && range.limit ≤ 10 ^ 6

/-- Rejects the first item that fails a test, and names it. -/
def requireAll {α : Type} (items : List α) (test : α → Bool) (reason : α → String) : Except String Unit :=
  match items.find? (!test ·) with
  | none => .ok ()
  | some item => .error (reason item)

@[simp] theorem requireAll_ok {α : Type} {items : List α} {test : α → Bool} {reason : α → String} {u : Unit} :
    requireAll items test reason = .ok u ↔ ∀ item ∈ items, test item := by
  unfold requireAll
  split <;> grind

/-- Whether the facts show that `table` lists the primitive covering numbers of the range, in order. -/
def check (least limit : Nat) (odd : Bool) (table : List Nat) (facts : List Fact) : Except String Unit := do
  let range : Range := { least, limit, odd }
  require (2 ≤ least ∧ (odd → least = 2) ∧ range.isAllowed) "the range is past the limits of a census"
  let candidates := range.candidates
  let (covers, refutations) := facts.partition (·.solvable)
  let covering := (candidates.filter (range.isCovered covers)).map (·.value)
  requireAll table (fun n => n ≤ limit && (!odd || n == limit && n % 2 == 1) && covering.contains n)
    fun n => s!"its table lists {n}, which it does not prove to be a covering number in its range"
  require (table.Pairwise fun d n => d < n ∧ ¬ d ∣ n)
    "its table is out of order, or lists a number that is not primitive"
  requireAll candidates
    (fun n => (let value := n.value; table.any (value % · == 0)) || range.isRefuted refutations n)
    fun n => s!"no proof in it refutes {n.value}, and no number of its table divides that"

variable {range : Range} {facts : List Fact} {n : Factors} {table : List Nat}

theorem Range.instanceOf_valid (two : 2 ≤ range.least) (valid : n.Valid) : (range.instanceOf n).Valid := by
  unfold instanceOf
  split
  · exact reduce_valid valid
  · exact ⟨valid, two, Nat.one_pos⟩

theorem Range.covering_iff (valid : n.Valid) :
    CoveringNumber range.least n.value ↔ (range.instanceOf n).Solvable := by
  unfold instanceOf
  split
  next plain => exact plain ▸ coveringNumber_iff_reduce valid
  next => exact coveringNumber_iff_unreduced valid

theorem Range.isCovered_sound (h : range.isCovered facts n) (hold : ∀ fact ∈ facts, fact.Holds)
    (two : 2 ≤ range.least) (valid : n.Valid) : CoveringNumber range.least n.value := by
  simp only [isCovered, Bool.or_eq_true, List.any_eq_true] at h
  obtain easy | ⟨fact, known, covers⟩ := h
  · exact covering_of_isEasy easy valid
  · exact (covering_iff valid).2 (Fact.covers_sound covers (hold fact known) (instanceOf_valid two valid))

theorem Range.isRefuted_sound (h : range.isRefuted facts n) (hold : ∀ fact ∈ facts, fact.Holds)
    (two : 2 ≤ range.least) (valid : n.Valid) : ¬ CoveringNumber range.least n.value := by
  obtain ⟨fact, known, refutes⟩ := List.any_eq_true.1 h
  exact mt (covering_iff valid).1 (Fact.refutes_sound refutes (hold fact known) (instanceOf_valid two valid))

/-- If every covering candidate is a multiple of a number of the table, so is every covering number. -/
theorem complete (two : 2 ≤ range.least) (odd : range.odd → range.least = 2 ∧ ∀ d ∈ table, d = range.limit)
    (settled : ∀ n ∈ range.candidates, CoveringNumber range.least n.value → ∃ d ∈ table, d ∣ n.value)
    (n : Nat) (within : n ≤ range.limit) (parity : range.odd → n % 2 = 1)
    (covering : CoveringNumber range.least n) : ∃ d ∈ table, d ∣ n := by
  induction n using Nat.strongRecOn with
  | _ n ih =>
    by_cases primitive : ∀ d, d ∣ n → CoveringNumber range.least d → d = n
    · have consecutive (isOdd : range.odd) : Consecutive n :=
        let ⟨plain, last⟩ := odd isOdd
        consecutive_of_least (plain ▸ covering) (parity isOdd) fun m smaller parity covering => by
          obtain ⟨d, listed, divides⟩ := ih m smaller (by omega) (fun _ => parity) (plain ▸ covering)
          have := Nat.le_of_dvd covering.1 divides
          have := last d listed
          omega
      obtain ⟨f, valid, rfl⟩ := exists_factors covering.1
      exact settled f (census_lemma two ⟨covering, primitive⟩ valid within
        fun isOdd => ⟨parity isOdd, consecutive isOdd⟩) covering
    · obtain ⟨m, divides, smaller, proper⟩ : ∃ m, m ∣ n ∧ CoveringNumber range.least m ∧ m ≠ n := by
        simpa using primitive
      have := Nat.le_of_dvd covering.1 divides
      obtain ⟨d, listed, lower⟩ :=
        ih m (by omega) (by omega) (fun isOdd => odd_of_dvd (parity isOdd) divides) smaller
      exact ⟨d, listed, Nat.dvd_trans lower divides⟩

/-- A complete table of covering numbers, in which none divides another, is that of the primitive ones. -/
theorem holds_of_complete {least limit : Nat} {odd : Bool}
    (listed : ∀ n ∈ table, n ≤ limit ∧ (odd → n % 2 = 1) ∧ CoveringNumber least n)
    (apart : ∀ d ∈ table, ∀ n ∈ table, d ∣ n → d = n)
    (complete : ∀ n ≤ limit, (odd → n % 2 = 1) → CoveringNumber least n → ∃ d ∈ table, d ∣ n) :
    (Claim.census least limit odd table).Holds := by
  refine ⟨fun n => ⟨fun hn => ?_, fun ⟨within, parity, primitive⟩ => ?_⟩, complete⟩
  · obtain ⟨within, parity, covering⟩ := listed n hn
    refine ⟨within, parity, covering, fun m divides smaller => ?_⟩
    obtain ⟨d, hd, lower⟩ := complete m (Nat.le_trans (Nat.le_of_dvd covering.1 divides) within)
      (fun isOdd => odd_of_dvd (parity isOdd) divides) smaller
    exact Nat.dvd_antisymm divides (apart d hd n hn (Nat.dvd_trans lower divides) ▸ lower)
  · obtain ⟨d, hd, divides⟩ := complete n within parity primitive.1
    exact primitive.2 d divides (listed d hd).2.2 ▸ hd

/-- A table that passes the check is the whole list of the primitive covering numbers in its range. -/
theorem check_sound {least limit : Nat} {odd : Bool} (accepted : check least limit odd table facts = .ok ())
    (hold : ∀ fact ∈ facts, fact.Holds) : (Claim.census least limit odd table).Holds := by
  simp only [check, List.partition_eq_filter_filter, bind_ok, require_ok, requireAll_ok, exists_unit] at accepted
  obtain ⟨⟨two, plain, -⟩, entries, ordered, settled⟩ := accepted
  have hold (test : Fact → Bool) (fact) (h : fact ∈ facts.filter test) := hold fact (List.mem_filter.1 h).1
  simp only [Bool.and_eq_true, List.contains_iff_mem, List.mem_map, List.mem_filter] at entries
  have covering n (hn : n ∈ table) : CoveringNumber least n :=
    let ⟨_, ⟨candidate, covered⟩, same⟩ := (entries n hn).2
    same ▸ Range.isCovered_sound covered (hold _) two (valid_of_mem_candidates candidate)
  have bounds n (hn : n ∈ table) : n ≤ limit ∧ (odd → n = limit ∧ n % 2 = 1) := by
    have := (entries n hn).1
    grind
  refine holds_of_complete (fun n hn => ⟨(bounds n hn).1, fun isOdd => ((bounds n hn).2 isOdd).2, covering n hn⟩)
    ?_ (complete (range := ⟨least, limit, odd⟩) two
      (fun isOdd => ⟨plain isOdd, fun d hd => ((bounds d hd).2 isOdd).1⟩) fun n candidate isCovering => ?_)
  · refine List.Pairwise.forall_of_forall_of_flip (fun _ _ _ => rfl)
      (ordered.imp fun h divides => absurd divides h.2) (ordered.imp_of_mem fun hd _ h divides => ?_)
    exact absurd (Nat.le_of_dvd (covering _ hd).1 divides) (Nat.not_le.2 h.1)
  · obtain multiple | refuted := Bool.or_eq_true_iff.1 (settled n candidate)
    · simpa [Nat.dvd_iff_mod_eq_zero] using multiple
    · exact absurd isCovering (Range.isRefuted_sound refuted (hold _) two (valid_of_mem_candidates candidate))

end Coverlab.Census
