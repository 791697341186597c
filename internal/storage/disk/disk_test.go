//go:build unix

package disk

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestWriteKeepsAPrivateFilePrivate(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	folder := t.TempDir()
	private := filepath.Join(folder, "private")
	if err := os.WriteFile(private, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	longestName := filepath.Join(folder, strings.Repeat("n", 255))
	for path, want := range map[string]os.FileMode{private: 0o600, longestName: 0o640} {
		if err := Write(path, []byte("new")); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		if info, _ := os.Stat(path); string(data) != "new" || info.Mode() != want {
			t.Errorf("%.60s holds %q with the mode %v, want %v", path, data, info.Mode(), want)
		}
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}
