"""An open image signal processor for FPGAs."""
