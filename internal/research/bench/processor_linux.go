package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// onOneProcessor runs work, and the programs that it starts, on the first processor that this program may use.
func onOneProcessor(work func()) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, one unix.CPUSet
	if err := unix.SchedGetaffinity(0, &all); err != nil {
		return err
	}
	for cpu := 0; one.Count() == 0; cpu++ {
		if all.IsSet(cpu) {
			one.Set(cpu)
		}
	}
	if err := unix.SchedSetaffinity(0, &one); err != nil {
		return err
	}
	work()
	return unix.SchedSetaffinity(0, &all)
}
