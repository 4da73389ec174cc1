"""What a user asks for: solve, front, sweep, comparisons and what-ifs."""
