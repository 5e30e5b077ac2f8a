.PHONY: docs

# Builds the manual into site/; any broken link or reference is an error.
docs: $(VENV)/.docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict
	@echo "Open site/index.html"

$(VENV)/.docs: $(VENV)/.base
	$(BIN)/pip install -q --no-build-isolation -e ".[docs]"
	@touch $@
