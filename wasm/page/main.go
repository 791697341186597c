//go:build js

// Page is the module that runs on the browser's main thread.
package main

import "github.com/dire-go/dire/app"

func main() { app.Run() }
