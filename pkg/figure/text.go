package figure

import (
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"

	"github.com/dire-go/dire/internal/text/wording"
)

const (
	labelSize = 13
	tickSize  = 11
)

// typeface has the widths of Arial and Helvetica, which an SVG asks for. The
// root package of gonum/plot is not imported because it links twelve fonts.
var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return parsed
})

func face(size float64) font.Face {
	return font.Face{Font: font.Font{Size: font.Length(size)}, Face: typeface()}
}

func textWidth(text string, size float64) float64 {
	f := face(size)
	return float64(f.Width(text))
}

// shortened returns text with as much of its middle left out as it takes to
// fit. Names of files tend to differ at their ends.
func shortened(text string, size, width float64) string {
	text = wording.Printable(text)
	runes := []rune(text)
	for keep := min(len(runes)-1, int(width/2)); keep > 0 && textWidth(text, size) > width; keep-- {
		text = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return text
}
