package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/andybalholm/brotli"

	"github.com/dire-go/dire/internal/web/site"
)

// An encoding is one form in which each file is written. Without compress it is the file itself.
type encoding struct {
	suffix   string
	compress func(io.Writer) io.WriteCloser
}

func encodings(plain, quick bool) []encoding {
	level := gzip.BestCompression
	if quick {
		level = gzip.BestSpeed
	}
	all := []encoding{{".gz", func(w io.Writer) io.WriteCloser {
		packer, _ := gzip.NewWriterLevel(w, level) // the level is valid
		return packer
	}}}
	if !quick {
		// Qualities above 9 take minutes on these modules.
		all = append(all, encoding{".br", func(w io.Writer) io.WriteCloser {
			return brotli.NewWriterOptions(w, brotli.WriterOptions{Quality: 9, LGWin: 24})
		}})
	}
	if plain {
		all = append(all, encoding{})
	}
	return all
}

// write brings a folder up to date. An asset that is there is left alone,
// since its name says what it holds.
func write(folder string, files map[string][]byte, encodings []encoding) error {
	assets := filepath.Join(folder, site.AssetFolder)
	if err := os.MkdirAll(assets, 0o755); err != nil {
		return err
	}
	var (
		wanted  = map[string]bool{}
		failed  = make(chan error, len(files)*len(encodings))
		writing sync.WaitGroup
	)
	for name, data := range files {
		// A quick build leaves no .br, so its poor .gz is made again too.
		outdated := path.Dir(name) != site.AssetFolder || slices.ContainsFunc(encodings, func(e encoding) bool {
			_, err := os.Stat(filepath.Join(folder, name+e.suffix))
			return err != nil && e.compress != nil
		})
		for _, e := range encodings {
			target := filepath.Join(folder, name+e.suffix)
			wanted[target] = true
			if outdated || e.compress == nil {
				writing.Go(func() { failed <- e.write(target, data) })
			}
		}
	}
	writing.Wait()
	close(failed)
	for err := range failed {
		if err != nil {
			return err
		}
	}
	return filepath.WalkDir(folder, func(name string, entry fs.DirEntry, err error) error {
		ours := filepath.Dir(name) == assets || filepath.Ext(name) == ".br"
		if err == nil && ours && !wanted[name] {
			return os.Remove(name)
		}
		return err
	})
}

func (e encoding) write(target string, data []byte) error {
	if e.compress != nil {
		var packed bytes.Buffer
		packer := e.compress(&packed)
		_, err := packer.Write(data)
		if err := errors.Join(err, packer.Close()); err != nil {
			return err
		}
		data = packed.Bytes()
	}
	// An interrupted build must not leave half a file under a whole one's name.
	if err := os.WriteFile(target+".part", data, 0o644); err != nil {
		return err
	}
	return os.Rename(target+".part", target)
}
