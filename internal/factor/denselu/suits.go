package denselu

// Suits reports whether the dense LU beats the sparse one for a matrix of this size.
// Bases fill in faster the longer the columns are.
func Suits(rows, cols, entries int) bool {
	perColumn := float64(entries) / float64(max(cols, 1))
	return rows <= 16 || rows <= 1000 && float64(rows) <= 40*(perColumn-2) && perColumn >= 0.04*float64(rows)
}
