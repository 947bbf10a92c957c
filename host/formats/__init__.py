"""Files in and out: each reader gives a `Clip`, and each writer takes pictures one at a time."""
