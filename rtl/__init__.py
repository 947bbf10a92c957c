"""The hand-written Verilog, and the composer that wires it into a core."""
