//go:build !js

package cluster

import (
	"bytes"
	"slices"
)

// The jobs of a run differ in little: most of each message is the same network
// and reference sample, at the same place. So a worker keeps its last message,
// and is not sent the span that both it and the next share with the run's first.

// A span is the bytes of a message from From up to To.
type span struct{ From, To int }

func (s span) overlap(other span) span {
	if from, to := max(s.From, other.From, 0), min(s.To, other.To); from < to {
		return span{from, to}
	}
	return span{}
}

// sharedSpan returns the longest span of whole blocks in which two messages agree.
func sharedSpan(a, b []byte) (longest span) {
	const block = 1024
	from := 0
	for to := block; to <= min(len(a), len(b)); to += block {
		if !bytes.Equal(a[to-block:to], b[to-block:to]) {
			from = to
		} else if to-from > longest.To-longest.From {
			longest = span{from, to}
		}
	}
	return longest
}

// without returns a message less a span.
func without(message []byte, s span) []byte {
	if s.From == s.To {
		return message
	}
	return slices.Concat(message[:s.From], message[s.To:])
}

// with undoes without, taking the span from an earlier message that it overwrites.
func with(rest []byte, s span, earlier []byte) []byte {
	if s.From == s.To {
		return rest
	}
	copy(earlier, rest[:s.From])
	return append(earlier[:s.To], rest[s.From:]...)
}
