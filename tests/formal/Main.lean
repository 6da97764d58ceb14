import Coverlab.Instance

def main : IO Unit := pure ()
