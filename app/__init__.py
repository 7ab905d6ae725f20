"""The command line, and the servers that show the lessons."""
