package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	htmltemplate "html/template"
	"maps"
	"path"
	"slices"
	"strings"
	"text/template"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/internal/web/site"
)

// These three sources name the others, so they are filled in, not copied.
const (
	indexName         = "index.html"
	manifestName      = "manifest.webmanifest"
	serviceWorkerName = "service-worker.js"
)

// contents is what the templates see.
type contents struct {
	Version string
	Policy  string
	// Assets gives each source's address.
	Assets  map[string]string
	Catalog call.Catalog
}

// assemble returns the site's files by their addresses.
func assemble(sources map[string][]byte, catalog call.Catalog) (map[string][]byte, error) {
	files := map[string][]byte{}
	c := contents{Policy: site.Policy, Assets: map[string]string{}, Catalog: catalog}
	add := func(name string, data []byte) {
		extension := path.Ext(name)
		c.Assets[name] = path.Join(site.AssetFolder, strings.TrimSuffix(path.Base(name), extension)+"."+hash(data)+extension)
		files[c.Assets[name]] = data
	}
	for name, data := range sources {
		if name != indexName && name != manifestName && name != serviceWorkerName {
			add(name, data)
		}
	}

	var manifest, index bytes.Buffer
	if err := template.Must(template.New(manifestName).Parse(string(sources[manifestName]))).Execute(&manifest, c); err != nil {
		return nil, err
	}
	add(manifestName, manifest.Bytes())

	everything, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	c.Version = hash(slices.Concat(everything, sources[indexName], sources[serviceWorkerName]))
	build, err := json.Marshal(struct {
		Version string   `json:"version"`
		Files   []string `json:"files"`
	}{c.Version, slices.Sorted(maps.Keys(files))})
	if err != nil {
		return nil, err
	}
	files[serviceWorkerName] = bytes.Replace(sources[serviceWorkerName], []byte("BUILD"), build, 1)

	if err := htmltemplate.Must(htmltemplate.New(indexName).Parse(string(sources[indexName]))).Execute(&index, c); err != nil {
		return nil, err
	}
	files[indexName] = index.Bytes()
	return files, nil
}

func hash(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:6])
}
