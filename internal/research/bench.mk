PEERS := internal/research/bench/peers
# Debian's own Python is the one that sees python3-torch.
PYTHON ?= /usr/bin/python3

.PHONY: bench
bench: $(PEERS)/node_modules
	@Rscript -e 'suppressMessages(library(glmnet))' && $(PYTHON) -c 'import torch' || \
		{ echo "make bench needs its peers: apt-get install r-cran-glmnet python3-torch chromium"; exit 1; }
	mkdir -p $(PEERS)/built
	install -m 644 "$(GOROOT_WASM)/wasm_exec.js" $(PEERS)/built/
	$(WASM) $(GO_BUILD) -o $(PEERS)/built/bench.wasm ./internal/research/bench/browser
	go run -trimpath ./internal/research/bench -python $(PYTHON)

$(PEERS)/node_modules: $(PEERS)/package.json
	@.ci/need npm npm
	cd $(PEERS) && npm install --no-audit --no-fund --no-package-lock && touch node_modules
