"""Typos among the offsets: what stands out, what it was meant for, and what is done about it."""
