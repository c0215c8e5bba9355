package verify

// DefaultTolerance is the largest error that is no fault, unless the caller sets another.
const DefaultTolerance = 1e-8

const (
	// leastRange is the least share of the size of its terms that an objective's scale
	// is taken to be. It keeps the rounding error of an outcome near 1e-13.
	leastRange = 1e-3
	// noRange is the share of the size of its terms under which an objective counts as
	// constant, and is measured against those terms.
	noRange = 1e-9
	// rounding bounds the relative error of a few floating-point operations.
	rounding = 0x1p-51

	// ownValues is how many times its own value a point's size is, so the default
	// tolerance allows 1e-6 of that value.
	ownValues = 100
	// leastTerm is the least share of an objective's cheapest term that a size is taken to
	// be. It keeps a rounding error in place of zero within the tolerance.
	leastTerm = 1e-4
	// farShare is the least share of a larger sum that the size of one compared with it is
	// taken to be. It keeps the larger one's rounding error near 1e-11.
	farShare = 1e-5
	// fineSize is the size under which a point's cell is beyond floating-point cuts.
	fineSize = 1e-3
	// farLevels is how many times the largest value in any plan a certificate lets a variable
	// run, if its reduced cost has the wrong sign by a rounding error.
	farLevels = 100

	// plainly is how many times the tolerance a floating-point plan must beat a bound by, to
	// refute it without fractions.
	plainly = 1e4

	// incidenceShare is the share of the tolerance within which a point lies on a facet.
	incidenceShare = 0.1
	// distinct is the distance under which vectors are equal or dependent. True vertices
	// can be far closer than the tolerance, so it is only just above rounding error.
	distinct = 1e-12

	// sameWeight is the relative difference up to which a weight of a repeated facet agrees.
	sameWeight = 1e-6

	// insideWeights is how far inside their cone weights must be to show efficiency.
	insideWeights = 1e-4
)
