"""What `detect` and `parse` both stand on: the values of cells, names, headings, words and blocks."""
