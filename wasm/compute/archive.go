//go:build js

package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"
	"time"

	"github.com/dire-go/dire/internal/browser/call"
	"github.com/dire-go/dire/internal/project"
)

// unsafeInName matches what some system refuses in a file's name.
var unsafeInName = regexp.MustCompile(`^\.|[\x00-\x1f/\\:*?"<>|]`)

func saveArchive(projects []call.Project) ([]byte, error) {
	var packed bytes.Buffer
	archive, taken := zip.NewWriter(&packed), map[string]bool{}
	for _, p := range projects {
		data, err := saveProject(p)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.SeriesName, err)
		}
		base := unsafeInName.ReplaceAllString(p.SeriesName, "_")
		name := base
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s (%d)", base, n)
		}
		taken[strings.ToLower(name)] = true
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + project.Extension, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = member.Write(data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

// unpackArchive returns the project files in an archive, which may take up room bytes.
func unpackArchive(data []byte, room int) ([]call.NamedFile, error) {
	damaged := errors.New("the archive is cut short or damaged: open another copy")
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged
	}
	var files []call.NamedFile
	for _, member := range archive.File {
		name := path.Base(member.Name)
		// macOS adds a hidden twin of each file.
		if strings.HasPrefix(name, "._") || !strings.EqualFold(path.Ext(name), project.Extension) {
			continue
		}
		// The reader refuses a member that is longer than it claims.
		if member.UncompressedSize64 > uint64(max(room, 0)) {
			return nil, fmt.Errorf("the projects take more than %d MB: unpack the archive and open fewer at once", project.MaxBytes/1_000_000)
		}
		reader, err := member.Open()
		if err != nil {
			return nil, damaged
		}
		content, err := io.ReadAll(reader)
		if errors.Join(err, reader.Close()) != nil {
			return nil, damaged
		}
		files, room = append(files, call.NamedFile{Name: name, Data: content}), room-len(content)
	}
	if len(files) == 0 {
		return nil, errors.New("the archive holds no project file: if it holds series, unpack it and drop those")
	}
	return files, nil
}
