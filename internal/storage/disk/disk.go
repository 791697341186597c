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
	"runtime"
)

// Write replaces the file at path, atomically. It keeps its permissions, and a new one gets the usual ones.
func Write(path string, data []byte) error { return describe(path, write(path, data)) }

// Check returns the error that Write would meet in making the file at path, and changes nothing.
func Check(path string) error {
	old, err := os.Lstat(path)
	if err == nil && !old.Mode().IsRegular() {
		return describe(path, checkTarget(path))
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return describe(path, err)
	}
	file, err := createBeside(path)
	if err == nil {
		err = errors.Join(file.Close(), os.Remove(file.Name()))
	}
	return describe(path, err)
}

// checkTarget leaves a pipe or a device alone: opening it would end its reader's input.
func checkTarget(link string) error {
	if target, err := os.Stat(link); err != nil || !target.Mode().IsRegular() {
		return nil
	}
	file, err := os.OpenFile(link, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// describe leaves out the temporary file's name, which would only confuse.
func describe(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// createBeside does not call os.CreateTemp, which would pass over the user's umask.
func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".dire-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func write(path string, data []byte) error {
	old, err := os.Lstat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a link, pipe or device is written through, not replaced
	}
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = whileInUse(runtime.GOOS, func() error { return os.Rename(file.Name(), path) })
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
