// Package pretrained embeds the built-in models' networks, fits and
// calibrations, and the gallery's first networks. `make pretrained` rebuilds them.
package pretrained

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

// The pattern takes the calibrations, fits and networks, and still holds while one kind is being rebuilt.
//
//go:embed *.[cfn]*
var files embed.FS

// Files holds MODEL-SUMMARY.network for each network, and the fits and calibrations under their keys.
var Files fs.FS = byKey{}

// Read returns one of the files.
func Read(name string) ([]byte, error) { return fs.ReadFile(Files, name) }

// byKey shows a file named MODEL-SUMMARY.KEY as KEY, since a run knows only the key of what it needs.
type byKey struct{}

func keyOf(name string) string {
	if _, key, _ := strings.Cut(name, "."); strings.Contains(key, ".") {
		return key
	}
	return name
}

func (byKey) Open(name string) (fs.File, error) {
	entries, _ := files.ReadDir(".") // the root is always there
	for _, entry := range entries {
		if keyOf(entry.Name()) == name {
			return files.Open(entry.Name())
		}
	}
	return files.Open(name)
}

func (byKey) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := files.ReadDir(name)
	for i, entry := range entries {
		entries[i] = keyedEntry{entry}
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}

type keyedEntry struct{ fs.DirEntry }

func (e keyedEntry) Name() string { return keyOf(e.DirEntry.Name()) }
