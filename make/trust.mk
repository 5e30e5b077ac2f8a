# Fuzzing and sanitizers; docs/trust.md describes them.
FIRST_SEED ?= 0
CASES ?= 1000000
SANITIZED_CASES ?= 50000
FUZZERS := proofs parsers api

SANITIZED := $(CURDIR)/build/sanitize
SANITIZER_FLAGS := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined \
  -fno-sanitize-recover=undefined
# Python is not built with the sanitizers, so their runtime is loaded first, and C++'s with it.
UNDER_SANITIZERS = PYTHONPATH=$(SANITIZED)/src:$(CURDIR)/tests PYTHONMALLOC=malloc \
  ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1 \
  UBSAN_OPTIONS=print_stacktrace=1 \
  LD_PRELOAD="$(shell $(CXX) -print-file-name=libasan.so) $(shell $(CXX) -print-file-name=libstdc++.so)"

.PHONY: fuzz sanitize sanitized-kernel planted-faults

fuzz: kernel $(VENV)/.test
	for fuzzer in $(FUZZERS) allocations; do \
	  PYTHONPATH=tests $(BIN)/python -m fuzzing $$fuzzer --first $(FIRST_SEED) --count $(CASES) \
	    || exit 1; done

# Built in a copy, so that the ordinary build stays as it is.
sanitized-kernel: $(VENV)/.test
	mkdir -p $(SANITIZED)
	tar -c --exclude='*.so' --exclude=__pycache__ --exclude='*.egg-info' \
	  src setup.py pyproject.toml README.md LICENSE | tar -x -C $(SANITIZED)
	cd $(SANITIZED) && BACKJUMP_CHECKED=1 BACKJUMP_CXXFLAGS="$(SANITIZER_FLAGS)" \
	  $(abspath $(BIN))/python setup.py -q build_ext --inplace

# A browser does not start with the sanitizers' runtime. ARGS goes to pytest.
sanitize: sanitized-kernel
	$(UNDER_SANITIZERS) $(BIN)/pytest -q -rs --ignore tests/explain/test_browser.py $(ARGS)
	for fuzzer in $(FUZZERS); do \
	  $(UNDER_SANITIZERS) $(BIN)/python -m fuzzing $$fuzzer --first $(FIRST_SEED) \
	    --count $(SANITIZED_CASES) || exit 1; done

planted-faults: kernel $(VENV)/.test
	PYTHONPATH=tests $(BIN)/python -m fuzzing.planted
