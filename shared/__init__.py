"""What applets have in common: input, output, errors, limits, arguments and notes."""
