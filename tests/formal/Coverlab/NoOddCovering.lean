import Coverlab.Census.OddCases

/-!
# No odd number up to 4·10^14 is a covering number

The kernel checks the cases by itself: no compiler, parser or file takes part.
-/

namespace Coverlab

theorem no_odd_covering_number : ∀ n ≤ 4 * 10 ^ 14, n % 2 = 1 → ¬ CoveringNumber 2 n := by
  apply Census.oddCases.no_odd_covering
  unfold Census.oddCases
  -- Each case for the exponent of 3 is a lemma of its own, so that the kernel can free its memory.
  repeat rw [Census.Cases.check, Bool.and_eq_true]; refine ⟨by decide +kernel, ?_⟩
  decide +kernel

end Coverlab
