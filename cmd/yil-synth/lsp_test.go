package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/syntax"
)

// TestNeovim drives the real Neovim through the plug-in, against the yil-synth
// that TestMain has put on the PATH.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") == "" {
		t.Skip("Neovim is not installed; `make test` installs it")
	}
	plugin, err := filepath.Abs("../../editors/nvim")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	nvim := exec.CommandContext(ctx, "nvim", "--headless", "--clean", "-n",
		"--cmd", "lua vim.opt.runtimepath:append(vim.env.PLUGIN)",
		"-c", "lua dofile(vim.env.PLUGIN .. '/test.lua')")
	nvim.Dir = t.TempDir()
	nvim.Env = append(os.Environ(), "PLUGIN="+plugin, "XDG_CACHE_HOME="+nvim.Dir, "XDG_STATE_HOME="+nvim.Dir, "XDG_DATA_HOME="+nvim.Dir)
	var messages strings.Builder
	nvim.Stderr = &messages
	if out, err := nvim.Output(); err != nil || string(out) != "passed" {
		t.Errorf("%v\n%s\n%s", err, out, &messages)
	}
}

func TestEditorsHighlightEveryKeyword(t *testing.T) {
	for _, path := range []string{"nvim/syntax/yil.vim", "vscode/yil.tmLanguage.json"} {
		grammar, err := os.ReadFile("../../editors/" + path)
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range syntax.Keywords() {
			if !regexp.MustCompile(`(?m)(^syntax keyword .* |[(|])` + word + `\b`).Match(grammar) {
				t.Errorf("%s lacks %s", path, word)
			}
		}
	}
}
