package figure

import (
	"math"
	"strconv"
	"strings"
)

type tick struct {
	value float64
	text  string
}

// ticks returns round values whose labels do not touch on an axis of the given
// length. The room that one label takes is given by extent.
func (a axis) ticks(length float64, extent func(text string) float64) []tick {
	var ticks []tick
	if a.bare {
		return nil
	}
	if a.names != nil {
		for i, name := range a.names {
			ticks = append(ticks, tick{float64(i), name})
		}
		return ticks
	}
	if dates := a.dateTicks(length, extent); len(dates) > 0 {
		return dates
	}
	span := a.high - a.low
	first := int(math.Floor(math.Log10(span / 12)))
	if a.whole {
		first = max(first, 0)
	}
	for exponent := first; ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			step := digit * math.Pow10(exponent)
			coarser := a.multiples(step, exponent)
			if len(coarser) == 0 || step > 2*span {
				return ticks[:min(len(ticks), 1)]
			}
			ticks = coarser
			room := 0.0
			for _, t := range ticks {
				room = max(room, extent(t.text))
			}
			if len(ticks) <= 10 && step/span*length >= room {
				return ticks
			}
		}
	}
}

// apart tells whether the ticks' labels leave each other room.
func (a axis) apart(ticks []tick, length float64, extent func(text string) float64) bool {
	for i := 1; i < len(ticks); i++ {
		if length*(a.share(ticks[i].value)-a.share(ticks[i-1].value)) < (extent(ticks[i].text)+extent(ticks[i-1].text))/2 {
			return false
		}
	}
	return true
}

func (a axis) dateTicks(length float64, extent func(text string) float64) []tick {
	if a.calendar == nil {
		return nil
	}
	var ticks []tick
	for most := 10; most > 0; most-- {
		coarser := a.calendar(a.low, a.high, most)
		if len(coarser) < 2 && len(ticks) > 0 {
			break
		}
		if ticks = coarser; a.apart(ticks, length, extent) {
			break
		}
	}
	return a.spaced(ticks, length, extent)
}

// spaced keeps every tick, or every second, or third, as their labels allow.
func (a axis) spaced(ticks []tick, length float64, extent func(text string) float64) []tick {
	for stride := 1; ; stride++ {
		var kept []tick
		for i := 0; i < len(ticks); i += stride {
			kept = append(kept, ticks[i])
		}
		if a.apart(kept, length, extent) {
			return kept
		}
	}
}

// multiples returns the multiples of step, whose last digit is worth 10^exponent.
func (a axis) multiples(step float64, exponent int) []tick {
	var ticks []tick
	size := max(math.Abs(a.low), math.Abs(a.high))
	for k := math.Ceil(a.low/step - 1e-9); k <= a.high/step+1e-9; k++ {
		text := "0"
		switch {
		case k == 0:
		case size >= 1e6 || size < 1e-3:
			text = strconv.FormatFloat(k*step, 'g', int(math.Floor(math.Log10(size)))-exponent+1, 64)
		default:
			text = strconv.FormatFloat(k*step, 'f', max(0, -exponent), 64)
		}
		ticks = append(ticks, tick{k * step, strings.ReplaceAll(text, "-", "−")})
	}
	return ticks
}

func verticalTicks(a axis, length float64) []tick {
	return a.ticks(length, func(string) float64 { return min(28, max(length/6, tickSize+3)) })
}

func horizontalTicks(a axis, length float64) []tick {
	if a.names == nil {
		return a.ticks(length, func(text string) float64 { return textWidth(text, tickSize) + min(24, length/14) })
	}
	ticks := a.ticks(length, nil)
	for i := range ticks {
		ticks[i].text = shortened(ticks[i].text, tickSize, max(length/float64(len(ticks))-10, 60))
	}
	least := 0.0
	if len(ticks) > 40 {
		least = length / 10 // too many to name each
	}
	return a.spaced(ticks, length, func(text string) float64 { return max(textWidth(text, tickSize)+8, least) })
}
