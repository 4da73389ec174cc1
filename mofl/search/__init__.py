"""Search algorithms, and the worker pool that they share."""
