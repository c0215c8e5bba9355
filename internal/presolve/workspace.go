package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/tradeoff/tradeoff/internal/lp"
)

// rule names a reason for a reduction. Rules are counted so that tests can tell that
// each one is exercised.
type rule uint8

const (
	redundantRow rule = iota
	redundantSide
	singletonRow
	forcingRow
	parallelRow
	tightRow
	fixedColumn
	unlockedColumn
	relievingColumn
	dominatedColumn
	dominatedParallelColumn
	mergedColumn
	freeSingleton
	slackSingleton
	doubletonEquation
	aggregatedColumn
	ruleCount
)

// workspace is the problem as reduced so far. Rows and columns keep their original
// numbers. Where both appear in one array, column j is variable j and the activity
// of row i is variable n+i.
type workspace struct {
	n                  int32
	objectives         int
	keepVertices       bool
	rows, cols         *lines
	liveRows, liveCols int
	gone               []bool

	// rowLower and rowUpper are the tails of lower and upper.
	lower, upper, rowLower, rowUpper []float64
	// shifted is the largest term that has been moved into each row's sides.
	shifted []float64
	// costs holds each column's objectives side by side. costSizes is the largest
	// term that each has been summed from.
	costs, costSizes []float64

	activities []activity
	// changes counts the changes to each row since its activity was computed.
	changes            []int32
	rowQueue, colQueue queue

	// Scratch space. The slices other than place are made on first use.
	place              []int32
	pivotRow, pivotCol []term
	rowScale, colScale []float64
	classes            classifier
	duals              []dualRange
	pinned             []bool
	candidates         []uint64

	program program
	history history
	fired   [ruleCount]int

	ctx                    context.Context
	work, nextPoll, budget int
	halted, infeasible     bool
}

func newWorkspace(ctx context.Context, p *lp.Problem, o Options) *workspace {
	m, n, q := p.Rows(), p.Cols(), len(p.Costs)
	w := &workspace{
		n: int32(n), objectives: q, keepVertices: o.KeepVertices,
		liveRows: m, liveCols: n,
		gone:       make([]bool, n+m),
		lower:      slices.Concat(p.Lower, p.RowLower),
		upper:      slices.Concat(p.Upper, p.RowUpper),
		shifted:    make([]float64, m),
		costs:      make([]float64, n*q),
		costSizes:  make([]float64, n*q),
		activities: make([]activity, m),
		changes:    make([]int32, m),
		rowQueue:   newQueue(m),
		colQueue:   newQueue(n),
		place:      make([]int32, max(m, n)),
		program:    program{start: make([]float64, n)},
		history:    history{enabled: q == 1},
		ctx:        ctx,
		budget:     workPerEntry * (len(p.A.Index) + m + n*max(q, 1)),
	}
	w.rowLower, w.rowUpper = w.lower[n:], w.upper[n:]
	w.rows, w.cols = newLines(p.A, m)
	for k, costs := range p.Costs {
		for j, c := range costs {
			w.costs[j*q+k], w.costSizes[j*q+k] = c, math.Abs(c)
		}
	}
	for i := range w.changes {
		w.changes[i] = 1
	}
	return w
}

func (w *workspace) cost(j int32) []float64 {
	return w.costs[int(j)*w.objectives:][:w.objectives]
}

func (w *workspace) costSize(j int32) []float64 {
	return w.costSizes[int(j)*w.objectives:][:w.objectives]
}

func (w *workspace) isEquation(i int32) bool { return w.rowLower[i] == w.rowUpper[i] }

// bound returns variable v's bound on the given side.
func (w *workspace) bound(v int32, side lp.State) float64 {
	if side == lp.AtLower {
		return w.lower[v]
	}
	return w.upper[v]
}

// through returns the side of factor·x that corresponds to the given side of x.
func through(side lp.State, factor float64) lp.State {
	if factor < 0 {
		return opposite(side)
	}
	return side
}

// opposite swaps AtLower and AtUpper, and leaves the other states alone.
func opposite(side lp.State) lp.State {
	switch side {
	case lp.AtLower:
		return lp.AtUpper
	case lp.AtUpper:
		return lp.AtLower
	}
	return side
}

// scaleRange returns the range of factor·x for x between lower and upper.
func scaleRange(factor, lower, upper float64) (least, most float64) {
	if factor < 0 {
		return factor * upper, factor * lower
	}
	return factor * lower, factor * upper
}

// spend accounts for work, and halts when the budget or the context runs out.
func (w *workspace) spend(entries int) {
	if w.work += entries + 1; w.work >= w.nextPoll {
		w.poll()
	}
}

func (w *workspace) poll() {
	w.nextPoll = w.work + pollInterval
	w.halted = w.halted || w.work > w.budget || w.ctx.Err() != nil
}

// noteViolation takes note of a constraint that cannot be met. If the violation is
// slight the constraint simply stays, for the simplex method to judge.
func (w *workspace) noteViolation(violation, size float64) {
	if clearlyInfeasible(violation, size) {
		w.infeasible, w.halted = true, true
	}
}

func (w *workspace) touchRow(i int32) {
	w.changes[i]++
	w.rowQueue.push(i)
}

func (w *workspace) touchRowsOf(j int32) {
	column := w.cols.at(j)
	w.spend(len(column))
	for _, e := range column {
		w.touchRow(e.index)
	}
}

func (w *workspace) touchColumnsOf(i int32) {
	row := w.rows.at(i)
	w.spend(len(row))
	for _, e := range row {
		w.colQueue.push(e.index)
	}
}

// drain applies the cheap rules until the work lists are empty.
func (w *workspace) drain() {
	for !w.halted && len(w.rowQueue.waiting)+len(w.colQueue.waiting) > 0 {
		for _, i := range w.rowQueue.take() {
			w.rowQueue.queued[i] = false
			if !w.gone[w.n+i] && !w.halted {
				w.reduceRow(i)
			}
		}
		for _, j := range w.colQueue.take() {
			w.colQueue.queued[j] = false
			if !w.gone[j] && !w.halted {
				w.reduceColumn(j)
			}
		}
	}
}

// revisitAll catches what the work lists pass over: long rows with few changes, and
// columns whose bounds have become implied.
func (w *workspace) revisitAll() {
	for i := range int32(len(w.changes)) {
		if w.changes[i] > 0 && !w.gone[w.n+i] {
			w.changes[i] += w.rows.length(i)
			w.rowQueue.push(i)
		}
	}
	for j := range w.n {
		if !w.gone[j] {
			w.colQueue.push(j)
		}
	}
	w.drain()
}

// queue is a work list that holds no item twice and is taken a batch at a time.
type queue struct {
	waiting, taken []int32
	queued         []bool
}

func newQueue(n int) queue {
	return queue{waiting: make([]int32, 0, n), queued: make([]bool, n)}
}

func (q *queue) push(item int32) {
	if !q.queued[item] {
		q.queued[item] = true
		q.waiting = append(q.waiting, item)
	}
}

// take returns the waiting items. The caller clears queued as it reaches each.
func (q *queue) take() []int32 {
	q.waiting, q.taken = q.taken[:0], q.waiting
	return q.taken
}
