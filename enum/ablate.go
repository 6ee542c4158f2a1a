//go:build ablate

package enum

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// This build takes out the entry that WITHOUT names, or else lists the entries.
func init() {
	if ablated = os.Getenv("WITHOUT"); ablated != "nothing" && !slices.Contains(Entries(), ablated) {
		fmt.Println(strings.Join(Entries(), "\n"))
		os.Exit(2)
	}
}
