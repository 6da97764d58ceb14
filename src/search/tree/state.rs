//! A node of the search: the live points as boxes, in the order that the certificate format prescribes.

use super::rules::Rules;

/// The points whose every digit lies in a range. All of them are symmetric to one another.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub banned: u128,
    /// The first value of each digit.
    pub first: u64,
    /// The last value of each digit, less the first.
    pub span: u64,
    pub need: u64,
    /// The box's part in the weights that came nearest to ruling out its parent.
    pub share: f32,
}

impl Cell {
    pub fn size(&self, rules: &Rules) -> u64 {
        rules.digits.iter().map(|digit| digit.get(self.span) + 1).product()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub modulus: u8,
    pub chosen: u16,
    /// Whether the modulus is placed on the first class through the box, or banned from all of them.
    pub place: bool,
}

#[derive(Clone)]
pub(super) struct State {
    pub boxes: Vec<Cell>,
    pub copies: Vec<u64>,
    pub trail: Vec<Choice>,
    /// The number of classes placed.
    pub depth: usize,
}

impl State {
    pub fn root(rules: &Rules) -> Self {
        let mut cell = Cell { banned: 0, first: 0, span: 0, need: rules.need, share: 1.0 };
        for digit in &rules.digits {
            let fixed = if digit.unit == 1 { rules.problem.fixed_on(digit.prime) } else { 0 };
            cell.first += fixed << digit.shift;
            cell.span += (digit.prime - fixed - 1) << digit.shift;
        }
        let copies = rules.moduli.iter().map(|modulus| modulus.copies).collect();
        Self { boxes: vec![cell], copies, trail: Vec::new(), depth: 0 }
    }

    #[cfg(test)]
    pub fn scattered(mut self, rules: &Rules) -> Self {
        for digit in &rules.digits {
            let values = |cell: Cell| {
                let point = move |step: u64| Cell {
                    first: cell.first + (step << digit.shift),
                    span: cell.span & !digit.own,
                    ..cell
                };
                (0..=digit.get(cell.span)).map(point)
            };
            self.boxes = self.boxes.into_iter().flat_map(values).collect();
        }
        self
    }

    /// The units of work that this node stands for.
    pub fn cost(&self) -> u64 {
        ((self.boxes.len() + 4) * (self.copies.len() + 8)).div_ceil(40) as u64
    }

    pub fn apply(&mut self, rules: &Rules, choice: Choice) {
        self.trail.push(choice);
        let (index, target) = (usize::from(choice.modulus), self.boxes[usize::from(choice.chosen)]);
        let (modulus, bit) = (&rules.moduli[index], 1 << index);
        if choice.place {
            self.cut(rules, target, modulus.mask);
            self.copies[index] -= 1;
            self.depth += 1;
        }
        let (mass, used_up) = (rules.masses[modulus.lane], self.copies[index] == 0);
        self.boxes.retain_mut(|cell| {
            let hit = (cell.first ^ target.first) & modulus.mask == 0;
            if used_up || (hit && !choice.place) {
                cell.banned |= bit;
            }
            if hit && choice.place {
                let left = cell.need.saturating_sub(mass);
                cell.share *= left as f32 / cell.need as f32;
                cell.need = left;
            }
            cell.need > 0
        });
    }

    /// Parts the first value of each fixed digit of `target` from the rest of its range.
    fn cut(&mut self, rules: &Rules, target: Cell, mask: u64) {
        for digit in rules.digits.iter().filter(|digit| digit.own & mask & target.span != 0) {
            let (part, step) = (1.0 / (digit.get(target.span) + 1) as f32, 1 << digit.shift);
            for index in 0..self.boxes.len() {
                let cell = &mut self.boxes[index];
                if (cell.first ^ target.first) & digit.path() == 0 {
                    let share = cell.share * (1.0 - part);
                    let rest = Cell { first: cell.first + step, span: cell.span - step, share, ..*cell };
                    (cell.span, cell.share) = (cell.span & !digit.own, cell.share * part);
                    self.boxes.push(rest);
                }
            }
        }
    }
}
