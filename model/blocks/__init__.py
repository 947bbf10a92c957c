"""One folder for each block: its description and its C model."""
