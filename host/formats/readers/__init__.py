"""One reader for each kind of raw input. Each gives the samples as they are stored."""
