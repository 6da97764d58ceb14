//! Blobs, held against plain lists of bytes.

use std::io;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use serde_bytes::ByteBuf;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{Blob, CHUNK, Reader, Store, Tape, decode, encode};

fn noise(random: &mut Rng, most: usize) -> Vec<u8> {
    let mut bytes = vec![0; random.usize(..=most)];
    random.fill(&mut bytes);
    bytes
}

/// A blob of several stretches, and its bytes.
fn patchwork(random: &mut Rng, most: usize) -> (Blob, Vec<u8>) {
    let (mut blob, mut plain) = (Blob::default(), Vec::new());
    for _ in 0..random.usize(..6) {
        let bytes = noise(random, most);
        plain.extend(&bytes);
        blob.append(&match random.bool() {
            true => Blob::from(bytes),
            false => Blob::from(Arc::new(bytes) as Arc<dyn Store>),
        });
    }
    (blob, plain)
}

#[test]
fn a_blob_is_cut_compared_and_read_as_its_bytes_are() {
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let (blob, mut plain) = patchwork(&mut random, 5000);
        let start = random.usize(..=plain.len());
        let end = random.usize(start..=plain.len() + 9);
        let part = blob.slice(start as u64..end as u64);
        assert_eq!(part.to_vec(), plain[start..end.min(plain.len())]);

        let mut reader = Reader::new(blob.clone());
        while reader.left() > 0 {
            let (least, rest) = (random.usize(..2000), &plain[reader.place() as usize..]);
            let seen = reader.peek(least).unwrap();
            assert!(rest.starts_with(seen) && seen.len() >= least.min(rest.len()));
            reader.skip(random.u64(..5000));
        }

        assert_eq!(blob, plain.clone().into());
        assert_eq!(blob == part, part.len() == blob.len());
        if let Some(byte) = plain.get_mut(start) {
            *byte ^= 1;
            assert_ne!(blob, plain.into());
        }
    }
}

#[test]
fn a_blob_within_a_value_is_stored_as_postcard_stores_bytes() {
    type Value = (String, Blob, f32, Blob);
    let mut random = Rng::with_seed(2);
    for _ in 0..300 {
        let [(first, one), (second, two)] = [100, 3000].map(|most| patchwork(&mut random, most));
        let value: Value = ("run".repeat(random.usize(..99)), first, 0.5, second);
        let plain = (&value.0, ByteBuf::from(one), 0.5f32, ByteBuf::from(two));
        let blob = encode(&value);
        assert_eq!(blob.to_vec(), postcard::to_allocvec(&plain).unwrap());
        assert_eq!(decode(&blob), Some(value));
        assert_eq!(
            decode::<Value>(&blob.slice(0..random.u64(..blob.len()))),
            None
        );
    }
}

/// It has room for three chunks.
#[derive(Default)]
struct SmallDisk(Mutex<Vec<u8>>);

impl Store for SmallDisk {
    fn size(&self) -> u64 {
        self.0.lock().unwrap().size()
    }

    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0.lock().unwrap().read(start, buffer)
    }

    fn append(&self, bytes: &[u8]) -> io::Result<u64> {
        let start = self.size();
        if start >= 3 * CHUNK as u64 {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.0.lock().unwrap().extend(bytes);
        Ok(start)
    }
}

#[test]
fn a_tape_holds_only_what_its_store_refuses() {
    let store: Arc<dyn Store> = Arc::new(SmallDisk::default());
    let (mut random, mut tape, mut plain) = (Rng::with_seed(3), Tape::default(), Vec::new());
    while plain.len() < 5 * CHUNK {
        let bytes = noise(&mut random, 50_000);
        tape.write(&bytes, Some(&store));
        plain.extend(bytes);
    }
    let blob = tape.to_blob();
    assert!(store.size() >= 3 * CHUNK as u64 && blob.to_vec() == plain);
    assert_eq!(blob.held() as u64, blob.len() - store.size());
    let cited: Blob = decode(&encode(&blob)).unwrap();
    assert_eq!(cited.held(), blob.held());
}
