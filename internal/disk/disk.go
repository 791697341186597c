// Package disk writes files so that a crash or a full disk leaves the old
// version or the new one, never a part.
package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path, atomically.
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
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o644) // a link, pipe or device is written through, not replaced
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Chmod(0o644), file.Sync(), file.Close()); err == nil {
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
