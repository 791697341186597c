package pipeline

import (
	"slices"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func init() { job.OpenModel = openModel }

func openModel(name, source string) (*model.Model, error) {
	if source != "" {
		return modelfile.Parse(source)
	}
	return model.Named(name)
}

// Open returns the settings' model with their priors and constants.
func Open(settings analysis.Settings) (*model.Model, error) {
	m, err := openModel(settings.Model, settings.ModelFile)
	if err != nil {
		return nil, err
	}
	return Adjust(m, settings)
}

// Adjust returns a model with the settings' priors and constants.
func Adjust(m *model.Model, settings analysis.Settings) (*model.Model, error) {
	priors := map[string]model.Prior{}
	for name, bounds := range settings.Priors {
		priors[name] = model.Prior{Family: model.Uniform, A: bounds[0], B: bounds[1]}
	}
	return m.With(priors, settings.Constants)
}

// ModelNames names the built-in models, and then the gallery's others.
func ModelNames() (names []string) {
	for _, m := range model.BuiltIn() {
		names = append(names, m.Name)
	}
	for _, file := range gallery.Files() {
		if !slices.Contains(names, file.Name) {
			names = append(names, file.Name)
		}
	}
	return names
}

// Models describes the built-in models.
func Models() (descriptions []analysis.Description) {
	for _, m := range model.BuiltIn() {
		descriptions = append(descriptions, DescribeModel(m))
	}
	return descriptions
}

// Describe describes the settings' model, or says what is wrong with it.
func Describe(settings analysis.Settings) (analysis.Description, error) {
	m, err := Open(settings)
	if err != nil {
		return analysis.Description{}, err
	}
	return DescribeModel(m), nil
}

// DescribeModel describes a model that is open already.
func DescribeModel(m *model.Model) analysis.Description {
	d := analysis.Description{
		Name: m.Name, Title: m.Title, About: m.About, Equations: m.Equations, Columns: m.Columns, Rows: m.Rows,
		Inputs: m.Inputs, Time: m.Time, Derived: m.Derived, Warnings: m.Warnings,
		Counts: m.Counts, ZeroMean: m.ZeroMean, Exact: m.LogLikelihood != nil,
		Summaries: networks.Summaries(m), Methods: MethodNames(), MethodInfos: Methods(),
	}
	for _, p := range m.Parameters {
		low, high := p.Prior.Range()
		d.Parameters = append(d.Parameters, analysis.Parameter{Name: p.Name, About: p.About, Prior: p.Prior.String(), Low: low, High: high, Example: p.Example})
	}
	for _, c := range m.Constants {
		d.Constants = append(d.Constants, analysis.Constant{Name: c.Name, About: c.About, Value: c.Value})
	}
	return d
}
