"""Running a pipeline: what a stage is, the one runner, its threads, and the choice of engine."""
