// Package pretrained embeds the built-in models' networks and stored fits.
// `make pretrained` rebuilds them.
package pretrained

import (
	"embed"
	"io/fs"
)

//go:embed *.network *.fits
var files embed.FS

// Files holds MODEL-SUMMARY.network for each network, and the fits under their keys.
var Files fs.FS = files

// Read returns one of the files.
func Read(name string) ([]byte, error) { return files.ReadFile(name) }
