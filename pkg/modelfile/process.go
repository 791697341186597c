package modelfile

import (
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// processMaker returns a model's NewProcess.
func (f *file) processMaker() func(constants []float64, design series.Design) (model.Process, error) {
	return nil
}
