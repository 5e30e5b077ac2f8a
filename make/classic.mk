# Each takes FOLDER=path; ARGS passes further flags.
.PHONY: algorithms-table bench-minisat

# Rewrites the table of docs/algorithms.md.
algorithms-table: kernel
	$(BIN)/python benchmarks/algorithms.py "$(FOLDER)" --write docs/algorithms.md $(ARGS)

# The classic engine's MiniSat preset against MiniSat without its preprocessor.
bench-minisat: kernel $(VENV)/.bench
	$(BIN)/python benchmarks/race.py $(if $(FOLDER),"$(FOLDER)") \
	  --config 'classic: preset=minisat' --peers minisat-no-pre $(ARGS)
