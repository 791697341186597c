package modelfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/series"
)

// A clock is how a file counts time, for some constants.
type clock struct {
	// origin is the time of the starting state, unless that is the first row's.
	origin        float64
	startsAtFirst bool
	// stepped is set where a tick is one step. Otherwise it is one interval.
	stepped               bool
	ticksPerRow, firstRow int
	// longestStep is `dt`, or 0 where that follows from the rows' times.
	longestStep float64
}

// A timeline is the way from the start through the rows of one design.
type timeline struct {
	stops []stop
	legs  []leg
	// wayWork is the least work of all legs.
	wayWork int
}

// A stop is a row's place in a timeline.
type stop struct {
	time float64
	tick int
	// legs is the number of legs that come before it.
	legs int
}

// A leg is a stretch of time in which no row is observed and no event happens.
type leg struct {
	// The leg has count parts of this length: its steps, or else just one.
	from, length float64
	count        int
	substeps     int
	// tick is the number of ticks before the leg, and endsTick whether each part ends one.
	tick     int
	endsTick bool
	// events happen first.
	events []occurrence
}

func (s *simulator) setClock(settings *scope) {
	f := s.file
	s.firstRow, s.ticksPerRow = settings.whole(f.firstRow, "first_row", 1, 0, maxRows), 1
	if s.startsAtFirst = f.timed() && f.start == nil; f.start != nil {
		s.origin = settings.number(f.start)
	}
	if s.stepped = len(f.step) > 0; !s.stepped {
		s.tickTime = settings.duration(f.interval, "interval", 1)
		// A state that never moves keeps the lags of a model with steps.
		s.stepped = len(f.reactions)+len(f.derivatives)+len(f.events) == 0 && !f.timed() && s.tickTime == math.Trunc(s.tickTime) && s.tickTime <= maxSubsteps
	}
	switch {
	case s.stepped:
		s.tickTime, s.ticksPerRow = settings.duration(f.dt, "dt", 1), settings.whole(f.interval, "interval", 1, 1, maxSubsteps)
	case f.timed() && f.interval == nil:
		s.longestStep = settings.duration(f.dt, "dt", 0)
	default:
		if s.longestStep = settings.duration(f.dt, "dt", s.tickTime/10); parts(s.tickTime, s.longestStep) > maxSubsteps {
			f.dt.at.fail(fmt.Sprintf("make it %.3g at least", s.tickTime/maxSubsteps), "`dt` cuts an interval into more than %d steps", maxSubsteps)
		}
	}
}

// parts returns the number of equal parts of a length that are no longer than another.
func parts(length, longest float64) float64 { return math.Ceil(length / longest * (1 - 1e-9)) }

// gridded tells whether every row must fall on a whole number of ticks.
func (s *simulator) gridded() bool { return s.stepped || !s.file.timed() || len(s.histories) > 0 }

func (s *simulator) timeOf(tick int) float64 { return s.origin + float64(tick)*s.tickTime }

// layOut makes the timeline of a design.
func (s *simulator) layOut(d series.Design) {
	if s.startsAtFirst {
		s.origin = d.Times[0]
	}
	s.placeStops(d)
	pending, usual := s.placeEvents(), s.usualGap()
	now, tick := s.origin, 0
	s.legs = s.legs[:0]
	for row, due := range s.stops {
		for now < due.time {
			l, next := leg{from: now, count: 1, tick: tick}, due.time
			first := 0
			for first < len(pending) && pending[first].time <= now {
				first++
			}
			if l.events, pending = pending[:first], pending[first:]; len(pending) > 0 {
				next = min(next, pending[0].time)
			}
			if s.stepped {
				l.count, l.endsTick = int(math.Round((next-now)/s.tickTime)), true
			} else if s.gridded() && s.timeOf(tick+1) <= next {
				next, l.endsTick = s.timeOf(tick+1), true
			}
			if l.endsTick {
				tick += l.count
			}
			l.length, now = (next-now)/float64(l.count), next
			l.substeps = s.substepsOf(l.length, usual)
			s.legs = append(s.legs, l)
		}
		s.stops[row].legs = len(s.legs)
	}
}

func (s *simulator) placeStops(d series.Design) {
	f := s.file
	s.stops = s.stops[:0]
	for row := range d.Rows {
		at := stop{tick: (s.firstRow + row) * s.ticksPerRow}
		if f.timed() {
			if at = (stop{time: d.Times[row]}); at.time < s.origin {
				f.start.at.fail("start no later than the first row", "the model starts at %.12g, and row %d is at %.12g", s.origin, row+1, at.time)
			}
			if s.gridded() {
				at.tick = s.tickAt(at.time, f.keys["time"], fmt.Sprintf("row %d", row+1))
			}
		}
		if s.gridded() {
			at.time = s.timeOf(at.tick)
		}
		s.stops = append(s.stops, at)
	}
}

// tickAt returns the tick at a time, which may have been rounded a little.
func (s *simulator) tickAt(time float64, at place, what string) int {
	ticks, most, unit := (time-s.origin)/s.tickTime, 1e5, "intervals"
	way := "lags need that: set `interval` to the rows' spacing, or look back to the row before with `previous(x)`"
	if s.stepped {
		most, unit, way = maxWork, "steps", "with `time`, `dt` gives the length of a step; for any times at all, write `derivatives` or `reactions`"
	}
	if !(ticks <= most && math.Abs(ticks-math.Round(ticks)) <= 0.02 && s.timeOf(int(ticks)+1) > s.timeOf(int(ticks))) {
		at.fail(way, "%s is at %.12g, which is not a whole number of %s of %.6g, up to %.0f, after the start at %.12g", what, time, unit, s.tickTime, most, s.origin)
	}
	return int(math.Round(ticks))
}

// placeEvents returns the events of the timeline. One that only rounding keeps from a tick or a row is moved to it.
func (s *simulator) placeEvents() []occurrence {
	end := s.stops[len(s.stops)-1].time
	all, rounding := s.occurrences(end), 1e-9*(end-s.origin)
	for i, o := range all {
		tick := math.Round((o.time - s.origin) / s.tickTime)
		row, _ := slices.BinarySearchFunc(s.stops, o.time-rounding, func(at stop, time float64) int { return cmp.Compare(at.time, time) })
		switch {
		case o.time < s.origin-rounding:
			o.at.fail(fmt.Sprintf("write `start: %.12g`", o.time), "this event is at %.12g, before the start at %.12g", o.time, s.origin)
		case s.stepped:
			all[i].time = s.timeOf(s.tickAt(o.time, o.at, "this event"))
		case s.gridded() && math.Abs(s.timeOf(int(tick))-o.time) <= rounding:
			all[i].time = s.timeOf(int(tick))
		case s.stops[row].time-o.time <= rounding:
			all[i].time = s.stops[row].time
		}
	}
	return all
}

// usualGap returns the median of the gaps between the start and the rows' times.
func (s *simulator) usualGap() float64 {
	var gaps []float64
	before := s.origin
	for _, at := range s.stops {
		if at.time > before {
			gaps, before = append(gaps, at.time-before), at.time
		}
	}
	if slices.Sort(gaps); len(gaps) == 0 {
		return s.tickTime
	}
	return gaps[len(gaps)/2]
}

func (s *simulator) substepsOf(length, usualGap float64) int {
	f := s.file
	switch {
	case len(f.reactions)+len(f.derivatives) == 0:
		return 1
	case s.longestStep > 0:
		return int(min(parts(length, s.longestStep), maxWork))
	case len(f.derivatives) > 0 && len(f.noise) == 0: // their error is checked
		return 10
	}
	return int(min(parts(length, min(length, usualGap)/10), maxSubsteps))
}
