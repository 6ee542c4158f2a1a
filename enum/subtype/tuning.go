package subtype

// Work is in the engine's units, and each unit of handicap halves a share of the time.
const (
	// The share of the strategy. A query costs as much as a thousand runs on a sample.
	firstLook       = 200_000    // the work of another strategy after which it first asks whether it is needed
	lateStart       = 8_000_000  // the work of all, within which sampling solves nearly all that it ever does
	stuckAfter      = 16_000_000 // and after which it is more likely stuck than slow
	lateHandicap    = 3          // between the two
	stuckHandicap   = 1          // after that
	neededHandicap  = -1         // if samples cannot be drawn, or mislead
	exampleHandicap = 3          // more where there are examples, of which the types know nothing
	manyCandidates  = 10_000     // where there is no arithmetic to make so many different, sampling is going round in circles
	hugeTerm        = 60         // and so it is once it tries terms of this size
	manyRefusals    = 10         // of programs that were right on the samples

	// What its steps are counted as: about what they take.
	openWork      = 30_000  // a new inquiry, which checks the measures
	walkWork      = 60      // for each node of a term that the checker walks
	claimWork     = 60      // cutting a claim to size, and looking it up
	queryWork     = 1500    // a query that the memo lacks
	formulaWork   = 25      // more for each formula that it holds
	undecidedWork = 300_000 // one that the solver gives up on
	modelWork     = 8000    // a query for the invariant of a fold, which reads a model
	turnWork      = 40_000  // of one task: a change of place makes the solver take in all its facts again
	inquiryLife   = 40_000  // the symbols that an inquiry makes, in some tens of megabytes, before it is replaced

	// The handicaps of tasks, which share the strategy's time.
	matchHandicap     = 1.5  // of a match on a variable
	fieldHandicap     = 1.5  // more for a nested pattern, which is rarer
	unopenedHandicap  = 1.5  // of a term that uses a record only as a whole
	recordHandicap    = 1    // of a match on a call that gives a record, which is there to be opened
	choiceHandicap    = 2    // instead, if it gives something like an option
	recursiveHandicap = 4    // or something like a list, which is mostly passed on
	letHandicap       = 4    // of naming any other result, to test it or to use it twice
	perCall           = 1.5  // more for each call that is bound already
	rankHandicap      = 1.0  // more for each doubling of the number of such choices before it
	armBonus          = 0.75 // less once an arm is solved, which speaks for the match
	deadArmBonus      = 1.5  // and less again if no value gets there, since the match then loses nothing
	sizeHandicap      = 0.6  // for each node of the terms reached
	deadHandicap      = 6    // of a guessed condition that leaves one of the user's arms dead
	orderHandicap     = 1    // of a second search, which keeps to other orders of termination
	patience          = 2    // how many times its work so far a search for a term gets, before a bet on a call wins
	refusalHandicap   = 1    // for each program that the judge has refused

	// Limits. A cost is in nodes.
	maxCost       = 18 // of a term
	smallTerm     = 4  // up to which the size of the terms reached is no handicap, and every test of one pays
	maxScrutinee  = 2  // by how much a matched call may cost more than one on variables
	smallCall     = 3  // up to which a matched call is no less likely for its size
	maxDepth      = 5  // matches and lets on one path
	maxRecords    = 8  // that are opened on one path without counting as such
	maxAtoms      = 64 // that guards are made of; each takes a query for each branch
	maxLiterals   = 4  // of the specification's own
	maxRefusals   = 12 // after which the types evidently do not say what is wanted
	maxMetrics    = 6  // that may each be an order of termination
	unlikelyCost  = 3  // of a component that does not seem relevant
	literalCost   = 2  // of a number other than 0, unless a `using` list names it
	operatorCost  = 2  // of arithmetic, which no type refuses until it is complete
	sumCost       = 2  // more for two operands where the goal is data, whose numbers are mostly only counted
	reuseCost     = 1  // more for a variable that the term has used already, and for a constant given to a call
	plainDepth    = 2  // to which applications commonly nest
	nestingCost   = 2  // more for one, for each level below that, and for a recursive call on the result of another
	patternCost   = 2  // of a matched value, built again from its fields
	guardCost     = 2  // of an atom, in a hole for a condition
	branchingCost = 3  // of an `if` or a `match` inside a term
)
