package syntax

// MaxArity limits the arguments of a predicate or function, and the parameters
// of an action.
const MaxArity = 64

// The other limits on the input, far above any real task.
const (
	maxNameBytes = 4096
	maxVariables = 10_000 // in one action, rule or goal
	maxTypes     = 10_000

	// These bound the depth of recursion, as Go cannot recover from a full stack.
	maxNesting = 1000
	maxStrata  = 10_000

	// maxCostValue times maxCostTerms is a cost that a SAS operator may have.
	maxCostValue = 10_000_000_000
	maxCostTerms = 100
)
