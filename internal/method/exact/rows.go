package exact

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// Arithmetic on single rows, lane by lane.

var zero, never, always = filled(0), filled(float32(impossible)), filled(float32(math.Inf(1)))

func filled(value float32) []k.Row {
	row := make([]k.Row, 1)
	k.Fill(row, value)
	return row
}

func fill(dst *k.Row, value float32) { k.Scale(k.One(dst), zero, 0, value) }

func addProduct(dst, a, b *k.Row) { k.MulAdd(k.One(dst), k.One(a), k.One(b), k.One(dst)) }

func subtractProduct(dst, a, b *k.Row) {
	var product [1]k.Row
	k.Mul(product[:], k.One(a), k.One(b))
	k.Sub(k.One(dst), k.One(dst), product[:])
}

func divide(dst, by *k.Row) { k.Div(k.One(dst), k.One(dst), k.One(by)) }

// replace sets dst to with where the mask is not zero.
func replace(dst, mask, with *k.Row) { k.Select(k.One(dst), k.One(mask), k.One(with), k.One(dst)) }

// ruleOutFailures turns a log weight of NaN or +Inf into −Inf.
func ruleOutFailures(logWeight, scratch *k.Row) {
	k.Less(k.One(scratch), k.One(logWeight), always)
	k.Select(k.One(logWeight), k.One(scratch), k.One(logWeight), never)
}
