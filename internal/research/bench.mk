PEERS := internal/research/bench/peers
# Debian's own Python is the one that sees python3-torch.
PYTHON ?= /usr/bin/python3
# ROWS="volatility own-model" runs some rows alone. The rows beside JAGS and Stan find their data through DIRE_CASES.
ROWS ?=

# The peers are Debian's: r-cran-rjags r-cran-rstan libboost-dev r-cran-glmnet python3-torch libopenblas0 chromium.
.PHONY: bench
bench: $(PEERS)/node_modules bin/bench/released
	mkdir -p $(PEERS)/built
	install -m 644 "$(GOROOT_WASM)/wasm_exec.js" $(PEERS)/built/
	$(WASM) $(GO_BUILD) -o $(PEERS)/built/bench.wasm ./internal/research/bench/browser
	$(GO_BUILD) -o bin/bench/current/ . ./internal/research/bench
	$(GO_BUILD) -o bin/bench/current/ $(PEERS)/forward.go
	bin/bench/current/bench -python $(PYTHON) $(ROWS)

bin/bench/released: $(PEERS)/forward.go
	rm -rf $@ $@.new && mkdir -p $@.new/source/forward
	git archive $(RELEASE) | tar -x -C $@.new/source
	cp $< $@.new/source/forward/
	cd $@.new/source && $(GO_BUILD) -buildvcs=false -o .. . && $(GO_BUILD) -buildvcs=false -o .. forward/forward.go
	rm -rf $@.new/source && mv $@.new $@

$(PEERS)/node_modules: $(PEERS)/package.json
	@.ci/need npm npm
	cd $(PEERS) && npm install --no-audit --no-fund --no-package-lock && touch node_modules
