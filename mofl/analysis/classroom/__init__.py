"""What the lessons and the comparisons of methods work out."""
