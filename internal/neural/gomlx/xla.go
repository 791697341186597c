//go:build xla && !js

package gomlx

import "github.com/gomlx/gomlx/backends/xla"

// DIRE downloads nothing: the user installs XLA's plugin. This backend needs cgo and is untried.
func init() { xla.EnableAutoInstall(false) }
