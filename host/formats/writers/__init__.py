"""One writer for each kind of output. Each takes its pictures one at a time."""
