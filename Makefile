GO ?= go
PREFIX ?= /usr/local
FUZZTIME ?= 30s
BINARY := bin/yil-synth
LINT_VERSION := v2.15.0
LINTER := bin/golangci-lint-$(LINT_VERSION)
SHARE = $(DESTDIR)$(PREFIX)/share

export CGO_ENABLED := 1

# Homebrew keeps Z3 where the C compiler does not look.
BREW := $(shell command -v brew >/dev/null && brew --prefix)
ifneq ($(BREW),)
export CGO_CFLAGS += -O2 -I$(BREW)/include
export CGO_LDFLAGS += -L$(BREW)/lib
endif

.PHONY: build demo test lint test-ci test-emit soundness race fuzz leak install uninstall deb test-install clean z3 test-tools linter

build: z3
	$(GO) build -o $(BINARY) ./cmd/yil-synth

demo: build
	@echo; echo '--- examples/max2.yil'; cat examples/max2.yil
	@echo; echo '--- yil-synth examples/max2.yil'; $(BINARY) examples/max2.yil

test: test-tools
	$(GO) test ./...

# The linter runs go vet's checks too.
lint: z3 linter
	$(LINTER) run --allow-serial-runners ./...

# `test` and `test-emit`, with no test run twice. Vetting is left to `lint`.
test-ci: test-tools
	$(GO) test -vet=off $(filter-out %/internal/output/emit,$(shell $(GO) list ./...))
	$(GO) test -vet=off ./internal/output/emit -timeout 30m -all-specs

# The tests that take too long for every change.

test-emit: z3
	$(GO) test ./internal/output/emit -timeout 30m -all-specs

soundness: test-tools
	$(GO) test ./internal/proof/soundness -count=1 -v -timeout 120m -long -seed $(or $(SEED),1)

race: test-tools
	$(GO) test -race -timeout 60m ./...

fuzz: z3
	GO=$(GO) scripts/fuzz $(FUZZTIME)

leak: z3
	$(GO) test ./synth -run TestNoLeak -v -timeout 60m -calls 10000

# Installation. DESTDIR stages it for a package.

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(SHARE)/man/man1" "$(SHARE)/doc/yil-synth/examples" \
		"$(SHARE)/bash-completion/completions" "$(SHARE)/zsh/site-functions" "$(SHARE)/fish/vendor_completions.d"
	install -m 755 $(BINARY) "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 $(wildcard README.md) docs/*.md "$(SHARE)/doc/yil-synth"
	install -m 644 examples/*.yil "$(SHARE)/doc/yil-synth/examples"
	umask 022; $(BINARY) manual >"$(SHARE)/man/man1/yil-synth.1"
	umask 022; $(BINARY) completion bash >"$(SHARE)/bash-completion/completions/yil-synth"
	umask 022; $(BINARY) completion zsh >"$(SHARE)/zsh/site-functions/_yil-synth"
	umask 022; $(BINARY) completion fish >"$(SHARE)/fish/vendor_completions.d/yil-synth.fish"

uninstall:
	rm -rf "$(DESTDIR)$(PREFIX)/bin/yil-synth" "$(SHARE)/doc/yil-synth" "$(SHARE)/man/man1/yil-synth.1" \
		"$(SHARE)/bash-completion/completions/yil-synth" "$(SHARE)/zsh/site-functions/_yil-synth" \
		"$(SHARE)/fish/vendor_completions.d/yil-synth.fish"

deb:
	rm -rf dist/deb
	$(MAKE) install DESTDIR=dist/deb PREFIX=/usr
	scripts/deb dist/deb dist

test-install:
	scripts/test-install

clean:
	rm -rf bin dist

# What the targets above need.

z3:
	@scripts/need z3

test-tools:
	@scripts/need z3 cvc5 neovim parallel

linter: $(LINTER)

# Most of what it is built from is linters that are not enabled, so those are not optimized.
$(LINTER):
	GOBIN="$(CURDIR)/bin" $(GO) install -gcflags='github.com/...=-N -l -dwarf=false' -ldflags='-s -w' \
		github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@
