"""Pattern tree, NFA program and engines. No I/O, and no one applet's syntax."""
