"""Simulates the Verilog and compares it with the model."""
