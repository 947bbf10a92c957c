"""How much glare a pipeline removes, and what harm it does, judged on simulated clips."""
