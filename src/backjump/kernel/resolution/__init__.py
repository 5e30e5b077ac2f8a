"""Resolution and enumeration: saturation, Davis–Putnam, buckets and the truth table."""
