package evaltest

import (
	"errors"
	"flag"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"yilsynth/internal/lang/eval"
)

// Check is rapid.Check with a fixed seed and the given number of cases, unless
// -rapid.seed or -rapid.checks says otherwise.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"} {
		f := flag.Lookup(name)
		if f.Value.String() != f.DefValue {
			continue
		}
		if err := f.Value.Set(value); err != nil {
			t.Fatal(err)
		}
		defer func() { _ = f.Value.Set(f.DefValue) }() // a default is always valid
	}
	rapid.Check(t, property)
}

// SkipAtLimit drops a case that took too many steps or too much memory, as
// continuations that are used many times can. Any other error fails it.
func SkipAtLimit(t *rapid.T, err error) {
	t.Helper()
	var e *eval.Error
	if errors.As(err, &e) && (e.Reason == eval.StepLimit || e.Reason == eval.MemoryLimit) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
}
