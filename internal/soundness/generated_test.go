package soundness

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"yilsynth/internal/eval"
	"yilsynth/internal/typed"
)

// A random body hardly ever meets a random type, and a checker that refuses
// nonsense has shown little. So each body is run first, and is then given the
// types that lie nearest the truth on either side:
//
//   - its bare sort, which asks only that it ends and does not get stuck;
//   - claims from the grammar that held on every run;
//   - the claims that failed on the fewest runs;
//   - the denial of one run: "not these arguments with this result". That is the
//     nearest miss there is. A checker accepts it only if its picture of the
//     body leaves out something that really happens.

var bodies = flag.Int("bodies", 0, "how many bodies of each family to generate (default: 75, or 5000 with -long)")

func TestGeneratedPrograms(t *testing.T) {
	t.Parallel()
	for _, family := range []string{"integers", "data", "polymorphism", "functions"} {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			f := &fuzzer{checker: newChecker(t), grammar: readGrammar(t, family), recheck: family == "integers"}
			for f.body = range cmp.Or(*bodies, quickOrLong(75, 5000)) {
				f.random = rand.New(rand.NewPCG(*seed, uint64(f.body)))
				f.tryBody()
			}
			t.Logf("%d programs: %d accepted, and right in %d runs and %d small steps; %d shown wrong, and rejected; %d others rejected",
				f.accepted+f.wrong+f.doubted, f.accepted, f.runs, f.steps, f.wrong, f.doubted)
			if total := f.accepted + f.wrong + f.doubted; min(f.accepted, f.wrong) < total/8 {
				t.Error("too few programs were accepted, or too few were wrong, for this test to mean much")
			}
		})
	}
}

func TestLibraryIsRight(t *testing.T) {
	p := mustLoad(t, readFile(t, "testdata/library.yil"))
	if list := newChecker(t).check(p); list.HasErrors() {
		t.Fatal(rendered(list))
	}
}

type fuzzer struct {
	checker
	grammar grammar
	random  *rand.Rand
	body    int  // the number of the one being tried
	recheck bool // check the term again after each small step

	accepted, wrong, doubted, runs, steps int
}

// A draft is a function whose result type is yet to be chosen.
type draft struct{ params, sort, body string }

func (d draft) with(result string) string {
	return fmt.Sprintf("import \"library.yil\"\nfunc f %s: %s =\n  %s\n", d.params, result, d.body)
}

func (f *fuzzer) tryBody() {
	d := draft{params: f.grammar.draw(f.random, "parameters", 3)}
	definition := f.grammar.draw(f.random, "function", 2+f.random.IntN(3))
	if f.body%2 == 1 {
		definition = f.grammar.drawSlip(f.random, "function")
	}
	d.sort, d.body, _ = strings.Cut(definition, " = ")

	// Each claim is the result type of an extern, so that one load serves all.
	claims := make([]string, 10)
	text := d.with(d.sort)
	for i := range claims {
		claims[i] = f.grammar.draw(f.random, "claim-"+d.sort, 3)
		text += fmt.Sprintf("extern func claim%d %s: %s\n", i, d.params, claims[i])
	}
	p := mustLoad(f.t, text)
	tester := newTester(f.t.Context(), p, f.random.Uint64())
	target := function(p, "f")
	runs, witness := tester.runs(target, 40)
	f.judge(d, d.sort, witness)
	if witness != nil || len(runs) == 0 {
		return
	}

	type trial struct {
		claim   string
		misses  int
		witness error
	}
	var held, missed []trial
	for i, claim := range claims {
		tr, signature := trial{claim: claim}, function(p, fmt.Sprint("claim", i))
		for _, r := range runs {
			if err := tester.meets(r, signature); isViolation(err) {
				tr.misses, tr.witness = tr.misses+1, fmt.Errorf("f %s: %w", parenthesized(r.args), err)
			}
		}
		if tr.misses == 0 {
			held = append(held, tr)
		} else {
			missed = append(missed, tr)
		}
	}
	slices.SortStableFunc(missed, func(a, b trial) int { return cmp.Compare(a.misses, b.misses) })
	for _, tr := range slices.Concat(held[:min(2, len(held))], missed[:min(1, len(missed))]) {
		f.judge(d, tr.claim, tr.witness)
	}
	for range 2 {
		r := pick(f.random, runs)
		if facts := f.describe("r", target.Result.Sort, r.result); len(facts) > 0 && len(r.args) == strings.Count(d.params, ") (")+1 {
			for i, param := range target.Params {
				facts = append(facts, f.describe(param.Self.Name, param.Sort, r.args[i])...)
			}
			denial := fmt.Sprintf("(r: %s | !(%s))", d.sort, strings.Join(facts, " && "))
			f.judge(d, denial, violation(fmt.Sprintf("f %s is %s", parenthesized(r.args), r.result)))
		}
	}
}

// meets tests a run against the result type of another signature. Where the
// function's body is a lambda, the run has arguments beyond the signature's.
func (t tester) meets(r run, signature *typed.Func) error {
	want, env := signature.Result, bound(signature.Params, r.args)
	for _, arg := range r.args[len(signature.Params):] {
		env.Bind(want.Args[0], arg)
		want = want.Args[1]
	}
	return t.conforms(r.result, want, env)
}

// describe returns formulas that are true where name has the value v.
func (f *fuzzer) describe(name string, sort *typed.Sort, v eval.Value) []string {
	isList := sort.Kind == typed.DataKind && sort.Data.Name == "List"
	if concrete(sort) && (!isList || f.random.IntN(2) == 0) {
		return []string{fmt.Sprintf("%s = (%s)", name, v)}
	}
	if !isList {
		return nil
	}
	var elems []string
	for cell := v.(*eval.Data); len(cell.Fields) > 0; cell = cell.Fields[1].(*eval.Data) {
		elems = append(elems, cell.Fields[0].String())
	}
	facts := []string{fmt.Sprintf("len %s = %d", name, len(elems))}
	if concrete(sort) {
		facts = append(facts, fmt.Sprintf("elems %s = {%s}", name, strings.Join(elems, ", ")))
	}
	return facts
}

// concrete reports whether a formula can spell out the values of a sort.
func concrete(s *typed.Sort) bool {
	return s.Kind != typed.VarKind && s.Kind != typed.FuncKind && !slices.ContainsFunc(s.Args, func(arg *typed.Sort) bool { return !concrete(arg) })
}

// judge checks a draft with one result type. If it is known to be wrong,
// witness says how.
func (f *fuzzer) judge(d draft, result string, witness error) {
	p := mustLoad(f.t, d.with(result))
	target := function(p, "f")
	if f.check(p, target).HasErrors() {
		if witness != nil {
			f.wrong++
		} else {
			f.doubted++
		}
		return
	}
	f.accepted++
	tester := newTester(f.t.Context(), p, f.random.Uint64())
	var runs []run
	if witness == nil {
		runs, witness = tester.runs(target, quickOrLong(30, 100))
	}
	f.runs += len(runs)
	for i, r := range runs[:min(3, len(runs))] {
		if witness != nil {
			break
		}
		terms, err := tester.stepThrough(target, r)
		f.steps += len(terms)
		witness = err
		if f.recheck && i == 0 && err == nil {
			f.recheckTerms(d.with(result), result, target, r, terms)
		}
	}
	if witness != nil {
		f.t.Fatalf("%s: at body %d of seed %d, the checker accepts\n%sbut %v", unsound, f.body, *seed, d.with(result), witness)
	}
}
