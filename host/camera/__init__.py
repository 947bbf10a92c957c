"""A simulated camera: scenes, and the lens and sensor that turn their light into raw frames."""
