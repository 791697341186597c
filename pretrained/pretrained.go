// Package pretrained embeds the built-in models' networks and stored fits.
// `make pretrained` rebuilds them.
package pretrained

import (
	"embed"
	"io/fs"
)

// The pattern takes the calibrations, fits and networks, and still holds while one kind is being rebuilt.
//
//go:embed *.[cfn]*
var files embed.FS

// Files holds MODEL-SUMMARY.network for each network, and the fits and calibrations under their keys.
var Files fs.FS = files

// Read returns one of the files.
func Read(name string) ([]byte, error) { return files.ReadFile(name) }
