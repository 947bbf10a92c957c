"""Measures a sensor and its lens from raw pictures. One module for each kind."""
