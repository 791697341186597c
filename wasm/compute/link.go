//go:build js

package main

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dire-go/dire/internal/web/browser/call"
)

// A link has at most maxLink characters, which unpack to at most maxLinked bytes.
const (
	maxLink   = 100_000
	maxLinked = 10_000_000
)

func makeLink(p call.Project) (string, error) {
	p.Source.Name = p.SeriesName
	data, err := saveProject(p)
	if err != nil {
		return "", err
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, err = packer.Write(data)
	if err := errors.Join(err, packer.Close()); err != nil {
		return "", err
	}
	link := base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if len(link) > maxLink {
		return "", fmt.Errorf("the link would have %d characters and the limit is %d: leave the series out, or send the project file", len(link), maxLink)
	}
	return link, nil
}

func openLink(link string) ([]call.Project, error) {
	damaged := errors.New("it is cut short or damaged: copy the whole of it, or ask for the project file")
	if len(link) > maxLink {
		return nil, fmt.Errorf("it has more than %d characters: ask for the project file", maxLink)
	}
	unpacker, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(link)))
	if err != nil {
		return nil, damaged
	}
	data, err := io.ReadAll(io.LimitReader(unpacker, maxLinked))
	if err != nil || len(data) == maxLinked {
		return nil, damaged
	}
	p, err := openProject(data)
	return []call.Project{p}, err
}
