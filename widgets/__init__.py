"""The lesson kit."""
