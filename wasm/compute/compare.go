//go:build js

package main

import (
	"context"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/pipeline/compare"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

func (r *runner) compare(q call.Contest, report func(call.Progress)) (call.Compared, error) {
	environment := r.begin(max(1, q.Workers), report)
	defer r.turn.Unlock()
	var (
		candidates []compare.Candidate
		settings   analysis.Settings
	)
	for i, packed := range q.Records {
		record, err := packed.Unpack()
		if err != nil {
			return call.Compared{}, err
		}
		m, err := pipeline.Open(record.Settings)
		if err != nil {
			return call.Compared{}, err
		}
		candidates = append(candidates, compare.Candidate{Name: q.Names[i], Model: m, Series: record.All(), Result: record.Result})
		settings.Seed, settings.Budget = record.Settings.Seed, record.Settings.Budget
	}
	comparison, err := pipeline.Compare(context.Background(), environment, settings, candidates)
	if err != nil {
		return call.Compared{}, err
	}
	packed, err := call.Pack(*comparison)
	return call.Compared{Whole: packed, Brief: *comparison}, err
}
