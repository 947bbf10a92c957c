"""A running core, on a board or in the simulator, behind one interface."""
