.PHONY: demo

# Installs backjump into the virtual environment, and gives a short tour of it.
demo: kernel
	@$(BIN)/python tools/demo.py
	@echo "backjump is installed. To use it:  . $(BIN)/activate && backjump --help"
