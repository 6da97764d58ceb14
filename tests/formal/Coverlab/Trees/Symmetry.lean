import Coverlab.Trees.States

/-!
# Symmetry

A renaming of the points that takes classes to classes takes completions to completions. So all the
classes through an orbit are alike.
-/

namespace Coverlab.Trees

variable {r : Rules} {s t : State r}

/-- `To` relates each point of `t` to a point of `s` with the same tally, and respects classes. -/
structure Renames (To : Point → Point → Prop) (s t : State r) : Prop where
  copies : s.copies = t.copies
  alike : ∀ {x x' y y'} {m : r.Index}, To x x' → To y y' → Alike m x y → Alike m x' y'
  onto : ∀ new ∈ t.boxes, ∀ o', Inside r new.key o' →
    ∃ old ∈ s.boxes, ∃ o, Inside r old.key o ∧ old.tally = new.tally ∧ To ⟨old.key, o⟩ ⟨new.key, o'⟩

theorem Renames.completion {To : Point → Point → Prop} {K : Placing r} (h : Renames To s t)
    (complete : s.Completion K) :
    ∃ K', t.Completion K' ∧ ∀ x x', To x x' → ∀ m, hits K x m ≤ hits K' x' m := by
  have image (m : r.Index) (p : Point) : ∃ p', ∀ x x', To x x' → Alike m p x → Alike m p' x' := by
    by_cases some : ∃ y y', To y y' ∧ Alike m p y
    · obtain ⟨y, y', to, alike⟩ := some
      exact ⟨y', fun x x' next same => h.alike to next (alike.symm.trans same)⟩
    · exact ⟨p, fun x x' to alike => absurd ⟨x, x', to, alike⟩ some⟩
  let K' : Placing r := fun m => (K m).map fun p => (image m p).choose
  have more (x x') (to : To x x') (m) : hits K x m ≤ hits K' x' m := by
    simp only [hits, K', List.countP_map]
    exact List.countP_mono_left fun p _ => by simpa using (image m p).choose_spec x x' to
  refine ⟨K', ⟨fun m => by simpa [K', h.copies] using complete.copies m, fun new hn o' inside => ?_⟩, more⟩
  obtain ⟨old, ho, o, inside, same, to⟩ := h.onto new hn o' inside
  exact same ▸ (complete.kills old ho o inside).mono (more _ _ to)

/-- If no completion uses one class through a box, then none uses any. -/
theorem State.barred_of_one {m : r.Index} {key : Nat} {a : Digit → Nat} (ha : Inside r key a)
    (unused : ∀ K, s.Completion K → hits K ⟨key, a⟩ m = 0) : s.Barred m key := by
  intro K complete b hb
  -- Swap the offsets `a` and `b`, in each range that is as wide as that of the box.
  let swap (k : Nat) (o : Digit → Nat) (d : Digit) :=
    if d.extra k = d.extra key then if o d = a d then b d else if o d = b d then a d else o d else o d
  have renames : Renames (fun x x' => x' = ⟨x.key, swap x.key x.offset⟩) s s := {
    copies := rfl
    alike := by
      rintro x _ y _ m rfl rfl alike
      exact ⟨alike.1, fun d fixed => by simp only [swap, alike.1.extra fixed, alike.2 d fixed]⟩
    onto box member o inside := by
      refine ⟨box, member, swap box.key o, fun d hd => ?_, rfl, congrArg _ (funext fun d => by grind)⟩
      have := inside d hd
      have := ha d hd
      have := hb d hd
      grind }
  obtain ⟨K', complete', more⟩ := renames.completion complete
  have := more ⟨key, b⟩ ⟨key, a⟩ (congrArg _ (funext fun d => by grind)) m
  have := unused K' complete'
  omega

theorem Renames.refuted {To : Point → Point → Prop} (h : Renames To s t) (refuted : t.Refuted) :
    s.Refuted := fun _ complete =>
  let ⟨K', complete', _⟩ := h.completion complete
  refuted K' complete'

theorem Renames.barred {To : Point → Point → Prop} {m : r.Index} {x x' : Point} (h : Renames To s t)
    (to : To x x') (inside : Inside r x.key x.offset) (inside' : Inside r x'.key x'.offset)
    (barred : t.Barred m x'.key) : s.Barred m x.key :=
  State.barred_of_one inside fun _ complete =>
    let ⟨K', complete', more⟩ := h.completion complete
    Nat.le_zero.1 (barred K' complete' _ inside' ▸ more x x' to m)

end Coverlab.Trees
