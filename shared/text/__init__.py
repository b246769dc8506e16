"""Any text file as plain UTF-8 lines: unpack, decode, end the lines, and clean them.

Each step is an intake that hands its bytes to the next. The last one cuts them into blocks.
"""
