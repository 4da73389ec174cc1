"""Bytes to cells to charts to a problem; project files and links."""
