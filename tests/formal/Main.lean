import Coverlab.Check

/-!
# The program: checks each file, and prints the claim that it has proved
-/

open Coverlab

def commas (items : List String) : String := ", ".intercalate items

def fromLeast (least : Nat) : String := if least = 2 then "" else s!", with moduli from {least} on"

def sentence : Claim → String
  | .covering least n => s!"{n} is a covering number{fromLeast least}"
  | .primitive least n => s!"{n} is a primitive covering number{fromLeast least}"
  | .notCovering least n => s!"{n} is not a covering number{fromLeast least}"
  | .coverage n missed => s!"the best system on {n} misses exactly {missed} of its residues"
  | .census least limit odd table =>
    let sort := if odd then "odd " else ""
    if table.isEmpty then s!"no {sort}number up to {limit} is a covering number{fromLeast least}"
    else s!"the {sort}primitive covering numbers up to {limit}{fromLeast least}: {commas (table.map toString)}"
  | .moduli list cover => s!"the moduli [{commas (list.map toString)}] {if cover then "can" else "cannot"} cover"
  | .instances yes no =>
    s!"the instances [{commas (yes.map toString)}] have covers, and [{commas (no.map toString)}] have none"
  | .oddPrimes count => s!"an odd covering number has at least {count} distinct primes"
  | .both first second => s!"{sentence first}; and {sentence second}"

def checkFile (path : String) : IO (Except String Claim) :=
  try return check (← IO.FS.readBinFile path)
  catch _ => return .error "there is no such file, or it cannot be read"

def main (paths : List String) : IO UInt32 := do
  if paths.isEmpty then
    IO.eprintln "Usage: verified FILE..."
    return 2
  let mut status := 0
  for path in paths do
    match ← checkFile path with
    | .ok claim => IO.println s!"{path}: proved: {sentence claim}."
    | .error reason =>
      IO.println s!"{path}: not proved: {reason}."
      status := 1
    (← IO.getStdout).flush
  return status
