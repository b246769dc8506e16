"""Not an applet: what the applets whose query is a pattern have in common."""
