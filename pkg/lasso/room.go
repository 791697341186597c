package lasso

import (
	"slices"
	"sync"

	k "github.com/dire-go/dire/internal/kernel"
)

// A room keeps the large lists from one path to the next. Collecting them after
// each would stop every worker many times a second.
type room struct {
	rows, misses []k.Row
	sign         []float32
	fold, order  []int
}

var rooms = sync.Pool{New: func() any { return new(room) }}

// zeroed makes a list n zeros long, in place if it can, and returns it.
func zeroed[T any](list *[]T, n int) []T {
	*list = slices.Grow((*list)[:0], n)[:n]
	clear(*list)
	return *list
}
