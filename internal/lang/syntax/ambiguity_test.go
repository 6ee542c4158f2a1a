package syntax

import (
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
)

func TestFormulaGrouping(t *testing.T) {
	for _, c := range [][2]string{
		{"a && forall x in s + t. p x => q x", "a && (forall x in (s + t). (p x => q x))"},
		{"∀x∈s. ∃y.x < y", "forall x in s. exists y. x < y"},
		{"forall x, y in o.items. x.a = y.a", "forall x y in (o.items). (x.a) = (y.a)"},
		{"forall x in {1, 2}. let y = x in y in s", "forall x in ({1, 2}). (let y = x in (y in s))"},
		{"let b = forall x in s. p x in b", "let b = (forall x in s. p x) in b"},

		// The words as a file's own names.
		{"exists db.users k", "(exists) (db.users) k"},
		{"(exists x, b.cap)", "((exists) x, b.cap)"},
		{"forall x in s", "((forall) x) in s"},
		{"let y = exists x in forall z. y", "let y = (exists) x in (forall z. y)"},
		{`exists xs (\x.x)`, `(exists) xs (\x. x)`},
	} {
		got, want := mustParse(t, "measure m: bool = "+c[0]), mustParse(t, "measure m: bool = "+c[1])
		if shape(got.Decls) != shape(want.Decls) {
			t.Errorf("%s is read as %s", c[0], declString(got.Decls[0]))
		}
		checkFormat(t, got)
	}
}

// Each of these has a word or a sign that fields, literals or quantifiers use too.
func TestPlainProgramsKeepTheirMeaning(t *testing.T) {
	for _, c := range [][2]string{
		{`func f = \forall exists.forall exists`, `func f = \forall exists. (forall) (exists)`},
		{`func f = let y = forall x in \z.z`, `func f = let y = ((forall) x) in (\z. z)`},
		{`func f = let y = exists x in shift k.k y`, `func f = let y = ((exists) x) in (shift k. k y)`},
		{`func f = fix forall x.forall x`, `func f = fix forall x. (forall) x`},
		{`func f = \(x: int | exists x) y.y`, `func f = \(x: int | (exists) x) y. y`},
		{"func string (string: string) = string", "func string (string: (string)) = (string)"},
		{"func f = match x {\n  A => p\n  y 0 true => q\n}", "func f = match x { A => (p y 0 true => q) }"},
		{"func f = match x {\n  A => p\n  -1 => q\n}", "func f = match x { A => (p - 1 => q) }"},
	} {
		if got := mustParse(t, c[0]); shape(got.Decls) != shape(mustParse(t, c[1]).Decls) {
			t.Errorf("%s is read as %s", c[0], declString(got.Decls[0]))
		}
	}
}

func TestAPathHasNoEscapes(t *testing.T) {
	for _, path := range []string{`lib\new.yil`, `lib\`, `\\host\q.yil`} {
		f := mustParse(t, `import "`+path+`" // "c"`)
		if got := f.Decls[0].(*ImportDecl).Path; got != path || len(f.Comments) != 1 {
			t.Errorf("%s is read as %s", path, got)
		}
	}
}

func TestInString(t *testing.T) {
	for marked, want := range map[string]bool{
		`f "a‸"`: true, `f "\"‸ "`: true, `f "open‸`: true,
		`f ‸"a"`: false, `f "a"‸`: false, `/* " */ f‸`: false, "\"open\nf‸": false, "‸": false,
	} {
		before, after, _ := strings.Cut(marked, "‸")
		if got := InString(diag.NewSource("test.yil", before+after), len(before)); got != want {
			t.Errorf("%s: got %v", marked, got)
		}
	}
}
