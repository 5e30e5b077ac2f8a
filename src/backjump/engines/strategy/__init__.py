"""How the default algorithm shares its effort between the tuned engine and other techniques."""
