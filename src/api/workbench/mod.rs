//! Requests about systems of congruences, and the smaller results of the paper.

mod bell;
mod convert;
mod families;
mod picture;
mod score;
mod source;
mod verify;

pub use bell::{BellAnswer, BellRequest};
pub use convert::{ConvertAnswer, ConvertRequest};
pub use families::{FamiliesAnswer, FamiliesRequest, FamilyCounts, FamilyMember};
pub use picture::{PictureAnswer, PictureLayout, PictureRequest, TreePart};
pub use score::{ScoreAnswer, ScoreRequest};
pub use source::SystemReading;
pub use verify::{VerifyAnswer, VerifyRequest};

pub use crate::notation::system::{Notation, Order, Skipped};
