package lfire

import (
	"slices"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/lasso"
)

// An expansion appends a batch's features to dst.
type expansion func(dst, summaries []k.Row) []k.Row

// fill makes the problem of telling one table's summaries from another's, reusing its lists.
func fill(p *lasso.Problem, expand expansion, positive, negative *simulate.Table) {
	p.Positive, p.Fold = p.Positive[:0], p.Fold[:0]
	for i := range p.Features {
		p.Features[i] = p.Features[i][:0]
	}
	var features []k.Row
	for _, table := range []*simulate.Table{positive, negative} {
		for b := range k.Blocks(table.Len()) {
			if features = expand(features[:0], table.Batch(b)); p.Features == nil {
				p.Features = make([][]float32, len(features))
			}
			lanes := min(k.Lanes, table.Len()-b*k.Lanes)
			for i := range features {
				p.Features[i] = append(p.Features[i], features[i][:lanes]...)
			}
			for lane := range lanes {
				p.Positive, p.Fold = append(p.Positive, table == positive), append(p.Fold, (b*k.Lanes+lane)%lasso.Folds)
			}
		}
	}
}

// thin drops the reference rows of a pooled network's problem that add only
// cost: most of those too far from θ to be mistaken for its own, and evenly
// from all where the near ones are plenty. It returns the share kept of the near ones.
func thin(p *lasso.Problem, simulations int) float64 {
	const farEvery = 8
	far := func(row int) bool { return max(p.Features[0][row], p.Features[1][row]) < 4-ratioLimit }
	near := 0
	for row, positive := range p.Positive {
		if !positive && !far(row) {
			near++
		}
	}
	every, kept, first := 1+near/(3*simulations), 0, slices.Index(p.Positive, false)
	for row, positive := range p.Positive {
		// Taking whole turns through the folds keeps them balanced.
		if turn := (row - first) / lasso.Folds; !positive && (turn%every != 0 || far(row) && turn/every%farEvery != 0) {
			continue
		}
		for _, feature := range p.Features {
			feature[kept] = feature[row]
		}
		p.Positive[kept], p.Fold[kept] = positive, p.Fold[row]
		kept++
	}
	for i := range p.Features {
		p.Features[i] = p.Features[i][:kept]
	}
	p.Positive, p.Fold = p.Positive[:kept], p.Fold[:kept]
	return 1 / float64(every)
}
