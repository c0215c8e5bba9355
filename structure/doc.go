// Package structure finds what is special about a model's matrix: its sizes and
// magnitudes, the rows that form a network, and its blocks.
//
// Only the rows are analysed, so integer and quadratic models are taken as they
// are. Nothing here changes a model, and every answer is reproducible.
package structure
