package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// onProcessor runs work, and the programs that it starts, on one of the
// processors that this program may use, counted from 0.
func onProcessor(index int, work func()) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, one unix.CPUSet
	if err := unix.SchedGetaffinity(0, &all); err != nil {
		return err
	}
	var allowed []int
	for cpu := 0; len(allowed) < all.Count(); cpu++ {
		if all.IsSet(cpu) {
			allowed = append(allowed, cpu)
		}
	}
	one.Set(allowed[index%len(allowed)])
	if err := unix.SchedSetaffinity(0, &one); err != nil {
		return err
	}
	work()
	return unix.SchedSetaffinity(0, &all)
}
