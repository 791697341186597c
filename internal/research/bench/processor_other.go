//go:build !linux && !js

package main

// onProcessor leaves the choice of a processor to the system.
func onProcessor(_ int, work func()) error {
	work()
	return nil
}
