//! Requests about densities. Each method has a file that reads its parameters and runs it.

mod answer;
mod capacity;
mod distribution;
mod gap;
mod merge;
mod paper;
mod picture;
pub(super) mod reading;
mod request;
mod session;
mod tables;

pub use answer::{DensityAnswer, DensityParameter};
pub use distribution::{DistributionAnswer, DistributionPoint, DistributionRequest};
pub use gap::{DensityGap, UndecidedNumber};
pub use merge::MergeRequest;
pub use picture::{PartitionAnswer, PartitionPart, PartitionPartKind, PartitionRequest};
pub use request::{DensityMethod, DensityRequest, DensitySet};
