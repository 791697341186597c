// Package gallery holds commented model files to start from. It only embeds
// their text, so importing it costs next to nothing.
package gallery

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var texts embed.FS

// A File is one model file.
type File struct {
	// Name is the file's name without ".yaml", and the model's name.
	Name, Title, Text string
}

// Files returns the gallery, simple models first.
func Files() []File {
	names := []string{
		"noisy-ar1", "sir", "ricker-capacity", "predator-prey", "arch-mean-scale", "stochastic-volatility", "blowflies",
		"arch", "ma2", "ricker", "lotka-volterra",
	}
	files := make([]File, len(names))
	for i, name := range names {
		text, _ := texts.ReadFile(name + ".yaml") // a test holds the names to the files
		_, rest, _ := strings.Cut(string(text), "\ntitle: ")
		title, _, _ := strings.Cut(rest, "\n")
		files[i] = File{name, strings.TrimSpace(title), string(text)}
	}
	return files
}
