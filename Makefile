GO ?= go
BINARY := bin/yil-synth
LINT_VERSION := v2.15.0
LINTER := bin/golangci-lint-$(LINT_VERSION)

export CGO_ENABLED := 1

# Homebrew keeps Z3 where the C compiler does not look.
BREW := $(shell command -v brew >/dev/null && brew --prefix)
ifneq ($(BREW),)
export CGO_CFLAGS += -O2 -I$(BREW)/include
export CGO_LDFLAGS += -L$(BREW)/lib
endif

.PHONY: build demo test lint clean z3 test-tools

build: z3
	$(GO) build -o $(BINARY) ./cmd/yil-synth

demo: build
	@echo; echo '--- examples/max2.yil'; cat examples/max2.yil
	@echo; echo '--- yil-synth examples/max2.yil'; $(BINARY) examples/max2.yil

test: test-tools
	$(GO) test ./...

lint: z3 $(LINTER)
	$(GO) vet ./...
	$(LINTER) run --allow-serial-runners ./...

clean:
	rm -rf bin dist

z3:
	@scripts/need z3

test-tools:
	@scripts/need z3 cvc5 neovim parallel

$(LINTER):
	GOBIN="$(CURDIR)/bin" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@
