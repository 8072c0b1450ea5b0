"""What the formats share: numbers by the line, sections and their regions, and particulars as remarks."""
