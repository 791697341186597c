package modelfile

import (
	"cmp"
	"math"
	"slices"
)

// An event changes the state at some times, or after each row.
type event struct {
	// assignments has one for each element of a vector.
	assignments  []formula
	atRows       bool
	times        []*expression
	every, until *expression
}

const eventExample = "write it as in `gut = gut + 100 at 0, 12`, `N = N / 2 at 5 every 10 until 45` or `gut = gut + dose at rows`"

func parseEvent(v value) event {
	p := &parser{tokens: tokenize(v)}
	assignment := p.target(eventExample)
	assignment.expression = p.expression(bindsOr)
	e := event{assignments: []formula{assignment}}
	if !p.accept("at") && !p.accept("@") {
		p.peek().at.fail(eventExample, "`at` and a time are expected here")
	}
	e.atRows = p.accept("rows")
	for more := !e.atRows; more; more = p.accept(",") {
		e.times = append(e.times, p.expression(bindsOr))
	}
	if !e.atRows && p.accept("every") {
		if e.every = p.expression(bindsOr); p.accept("until") {
			e.until = p.expression(bindsOr)
		}
	}
	if t := p.peek(); t.kind != endToken {
		t.at.fail(eventExample, "unexpected %s", quote(t.text))
	}
	return e
}

// A happening is an event compiled for some constants.
type happening struct {
	program
	at    place
	times []float64
	// every is 0 for an event that does not recur.
	every, until float64
}

func (s *simulator) compileEvents(names, settings *scope) {
	when := settings.within("an event's time", "use numbers and constants; for a change at an unknown time, write `if(t > onset, …, …)` in the dynamics")
	for _, e := range s.file.events {
		values := names.within("an event", "")
		values.mayDraw = true
		var stores []store
		for _, a := range e.assignments {
			variable, value := s.stateVariable(a.name, a.at), values.value(a.expression)
			stores = append(stores, store{variable, s.asState(a.name, value)})
		}
		s.jumps = append(s.jumps, stores...)
		h := happening{program: s.emit(&s.setup, stores), at: e.assignments[0].at, until: math.Inf(1)}
		if e.atRows {
			s.afterRow = append(s.afterRow, h.program...)
			continue
		}
		for _, time := range e.times {
			h.times = append(h.times, when.number(time))
		}
		if h.every = when.duration(e.every, "every", 0); e.until != nil {
			h.until = when.number(e.until)
		}
		s.happenings = append(s.happenings, h)
	}
}

// An occurrence is one happening at one time.
type occurrence struct {
	*happening
	time float64
}

// occurrences lists what happens before a time, in order: of time, and then of the file.
func (s *simulator) occurrences(end float64) (all []occurrence) {
	for i := range s.happenings {
		h := &s.happenings[i]
		for _, first := range h.times {
			for n, time := 1.0, first; time < end && time <= h.until+1e-9*h.every; n, time = n+1, first+n*h.every {
				if all = append(all, occurrence{h, time}); len(all) > maxOccurrences {
					h.at.fail("let them recur less often", "a series has %d events at most", maxOccurrences)
				}
				if h.every == 0 {
					break
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b occurrence) int { return cmp.Compare(a.time, b.time) })
	return all
}
