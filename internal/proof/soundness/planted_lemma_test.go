package soundness

// lemmaFaults returns those in the rules for laws and lemmas.
func lemmaFaults() []fault {
	return []fault{
		{
			name: "law taken as proved", family: "laws", file: "types/law.go",
			old: "= ok && !c.brokenDeclarations",
			new: "= ok || !c.brokenDeclarations",
		},
		{
			name: "lemma used without having passed", family: "laws", file: "types/lemma.go",
			old: "lemma == nil || !p.factsOf(lemma).trusted",
			new: "lemma == nil",
		},
		{
			name: "lemma admitted without a proof", family: "laws", file: "types/lemma.go",
			old: "if ok && !p.stopped() {",
			new: "if ok || !p.stopped() {",
		},
		{
			name: "lemma that need not terminate", family: "laws", file: "types/lemma.go",
			old: "u := p.walkMeasures(group)",
			new: "u := p.walkMeasures(group); u.Groups[0].Calls = nil",
		},
		{
			name: "lemma used outside its precondition", family: "laws", file: "types/lemma.go",
			old: "p.ResultFact(p.measure(lemma, inst, args))",
			new: "p.refinements(p.typeOf(lemma.Result, p.withArguments(lemma, inst, args)), Value{Term: p.measure(lemma, inst, args)})",
		},
		{
			name: "lemma that proves any goal", family: "laws", file: "types/lemma.go",
			old: "p.Valid(at, o.Goal) != smt.Valid",
			new: "p.Valid(at, p.b.True()) != smt.Valid",
		},
		{
			name: "addition that is assumed and not demanded", family: "laws", file: "types/lemma.go",
			old: "u.suspects = suspects",
			new: `u.suspects, u.Obligations = suspects, slices.DeleteFunc(u.Obligations, func(o *Obligation) bool {
					return o.Clause != nil && slices.Contains(c.added[o.Clause.Of.Self], o.Clause.Formula)
				})`,
		},
		{
			name: "failed attempt that counts", family: "laws", file: "types/lemma.go",
			old: "ok || !c.stopped() && ",
			new: "ok || !c.stopped() || ",
		},
		{
			name: "addition to any type", hostile: "TestAdditionsAreDemanded", file: "types/addition.go",
			old: " && u.checksBodyOf(a.Result)",
			new: "",
		},
		{
			name: "addition that outlives its unit", hostile: "TestAdditionsStayInTheirUnit", file: "types/lemma.go",
			old: "c.added, c.spoken = nil, spoken",
			new: "c.spoken = spoken",
		},
		{
			name: "loop that an addition proves", hostile: "TestAdditionsDoNotEndALoop", file: "types/lemma.go",
			old: "len(g.Calls) > 0 && !g.proved",
			new: "false",
		},
		{
			name: "lemma with no body", hostile: "TestLemmasAreChecked", file: "internal/lang/infer/law.go",
			old: "!ok || decl.Body == nil",
			new: "!ok",
		},
		{
			name: "failed lemma unfolded", hostile: "TestLemmasAreChecked", file: "types/lemma.go",
			old: " && q.factsOf(s.Measure).trusted",
			new: "",
		},
		{
			name: "forged lemma admitted", hostile: "TestLemmasMustHavePassed", file: "types/lemma.go",
			old: "!p.read[m] || facts.started",
			new: "facts.started",
		},
		{
			name: "inlined measure taken for a lemma", hostile: "TestInlinedLemmaLendsNoTrust", file: "types/lemma.go",
			old: " || p.factsOf(lemma).inlined",
			new: "",
		},
		{
			name: "lemma at terms that the inductor has built", hostile: "TestArgumentsAreTheObligations", file: "types/lemma.go",
			old: "!slices.Contains(own, arg)",
			new: "own == nil",
		},
		{
			name: "lemma at terms of another sort", hostile: "TestLemmasHoldOnlyInTheirDomains", file: "types/lemma.go",
			old: "inst, ok := instanceFor(lemma, sorts)",
			new: "inst, ok := instanceFor(lemma, sorts); ok = ok || len(lemma.TypeVars) == 0 && slices.Equal(sorts, []*typed.Sort{typed.Int, typed.Int})",
		},
		{
			name: "type variable that stands for a set", hostile: "TestTypeVariablesStandForNoSets", file: "types/sort.go",
			old: "s.Kind == typed.SetKind",
			new: "false",
		},
		{
			name: "fact that another prover has left", hostile: "TestQuestionsLeaveNoFacts", file: "types/prover.go",
			old: "p.holder.reset()",
			new: "",
		},
		{
			name: "question in the middle of a query", hostile: "TestQueriesAreNotInterrupted", file: "types/prover.go",
			old: "p.asking = true",
			new: "",
		},
	}
}

// helperFaults returns those in the rule for the bodies of callees.
func helperFaults() []fault {
	return []fault{
		{
			name: "cache that forgets the body of a helper", family: "laws", file: "types/cache.go",
			old: "if sawBodies {",
			new: "if false {",
		},
		{
			name: "cache that forgets the helpers of a helper", family: "laws", file: "types/cache.go",
			old: "return c.cacheKey(typed.Reachable(funcs))",
			new: "return c.cacheKey(slices.Concat(funcs, funcs[0].Calls))",
		},
		{
			name: "helper that reaches an effect", hostile: "TestHelpersHaveNoEffects", file: "internal/lang/infer/late.go",
			old: `objectionTo(g) != "" || g.Body == nil || `,
			new: "",
		},
		{
			name: "helper with a hole", hostile: "TestHelpersHaveNoHoles", file: "internal/lang/infer/late.go",
			old: " || len(g.Holes) > 0",
			new: "",
		},
		{
			name: "helper that is not checked", hostile: "TestHelpersMustPass", file: "types/helper.go",
			old: "if p.passes(group) {",
			new: "if p.walkMeasures(group).trust(group); true {",
		},
		{
			name: "helper that stays open after its unit", hostile: "TestHelpersStayInTheirUnit", file: "types/helper.go",
			old: "c.retrying, c.helpers, c.deepParameters = false, nil, deep",
			new: "c.retrying, c.deepParameters = false, deep",
		},
	}
}

// domainFaults returns those in the rules for the functions that a measure may be given.
func domainFaults() []fault {
	return []fault{
		{
			name: "function on a type variable taken to fit", file: "types/domain.go",
			wrong: "function that is held to its type outside what a type variable stands for",
			old:   "!sort.Any(takesVariable)",
			new:   "(takesVariable != nil)",
		},
		{
			name: "function at given sorts taken to fit", file: "types/domain.go",
			wrong: "local function whose type variable has been given a sort",
			old:   " && !u.specialised",
			new:   "",
		},
		{
			name: "function taken to fit made-up values", file: "types/domain.go",
			wrong: "function that is held to its type on values that a quantifier makes up",
			old:   "(u.factsOf(m).parametric || ",
			new:   "(true || ",
		},
		{
			name: "measure that may make up an ill-formed value", file: "types/domain.go",
			wrong: "lambda that a quantifier gives an ill-formed value",
			old:   "return !u.factsOf(m).parametric && ",
			new:   "return false && ",
		},
	}
}
