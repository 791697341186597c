//go:build !js

// Command dire infers a simulator's parameters from a time series, and serves
// the page that does the same in a browser.
package main

import (
	"os"

	"github.com/dire-go/dire/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
