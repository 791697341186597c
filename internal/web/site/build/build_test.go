package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/dire-go/dire/internal/web/browser/call"
)

func assembled(t *testing.T, module string) map[string][]byte {
	t.Helper()
	sources, err := gather("../../../../public", nil)
	if err != nil {
		t.Fatal(err)
	}
	sources["page.wasm"] = []byte(module)
	files, err := assemble(sources, call.Catalog{})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestEveryAssetIsKeptOffline(t *testing.T) {
	files := assembled(t, "first")
	for name := range files {
		if name != indexName && name != serviceWorkerName && !bytes.Contains(files[serviceWorkerName], []byte(`"`+name+`"`)) {
			t.Errorf("the service worker does not keep %s", name)
		}
	}
}

func TestANewModuleMakesANewVersion(t *testing.T) {
	first, again, second := assembled(t, "first"), assembled(t, "first"), assembled(t, "second")
	if !bytes.Equal(first[serviceWorkerName], again[serviceWorkerName]) || bytes.Equal(first[serviceWorkerName], second[serviceWorkerName]) {
		t.Error("the version does not follow the content")
	}
}

func TestWriteRemovesOnlyOldAssets(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "mine.txt"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, asset := range []string{"assets/old.js", "assets/new.js"} {
		if err := write(folder, map[string][]byte{asset: []byte("text")}, encodings(true, false)); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]bool{"mine.txt": true, "assets/new.js": true, "assets/new.js.br": true, "assets/old.js.gz": false} {
		if _, err := os.Stat(filepath.Join(folder, name)); (err == nil) != want {
			t.Errorf("%s exists: %v", name, !want)
		}
	}
}
