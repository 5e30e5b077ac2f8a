"""The page's markup, style and scripts. The scripts are joined into one, and share its names."""
