package lasso

import k "github.com/dire-go/dire/internal/kernel"

// widestHeldOutMargin is glmnet's floor of 1e-5 on a held-out chance.
const widestHeldOutMargin = 11.512915

var ones = func() (row k.Row) {
	k.Fill(k.One(&row), 1)
	return row
}()

// appendHits appends to hits a fit's chances of the right class on a range of
// rows, in whole blocks that are filled up with ones.
func (s *solver) appendHits(hits []k.Row, f *fit, from, to int, widest float32) []k.Row {
	if from == to {
		return hits
	}
	first, n := from/k.Lanes, k.Blocks(to)-from/k.Lanes
	added := hits[len(hits):][:n]
	d, beta := s.design, f.beta
	if f.part != nil {
		d, beta = s.gather(f.columns, first, first+n), f.part.beta
	}
	k.Logistic(k.Sequence{Rows: added, Step: 1}, d.from(first), n, s.narrow(beta, -1), widest)
	copy(added[0][:from%k.Lanes], ones[:])
	copy(k.Flat(added)[to-first*k.Lanes:], ones[:])
	return hits[:len(hits)+n]
}

// deviance returns −2·Σ log hits, and spoils them.
func deviance(hits []k.Row) float64 {
	// One logarithm serves three chances, whose product is still a normal number.
	third := len(hits) / 3
	products := hits[2*third:]
	k.Mul(products[:third], products, hits)
	k.Mul(products[:third], products, hits[third:])
	k.Log(products, products)
	total := 0.0
	for b := range products {
		total += float64(k.Total(&products[b]))
	}
	return -2 * total
}

func (s *solver) wholeDeviance() float64 {
	return deviance(s.appendHits(s.misses[:0], s.whole(), 0, s.size, widestMargin))
}

func (s *solver) heldOutDeviance() float64 {
	hits := s.misses[:0]
	for _, f := range s.fits[:Folds] {
		hits = s.appendHits(hits, f, f.from, f.to, widestHeldOutMargin)
	}
	return deviance(hits) / float64(s.size)
}
