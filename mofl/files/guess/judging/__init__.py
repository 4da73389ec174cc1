"""Judging the proposed readings of a list by what they give."""
