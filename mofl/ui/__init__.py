"""Session state, caches and widgets of the dashboard."""
