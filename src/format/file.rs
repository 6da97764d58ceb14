//! A certificate as a file: a magic line, a version, a subject, the body in postcard, and a CRC-32.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::certificate::{
    Bound, CensusCertificate, Certificate, DensityCertificate, ModuliCertificate, ModuliClaim,
};
use super::proof::Proof;
use super::v1;
use crate::blob::{self, Blob};
use crate::control::Control;
use crate::envelope::{Sealed, unreadable};
use crate::error;

const MAGIC: &[u8] = b"coverlab certificate\n";
/// The magic line, the version and the subject.
const HEADING: u64 = MAGIC.len() as u64 + 2;
const VERSION: u8 = 3;

/// The subjects, which say how to read the body.
const NUMBER: u8 = 1;
const DENSITY: u8 = 2;
const CENSUS: u8 = 3;
const MODULI: u8 = 4;
const CENSUS_WITH_STEMS: u8 = 5;

/// The largest certificate or checkpoint that is held in memory.
pub(crate) const MAX_BYTES: usize = if cfg!(target_arch = "wasm32") {
    200_000_000
} else {
    2_000_000_000
};

/// A certificate of any subject.
pub(crate) enum Contents {
    Number(Certificate),
    Density(DensityCertificate),
    Census(CensusCertificate),
    Moduli(ModuliCertificate),
}

impl Certificate {
    fn version(&self) -> u8 {
        let proofs: Vec<_> = self.bounds().into_iter().filter_map(Bound::proof).collect();
        version_for(1, &proofs)
    }

    pub(crate) fn seal(&self) -> Sealed {
        seal(self.version(), NUMBER, self)
    }
}

impl DensityCertificate {
    pub(crate) fn seal(&self) -> Sealed {
        seal(version_for(2, &self.proofs), DENSITY, self)
    }
}

impl CensusCertificate {
    pub(crate) fn seal(&self) -> Sealed {
        if self.stems.0.is_empty() {
            seal(version_for(2, &self.proofs), CENSUS, self)
        } else {
            let version = version_for(3, &self.proofs);
            seal(version, CENSUS_WITH_STEMS, &(self, &self.stems))
        }
    }
}

impl ModuliCertificate {
    fn version(&self) -> u8 {
        match &self.claim {
            ModuliClaim::NotCovering(proof) => version_for(2, proof.as_slice()),
            ModuliClaim::Covering(_) => 2,
        }
    }

    pub(crate) fn seal(&self) -> Sealed {
        seal(self.version(), MODULI, self)
    }
}

/// The lowest version from `least` on that holds these proofs. Files have that, so that older releases can audit them.
fn version_for(least: u8, proofs: &[Proof]) -> u8 {
    proofs.iter().map(Proof::version).fold(least, u8::max)
}

impl Contents {
    fn version(&self) -> u8 {
        match self {
            Self::Number(certificate) => certificate.version(),
            Self::Density(certificate) => version_for(2, &certificate.proofs),
            Self::Census(certificate) => version_for(2, &certificate.proofs),
            Self::Moduli(certificate) => certificate.version(),
        }
    }
}

fn seal(version: u8, subject: u8, body: &impl Serialize) -> Sealed {
    Sealed::new([MAGIC, &[version, subject]].concat(), body)
}

/// Reads a file of any released version. The inner error says what is wrong with it. Its trees stay where they lie.
pub(crate) fn read(file: &Blob, control: &Control) -> error::Result<Result<Contents, String>> {
    if let Err(why) = heading(&file.head(HEADING + 4).map_err(unreadable)?, 4) {
        return Ok(Err(why));
    }
    Ok(match Sealed::open(file, control)? {
        Some(sealed) => parse(&sealed),
        None => Err("the checksum is wrong, so the file was cut short or altered".into()),
    })
}

/// The version and the subject, after which there must be `more` bytes.
fn heading(bytes: &[u8], more: usize) -> Result<(u8, u8), String> {
    let rest = bytes
        .strip_prefix(MAGIC)
        .ok_or("this is not a Coverlab certificate")?;
    let Some(&[version, subject, ..]) = rest.get(..2 + more) else {
        return Err("the file is cut short".into());
    };
    if !(1..=VERSION).contains(&version) {
        return Err(format!(
            "it is in format version {version}, and this release reads 1 to {VERSION}"
        ));
    }
    Ok((version, subject))
}

pub(crate) fn parse(Sealed(file): &Sealed) -> Result<Contents, String> {
    let (version, subject) = heading(&file.head(HEADING).unwrap_or_default(), 0)?;
    let body = &file.slice(HEADING..u64::MAX);
    let contents = match (subject, version) {
        (NUMBER, _) => decode(body).map(Contents::Number),
        (DENSITY, 1) => {
            let old: v1::DensityCertificate = decode(body)?;
            let proofs =
                v1::proofs(&old.proofs).ok_or("a proof in it is malformed, or past a limit")?;
            Ok(Contents::Density(DensityCertificate {
                depth: old.depth,
                proofs,
            }))
        }
        (DENSITY, _) => decode(body).map(Contents::Density),
        (CENSUS, 2..) => decode(body).map(Contents::Census),
        (CENSUS_WITH_STEMS, 3..) => {
            let (census, stems) = decode(body)?;
            Ok(Contents::Census(CensusCertificate { stems, ..census }))
        }
        (MODULI, 2..) => decode(body).map(Contents::Moduli),
        _ => Err("its subject is unknown to this release".into()),
    }?;
    if contents.version() > version.max(2) {
        return Err(format!(
            "it holds a proof that version {version} does not have"
        ));
    }
    Ok(contents)
}

fn decode<T: DeserializeOwned>(body: &Blob) -> Result<T, String> {
    match blob::take(body) {
        Some((value, 0)) => Ok(value),
        Some(_) => Err("there are bytes after the end of the proof".into()),
        None => Err("its body is malformed, or holds a list that is past its limit".into()),
    }
}
