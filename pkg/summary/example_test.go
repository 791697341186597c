package summary_test

import (
	"fmt"
	"log"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/summary"
)

func ExampleHandPicked() {
	m, err := model.Named("arch")
	if err != nil {
		log.Fatal(err)
	}
	batch := m.NewBatch(m.Rows)
	if err := batch.Run(1, 0, []float64{0.3, 0.7}); err != nil {
		log.Fatal(err)
	}
	s, err := summary.HandPicked(m, batch.Series(0, m.Columns))
	if err != nil {
		log.Fatal(err)
	}
	summarise, err := s.NewFunc(m, m.Rows, nil)
	if err != nil {
		log.Fatal(err)
	}
	summaries := summarise(batch.Values)
	fmt.Println(len(summaries), "summaries,", len(summary.Expand(nil, summaries)), "features")
	// Output: 10 summaries, 65 features
}
