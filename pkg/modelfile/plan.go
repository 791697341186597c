package modelfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/series"
)

// follows is a model's Follows.
func (f *file) follows(constants []float64, design series.Design) error {
	s, err := f.tryCompile(constants)
	if err != nil {
		return err
	}
	return s.plan(design)
}

// plan prepares for series of a design, or says why the model cannot follow it.
func (s *simulator) plan(d series.Design) (err error) {
	defer catch(&err)
	if !s.fits(d) {
		return errors.New("the design lacks the times, inputs or given rows that this model needs")
	}
	if !s.file.timed() {
		d.Times = nil
	}
	if d.Rows != s.design.Rows || !slices.Equal(d.Times, s.design.Times) {
		s.design = series.Design{}
		s.layOut(d)
		s.checkWork()
		s.checkTimes()
		s.design.Rows, s.design.Times = d.Rows, slices.Clone(d.Times)
	}
	s.design.Gaps, s.design.Inputs, s.design.Given = d.Gaps, d.Inputs, d.Given
	for _, cell := range s.cells {
		k.Fill(cell.row, float32(d.Given[cell.column][cell.index]))
	}
	return nil
}

func (s *simulator) fits(d series.Design) bool {
	has := func(lists [][]float64, count, length int) bool {
		return count == 0 || length == 0 || len(lists) == count && !slices.ContainsFunc(lists, func(list []float64) bool { return len(list) < length })
	}
	return d.Rows > 0 && (!s.file.timed() || len(d.Times) == d.Rows) && has(d.Inputs, len(s.inputs), d.Rows) && has(d.Given, len(s.columns), s.given)
}

func (s *simulator) checkWork() {
	work := float64(len(s.stops) * s.afterRow.cost())
	for i := range s.legs {
		l := &s.legs[i]
		work += float64(l.count) * (float64(s.dynamics.workOf(l)) + float64(len(s.histories)+1))
		for _, o := range l.events {
			work += float64(o.cost())
		}
	}
	s.wayWork = int(min(work, maxWork))
	if work += float64(len(s.stops) * s.observe.cost()); work > maxWork {
		f, at := s.file, s.file.keys["observe"]
		if setting := cmp.Or(f.dt, f.firstRow, f.start, f.interval, f.rows); setting != nil {
			at = setting.at
		}
		at.fail("take longer steps, fewer rows or a simpler model", "a series of %d rows takes %.0f million operations, and the limit is %d million", len(s.stops), math.Ceil(work/1e6), maxWork/1_000_000)
	}
}

func (s *simulator) checkTimes() {
	f := s.file
	if s.observesTemporary != "" && s.atStart(0) {
		f.start.at.fail("start a step earlier, or give it a starting value under `state`", "%s has no value in the first row, which is at the start", quote(s.observesTemporary))
	}
	if !s.timeIsRead || !f.timed() && f.start == nil {
		return
	}
	gap, continuous := s.usualGap(), len(f.reactions)+len(f.derivatives) > 0
	for _, at := range s.stops {
		single := float32(at.time)
		rounding := math.Abs(float64(single) - at.time)
		if continuous { // the times between the rows count too
			rounding = float64(math.Nextafter32(single, math.MaxFloat32)-single) / 2
		}
		if rounding > gap/50 {
			key := "start"
			if f.timed() {
				key = "time"
			}
			f.keys[key].fail(fmt.Sprintf("subtract %.7g from the times", math.Floor(s.stops[0].time)), "times near %.12g that are %.3g apart are too fine for the single precision of `t`", at.time, gap)
		}
	}
}
