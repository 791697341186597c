package call

import (
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// The calls that the files module answers.
var (
	Read   = Call[Source, Reading]{"read a file"}
	Draw   = Call[Drawing, []byte]{"draw a figure"}
	Export = Call[Exported, []byte]{"export a result"}
	// Figures answers in reading order.
	Figures = Call[Packed[Record], []Captioned]{"list the figures"}
)

// A Source is a file and what to take from it.
type Source struct {
	File    Attachment
	Options series.Options
}

// A Reading is a series, or the problem that keeps a file from giving one.
type Reading struct {
	Data
	// Count is the number of series. Rows and Gaps are those of all together.
	Count, Rows, Gaps int
	// Span gives the first and the last time of one series that has times.
	Span  string
	Notes []string
	// Preview is nil when the file could not be made out at all.
	Preview *series.Preview

	Problem string
	// Option names the option that settles the problem, if one does.
	Option string
}

// A Figure is a kind of figure, named as its file is.
type Figure string

// The figures.
const (
	SeriesFigure     Figure = "series"
	MarginalsFigure  Figure = "marginals"
	JointFigure      Figure = "joint"
	CloudFigure      Figure = "predictions"
	PredictiveFigure Figure = "predictive"
	RanksFigure      Figure = "ranks"
	CoverageFigure   Figure = "coverage"
	RecoveryFigure   Figure = "recovery"
	LossFigure       Figure = "loss"
	IntervalsFigure  Figure = "intervals"
	FitFigure        Figure = "fit" // the data with the fit and the forecast
	StatesFigure     Figure = "states"
	ResidualsFigure  Figure = "residuals"
	EffectsFigure    Figure = "effects"
	InputsFigure     Figure = "inputs"
	EstimatesFigure  Figure = "estimates"
	ModelsFigure     Figure = "models"
	SimulationFigure Figure = "simulation" // simulations over the data
)

// A Captioned is a figure that a result has.
type Captioned struct {
	Figure  Figure
	Caption string
}

// A Drawing asks for a figure. Only the fields that it shows are set.
type Drawing struct {
	Figure Figure
	// Format is "svg", "png" or "pdf", and Width is in CSS pixels.
	Format string
	Width  int
	// Readouts asks for the values that the page shows under the pointer.
	Readouts bool

	// Replicates are drawn with Series, and Simulated behind it, under the name Names[0].
	Series     Packed[series.Series]
	Replicates Packed[[]series.Series]
	Simulated  Packed[[]series.Series]
	// Records are results to show together, the main one first.
	Records     []Packed[Record]
	Preview     Packed[posterior.Posterior]
	Names       []string
	Cloud       Packed[analysis.Cloud]
	Calibration Packed[diagnose.Calibration]
	Comparison  Packed[analysis.Comparison]
	Steps       []float64
	Losses      []float64
}

// A Document is a kind of export, named as its file is.
type Document string

// The documents. Draws, States and Forecast are the first record's; the others cover every record.
const (
	Draws    Document = "draws.csv"
	Table    Document = "summary.csv"
	JSON     Document = "result.json"
	Report   Document = "report.html"
	States   Document = "states.csv"
	Forecast Document = "forecast.csv"
	// These two take the rivals' results as records, and their comparison.
	ModelsReport Document = "comparison.html"
	ModelsTable  Document = "comparison.csv"
)

// Exported asks for a document.
type Exported struct {
	Document Document
	// Name is the analysis's, if it has one.
	Name    string
	Records []Packed[Record]
	// Calibrations has an entry for each record, which may be empty.
	Calibrations []Packed[diagnose.Calibration]
	Comparison   Packed[analysis.Comparison]
	// Methods describes the methods, for records that were saved without that.
	Methods []analysis.MethodInfo
}
