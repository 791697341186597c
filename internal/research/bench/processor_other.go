//go:build unix && !linux

package main

// onOneProcessor leaves the choice of a processor to the system.
func onOneProcessor(work func()) error {
	work()
	return nil
}
