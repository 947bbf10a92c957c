"""The reference model: block descriptions, pipelines, tuning and the C engine."""
