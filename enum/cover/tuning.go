package cover

// Work is in the engine's units, and each unit of handicap halves a share of
// the time.
const (
	// The handicaps of policies.
	arithmeticHandicap = 2   // all arithmetic, where counting is likelier
	narrowHandicap     = 2   // any leaf, where a broad one is likelier
	unlikelyHandicap   = 3.5 // every component, and recursion on every argument

	// Points.
	firstPoints           = 128    // that a task starts with: enough that each case has several
	FirstDraws            = 900    // or as many as this many inputs give, since a hole may be seldom reached
	firstWork             = 200000 // or a quarter of them, if they are this dear
	drawWork              = 10     // a draw that fails must cost something
	exampleSize           = 1000   // added to an example's size, so that it is the focus before any random point
	fewPoints             = 6      // fewer uncovered points than this say too little about their case
	topUpDraws            = 400    // so this many more inputs are searched for others like them
	BankPoints            = 10     // that tell a bank's terms apart; integers agree by luck on fewer
	bankPointsForData     = 4      // data values seldom do
	fewInCell, fewOutside = 20, 8  // on a path that matches a call, which is dear, until it has a term to assess

	// The handicaps of paths. Those that extend one must not, all together, get much
	// more time than it does, or they would swamp the search.
	matchHandicap, perMatch               = 0.6, 0.3 // for one more match, and for each one before it
	recordHandicap                        = 0.3      // instead, for a record from a structural recursive call, which is there to be opened
	fieldHandicap                         = 0.8      // more for a nested pattern, which is rarer
	perCall                               = 1.5      // more for each call that is matched already; few answers match two
	recursiveDataHandicap, choiceHandicap = 2.5, 0.5 // more for a call's result, which is mostly a record
	handicapPerSize                       = 0.25     // of the terms reached, so that a small answer on one path precedes a large one on another
	maxScrutineeExtra                     = 3        // by how much a matched call may be larger than one on variables: one small argument

	// Conditions.
	maxConditions    = 3000 // in one level, since abduction looks at each in every step
	conditionWork    = 8    // what that look costs
	getterComparison = 5    // the size of `height l < height r`, which balanced trees need early
	broadLevel       = 2    // the last for broad leaves, whose tests are simple

	// Leaves. A score is in nodes, and patience in doublings of work after a first leaf.
	scorePerDoubling                 = 2.0      // how much larger a term may be if it covers twice as much
	guardWeight                      = 0.5      // a node of a guard counts less, since the other branch shares it
	sureOfLiteral, sureOfPath        = 3, 12    // a leaf is no luck with more points than this for each literal, and this fraction of its path
	broadOfPath, broadOfAll          = 4, 16    // a broad leaf covers this fraction of its path's points, and of all
	patienceIfSure, patienceIfUnsure = 1.0, 5.0 // luck is worth a long wait for something better
	patiencePerHalf                  = 3.0      // under an equation, a term that covers half its path is probably a special case
	patiencePerRefutation            = 0.5      // the leaves so far were taken too hastily
	baseCaseWork                     = 10000    // what the smallest point may take out of its turn; a base case is tiny

	// Refusals.
	refutingDraws, refutingPoints       = 500, 5   // inputs tried against a tree, and kept: still cheaper than a verdict
	maxTrialCalls                       = 2000     // in one such run
	confirmingDraws                     = 200      // more inputs on which a tree is run, where calls give real results
	worldsPerCounterexample             = 6        // the checker's input refutes only with the right results for the calls
	refusalsPerInquiry                  = 3        // counterexamples with data are dear, and the fault is more often in the proof
	deadBranchHandicap                  = 6        // a guess that no input gets past has probably made a branch dead
	unprovableHandicap, refusedHandicap = 0.3, 0.5 // a plan that is refused, in a branch or as a whole, tends to be so again

	// Restarts.
	hardLeaf, hardFactor = 1000000, 3 // a leaf is hard once the work passes the first plus this many times all before it
	excludingHandicap    = 2          // the early leaf is more often right than not
	opaqueHandicap       = -1         // the plan that it replaces would go on finding terms with no proof
)

// levels lists ever larger sets of conditions. The more conditions there are,
// the smaller a cell is, and the likelier a term is right on it by luck. So a
// path starts with the few that are most often needed.
var levels = [...]struct {
	size     int     // of the largest condition, beyond a call on variables
	handicap float64 // over the level before
}{{3, 0}, {3, 1}, {4, 1}, {5, 1.5}, {7, 3}}
