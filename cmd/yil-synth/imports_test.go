package main

import (
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"
)

// A layer is a row of the table in docs/architecture.md.
type layer struct {
	rank    int // from the top
	trusted bool
}

func layers(t *testing.T) map[string]layer {
	_, table, _ := strings.Cut(readFile(t, "../../docs/architecture.md"), "\n## Packages\n")
	table, _, _ = strings.Cut(table, "\n## ")
	found, quoted := map[string]layer{}, regexp.MustCompile("`([^`]+)`")
	for rank, row := range strings.Split(table, "\n") {
		if cells := strings.Split(row, "|"); len(cells) == 5 {
			for _, name := range quoted.FindAllStringSubmatch(cells[1], -1) {
				found[name[1]] = layer{rank, strings.TrimSpace(cells[3]) == "trusted"}
			}
		}
	}
	return found
}

func TestImportOrder(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "-deps", ".", "yilsynth/synth").Output()
	if err != nil {
		t.Fatal(err)
	}
	table, used := layers(t), map[string]bool{}
	layerOf := func(name string) (l layer, family bool) {
		for _, key := range []string{name, path.Dir(name) + "/*"} {
			if l, ok := table[key]; ok {
				used[key] = true
				return l, key != name
			}
		}
		t.Fatalf("the table lacks %s", name)
		return l, false
	}
	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		importer, ours := strings.CutPrefix(names[0], "yilsynth/")
		if !ours {
			continue
		}
		from, family := layerOf(importer)
		for _, name := range names[1:] {
			imported, ours := strings.CutPrefix(name, "yilsynth/")
			if !ours {
				continue
			}
			to, _ := layerOf(imported)
			if to.rank < from.rank || to.rank == from.rank && !family {
				t.Errorf("%s imports %s, which does not stand below it", importer, imported)
			}
			if from.trusted && !to.trusted {
				t.Errorf("%s is trusted, and imports %s, which is not", importer, imported)
			}
		}
	}
	for name := range table {
		if !used[name] {
			t.Errorf("the table lists %s, which the program does not have", name)
		}
	}
	for _, name := range []string{"types", "smt", "internal/lang/infer"} {
		if !table[name].trusted {
			t.Errorf("%s must be marked as trusted", name)
		}
	}
}
