import Coverlab.Certificate

/-!
# Reading a certificate file

"The file" in `docs/certificates.md`. Nothing is proved of this, and nothing needs to be: whatever
it reads, the claim that is printed is the one that was checked.
-/

namespace Coverlab.Parse

/-- The bytes of a file, where its body ends, and its version. -/
structure Source where
  bytes : ByteArray
  stop : Nat
  version : UInt8

/-- The state is the place of the next byte. -/
abbrev Parser := ReaderT Source (EStateM String Nat)

def fail {α : Type} (reason : String) : Parser α := do throw s!"{reason}, before byte {← get}"

/-- Passes over some bytes, and gives the place of the first. -/
@[inline] def advance (count : Nat) : Parser Nat := do
  let start ← get
  if (← read).stop < start + count then fail "the body ends too soon"
  set (start + count)
  return start

def byte : Parser Nat := do return (← read).bytes[← advance 1]!.toNat

/-- Unsigned LEB128. -/
def int (bits := 64) : Parser Nat := do
  let mut value := 0
  for place in [0:(bits + 6) / 7] do
    let next ← byte
    value := value + next % 128 * 2 ^ (7 * place)
    if next < 128 then
      if value.log2 < bits then return value else break
  fail s!"a number has more than {bits} bits"

def bytes : Parser ByteArray := do
  let count ← int
  let start ← advance count
  return (← read).bytes.extract start (start + count)

def list {α : Type} (item : Parser α) : Parser (List α) := do
  let count ← int
  if 100000 < count then fail "a list has more than 100,000 items"
  let mut items := #[]
  for _ in [0:count] do items := items.push (← item)
  return items.toList

def natural : Parser Nat := do
  let digits ← bytes
  if 10000 < digits.size then fail "a number has more than 10,000 bytes"
  -- Seven bytes at a time stay within a machine word.
  let word i := (digits.extract (7 * i) (7 * i + 7)).data.foldr (fun digit value => value * 256 + digit.toNat) 0
  return (List.range (digits.size / 7 + 1)).foldr (fun i value => value <<< 56 + word i) 0

def pair (first second : Parser Nat) : Parser (Nat × Nat) := return (← first, ← second)

def factors : Parser Factors := do
  let pairs ← list (pair int (int 32))
  if 2 ^ 16 < (pairs.map fun (p, e) => (max p 2).log2 * e).sum then fail "a factorisation has too many bits"
  return pairs

def classes (number : Parser Nat) : Parser (List Class) := list (return ⟨← number, ← number⟩)

def moduli : Parser (List (Nat × Nat)) := do
  let pairs ← list (pair int int)
  unless (pairs.zip pairs.tail).all fun (x, y) => x.1 < y.1 do fail "the moduli do not increase"
  return pairs

def instance_ : Parser Instance := do
  let inst : Instance := { factors := ← factors, copies := ← int, least := ← int, spare := ← int }
  if inst.least = 0 then return { inst with least := ← int, list := some (← moduli) } else return inst

def witness : Parser Witness := return ⟨← factors, ← classes natural⟩

def tree : Parser Proof := do
  let (inst, counted) := (← instance_, ← int)
  if 8 ≤ counted ∧ (← read).version < 3 then fail "only version 3 has grants"
  return .tree inst counted (← bytes)

def profile : Parser Proof := return .profile (← instance_) (← list (pair int (int 32)))

def proof : Parser Proof := do
  match ← int 32 with
  | 0 => return .cover (← instance_) (← classes int)
  | 1 => tree
  | 2 => profile
  | other => fail s!"there is no proof of kind {other}"

def bound : Parser Bound := do
  match ← int 32 with
  | 0 => return .reciprocals
  | 1 => return .shearer
  | 2 => return .proof (← tree)
  | 3 => return .proof (← profile)
  | other => fail s!"there is no bound of kind {other}"

def refutation : Parser Refutation := return ⟨← factors, ← int, ← bound⟩

def flag : Parser Bool := do
  let value ← byte
  if 1 < value then fail "a flag is neither 0 nor 1"
  return value = 1

def number : Parser Certificate := do
  let (n, least) ← pair natural int
  match ← int 32 with
  | 0 => return .covering n least (← witness) (← list refutation)
  | 1 => return .notCovering n least (← refutation)
  | 2 => return .coverage n least (← int) (← witness) (← bound)
  | other => fail s!"there is no claim of kind {other}"

def density : Parser Certificate := return .density (← int 32) (← list proof)

/-- In version 1 the proofs stand one after another, in a list of bytes. -/
def oldDensity : Parser Certificate := do
  let (depth, size) ← pair (int 32) int
  let stop := (← read).stop
  if (← get) + size ≠ stop then fail "the proofs do not end with the body"
  let mut proofs := #[]
  for _ in [0:100000] do
    if (← get) = stop then break
    match ← int 32 with
    | 0 =>
      let copies ← int
      let ⟨b, classes⟩ ← witness
      proofs := proofs.push (.cover (.plain copies b) classes)
    | 1 => proofs := proofs.push (← tree)
    | other => fail s!"there is no proof of kind {other}"
  return .density depth proofs.toList

def step : Parser Stem.Step := do
  match ← int 32 with
  | 0 => return .leaf (← list (int 16)) (← (List.range 8).mapM fun _ => int)
  | 1 => return .place (← int)
  | other => fail s!"there is no step of kind {other}"

def stem : Parser Stem := do
  let tail : Parser Stem.Tail := return ⟨← factors, ← list int⟩
  return ⟨← int, ← factors, ← factors, ← list tail, ← list step⟩

def census (stems : Parser (List Stem)) : Parser Certificate :=
  return .census (← int 128) (← flag) (← int) (← list (int 128)) (← list proof) (← stems)

def anyModuli : Parser Certificate := do
  let counts ← moduli
  match ← int 32 with
  | 0 => return .moduliCover counts (← classes int)
  | 1 => if ← flag then return .moduliRefuted counts (some (← proof)) else return .moduliRefuted counts none
  | other => fail s!"there is no claim of kind {other}"

def crcTable : Array UInt32 := Array.ofFn (n := 256) fun byte =>
  Nat.repeat (fun crc => if crc &&& 1 = 1 then crc >>> 1 ^^^ 0xedb88320 else crc >>> 1) 8 byte.val.toUInt32

def crc32 (bytes : ByteArray) (stop : Nat) : UInt32 :=
  ~~~ bytes.foldl (stop := stop) (init := 0xffffffff) fun crc byte =>
    crcTable[(crc.toUInt8 ^^^ byte).toNat]! ^^^ crc >>> 8

def magic : ByteArray := "coverlab certificate\n".toUTF8

def certificate (file : ByteArray) : Except String Certificate := do
  require (file.extract 0 magic.size == magic) "this is not a Coverlab certificate"
  require (magic.size + 6 ≤ file.size) "the file is cut short"
  let (version, subject, stop) := (file[magic.size]!, file[magic.size + 1]!, file.size - 4)
  require (0 < version) "there is no format version 0"
  require (version ≤ 3) s!"format version {version} is not verified"
  let stored : UInt32 := (file.extract stop file.size).data.foldr (fun byte crc => crc <<< 8 ||| byte.toUInt32) 0
  require (crc32 file stop = stored) "the checksum is wrong, so the file was cut short or altered"
  let body : Parser Certificate := match subject, version with
    | 1, _ => number
    | 2, 1 => oldDensity
    | 2, _ => density
    | 3, 1 | 4, 1 => fail "version 1 has no such subject"
    | 3, _ => census (pure [])
    | 4, _ => anyModuli
    | 5, 3 => census (list stem)
    | _, _ => fail "the subject is unknown"
  match body ⟨file, stop, version⟩ (magic.size + 2) with
  | .ok certificate place => if place = stop then .ok certificate else .error "there are bytes after the proof"
  | .error reason _ => .error reason

end Coverlab.Parse
