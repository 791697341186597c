// Package modelstudy holds the exact posteriors against which the gallery's
// model files are scored. They share no code with the files' simulators or with
// DIRE's integration.
package modelstudy

import "github.com/dire-go/dire/pkg/modelfile/gallery"

// File returns the text of one of the gallery's files, or "" if there is none of that name.
func File(name string) string {
	for _, f := range gallery.Files() {
		if f.Name == name {
			return f.Text
		}
	}
	return ""
}
