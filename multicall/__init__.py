"""The executable: it picks an applet, runs it, and turns errors into exit statuses."""
