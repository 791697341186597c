//go:build !js

package server

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

const (
	lockName        = "lock"
	temporaryPrefix = "dire-server-"
	// temporaryMark is a file that only a temporary folder has.
	temporaryMark = "temporary"
)

// ErrInUse is OpenData's error for a folder that another server has open.
var ErrInUse = errors.New("another dire serve is using it")

// Data is the folder in which one server keeps its jobs.
type Data struct {
	Path      string
	lock      *flock.Flock
	temporary bool
}

// OpenData makes the folder if need be, and locks it until Close or the end of the process.
func OpenData(path string) (*Data, error) {
	d := &Data{Path: path, lock: flock.New(filepath.Join(path, lockName))}
	err := os.MkdirAll(d.folder(""), 0o700)
	if err == nil {
		var locked bool
		if locked, err = d.lock.TryLock(); err == nil && !locked {
			err = ErrInUse
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep jobs in %s: %w; choose another folder with --data", path, err)
	}
	return d, nil
}

// OpenTemporaryData makes a folder that Close removes. It also removes those that killed servers have left.
func OpenTemporaryData() (*Data, error) {
	marks, _ := filepath.Glob(filepath.Join(os.TempDir(), temporaryPrefix+"*", temporaryMark)) // what is not found only takes room
	for _, mark := range marks {
		left := &Data{Path: filepath.Dir(mark), lock: flock.New(filepath.Join(filepath.Dir(mark), lockName)), temporary: true}
		if unused, _ := left.lock.TryLock(); unused {
			_ = left.Close()
		}
	}
	path, err := os.MkdirTemp("", temporaryPrefix)
	if err != nil {
		return nil, fmt.Errorf("%w: name a folder for jobs with --data", err)
	}
	d, err := OpenData(path)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(path))
	}
	d.temporary = true
	_ = os.WriteFile(filepath.Join(path, temporaryMark), nil, 0o600) // without it, only Close removes the folder
	return d, nil
}

// Close unlocks the folder, and removes a temporary one.
func (d *Data) Close() error {
	err := d.lock.Close()
	if d.temporary {
		err = errors.Join(err, os.RemoveAll(d.Path))
	}
	return err
}
