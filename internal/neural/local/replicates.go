package local

import (
	"math"

	k "github.com/dire-go/dire/internal/kernel"
)

// The further channels of a cell among replicates, which set what series differ
// in apart from what varies within them. They come from a line through each series' levels.
const (
	ownMean = iota
	ownSlope
	offLine
	replicateChannels
)

// replicateStatistics counts a column's further statistics: the three channels' sizes, and the mean slope.
const replicateStatistics = replicateChannels + 1

func (l Layout) replicated() bool { return len(l.Designs) > 1 }

// lines has, for each cell, its weights in two orthonormal sums over its series: a level, and a slope in time.
type lines struct {
	means, slopes []float32
	spans         []span
}

func newLines(l Layout, gaps []bool) lines {
	rows, times := l.Rows(), l.covariates()[0]
	n := lines{make([]float32, len(gaps)), make([]float32, len(gaps)), l.spans()}
	for first := 0; first < len(gaps); first += rows {
		for _, s := range n.spans {
			var count, sum, squares float64
			for t := s.from; t < s.to; t++ {
				if time := float64(times[t]); !gaps[first+t] {
					count, sum, squares = count+1, sum+time, squares+time*time
				}
			}
			spread := math.Sqrt(squares - sum*sum/count)
			for t := s.from; t < s.to; t++ {
				if gaps[first+t] {
					continue
				}
				if n.means[first+t] = float32(1 / math.Sqrt(count)); count > 2 && spread > 1e-4 {
					n.slopes[first+t] = float32((float64(times[t]) - sum/count) / spread)
				}
			}
		}
	}
	return n
}

// separate makes a column's channels for replicates, from its levels.
func (in *inputs) separate(c int, levels []k.Row) {
	var channels [replicateChannels][]k.Row
	for i := range channels {
		channels[i] = in.column(in.among[i], c)
	}
	var sums [2]k.Row
	mean, slope := sums[:1], sums[1:]
	for _, s := range in.lines.spans {
		means, slopes := in.lines.means[c*in.rows:][s.from:s.to], in.lines.slopes[c*in.rows:][s.from:s.to]
		k.Mix(mean, k.ByRows(means, len(means)), nil, levels[s.from:s.to])
		k.Mix(slope, k.ByRows(slopes, len(slopes)), nil, levels[s.from:s.to])
		for i, weight := range means {
			t := s.from + i
			off := channels[offLine][t : t+1]
			k.Scale(channels[ownMean][t:t+1], mean, weight, 0)
			k.Scale(channels[ownSlope][t:t+1], slope, weight, 0)
			k.Sub(off, levels[t:], channels[ownMean][t:])
			if k.AddScaled(off, off, slope, -slopes[i]); weight == 0 {
				clear(off)
			}
		}
	}
	sizes := in.sizes[in.Layout.Columns*columnStatistics+c*replicateStatistics:]
	for i, channel := range channels {
		k.Mix(mean, k.Matrix{Values: []float32{1 / float32(in.rows)}}, nil, channel)
		if i == ownSlope {
			sizes[replicateChannels] = mean[0]
		}
		k.SubRow(channel, channel, &mean[0])
		in.normalise(channel, channel, &sizes[i])
		k.Squash(channel, channel, 1, 0, 2*heavyKnee)
	}
}
