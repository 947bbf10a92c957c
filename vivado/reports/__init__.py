"""Readers for the text that Vivado writes."""
