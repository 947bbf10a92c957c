"""A simulated camera: scenes, and the sensor that turns their light into raw frames."""
