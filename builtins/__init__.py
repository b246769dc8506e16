"""The applets. Each offers `HELP` and `main(arguments, settings) -> status`."""
