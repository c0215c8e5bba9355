package frontier

// The first group applies to the scaled problem, where typical values and costs
// are near 1.
const (
	// primalTolerance and dualTolerance are tighter than for a single optimum,
	// because a frontier has vertices that are very close together.
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	// sameWeights is the relative difference under which two weight vectors, or
	// two directions, are the same.
	sameWeights = 1e-10
	// cancelled is the share of the size of its terms under which a sum is zero.
	cancelled = 1e-12
)

// The second group applies to outcomes measured in each objective's range.
const (
	// onFacet is the distance under which a point lies on a facet, in a polytope with
	// coordinates of twice the working precision; onCoarseFacet is for one without.
	onFacet, onCoarseFacet = 1e-13, 1e-10
	// newPoint is the multiple of that distance by which a point must beat a facet to
	// be added, so that no vertex hangs on a doubtful incidence.
	newPoint = 10
	// sameOutcome is the distance under which two points are taken for one.
	sameOutcome = 1e-9
	// leastRange is the least share of the size of its terms that an objective's
	// range is taken to be, which keeps rounding errors small.
	leastRange = 1e-3
)
