"""The lessons of the Learn page, and the Compare page."""
