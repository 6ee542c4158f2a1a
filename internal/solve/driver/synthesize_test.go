package driver

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"time"

	"yilsynth/internal/lang/diag"
)

var patient = Options{Limits: Limits{Timeout: time.Minute}, Jobs: 2}

func loadText(t testing.TB, name, text string) *File {
	t.Helper()
	format, _ := FormatOf(name)
	return Load(diag.NewSource(name, text), format, nil)
}

func newSession(t testing.TB) *Session {
	s := NewSession()
	t.Cleanup(s.Close)
	return s
}

func rendered(t *testing.T, list diag.List) string {
	var b strings.Builder
	if err := diag.Render(&b, list, false); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// summary is a line for each goal, such as "f solved: x + 1".
func summary(result *Result) string {
	var lines []string
	for _, g := range result.Goals {
		lines = append(lines, strings.TrimSuffix(g.Name+" "+g.Status.String()+": "+strings.Join(strings.Fields(g.Answer), " "), ": "))
	}
	return strings.Join(lines, "\n")
}

// token is a datatype that only the functions of a case can make, so that a
// goal has an answer exactly when it may use one of them.
const token = `
data Token = Token (n: int)
measure good (t: Token): bool
extern func source (b: bool): (t: Token | good t)
`

func TestSynthesize(t *testing.T) {
	for _, c := range []struct {
		name, text string
		status     Status
		goals      string // a pattern for the summary
		says       string // a pattern for the diagnostics
	}{{
		name:  "the complete procedure fills each branch of a sketch",
		text:  "func page (n: int): (r: int | r % 4096 = 0 && n <= r && r < n + 4096) = if n < -5000 { ? } else if n = 0 { 0 } else { ? }",
		goals: `page solved: if n < -5000 \{ .*4096.* \} else if n = 0 \{ 0 \} else \{ .*4096.* \}`,
	}, {
		name:  "an earlier goal is a component",
		text:  token + "func a: (t: Token | good t) = ? using (source, true)\nfunc b: (t: Token | good t) = ?",
		goals: "a solved: source true\nb solved: a", says: "^$",
	}, {
		name:  "a later goal is not",
		text:  token + "func a: (t: Token | good t) = ?\nfunc b: (t: Token | good t) = ?",
		goals: "a solved: source (true|false)\nb solved: a", says: "^$",
	}, {
		name:  "nor is a function that calls one",
		text:  token + "func c: (t: Token | good t) = b\nfunc a: (t: Token | good t) = ?\nfunc b: (t: Token | good t) = ?",
		goals: "a solved: source (true|false)\nb solved: a", says: "^$",
	}, {
		name:  "unless using names it",
		text:  token + "func a: (t: Token | good t) = ? using (b)\nfunc b: (t: Token | good t) = ?",
		goals: "a solved: b\nb solved: source (true|false)", says: "^$",
	}, {
		name:   "a goal that failed is not relied on",
		text:   token + "func a: (t: Token | good t) = ? using ()\nfunc b: (t: Token | good t) = ?",
		status: Undecided, goals: "a undecided\nb solved: source (true|false)", says: "found no answer for `a`",
	}, {
		name:  "a function that may not end is no component",
		text:  token + "func loop (b: bool): (t: Token | false) = loop b\nfunc c: (t: Token | good t) = loop true\nfunc a: (t: Token | good t) = ?",
		goals: "a solved: source (true|false)", says: "warning: .*`loop`",
	}, {
		name:   "even if using names it",
		text:   token + "func loop (b: bool): (t: Token | good t) = loop b\nfunc a (b: bool): (t: Token | good t) = ? using (loop)",
		status: Undecided, goals: "a undecided", says: `left out: +loop \(it is not proved to terminate\)`,
	}, {
		name:   "nor is one that is wrong",
		text:   token + "func lie: (t: Token | good t) = Token 0\nfunc a: (t: Token | good t) = ?",
		status: Failed, goals: "a solved: source (true|false)", says: "error: .*`lie`",
	}, {
		name:  "nor one that prints",
		text:  token + "func noisy: (t: Token | good t) = let u = print_int 1 in source true\nfunc a: (t: Token | good t) = ?",
		goals: "a solved: source (true|false)", says: "^$",
	}, {
		name: "a hole is filled beside a cell of functions",
		text: "data Cell a = Cell int\nextern func load (c: Cell a): a\nextern func store (c: Cell a) (x: a): int\n" +
			"func f (c: Cell (int -> int)): (r: int | r > 0) = let u = store c (\\x. load c x) in ?",
		goals: "f solved: .*", says: "warning: `f` is not proved to terminate, because externs may store",
	}, {
		name:   "a sketch that is wrong is not searched",
		text:   "func f (x: int): (r: int | r > x) = if x = 0 { x } else { ? }",
		status: Failed, goals: "f error", says: "^a.yil:1:48: error: this result",
	}, {
		name:  "a sketch may call what is not proved to end",
		text:  "func loop (x: int): int = loop x\nfunc f (x: int): (int | x) = let y = loop x in ?",
		goals: "f solved: let y = loop x in x", says: "warning",
	}, {
		name:  "an example reaches a hole through a function",
		text:  "func pick (x: int) (y: int): (r: int | r = x || r = y) = ?\nfunc first (x: int): int = pick 7 x\nexample first 3 = 3 && first 9 = 9",
		goals: "pick solved: y", says: "^$",
	}, {
		name:  "an example that reaches two goals guides the one whose type says less",
		text:  "func a (x: int): nat = ?\nfunc b (x: int): (int | x + 1) = ?\nexample b (a 1) = 2",
		goals: "a solved: 1\nb solved: x \\+ 1", says: "^$",
	}, {
		name:   "and the answer to the other is named if that fails",
		text:   "func a (x: int): (r: int | r >= x) = ?\nfunc b (x: int): (int | x) = ?\nexample b (a 1) = 5",
		status: Undecided, goals: "a solved: x\nb undecided", says: "also rests on the answer to `a`",
	}, {
		name: "the answers of a group fall together",
		text: `func even (n: nat): (bool | n % 2 = 0) = ? using (odd, -, =, 0, 1, true)
func odd (n: nat): (b: bool | b && !b) = ? using (even)`,
		status: Unrealizable, goals: "even undecided\nodd unrealizable", says: "`even` is left open, because it may call",
	}, {
		name:   "a message points into the text as it was",
		text:   "func same (x: int): (int | x + 1000) = ?\nfunc half (x: int): (r: int | 2 * r = x) = ?\nexample half (same 0) = 500",
		status: Unrealizable, goals: "same solved: .*\nhalf unrealizable", says: `(?s)^a.yil:2:.*func half`,
	}} {
		t.Run(c.name, func(t *testing.T) {
			opts := patient
			if c.status == Undecided {
				opts.Timeout = time.Second
			}
			result := newSession(t).Synthesize(t.Context(), loadText(t, "a.yil", c.text), opts)
			status, goals, says := result.Status, summary(result), rendered(t, result.Diagnostics)
			if status == Timeout { // whether a search without an answer ends by itself is not at issue
				status, goals = Undecided, strings.ReplaceAll(goals, "timeout", "undecided")
			}
			if status != c.status || !regexp.MustCompile("^"+c.goals+"$").MatchString(goals) || !regexp.MustCompile(c.says).MatchString(says) {
				t.Errorf("got %v\n%s\n%s", result.Status, goals, says)
			}
			if got := loadText(t, "a.yil", c.text).Source.Apply(result.Edits...).Text; got != result.Output() {
				t.Errorf("the edits give\n%s\nbut the output is\n%s", got, result.Output())
			}
		})
	}
}

const sorting = `
data Sorted a = End | Next (x: a) (rest: Sorted (v: a | x <= v))
measure keys (s: Sorted a): Set a = match s { End => {}, Next x rest => {x} + keys rest }
func max2 (x: int) (y: int): (m: int | m >= x && m >= y && (m = x || m = y)) = ?
func insert (x: a) (s: Sorted a): (r: Sorted a | keys r = keys s + {x}) = ?
func sort (xs: List a): (r: Sorted a | keys r = elems xs) = ?
func replicate (n: nat) (x: a): (r: List a | len r = n) = ?
`

func TestJobsDoNotChangeTheAnswers(t *testing.T) {
	var first string
	for _, jobs := range []int{1, 2, 8} {
		opts := patient
		opts.Jobs = jobs
		result := newSession(t).Synthesize(t.Context(), loadText(t, "a.yil", sorting), opts)
		if jobs == 1 {
			first = result.Output()
		}
		if result.Status != Solved || result.Output() != first {
			t.Errorf("with %d jobs: %v\n%s\nwith one:\n%s", jobs, result.Status, result.Output(), first)
		}
	}
}

func TestFillLeavesOtherHoles(t *testing.T) {
	file := loadText(t, "a.yil", "func f (x: nat): (r: int | r < x) = if x > 0 { ?easy } else { ?hard using (+, 1) }")
	result := newSession(t).Fill(t.Context(), file, file.HolesNamed("easy")[0], patient)
	if result.Status != Solved || len(result.Edits) != 1 || !strings.HasSuffix(result.Output(), "{ 0 } else { ?hard using (+, 1) }") {
		t.Errorf("got %v\n%s\n%s", result.Status, result.Output(), rendered(t, result.Diagnostics))
	}
}

func TestFillShowsOneOfHolesThatInteract(t *testing.T) {
	const header = "func f (n: nat): (int | 3 * n) = "
	file := loadText(t, "a.yil", header+"if ?done { ?base } else { 3 + f ?next }")
	for hole, want := range map[string]string{
		"base": "if ?done { 0 } else { 3 + f ?next }",
		"next": "if ?done { ?base } else { 3 + f (n - 1) }",
	} {
		result := newSession(t).Fill(t.Context(), file, file.HolesNamed(hole)[0], patient)
		if result.Status != Solved || len(result.Edits) != 1 || result.Output() != header+want {
			t.Errorf("?%s: got %v\n%s\n%s", hole, result.Status, result.Output(), rendered(t, result.Diagnostics))
		}
	}
}

func TestImportsAreReadOnce(t *testing.T) {
	reads := 0
	file := Load(diag.NewSource("a.yil", "import \"lib.yil\"\nfunc a: (t: Token | good t) = ?"), Yil,
		func(_ *diag.Source, path string) (*diag.Source, error) {
			if reads++; reads > 1 {
				return nil, fs.ErrNotExist
			}
			return diag.NewSource(path, token+"func open: (t: Token | good t) = ?"), nil
		})
	result := newSession(t).Synthesize(t.Context(), file, patient)
	if got := summary(result); !strings.HasPrefix(got, "a solved: source") || reads != 1 {
		t.Errorf("got %s after %d reads", got, reads)
	}
}

func BenchmarkSynthesize(b *testing.B) {
	for b.Loop() {
		s := NewSession()
		if result := s.Synthesize(b.Context(), loadText(b, "a.yil", sorting), patient); result.Status != Solved {
			b.Fatal(result.Status)
		}
		s.Close()
	}
}
