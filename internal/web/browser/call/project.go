package call

import (
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
)

// The calls about project files and links, which the compute module answers.
// A project file holds one problem, so several go in a ZIP archive. A link's
// text is a compressed project file.
var (
	SaveProject  = Call[Project, []byte]{"write a project file"}
	SaveArchive  = Call[[]Project, []byte]{"write an archive of project files"}
	OpenProjects = Call[[]project.Member, []Project]{"open project files"}
	MakeLink     = Call[Project, string]{"make a link"}
	OpenLink     = Call[string, []Project]{"open a link"}
)

// MaxSeries bounds the entries of one analysis.
const MaxSeries = 100

// A Project is a project file in the page's terms. All but Settings may be empty.
type Project struct {
	// Name is the analysis's.
	Name, SeriesName string
	Settings         analysis.Settings
	// Source holds no data; File does.
	Source project.Source
	File   Attachment
	// Data is read from File, or from each of several files when Together.
	Data []Data
	// Together says that the series share their parameters.
	Together bool
	Truth    []float64
	Outcome  *Outcome
	// Model is the model's name, in a project that was opened.
	Model string
}
