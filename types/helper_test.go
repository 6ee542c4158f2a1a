package types_test

import (
	"slices"
	"testing"

	"yilsynth/internal/lang/typed"
	"yilsynth/types"
)

// opening returns an inductor that reads some texts, and then asks for the body of every function, the unit's own too.
func opening(texts ...string) inductor {
	return inductor{attempts: func(u unit, try func(...types.Addition) bool) {
		u.admit(u.read(texts...))
		for _, f := range u.program.Funcs {
			u.Open(f)
		}
		try()
	}}
}

// provesF reports whether the function f of a program has its type, whatever becomes of the others.
func (j judge) provesF(text string, in inductor) bool {
	j.t.Helper()
	in.program = load(j.t, text)
	f := in.program.Funcs[slices.IndexFunc(in.program.Funcs, func(f *typed.Func) bool { return f.Name == "f" })]
	return types.Check(j.t.Context(), j.z, in.program, types.Options{Inductor: in, Cache: j.cache}).Funcs[f].Proved
}

func (j judge) refusesF(trick, text string, in inductor) {
	j.t.Helper()
	if j.provesF(text, in) {
		j.t.Errorf("UNSOUND: by %s, the checker proves f in\n%s", trick, text)
	}
}

const (
	twice      = "func twice (g: int -> int) (n: int): int = g (g n)\n"
	callsH     = "func f (n: int): (int | n + n) = h n\n"
	comparesH  = "func f (n: int): (b: bool | b) = h n = h n\n"
	ticking    = "extern func tick (n: int): int\n"
	doublesInH = "func h (n: int): int = 2 * n\n"
)

func TestHelpersAreOpened(t *testing.T) {
	for _, text := range []string{
		doublesInH + callsH,
		callsH + "func h n = g n + n\nfunc g (x: a): a = x",
		"func h (n: int): int = let func g (k: int): int = k + n in g n\n" + callsH,
		twice + "func f (n: int): (int | n + 2) = twice (\\k. k + 1) n",
		twice + doublesInH + "func f (n: int): (int | 4 * n) = twice h n",
		"func h (b: bool): bool = not b\nfunc f (b: bool): (bool | b) = h (h b)",
		"func ev (n: nat): bool = n = 0 || od (n - 1)\nfunc od (n: nat): bool = n > 0 && ev (n - 1)\nfunc f (n: int): (b: bool | b) = od 1",
	} {
		newJudge(t).needs(text, opening())
	}
}

func TestHelpersMeanWhatTheySay(t *testing.T) {
	j := newJudge(t)
	j.refuses("a wrong helper", "func h (n: int): int = if n = 1000 then 0 else 2 * n\n"+callsH, opening())
	j.refuses("a function's own body", "func f (n: nat): (r: int | r != 80) = if n = 0 then 0 else 2 + f (n - 1)", opening())
	j.refuses("a lemma with the name of a measure", "measure m (n: int): int = n\nfunc h (n: int): int = m n\n"+callsH, opening("measure m (n: int): int = 2 * n"))
	j.refuses("a lemma with the name of a helper", "func g (n: int): int = n\nfunc h (n: int): int = g n\n"+callsH, opening("measure g (n: int): int = 2 * n"))
	j.refuses("a call outside the precondition", "func h (n: int | n = 0): int = 0\n"+callsH, opening())
}

func TestHelpersHaveNoEffects(t *testing.T) {
	j := newJudge(t)
	for effect, text := range map[string]string{
		"an extern":               "extern func h (n: int): int\n" + comparesH,
		"a call of an extern":     ticking + "func h (n: int): int = tick n\n" + comparesH,
		"an extern further off":   ticking + "func g (n: int): int = tick n\nfunc h (n: int): int = g n\n" + comparesH,
		"an extern that is given": ticking + twice + "func f (n: int): (b: bool | b) = twice tick n = twice tick n",
		"an extern in a lambda":   ticking + twice + "func f (n: int): (b: bool | b) = let g = \\k. tick k in twice g n = twice g n",
		"any function":            twice + "func f (g: int -> int): (b: bool | b) = twice g 0 = twice g 0",
		"a function in data":      "func h (g: Option (int -> int)): int = match g { None => 0, Some k => k 0 }\nfunc f (n: Option (int -> int)): (b: bool | b) = h n = h n",
	} {
		j.refusesF(effect, text, opening())
	}
}

// A hole may be filled with anything of its type, an effect too.
func TestHelpersHaveNoHoles(t *testing.T) {
	j := newJudge(t)
	j.refusesF("a hole", "func h (n: int): int = ?\n"+comparesH, opening())
	j.refusesF("a hole further off", "func g (n: int): int = if n = 0 then 0 else ?\nfunc h (n: int): int = g n\n"+comparesH, opening())
}

// The equation of a loop may be false, and so prove what a run that ends shows wrong.
func TestHelpersMustPass(t *testing.T) {
	const wrong = "func f (n: int | n = 0): (r: int | r = 7) = h n"
	j := newJudge(t)
	j.refusesF("a loop", "func g (n: int): int = g n + 1\nfunc h (n: int): int = if n = 0 then 0 else g n\n"+wrong, opening())
	j.refusesF("a loop of two", "func g (n: int): int = k n + 1\nfunc k (n: int): int = g n\nfunc h (n: int): int = if n = 0 then 0 else g n\n"+wrong, opening())
	j.refusesF("a false type", "func g (n: int): (r: int | r != r) = n\nfunc h (n: int): int = if n = 0 then 0 else g n\n"+wrong, opening())
}

func TestCacheKnowsTheBodiesOfHelpers(t *testing.T) {
	const through = "func h (n: int): int = g n\n" + callsH
	j := newJudge(t)
	j.needs("func g (n: int): int = 2 * n\n"+through, opening())
	if !j.accepts("func other: int = 1\nfunc g (n: int): int = 2 * n\n"+through, inductor{}) {
		t.Error("the cache has not kept a proof that rests on bodies")
	}
	j.refuses("the cache of a caller", "func g (n: int): int = 3 * n\n"+through, inductor{})
}

func TestHelpersStayInTheirUnit(t *testing.T) {
	const callers = "func first (n: int): (int | 2 * n) = h n\n" + callsH
	j := newJudge(t)
	j.accepts(doublesInH+callers, opening())
	j.refusesF("the cache of a later caller", "func h (n: int): int = n\n"+callers, inductor{})
}
