//go:build !js

package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
)

func readAtMost(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err == nil && len(data) > limit {
		err = fmt.Errorf("%s is larger than the %d kB that such a file may be: check that it is the right one", path, limit>>10)
	}
	return data, err
}

// checkOutput refuses a path that cannot be written, or that is one of the inputs.
func checkOutput(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s: create it first", filepath.Dir(path))
	}
	existing, err := os.Stat(path)
	if err != nil {
		return nil // a file that is not there yet overwrites nothing
	}
	if existing.IsDir() {
		return fmt.Errorf("%s is a folder: name a file", path)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
			return fmt.Errorf("%s is an input: choose another name", path)
		}
	}
	return nil
}
