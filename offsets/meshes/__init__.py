"""Triangle meshes: closing them into hulls, booleans between them, their sections and their deck edge."""
