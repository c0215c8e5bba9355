package network

// forest is the spanning forest of the key columns, kept as one tree rooted at the
// ground. A thread links the nodes in preorder, so the subtree of a node is the
// size[node] nodes from it to last[node]. An ancestor is larger than its
// descendants, which lets two nodes climb to their meeting point without depths.
type forest struct {
	split  *Split
	ground int32
	// nodes counts the network rows.
	nodes int

	// The ground's parent is -1. The thread is a ring through the ground.
	parent, next, previous, last, size []int32
	// position is that of the key that joins a node to its parent, and gain the
	// inverse of that key's scaled entry at the node.
	position []int32
	gain     []float64
	// nodeAt is the inverse of position. It is the ground where there is no key.
	nodeAt []int32

	// supply is the scaled right-hand side that sources have been fed since the
	// last solve.
	supply  []float64
	sources []int32

	potential           []float64
	visited             []bool
	order, stack        []int32
	firstEnd, afterEnds []int32
}

func newForest(s *Split) forest {
	m := s.a.Rows
	integers := func() []int32 { return make([]int32, m+1) }
	f := forest{
		split: s, ground: s.ground, nodes: m - s.SideRows(),
		parent: integers(), next: integers(), previous: integers(), last: integers(), size: integers(),
		position: integers(), gain: make([]float64, m+1), nodeAt: make([]int32, m),
		supply: make([]float64, m+1), potential: make([]float64, m+1), visited: make([]bool, m+1),
		order: integers(), firstEnd: integers(), afterEnds: make([]int32, 2*m),
	}
	f.visited[f.ground] = true
	return f
}

// span chooses the keys among the basic variables, and reports whether they reach
// every node.
func (f *forest) span(basic []int32) bool {
	f.listEnds(basic)
	clear(f.size)
	f.parent[f.ground], f.size[f.ground] = -1, 1
	order, stack := f.order[:0], append(f.stack[:0], f.ground)
	for len(stack) > 0 {
		node := stack[len(stack)-1]
		order, stack = append(order, node), stack[:len(stack)-1]
		for end := f.firstEnd[node]; end >= 0; end = f.afterEnds[end] {
			key := f.split.arcs[basic[end/2]]
			if child := key.head ^ key.tail ^ node; f.size[child] == 0 {
				f.size[child] = 1
				f.hang(child, node, end/2, key.gainAt(child))
				stack = append(stack, child)
			}
		}
	}
	f.stack = stack
	following := f.ground
	for i := len(order) - 1; i >= 0; i-- {
		node := order[i]
		f.link(node, following)
		f.last[node], following = order[i+int(f.size[node])-1], node
		if i > 0 {
			f.size[f.parent[node]] += f.size[node]
		}
	}
	return len(order) == f.nodes+1
}

// listEnds chains the ends of the basic arcs by node. The ends of position p are 2p
// and 2p+1.
func (f *forest) listEnds(basic []int32) {
	for node := range f.firstEnd {
		f.firstEnd[node] = -1
	}
	for position, variable := range basic {
		a, end := f.split.arcs[variable], int32(2*position)
		f.afterEnds[end], f.firstEnd[a.head] = f.firstEnd[a.head], end
		f.afterEnds[end+1], f.firstEnd[a.tail] = f.firstEnd[a.tail], end+1
		f.nodeAt[position] = f.ground
	}
}

func (a arc) gainAt(node int32) float64 {
	if node == a.head {
		return 1 / a.weight
	}
	return -1 / a.weight
}

func (f *forest) hang(node, parent, position int32, gain float64) {
	f.parent[node], f.position[node], f.gain[node], f.nodeAt[position] = parent, position, gain, node
}

func (f *forest) link(node, following int32) { f.next[node], f.previous[following] = following, node }

// contains reports whether node is in the subtree of top.
func (f *forest) contains(top, node int32) bool {
	for size := f.size[top]; f.size[node] < size; {
		node = f.parent[node]
	}
	return node == top
}

// exchange drops the key above top, and hangs top's subtree by another arc, which is
// at the given position. If that arc does not leave the subtree, it does nothing and
// reports false.
func (f *forest) exchange(top int32, key arc, position int32) bool {
	inner, outer := key.head, key.tail
	headInside := f.contains(top, inner)
	if headInside == f.contains(top, outer) {
		return false
	}
	if !headInside {
		inner, outer = outer, inner
	}
	f.nodeAt[f.position[top]] = f.ground
	f.moveSize(f.parent[top], outer, f.size[top])

	before, end := f.previous[top], f.last[top]
	f.link(before, f.next[end])
	f.moveLast(f.parent[top], end, before)

	end = f.rethread(top, inner)
	f.link(end, f.next[outer])
	f.link(outer, inner)
	f.moveLast(outer, outer, end)

	// Each key on the way from inner to top passes to its other end.
	total, size, gain := f.size[top], f.size[top], key.gainAt(inner)
	for node, parent := inner, outer; parent != top; {
		oldParent, oldPosition, oldGain, oldSize := f.parent[node], f.position[node], f.gain[node], f.size[node]
		f.hang(node, parent, position, gain)
		f.size[node], f.last[node] = size, end
		node, parent, position, gain, size = oldParent, node, oldPosition, -oldGain, total-oldSize
	}
	return true
}

// moveSize accounts for count nodes that move from under one node to under another.
func (f *forest) moveSize(from, to, count int32) {
	parent, size := f.parent, f.size
	for from != to {
		if size[from] < size[to] {
			size[from] -= count
			from = parent[from]
		} else {
			size[to] += count
			to = parent[to]
		}
	}
}

// moveLast gives a new last node to those subtrees, from node upward, that ended at old.
func (f *forest) moveLast(node, old, last int32) {
	for ; node >= 0 && f.last[node] == old; node = f.parent[node] {
		f.last[node] = last
	}
}

// rethread puts the subtree of top in the preorder that it has when root is its
// root, and returns the last node. Each ancestor of root in turn follows, with what
// its subtree holds before and after the part already placed.
func (f *forest) rethread(top, root int32) (end int32) {
	end = f.last[root]
	before, after := f.previous[root], f.next[end]
	for child := root; child != top; child = f.parent[child] {
		node := f.parent[child]
		beforeNode := f.previous[node]
		f.link(end, node)
		end = before
		if last := f.last[node]; last != f.last[child] {
			f.link(end, after)
			end, after = last, f.next[last]
		}
		before = beforeNode
	}
	return end
}
