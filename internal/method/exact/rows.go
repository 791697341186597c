package exact

import (
	k "github.com/dire-go/dire/internal/kernel"
)

// Arithmetic on single rows, lane by lane.

var zero = make([]k.Row, 1)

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
