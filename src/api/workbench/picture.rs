//! A system of congruences, laid out for drawing.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde::{Deserialize, Serialize};

use super::source::{Source, read_within};
use super::{Order, SystemReading};
use crate::api::{Congruence, Job, Status};
use crate::error::{Error, Result};
use crate::notation::number::grouped;
use crate::system::{Class, Pace, Part, alone, grid, tree};

const MAX_CLASSES: usize = 10_000;
/// The largest lcm that is a grid unasked, and the largest that can be.
const USUAL_GRID: usize = 720;
const MAX_GRID: usize = 5040;
/// The most pairs of a residue and a class that holds it.
const MAX_GRID_ENTRIES: usize = 200_000;

/// Lay out a system of congruences as a grid of residues or a splitting tree
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PictureRequest {
    /// The system itself, such as "0 mod 2, 1 mod 2"
    #[serde(default)]
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "TEXT", allow_hyphen_values = true)
    )]
    pub system: Option<String>,
    /// The bytes of a file that holds the system, in place of its text
    #[serde(default, with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub file: Option<Vec<u8>>,
    /// Which number of a pair comes first [default: the one order that makes sense]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub order: Option<Order>,
    /// Which system to take, counting from 1, if the text has several
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub pick: Option<usize>,
    /// The sort of picture [default: a grid if the lcm is at most 720]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub layout: Option<PictureLayout>,
    /// Draw the tree of this class only, such as "3 mod 8"
    #[serde(default)]
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "CLASS", allow_hyphen_values = true)
    )]
    pub within: Option<String>,
}

/// The sorts of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PictureLayout {
    /// A cell for each residue mod the lcm
    Grid,
    /// The integers split by one prime at a time
    Tree,
}

/// A picture: `grid` or `tree`, or neither if the job was stopped. Classes are named by their places in `system`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PictureAnswer {
    /// The classes as they were read.
    pub system: Vec<Congruence>,
    /// How they were read.
    pub reading: SystemReading,
    /// The least common multiple of the moduli.
    pub lcm: Option<String>,
    /// For each class, how many residues mod the lcm it alone covers, where that was quick to count.
    pub alone: Vec<Option<String>>,
    /// Whether the system is small enough for a grid.
    pub fits_grid: bool,
    /// For each residue mod the lcm, the classes that hold it.
    pub grid: Option<Vec<Vec<u32>>>,
    /// The top of the splitting tree. The root is first, and each part follows its parent and its smaller siblings.
    pub tree: Option<Vec<TreePart>>,
}

/// A class of integers in a splitting tree.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TreePart {
    /// The place of its parent in the tree.
    pub parent: Option<usize>,
    /// Its least member ≥ 0.
    pub residue: String,
    /// Its modulus.
    pub modulus: String,
    /// Into how many parts it is split; `None` for a leaf.
    pub split: Option<String>,
    /// Whether the system covers all of it; `None` if that was too hard to tell.
    pub covered: Option<bool>,
    /// For a leaf, the classes that hold all of it.
    pub whole: Vec<u32>,
    /// For a leaf, the classes that hold some of it. With none in either list, it is a hole.
    pub partly: Vec<u32>,
    /// How many more parts of its parent are left out after it.
    pub more: String,
    /// Whether those are covered in just the same way.
    pub alike: bool,
}

impl PictureRequest {
    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<PictureAnswer> {
        let source = Source::new(self.system.as_deref(), self.file.as_deref())?;
        let (classes, reading) = if cfg!(starter) {
            let plain = source.read_plain(self.order, self.pick);
            plain.ok_or_else(Error::beyond_starter)?
        } else {
            source.read(self.order, self.pick, job)?
        };
        if classes.len() > MAX_CLASSES {
            let message = format!(
                "A picture can show at most {} classes.",
                grouped(MAX_CLASSES)
            );
            return Err(Error::limit(message).in_field("system"));
        }
        let root = self.root(job).map_err(|error| error.in_field("within"))?;
        let tick = || job.report(|| ("Laying out the picture".to_owned(), None, None));
        let pace = Pace::ticking(job.control(), &tick);
        let (lcm, alone) = alone(&classes, &pace).unzip();
        let period = lcm
            .as_ref()
            .and_then(BigUint::to_usize)
            .filter(|&period| period <= MAX_GRID);
        let grid = period.and_then(|period| grid(&classes, period, MAX_GRID_ENTRIES));
        let fits_grid = grid.is_some();
        let grid = match self.layout {
            Some(PictureLayout::Grid) if lcm.is_some() && !fits_grid => {
                let message = format!(
                    "A grid needs an lcm of at most {}, and few overlaps.",
                    grouped(MAX_GRID)
                );
                return Err(Error::limit(message).in_field("layout"));
            }
            Some(PictureLayout::Grid) => grid,
            _ => grid.filter(|grid| {
                grid.len() <= USUAL_GRID && self.layout.is_none() && self.within.is_none()
            }),
        };
        let tree = if grid.is_some() {
            None
        } else {
            tree(&classes, &root, &pace)
        };
        let alone = alone.unwrap_or_else(|| vec![None; classes.len()]);
        Ok(PictureAnswer {
            system: Congruence::list(&classes),
            reading,
            lcm: lcm.as_ref().map(BigUint::to_string),
            alone: alone
                .iter()
                .map(|count| count.as_ref().map(BigUint::to_string))
                .collect(),
            fits_grid,
            grid,
            tree: tree.map(|parts| parts.into_iter().map(TreePart::new).collect()),
        })
    }

    fn root(&self, job: &Job) -> Result<Class> {
        let Some(text) = &self.within else {
            return Ok(Class::new(0u32, 1u32));
        };
        if self.layout == Some(PictureLayout::Grid) {
            return Err(Error::input("Only a tree can be drawn within a class."));
        }
        if cfg!(starter) {
            return Err(Error::beyond_starter());
        }
        read_within(text, self.order, job)
    }
}

impl TreePart {
    fn new(part: Part) -> Self {
        Self {
            parent: part.parent,
            residue: part.class.residue.to_string(),
            modulus: part.class.modulus.to_string(),
            split: part.split.as_ref().map(BigUint::to_string),
            covered: part.has_hole.map(|hole| !hole),
            whole: part.whole,
            partly: part.partly,
            more: part.more.to_string(),
            alike: part.alike,
        }
    }
}

impl PictureAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::of(self.grid.is_some() || self.tree.is_some())
    }
}
