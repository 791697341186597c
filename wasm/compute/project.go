//go:build js

package main

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func saveProject(p call.Project) ([]byte, error) {
	file := project.File{Settings: p.Settings, Source: p.Source, Truth: p.Truth}
	var err error
	if p.Outcome != nil {
		var record call.Record
		record, err = p.Outcome.Record.Unpack()
		file = record.File
	} else if all, damage := call.Unpack(p.Data...); len(all) > 0 {
		file.Series, file.Replicates = all[0], all[1:]
	} else {
		err = damage
	}
	if err != nil {
		return nil, err
	}
	file.Name, file.Source.Data = p.Name, p.File.Data
	return file.Encode()
}

func saveArchive(projects []call.Project) ([]byte, error) {
	members := make([]project.Member, len(projects))
	for i, p := range projects {
		data, err := saveProject(p)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.SeriesName, err)
		}
		members[i] = project.Member{Name: p.SeriesName, Data: data}
	}
	return project.Pack(members)
}

// openProjects opens all of the files and archives, or none.
func openProjects(given []project.Member) ([]call.Project, error) {
	var files []project.Member
	room := project.MaxBytes
	for _, file := range given {
		members := []project.Member{file}
		if project.IsArchive(file.Name) {
			var err error
			if members, err = project.Unpack(file.Data, room); err != nil {
				return nil, fmt.Errorf("%s: %w", file.Name, err)
			}
		}
		for _, member := range members {
			files, room = append(files, member), room-len(member.Data)
		}
	}
	if len(files) > call.MaxSeries {
		return nil, fmt.Errorf("an analysis takes at most %d series, not %d: open fewer at once", call.MaxSeries, len(files))
	}
	projects := make([]call.Project, len(files))
	for i, file := range files {
		p, err := openProject(file.Data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		if p.Together && len(files) > 1 {
			return nil, fmt.Errorf("%s holds replicates, which make an analysis of their own: open it alone", file.Name)
		}
		if (p.SeriesName == "" || len(p.Source.Options.Where) > 0) && len(files) > 1 {
			p.SeriesName = strings.TrimSuffix(file.Name, path.Ext(file.Name))
		}
		projects[i] = p
	}
	return projects, nil
}

func openProject(data []byte) (call.Project, error) {
	file, err := project.Decode(data)
	if err != nil {
		return call.Project{}, err
	}
	p := call.Project{Name: file.Name, SeriesName: file.Source.Name, Settings: file.Settings, Source: file.Source, Truth: file.Truth}
	// One of a table's series, taken alone, is not what its file and options would give.
	alone := file.Source.Options.By != "" && len(file.Replicates) == 0 && file.Series.Rows() > 0
	p.Source.Data, p.Together = nil, len(file.Replicates) > 0 || file.Source.Options.By != "" && !alone
	// A model file with a mistake opens all the same, so that it can be mended.
	description, err := pipeline.Describe(file.Settings)
	if err != nil && file.Settings.ModelFile == "" && file.Settings.Model != "" {
		return call.Project{}, err
	}
	p.Model = description.Name

	switch {
	case len(file.Source.Data) > 0 && len(file.Source.Others) == 0 && !alone:
		p.File = call.Attach(file.Source.Data)
	case file.Series.Rows() > 0:
		// The series is past its transforms, and must be read back as it stands.
		p.Source = project.Source{}
		if p.File, p.Source.Options, err = csvFile(file.All()...); err != nil {
			return call.Project{}, err
		}
	}
	if file.Result == nil {
		return p, nil
	}
	p.SeriesName, file.Source.Data = cmp.Or(p.SeriesName, file.Result.File), nil
	outcome, err := outcomeOf(*file)
	p.Outcome = &outcome
	return p, err
}

// outcomeOf adds the model's description and the exact posterior to a finished project.
func outcomeOf(file project.File) (call.Outcome, error) {
	description, err := pipeline.Describe(file.Settings)
	if err != nil {
		return call.Outcome{}, err
	}
	record := call.Record{File: file, Description: description}
	if description.Exact && len(file.Replicates) == 0 {
		// The exact posterior is an extra, and is not known for every pattern of gaps.
		record.Exact, _ = pipeline.Exact(file.Settings, file.Series)
	}
	if record.Exact != nil {
		record.Exact.Nodes, record.Exact.LogWeights = nil, nil
	}
	return record.Outcome()
}
