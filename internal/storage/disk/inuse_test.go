package disk

import (
	"errors"
	"os"
	"syscall"
	"testing"
	"testing/synctest"
)

func TestFileInUseIsTriedAgainOnWindows(t *testing.T) {
	const sharingViolation, diskFull = syscall.Errno(32), syscall.Errno(112)
	for _, c := range []struct {
		system          string
		code            syscall.Errno
		failures, tries int
	}{
		{"windows", sharingViolation, 3, 4},
		{"windows", sharingViolation, 100, 12},
		{"windows", diskFull, 3, 1},
		{"linux", sharingViolation, 3, 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			tries := 0
			err := whileInUse(c.system, func() error {
				if tries++; tries <= c.failures {
					return &os.LinkError{Op: "rename", Err: c.code}
				}
				return nil
			})
			if tries != c.tries || errors.Is(err, c.code) != (c.tries <= c.failures) {
				t.Errorf("%+v: %d tries ended with %v", c, tries, err)
			}
		})
	}
}
