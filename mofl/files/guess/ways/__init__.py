"""The ways to read a list. Each proposes meanings for its columns, and `judging` compares what they give."""
