"""Frozen, validated values: what a layout problem is."""
