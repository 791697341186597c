// Package gallery holds commented model files to start from. It only embeds
// their text, so importing it costs next to nothing.
package gallery

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var texts embed.FS

// The fields in which the models are at home.
const (
	Epidemics   = "Epidemics"
	Populations = "Populations"
	Drugs       = "Drugs and growth"
	Finance     = "Finance"
	General     = "Any series"
	Benchmarks  = "The paper's benchmarks"
)

// Fields returns the fields in the order in which to show them.
func Fields() []string { return []string{Epidemics, Populations, Drugs, Finance, General, Benchmarks} }

// A File is one model file.
type File struct {
	// Name is the file's name without ".yaml", and the model's name.
	Name, Title, Text string
	// Field is one of Fields, and About a sentence on the model.
	Field, About string
}

// Files returns the gallery, simple models first.
func Files() []File {
	files := []File{
		{Name: "noisy-ar1", Field: General}, {Name: "sir", Field: Epidemics},
		{Name: "ricker-capacity", Field: Populations}, {Name: "predator-prey", Field: Populations},
		{Name: "arch-mean-scale", Field: Finance}, {Name: "stochastic-volatility", Field: Finance}, {Name: "blowflies", Field: Populations},
		{Name: "change-point", Field: General}, {Name: "garch", Field: Finance}, {Name: "growth-curve", Field: Drugs},
		{Name: "weather-population", Field: Populations}, {Name: "drug-kinetics", Field: Drugs}, {Name: "seasonal-seir", Field: Epidemics},
		{Name: "arch", Field: Benchmarks}, {Name: "ma2", Field: Benchmarks}, {Name: "ricker", Field: Benchmarks}, {Name: "lotka-volterra", Field: Benchmarks},
	}
	for i := range files {
		f := &files[i]
		text, _ := texts.ReadFile(f.Name + ".yaml") // a test holds the names to the files
		f.Text = string(text)
		f.Title, f.About = f.line("title"), f.line("about")
	}
	return files
}

func (f File) line(key string) string {
	_, rest, _ := strings.Cut(f.Text, "\n"+key+": ")
	value, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(value)
}
