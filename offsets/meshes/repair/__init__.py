"""Closing a mesh that is open or badly wound. `mending` runs the steps; the rest are one step each."""
