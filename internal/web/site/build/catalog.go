package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/modelfile/gallery/guide"
	"github.com/dire-go/dire/pkg/series"
)

// A picture has at most so many lines, of so many points.
const (
	pictureLines  = 4
	picturePoints = 100
)

// offers returns the picker's models by field, and the gallery's samples by their names in the site.
func offers() (all []call.Offer, samples map[string][]byte, err error) {
	samples = map[string][]byte{}
	for _, d := range pipeline.Models() {
		offer := call.Offer{Description: d, Field: gallery.Benchmarks, BuiltIn: true}
		var theta []float64
		for _, p := range d.Parameters {
			theta = append(theta, p.Example)
		}
		sample, err := pipeline.Simulate(analysis.Settings{Model: d.Name, Seed: analysis.DefaultSeed}, theta, 0)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", d.Name, err)
		}
		offer.Picture = picture(sample.Values)
		all = append(all, offer)
	}
	for _, file := range gallery.Files() {
		if i := slices.IndexFunc(all, func(o call.Offer) bool { return o.Name == file.Name }); i >= 0 {
			all[i].Text = file.Text
			continue
		}
		offer, sample, err := galleryOffer(file)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		all, samples[call.SampleAsset(file.Name)] = append(all, offer), sample
	}
	fields := gallery.Fields()
	slices.SortStableFunc(all, func(a, b call.Offer) int { return slices.Index(fields, a.Field) - slices.Index(fields, b.Field) })
	return all, samples, nil
}

func galleryOffer(file gallery.File) (offer call.Offer, sample []byte, err error) {
	m, err := pipeline.Open(analysis.Settings{ModelFile: file.Text})
	if err != nil {
		return offer, nil, err
	}
	example, err := guide.Sample(file)
	if err != nil {
		return offer, nil, err
	}
	offer = call.Offer{Description: pipeline.DescribeModel(m), Field: file.Field, Text: file.Text, SampleOptions: example.Options}
	sample = []byte(example.CSV)
	readings, err := series.ReadAll(sample, m.ReadOptions(offer.SampleOptions))
	if err != nil {
		return offer, nil, err
	}
	var lines [][]float64
	for _, r := range readings {
		lines = append(lines, r.Series.Values...)
	}
	offer.Picture = picture(lines)
	return offer, sample, nil
}

// picture draws the starts of the first few lines on one scale.
func picture(lines [][]float64) (paths []string) {
	const margin = 4
	lines = slices.Clone(lines[:min(len(lines), pictureLines)])
	low, high := math.Inf(1), math.Inf(-1)
	for i, line := range lines {
		lines[i] = slices.DeleteFunc(slices.Clone(line[:min(len(line), picturePoints)]), math.IsNaN)
		for _, value := range lines[i] {
			low, high = min(low, value), max(high, value)
		}
	}
	for _, line := range lines {
		var points []string
		for t, value := range line {
			x, y := float64(t)/float64(max(1, len(line)-1)), (high-value)/max(high-low, math.SmallestNonzeroFloat64)
			points = append(points, fmt.Sprintf("%.1f %.1f", x*call.PictureWidth, margin+y*(call.PictureHeight-2*margin)))
		}
		paths = append(paths, "M"+strings.Join(points, " "))
	}
	return paths
}
