package dire

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
)

// ErrUnknownModel is OpenModel's error for a name that is no model's and no file's.
var ErrUnknownModel = errors.New("unknown model")

// OpenModel returns a built-in model by its name, or else the model in a file, or else the gallery's of that name.
func OpenModel(name string) (*model.Model, error) {
	if m, err := model.Named(name); err == nil {
		return m, nil
	}
	text, err := disk.ReadAtMost(name, modelfile.MaxBytes)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
		return fromGallery(name)
	} else if err != nil {
		return nil, err
	}
	m, err := modelfile.Parse(string(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

func fromGallery(name string) (*model.Model, error) {
	for _, file := range gallery.Files() {
		if file.Name == name {
			return modelfile.Parse(file.Text)
		}
	}
	return nil, fmt.Errorf("%w %q: choose one of %s, or give a model file", ErrUnknownModel, name, strings.Join(pipeline.ModelNames(), ", "))
}

// ReadSeries returns the series in a file, with the columns, times and inputs that a model asks for.
// ReadAll also tells what was decided or left out on the way.
func ReadSeries(path string, m *model.Model) (series.Series, error) {
	readings, err := ReadAll(path, m, series.Options{})
	if err != nil {
		return series.Series{}, err
	}
	return readings[0].Series, nil
}

// ReadAll is ReadSeries with options, such as transforms. With By it gives each series of a long table.
func ReadAll(path string, m *model.Model, options series.Options) ([]*series.Reading, error) {
	if m == nil {
		return nil, errors.New("there is no model to read the series for: give one, as from OpenModel")
	}
	data, err := disk.ReadAtMost(path, series.MaxBytes)
	if err != nil {
		return nil, err
	}
	readings, err := formats.ReadAll(data, m.ReadOptions(options))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return readings, nil
}
