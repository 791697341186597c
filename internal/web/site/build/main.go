// Build assembles the site from public/, the wasm modules, the pretrained
// files, the gallery and docs/. The Makefile runs it.
package main

import (
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path"
	"path/filepath"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pretrained"
)

func main() {
	log.SetFlags(0)
	public := flag.String("public", "public", "the folder of the page's own files, beside docs/")
	out := flag.String("out", "internal/web/site/built", "the folder to write")
	plain := flag.Bool("plain", false, "write uncompressed files too, for a file host")
	quick := flag.Bool("quick", false, "compress in a fraction of the time, and less well")
	flag.Parse()

	sources, err := gather(*public, flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	catalog, err := addCatalog(sources, os.DirFS(filepath.Dir(*public)))
	if err != nil {
		log.Fatal(err)
	}
	files, err := assemble(sources, catalog)
	if err != nil {
		log.Fatal(err)
	}
	if err := write(*out, files, encodings(*plain, *quick)); err != nil {
		log.Fatal(err)
	}
}

// addCatalog returns the catalog, and adds to sources the samples and the pages of the manual that it names.
func addCatalog(sources map[string][]byte, project fs.FS) (c call.Catalog, err error) {
	var samples, pages map[string][]byte
	if c.Models, samples, err = offers(); err != nil {
		return c, fmt.Errorf("describing the models: %w", err)
	}
	if c.Manual, pages, err = manual(project); err != nil {
		return c, fmt.Errorf("making the manual: %w", err)
	}
	maps.Copy(sources, samples)
	maps.Copy(sources, pages)
	return c, nil
}

// gather reads what the site is made of, by the names that the page asks for.
func gather(public string, others []string) (map[string][]byte, error) {
	sources := map[string][]byte{}
	for folder, files := range map[string]fs.FS{"": os.DirFS(public), "pretrained": pretrained.Files} {
		err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				sources[path.Join(folder, name)], err = fs.ReadFile(files, name)
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("reading the site's sources: %w", err)
		}
	}
	for _, name := range others {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		sources[filepath.Base(name)] = data
	}
	return sources, nil
}
