package modelfile

import (
	"math"

	"github.com/dire-go/dire/pkg/model"
)

// A past remembers the state variables that a file looks back at. It moves in
// ticks: steps, or for continuous time, intervals.
type past struct {
	// watched holds the state and the inputs.
	state, watched map[string]*node
	// previous keeps what some of them were at the row before.
	previous  []store
	tickTime  float64
	tick      int
	histories []*history
}

// A history is a ring of one variable's last values.
type history struct {
	past     *past
	variable *node
	ring     []model.Row
}

// keep returns a history that reaches at least the given number of ticks back.
func (p *past) keep(variable *node, ticks int) *history {
	for _, h := range p.histories {
		if h.variable == variable {
			h.ring = make([]model.Row, max(len(h.ring), ticks+1))
			return h
		}
	}
	p.histories = append(p.histories, &history{p, variable, make([]model.Row, ticks+1)})
	return p.histories[len(p.histories)-1]
}

func (p *past) record() {
	for _, h := range p.histories {
		h.ring[p.tick%len(h.ring)] = h.variable.row[0]
	}
}

// before returns the values some ticks ago; before the start, the starting values.
func (h *history) before(ticks int) *model.Row {
	return &h.ring[max(h.past.tick-ticks, 0)%len(h.ring)]
}

// gather looks back by another number of ticks in each lane.
func (h *history) gather(dst, ticks *model.Row) {
	for l, back := range ticks {
		if dst[l] = notANumber; back >= 1 && back <= maxLag {
			dst[l] = h.before(int(back))[l]
		}
	}
}

// lag returns the node for x[t − delay].
func (s *scope) lag(e *expression) *node {
	delay := s.delay(e.arguments[0], e.text)
	if delay.is(0) {
		return s.lookUp(e)
	}
	variable := s.withPast(e)
	if variable.isNumber() {
		return variable
	}
	ticks, reach := s.div(delay, s.graph.number(s.past.tickTime)), maxLag
	rounded := s.apply(opRound, ticks)
	if n := rounded.number; rounded.isNumber() {
		if s.unreached {
			return variable
		}
		if !(n >= 1 && n <= maxLag && math.Abs(n-ticks.number) < 1e-3) {
			e.arguments[0].at.fail("", "a lag must be 1 to %d whole times %v, not %v", maxLag, s.past.tickTime, delay.number)
		}
		reach = int(n)
	}
	n := s.apply(opLag, rounded)
	n.history, n.nonNegative = s.past.keep(variable, reach), variable.nonNegative
	return n
}

// withPast returns the variable that a lag names, or NaN for an element that is not there and not needed.
func (s *scope) withPast(e *expression) *node {
	if s.past == nil {
		e.at.fail("lags work under `step` and `observe`", "%s cannot look back", s.part)
	}
	variable := s.past.watched[e.text]
	if variable == nil {
		if variable = s.lookUp(e); !variable.isNumber() || !math.IsNaN(variable.number) {
			e.at.fail("only an input, or what has a starting value under `state`, has one", "%s has no past", quote(e.text))
		}
	}
	return variable
}

// previous returns the node for previous(x).
func (s *scope) previous(e *expression) *node {
	if len(e.arguments) != 1 || e.arguments[0].kind != nameExpression {
		e.at.fail("write it as in `cases - previous(cases)`", "`previous` takes one name")
	}
	variable := s.withPast(e.arguments[0])
	kept := store{s.input(true), variable}
	s.past.previous = append(s.past.previous, kept)
	return kept.input
}

// delay returns how far an index such as t − a + b lies before t.
func (s *scope) delay(index *expression, name string) *node {
	delay := s.graph.number(0)
	for ; !index.isName("t"); index = index.arguments[0] {
		if index.kind != operatorExpression || len(index.arguments) != 2 || binding[index.text] != bindsSum {
			index.at.fail("write it as in `"+name+"[t-1]`", "a lag must count back from `t`")
		}
		delay = s.addTimes(delay, either(index.text == "-", 1, -1), s.lower(index.arguments[1]))
	}
	return delay
}
