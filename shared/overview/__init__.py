"""What an input holds, found in one pass and bounded memory, and drawn for people."""
