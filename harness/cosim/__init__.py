"""Test benches in MyHDL, which drive the Verilog in Icarus or through pyverilator."""
