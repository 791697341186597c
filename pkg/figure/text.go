package figure

import (
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/dire-go/dire/internal/text/wording"
)

const (
	labelSize  = 13
	legendSize = 12
	tickSize   = 11
)

// typeface has the widths of Arial and Helvetica, which an SVG asks for.
var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return parsed
})

// em is the size at which letters are taken from the font.
const em fixed.Int26_6 = 2048

func inEms(length fixed.Int26_6) float64 { return float64(length) / float64(em) }

// advance returns a letter's width in ems. One that the font lacks is taken to
// be square, as those of East Asia are in the font that a browser finds for them.
func advance(buffer *sfnt.Buffer, r rune) float64 {
	index, _ := typeface().GlyphIndex(buffer, r)
	width, err := typeface().GlyphAdvance(buffer, index, em, font.HintingNone)
	if index == 0 || err != nil {
		return 1
	}
	return inEms(width)
}

func textWidth(text string, size float64) (width float64) {
	var buffer sfnt.Buffer
	for _, r := range text {
		width += advance(&buffer, r) * size
	}
	return width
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

// axisName returns a centred label that fits: in smaller letters if need be, and only then shortened.
func axisName(text string, width float64) label {
	const leastSize = 10
	size := min(max(math.Floor(width/textWidth(text, 1)), leastSize), labelSize)
	return label{text: shortened(text, size, width), size: size, anchor: middle}
}

// wrapped breaks text between words into lines that fit.
func wrapped(text string, size, width float64) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= width {
			lines[last] += " " + wording.Printable(word)
		} else {
			lines = append(lines, shortened(word, size, width))
		}
	}
	return lines
}
