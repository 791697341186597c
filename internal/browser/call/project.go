package call

import (
	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/project"
	"github.com/dire-go/dire/pkg/series"
)

// The calls about project files and links, which the compute module answers.
// A link's text is a compressed project file.
var (
	SaveProject = Call[Project, []byte]{"write a project file"}
	OpenProject = Call[[]byte, Project]{"open a project file"}
	MakeLink    = Call[Project, string]{"make a link"}
	OpenLink    = Call[string, Project]{"open a link"}
)

// A Project is a project file in the page's terms. All but Settings may be empty.
type Project struct {
	Name     string
	Settings analysis.Settings
	// Source holds no data; File does.
	Source  project.Source
	File    Attachment
	Series  Packed[series.Series]
	Truth   []float64
	Outcome *Outcome
	// Model is the model's name, in a project that was opened.
	Model string
}
