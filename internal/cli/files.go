//go:build !js

package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/dire-go/dire/internal/storage/disk"
)

// checkOutput refuses a path that cannot be written, or that is one of the inputs.
func checkOutput(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s: create it first", filepath.Dir(path))
	}
	existing, err := os.Stat(path)
	if err != nil {
		return checkWritable(path) // a file that is not there yet overwrites nothing
	}
	if existing.IsDir() {
		return fmt.Errorf("%s is a folder: name a file", path)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
			return fmt.Errorf("%s is an input: choose another name", path)
		}
	}
	return checkWritable(path)
}

func checkWritable(path string) error {
	if err := disk.Check(path); err != nil {
		return fmt.Errorf("%w: choose a place that can be written", err)
	}
	return nil
}

// checkFolder refuses a folder that could not be made, or not be written in. It makes none.
func checkFolder(path string) error {
	first := filepath.Join(path, "file")
	for {
		parent := filepath.Dir(first)
		if info, err := os.Stat(parent); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file: name a folder", parent)
		} else if err == nil || parent == first {
			break
		}
		first = parent
	}
	if err := disk.Check(first); err != nil {
		return fmt.Errorf("writing in %s: %w: choose a place that can be written", path, errors.Unwrap(err))
	}
	return nil
}
