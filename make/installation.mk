# Installs the last commit as a wheel, as an sdist and from a git URL, and solves a file with each.
.PHONY: check-installation

check-installation:
	$(PYTHON) tests/installation/check.py
