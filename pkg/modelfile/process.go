package modelfile

import (
	"math"
	"slices"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A process is a simulator with programs that weigh its runs against a row.
type process struct {
	*simulator
	survey *survey
	// kept lists the rows of a state.
	kept []*model.Row
	// values stand for a row's observed values.
	values []*node
	// own has each column's weighing by its own noise, or nil.
	own, matchings []*weighing
	smooth         *weighing
	variants       map[string]*weighing
	// misfits has each column's, for guiding, or nil.
	misfits []*node
	guided  bool
	// plans holds each row's plan, and spare those for when guided is the other way.
	plans, spare []*rowPlan
	// rowWork is the usual work of one of the advances.
	advances, rowWork int
	// stale is set when the setup has grown since it last ran.
	stale       bool
	zero, never [1]model.Row
}

// processMaker returns a model's NewProcess.
func (f *file) processMaker() func(constants []float64, design series.Design) (model.Process, error) {
	return f.newProcess
}

func (f *file) newProcess(constants []float64, design series.Design) (model.Process, error) {
	s, err := f.tryCompile(constants)
	if err != nil {
		return nil, err
	}
	if err := s.plan(design); err != nil {
		return nil, err
	}
	priors, err := f.priorsFor(constants)
	if err != nil {
		return nil, err
	}
	p := &process{
		simulator: s, survey: newSurvey(s, priors), matchings: make([]*weighing, len(s.columns)),
		variants: map[string]*weighing{}, misfits: make([]*node, len(s.columns)),
		plans: make([]*rowPlan, design.Rows), spare: make([]*rowPlan, design.Rows),
	}
	k.Fill(p.never[:], float32(math.Inf(-1)))
	for c := range s.columns {
		p.values = append(p.values, s.input(true))
		p.survey.seen[p.values[c]] = true
		p.own = append(p.own, p.ownNoise(c))
	}
	p.kept = slices.DeleteFunc(slices.Clone(s.carried), func(row *model.Row) bool { return row == &s.poison.row[0] || row == &s.stopped.row[0] })
	// A program's cost counts its draws, and its slow operations at their slowest.
	p.rowWork = (p.wayWork/design.Rows+s.observe.cost())/2 + 20*len(s.columns)
	p.smooth = p.smoothStart()
	if err := p.checkRows(design); err != nil {
		return nil, err
	}
	return p, nil
}

// checkRows says why some row of the design has no density.
func (p *process) checkRows(design series.Design) error {
	var columns, before []int
	for row := p.given; row < design.Rows; row++ {
		columns, before = before[:0], columns
		for c, own := range p.own {
			if own == nil && (design.Gaps == nil || !design.Gaps[row*len(p.own)+c]) {
				columns = append(columns, c)
			}
		}
		if len(columns) == 0 || slices.Equal(columns, before) && p.momentOf(row) == p.momentOf(row-1) {
			continue
		}
		if _, err := p.throughState(columns, p.momentOf(row)); err != nil {
			return err
		}
	}
	return nil
}

func (p *process) Variables() []string { return namesOf(p.file.state) }

func (p *process) StateSize() int { return len(p.kept) }

func (p *process) Work() int { return p.advances*p.rowWork + p.refinedWork }

func (p *process) SetTheta(theta []model.Row) {
	p.setTheta(theta)
	p.stale = false
}

func (p *process) Guide(on bool) {
	if on != p.guided {
		p.guided, p.plans, p.spare = on, p.spare, p.plans
	}
}

// planFor returns the plan of a row, or nil if its values have no density.
func (p *process) planFor(row int, observed []float64) *rowPlan {
	if row < p.given || !slices.ContainsFunc(observed, func(x float64) bool { return !math.IsNaN(x) }) {
		return &unobserved
	}
	same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	if p.plans[row] == nil || !slices.EqualFunc(p.plans[row].observed, observed, same) {
		p.plans[row], _ = p.planRow(row, observed) // checkRows has passed the design's own gaps
	}
	if p.stale {
		p.setup.run(&p.random)
		p.stale = false
	}
	return p.plans[row]
}

var unobserved rowPlan

func (p *process) Advance(state []model.Row, row int, observed []float64, random model.Random, logWeight *model.Row) {
	plan, total := p.planFor(row, observed), k.One(logWeight)
	if plan == nil {
		total[0] = p.never[0]
		return
	}
	p.random.Random = random
	p.advances++
	for _, f := range plan.fixed {
		k.Scale(f.row, p.zero[:], 0, f.value)
	}
	if row > 0 {
		p.restore(state)
	} else {
		p.start(p.ready(plan.start, row, p.starting))
	}
	p.advance(row, p.ready(plan.last, row, nil))

	// A failed run is marked in its first variable, which spares the state two rows.
	k.Select(total, p.stopped.row, p.never[:], p.poison.row)
	for i, kept := range p.kept {
		mark := p.zero[:]
		if i == 0 {
			mark = total
		}
		k.Add(state[i:i+1], k.One(kept), mark)
	}
	for _, w := range [...]*weighing{plan.start, plan.last} {
		if w != nil {
			k.Add(total, total, w.logDensity.row)
		}
	}
	for _, w := range plan.after {
		w.program.run(&p.random)
		k.Add(total, total, w.logDensity.row)
	}
}

// ready returns a weighing's program, with what it sees of a row in place; or the usual one.
func (p *process) ready(w *weighing, row int, usual program) program {
	if w == nil {
		return usual
	}
	if len(w.shown) > 0 {
		p.show(row)
	}
	for _, s := range w.shown {
		s.input.row[0] = s.value.row[0]
	}
	return w.program
}

// restore copies by a kernel: a vector cannot be read back quickly from narrower writes.
func (p *process) restore(state []model.Row) {
	for i, kept := range p.kept {
		k.Add(k.One(kept), state[i:], p.zero[:])
	}
	p.poison.row[0], p.stopped.row[0] = model.Row{}, model.Row{}
}

func (p *process) Draw(state []model.Row, row int, random model.Random, values []model.Row) {
	p.random.Random = random
	p.restore(state)
	p.show(row)
	p.observe.run(&p.random)
	for c, column := range p.columns {
		if values[c] = column.row[0]; row < p.given {
			k.Fill(values[c:c+1], float32(p.design.Given[c][row]))
		} else if len(state) > 0 {
			k.MulAdd(values[c:c+1], state, p.zero[:], column.row)
		}
	}
}
