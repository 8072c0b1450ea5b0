"""The ship as she is arranged: her profile with windage, openings and loads, and the tank plan."""
