// Package disk writes files so that a crash or a full disk leaves the old
// version or the new one, never a part.
package disk

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path, atomically. It keeps its permissions, and a new one gets the usual ones.
func Write(path string, data []byte) error {
	if err := write(path, data); err != nil {
		// The temporary file's name would only confuse.
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func write(path string, data []byte) error {
	old, err := os.Lstat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a link, pipe or device is written through, not replaced
	}
	// os.CreateTemp would pass over the user's umask.
	file, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".dire-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}

// A Store keeps values as the files of one folder.
type Store string

// Load returns the value under a key.
func (s Store) Load(key string) ([]byte, bool) {
	data, err := os.ReadFile(filepath.Join(string(s), key))
	return data, err == nil
}

// Save keeps a value under a key.
func (s Store) Save(key string, data []byte) error {
	if err := os.MkdirAll(string(s), 0o755); err != nil {
		return err
	}
	return Write(filepath.Join(string(s), key), data)
}
