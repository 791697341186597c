//go:build js

package main

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/project"
	"github.com/dire-go/dire/pkg/series"
)

// A link has at most maxLink characters, which unpack to at most maxLinked bytes.
const (
	maxLink   = 100_000
	maxLinked = 10_000_000
)

func saveProject(p call.Project) ([]byte, error) {
	file := project.File{Settings: p.Settings, Source: p.Source, Truth: p.Truth}
	var err error
	if p.Outcome != nil {
		var record call.Record
		record, err = p.Outcome.Record.Unpack()
		file = record.File
	} else {
		file.Series, err = p.Series.Unpack()
	}
	if err != nil {
		return nil, err
	}
	file.Name, file.Source.Data = p.Name, p.File.Data
	return file.Encode()
}

func openProject(data []byte) (call.Project, error) {
	file, err := project.Decode(data)
	if err != nil {
		return call.Project{}, err
	}
	p := call.Project{Name: file.Name, Settings: file.Settings, Source: file.Source, Truth: file.Truth}
	p.Source.Data = nil
	// A model file with a mistake opens all the same, so that it can be mended.
	description, err := pipeline.Describe(file.Settings)
	if err != nil && file.Settings.ModelFile == "" {
		return call.Project{}, err
	}
	p.Model = description.Name

	switch {
	case len(file.Source.Data) > 0:
		p.File = call.Attach(file.Source.Data)
	case file.Series.Rows() > 0:
		// The series is past its transforms, and must be read back as it stands.
		p.Source.Options = series.Options{Layout: series.InColumns}
		for i := range file.Series.Columns {
			p.Source.Options.Columns = append(p.Source.Options.Columns, strconv.Itoa(i+1))
		}
		if p.File, err = csvFile(file.Series); err != nil {
			return call.Project{}, err
		}
	}
	if file.Result == nil {
		return p, nil
	}
	file.Source.Data = nil
	outcome, err := outcomeOf(*file)
	p.Outcome = &outcome
	return p, err
}

func makeLink(p call.Project) (string, error) {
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

func openLink(link string) (call.Project, error) {
	damaged := errors.New("it is cut short or damaged: copy the whole of it, or ask for the project file")
	if len(link) > maxLink {
		return call.Project{}, fmt.Errorf("it has more than %d characters: ask for the project file", maxLink)
	}
	unpacker, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(link)))
	if err != nil {
		return call.Project{}, damaged
	}
	data, err := io.ReadAll(io.LimitReader(unpacker, maxLinked))
	if err != nil || len(data) == maxLinked {
		return call.Project{}, damaged
	}
	return openProject(data)
}
