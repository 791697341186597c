package disk

import (
	"errors"
	"fmt"
	"slices"
	"syscall"
	"time"
)

// Windows refuses to replace a file that another process has open, be it a reader or a virus scanner.
// Its codes for that are access denied, a sharing violation and a lock violation.
var inUseOnWindows = []syscall.Errno{5, 32, 33}

// The pauses between tries double up to this one, and so add up to two seconds.
const longestPause = 1024 * time.Millisecond

// whileInUse repeats a change for as long as the system says that the file is in use, within bounds.
func whileInUse(system string, change func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := change()
		code, _ := errors.AsType[syscall.Errno](err)
		if system != "windows" || !slices.Contains(inUseOnWindows, code) {
			return err
		}
		if pause > longestPause {
			return fmt.Errorf("close any program that has the file open: %w", code)
		}
		time.Sleep(pause)
	}
}
