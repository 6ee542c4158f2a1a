package driver

import (
	"regexp"
	"strings"
	"testing"

	"yilsynth/internal/lang/diag"
	"yilsynth/internal/lang/syntax"
)

const (
	month = "type month = (m: int | 1 <= m && m <= 12)\n"
	date  = `func leap (y: int): bool = y % 4 = 0 && (y % 100 != 0 || y % 400 = 0)
func days (y: int) (m: int): int = if m = 2 { if leap y { 29 } else { 28 } } else if m in [4, 6, 9, 11] { 30 } else { 31 }
data Date = Date (y: int) (m: int | 1 <= m && m <= 12) (d: int | 1 <= d && d <= days y m)
func before (a: Date) (b: Date): bool = a.y < b.y || a.y = b.y && (a.m < b.m || a.m = b.m && a.d < b.d)
`
	coins = "(c / 25, c % 25 / 10, c % 25 % 10 / 5, c % 5)"
)

// Each answer is proved, and is the one that a person would have written.
func TestRulesReadWell(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{{
		"cases as implications",
		month + "func f (m: month): (d: int | (m in [1, 3, 5, 7, 8, 10, 12] => d = 31) && (m = 2 => d = 28) && (m in [4, 6, 9, 11] => d = 30)) = ?",
		"if m = 2 { 28 } else if m in [4, 6, 9, 11] { 30 } else { 31 }",
	}, {
		"cases as equivalences",
		month + "func f (m: month): (d: int | d in [28, 30, 31] && (d = 28) = (m = 2) && (d = 30) = (m = 4 || m = 6 || m = 9 || m = 11)) = ?",
		"if m = 2 { 28 } else if m = 4 || m = 6 || m = 9 || m = 11 { 30 } else { 31 }",
	}, {
		"digits by their remainders",
		"func f (c: nat): (q: nat, d: nat, n: nat, p: nat | 25 * q + 10 * d + 5 * n + p = c && p < 5 && 5 * n + p < 10 && 10 * d + 5 * n + p < 25) = ?",
		coins,
	}, {
		"digits by their bounds",
		"func f (c: nat): (q: nat, d: nat, n: nat, p: nat | 25 * q + 10 * d + 5 * n + p = c && p < 5 && n < 2 && d < 3 && d + n < 3) = ?",
		coins,
	}, {
		"a term stays as the spec has it",
		"func f (x: nat): (t: nat | (x <= 1000 => t = 0) && (x > 1000 => t = (x - 1000) * 20 / 100)) = ?",
		"if x <= 1000 { 0 } else { (x - 1000) * 20 / 100 }",
	}, {
		"a shared term is named as in the spec",
		"data Tank = Tank (size: nat) (level: nat | level <= size)\n" +
			"func f (t: Tank) (add: nat) (use: nat): (r: Option Tank | let full = min t.size (t.level + add) in\n" +
			"  match r { None => full < use, Some s => s.size = t.size && s.level + use = full }) = ?",
		"let full = min t.size (t.level + add) in if full >= use { Some (Tank t.size (full - use)) } else { None }",
	}, {
		"fields that have nothing to do with each other",
		"data P = P (x: nat) (y: nat)\nfunc f (a: int) (b: int): (r: Option P | match r { None => a = b,\n" +
			"  Some p => a != b && (p.x = a || p.x = -a) && (p.y = b || p.y = -b) }) = ?",
		"if a = b { None } else { let x = if a >= 0 { a } else { -a } in let y = if b >= 0 { b } else { -b } in Some (P x y) }",
	}, {
		"a table of transitions",
		"data S = Idle | Busy | Done\ndata E = Start | Finish | Reset\nfunc f (s: S) (e: E): (t: S | ((s = Idle && e = Start) => t = Busy) &&\n" +
			"  ((s = Busy && e = Finish) => t = Done) && (e = Reset => t = Idle) && (t = s || e = Reset || (s, e) in [(Idle, Start), (Busy, Finish)])) = ?",
		"match (s, e) { (Idle, Start) => Busy, (Busy, Finish) => Done, (_, Reset) => Idle, _ => s }",
	}, {
		"nested patterns",
		"data Off = Half | Minus (cents: nat)\nfunc f (p: nat) (o: Option Off): (r: nat | match o {\n" +
			"  None => r = p, Some Half => 2 * r <= p && p < 2 * r + 2, Some (Minus n) => r = max 0 (p - n) }) = ?",
		"match o { None => p, Some Half => p / 2, Some (Minus cents) => max 0 (p - cents) }",
	}, {
		"strings, lists and type variables are passed on",
		"data Doc a = Doc (key: a) (title: string) (tags: List string) (rev: nat)\nfunc f (d: Doc a): (r: Result string (Doc a) | match r {\n" +
			"  Err e => \"locked\" in d.tags && e = d.title,\n" +
			"  Ok n => !(\"locked\" in d.tags) && n.key = d.key && n.title = d.title && n.tags = d.tags && n.rev > d.rev }) = ?",
		`if "locked" in d.tags { Err d.title } else { Ok (Doc d.key d.title d.tags (d.rev + 1)) }`,
	}, {
		"what is asked of the result is asked of the inputs",
		date + "func f (a: Date) (b: Date): (r: Date | (r = a || r = b) && !before r a && !before r b) = ?",
		"if before a b { b } else { a }",
	}, {
		"a quantifier over a record",
		date + "func f (a: Date): (r: Date | before a r && forall (x: Date). before a x => !before x r) = ?",
		"if a.d < days a.y a.m { Date a.y a.m (a.d + 1) } else if a.m < 12 { Date a.y (a.m + 1) 1 } else { Date (a.y + 1) 1 1 }",
	}} {
		t.Run(c.name, func(t *testing.T) {
			result := newSession(t).Synthesize(t.Context(), loadText(t, "a.yil", c.text), patient)
			if got := summary(result); got != "f solved: "+c.want {
				t.Errorf(" got: %s\nwant: %s\n%s", got, c.want, rendered(t, result.Diagnostics))
			}
		})
	}
}

// A function that is taken on trust may supply data that cannot be built.
func TestImpossibleRuleWithALoophole(t *testing.T) {
	const goal = "func f (o: Option int): (r: int | o = Some r) = ? using (%)\n"
	for text, want := range map[string]string{
		strings.Replace(goal, "%", "", 1): `no program can meet(?s:.*)input: o = None\n`,
		strings.Replace(goal, "%", "fail", 1) + "extern func fail (b: bool): (n: int | false)": "unless a call of `fail` supplies one",
	} {
		result := newSession(t).Synthesize(t.Context(), loadText(t, "a.yil", text), patient)
		if got := rendered(t, result.Diagnostics); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s\n got: %s\nwant: %s", text, got, want)
		}
	}
}

func TestBurdenPrefersThePlainerAnswer(t *testing.T) {
	weigh := func(text string) int {
		e, _ := syntax.ParseExpr(diag.NewSource("e", text))
		return burden([]syntax.Expr{e}, 0)
	}
	for awkward, plain := range map[string]string{
		"if a { false } else { b }": "!a && (b || c)",
		"-n / -25":                  "(n + 24) / 25",
		"if (if a { x } else { y }) > 0 { 1 } else { 2 }": "if a && x > 0 || !a && y > 0 { 1 } else { 2 }",
	} {
		if weigh(awkward) <= weigh(plain) {
			t.Errorf("%s weighs %d, and %s weighs %d", awkward, weigh(awkward), plain, weigh(plain))
		}
	}
}
