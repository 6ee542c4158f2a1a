package emit

import (
	_ "embed"
	"go/scanner"
	"go/token"
	"path"
	"slices"
	"strings"
)

// The helpers that emitted code calls. Each begins with a comment that begins
// with its name.
var (
	//go:embed runtime/common.txt
	commonHelpers string
	//go:embed runtime/big.txt
	bigHelpers string
	//go:embed runtime/int64.txt
	int64Helpers string
)

// packages are those that emitted code may import.
func packages() []string {
	return []string{"cmp", "fmt", "math/big", "math/bits", "reflect", "slices", "strings"}
}

// support returns the helpers that code needs, and the packages that the two
// need together. No name from Yil can be taken for either: see reserved.
// Only in a file that has Yil's strings are Go's taken for those, and written in quotes.
func support(code string, native, hasStrings bool) (helpers string, imports []string) {
	text, common := bigHelpers, commonHelpers
	if native {
		text = int64Helpers
	}
	if hasStrings {
		common = strings.Replace(common, "name = fmt.Sprint(value)", "name = yilLiteral(value)", 1)
	}
	all := strings.Split(strings.TrimPrefix(text+"\n"+common, "// "), "\n\n// ")
	mentioned, needed := map[string]bool{}, make([]bool, len(all))
	identifiers(code, mentioned)
	for grew := true; grew; {
		grew = false
		for i, helper := range all {
			if name, _, _ := strings.Cut(helper, " "); mentioned[name] && !needed[i] {
				needed[i], grew = true, true
				identifiers("// "+helper, mentioned)
			}
		}
	}
	for i, helper := range all {
		if needed[i] {
			helpers += "\n// " + helper + "\n"
		}
	}
	return helpers, slices.DeleteFunc(packages(), func(p string) bool { return !mentioned[path.Base(p)] })
}

// identifiers adds the identifiers of some Go code to a set.
func identifiers(code string, set map[string]bool) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for {
		switch _, kind, text := s.Scan(); kind {
		case token.EOF:
			return
		case token.IDENT:
			set[text] = true
		}
	}
}
