export GOTOOLCHAIN := go1.27.3
export GOEXPERIMENT := simd

PREFIX ?= /usr/local
ADDR ?= 127.0.0.1:8080
# QUICK=1 compresses the page less well and much faster, for work on it.
QUICK ?=
STATIC ?= dist/site
# The commit of the last release, whose exports are promised.
RELEASE := a87fe9c

GO_BUILD := go build -trimpath -ldflags='-s -w'
GO_TEST := go test -trimpath
GOROOT_WASM = $(shell GOTOOLCHAIN=$(GOTOOLCHAIN) go env GOROOT)/lib/wasm
WASM := GOOS=js GOARCH=wasm
MODULES := bin/wasm/page.wasm bin/wasm/compute.wasm bin/wasm/files.wasm
BUILD_SITE = go run -trimpath ./internal/web/site/build $(if $(QUICK),-quick)
SITE_FILES = $(MODULES) "$(GOROOT_WASM)/wasm_exec.js"
# The packages whose arithmetic differs between SIMD, scalar and wasm builds.
NUMERIC := ./internal/kernel/... $(foreach p,model network lasso lfire posterior,./pkg/$(p)/...)
# PLATFORM=windows-amd64, darwin-arm64 and the like make a tarball for another machine.
PLATFORM ?= $(shell go env GOOS)-$(shell go env GOARCH)
PLATFORM_WORDS = $(subst -, ,$(PLATFORM))
BINARY = dire$(if $(filter windows,$(PLATFORM_WORDS)),.exe)

.PHONY: build site static run test test-native test-scalar test-wasm browsers test-browser test-data waiting lint api xla dist install clean FORCE

# Go and the site's builder each skip what has not changed.
build: site
	$(GO_BUILD) -o bin/dire .

site: $(MODULES)
	$(BUILD_SITE) $(SITE_FILES)

bin/wasm/%.wasm: FORCE
	$(WASM) $(GO_BUILD) -buildvcs=false -o $@ ./wasm/$*

run: build
	bin/dire serve --addr $(ADDR)

test: test-native test-scalar test-wasm test-browser

test-native: site
	$(GO_TEST) ./...

# The kernels also run as on a processor without AVX-512.
test-scalar:
	GODEBUG=cpu.avx512f=off $(GO_TEST) -count=1 ./internal/kernel
	GOEXPERIMENT= $(GO_TEST) -short $(NUMERIC)

# The empty environment keeps clear of the 8 KB that Go's wasm start-up allows it.
test-wasm:
	@.ci/need node nodejs
	$(WASM) $(GO_TEST) -short -exec='env -i "PATH=$(PATH)" "$(GOROOT_WASM)/go_js_wasm_exec"' $(NUMERIC)

browsers: build internal/web/e2e/node_modules
	@.ci/need "$${DIRE_CHROMIUM:-chromium} chromium-browser google-chrome" chromium
	@.ci/need "$${DIRE_FIREFOX:-firefox-esr} firefox" firefox-esr

test-browser: browsers
	$(GO_TEST) -tags browser -count=1 -timeout 20m ./internal/web/e2e

# The tests that `make test` skips unless DIRE_SERIES, DIRE_CASES and DIRE_FILES name folders of others' data.
test-data: browsers
	.ci/data-tests $(GO_TEST) -tags browser -timeout 20m

# Prints how long a user of the page waits. It needs an idle machine.
MODELS ?= arch ma2 ricker lotka-volterra lorenz sir own
waiting: build
	cd internal/web/e2e && DIRE_WAITING="$(MODELS)" $(GO_TEST) -tags browser -timeout 0 -run TestWaitingTimes

internal/web/e2e/node_modules: internal/web/e2e/package.json
	@.ci/need npm npm
	cd internal/web/e2e && npm install --no-audit --no-fund --no-package-lock && touch node_modules

# With the builds' own flag, the linter finds their packages compiled.
lint: export GOFLAGS += -trimpath
lint:
	go vet -tags browser ./...
	$(WASM) go vet ./...
	golangci-lint run --build-tags browser ./...
	$(WASM) golangci-lint run ./...

api:
	.ci/api $(RELEASE)

# Compiles and links the XLA backend. Running it takes a PJRT plugin.
xla:
	@.ci/need "cc gcc" gcc
	CGO_ENABLED=1 $(GO_BUILD) -tags xla -o bin/dire-xla .

# The copy spares the builder from compressing everything again.
static: site
	mkdir -p "$(STATIC)"
	cp -R internal/web/site/built/assets "$(STATIC)/"
	$(BUILD_SITE) -plain -out "$(STATIC)" $(SITE_FILES)

dist: static
	CGO_ENABLED=0 GOOS=$(word 1,$(PLATFORM_WORDS)) GOARCH=$(word 2,$(PLATFORM_WORDS)) $(GO_BUILD) -o bin/$(PLATFORM)/$(BINARY) .
	mkdir -p dist
	tar -czf dist/dire-$(PLATFORM).tar.gz LICENSE -C bin/$(PLATFORM) $(BINARY)

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/dire "$(DESTDIR)$(PREFIX)/bin/dire"

clean:
	rm -rf bin dist internal/web/site/built/* internal/web/e2e/node_modules

-include $(wildcard */*.mk internal/*/*.mk)
