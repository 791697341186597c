package call

import (
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// A Catalog is what the page knows before any worker has started. The build
// writes it into the page.
type Catalog struct {
	// Models are in the picker's order, those of one field together.
	Models []Offer `json:"models"`
	Manual []Topic `json:"manual"`
}

// An Offer is a model in the picker.
type Offer struct {
	analysis.Description
	// Field is the science that it belongs to.
	Field   string `json:"field"`
	BuiltIn bool   `json:"built_in,omitempty"`
	// Text is its model file. A built-in model may have one to start from.
	Text string `json:"text,omitempty"`
	// SampleOptions read its sample.
	SampleOptions series.Options `json:"sample_options,omitzero"`
	// Picture holds the lines of its sample, as SVG paths in a box of PictureWidth by PictureHeight.
	Picture []string `json:"picture"`
}

// The size of an Offer's picture.
const (
	PictureWidth  = 200
	PictureHeight = 60
)

// SampleAsset names the site's file that holds a gallery model's simulated series.
func SampleAsset(model string) string { return "samples/" + model + ".csv" }

// A Topic is a page of the manual.
type Topic struct {
	// Name is its file's in docs/, without ".md".
	Name  string `json:"name"`
	Title string `json:"title"`
}

// TopicAsset names the site's file that holds a topic as HTML.
func TopicAsset(name string) string { return "manual/" + name + ".html" }

// A link within the manual is ManualLink, a topic's name, "/" and a heading's
// anchor, which may be empty. The heading's ID is HeadingPrefix and its anchor.
const (
	ManualLink    = "#manual/"
	HeadingPrefix = "manual-"
)
