# The thread portfolio under ThreadSanitizer; docs/parallel.md describes it.
RACE_CASES ?= 2000

THREAD_SANITIZED := $(CURDIR)/build/sanitize-threads
UNDER_THREAD_SANITIZER = PYTHONPATH=$(THREAD_SANITIZED)/src:$(CURDIR)/tests \
  TSAN_OPTIONS=halt_on_error=1:allocator_may_return_null=1 \
  LD_PRELOAD="$(shell $(CXX) -print-file-name=libtsan.so) $(shell $(CXX) -print-file-name=libstdc++.so)"

.PHONY: sanitize-threads

sanitize-threads:
	$(MAKE) sanitized-kernel SANITIZED=$(THREAD_SANITIZED) SANITIZER_FLAGS="-O1 -g1 -fsanitize=thread"
	$(UNDER_THREAD_SANITIZER) $(BIN)/python -m pytest -q -s tests/threads
	$(UNDER_THREAD_SANITIZER) $(BIN)/python -m fuzzing api --count $(RACE_CASES) \
	  --set threads=2/3/4/5/6/7/8
