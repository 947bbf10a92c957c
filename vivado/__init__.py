"""The Vivado build flow, its reports, and estimates from open tools."""
