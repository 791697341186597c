package figure

import "image/color"

// A colour is sRGB with opacity. Black stands for the ink of the page.
type colour = color.NRGBA

var ink = colour{A: 255}

// hues are Okabe and Ito's colour-blind-safe set, with the darkest blue raised
// to stand out on a dark page and without the yellow that a light one hides.
var hues = []colour{
	{R: 0x22, G: 0x82, B: 0xc8, A: 255},
	{R: 0xd5, G: 0x5e, B: 0x00, A: 255},
	{R: 0x00, G: 0x9e, B: 0x73, A: 255},
	{R: 0xcc, G: 0x79, B: 0xa7, A: 255},
	{R: 0xe6, G: 0x9f, B: 0x00, A: 255},
	{R: 0x56, G: 0xb4, B: 0xe9, A: 255},
}

func hue(i int) colour { return hues[i%len(hues)] }

func faded(c colour, opacity float64) colour {
	c.A = uint8(255*opacity + 0.5)
	return c
}

// A pen is how a line is drawn.
type pen struct {
	colour colour
	width  float64
	dashes []float64
}

var (
	exactPen     = pen{colour: ink, width: 1.2, dashes: []float64{5, 3}}
	referencePen = pen{colour: faded(ink, 0.6), width: 1, dashes: []float64{4, 3}}
	truthPen     = pen{colour: ink, width: 1.8}
)

// penFor returns the pen of the i-th line of several.
func penFor(i int) pen {
	p := pen{colour: hue(i), width: 1.8}
	if i >= len(hues) {
		p.dashes = []float64{2, 2}
	}
	return p
}

// shades is the number of steps in a ramp. Few steps keep an image small.
const shades = 24

// densityRamp runs from clear to the first hue, so that it suits any background.
func densityRamp() color.Palette {
	ramp := make(color.Palette, shades)
	for i := range ramp {
		ramp[i] = faded(hue(0), 0.9*float64(i)/(shades-1))
	}
	return ramp
}

// valueRamp is clear for a gap, then follows the viridis map.
func valueRamp() color.Palette {
	stops := [][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	ramp := color.Palette{colour{}}
	for i := range shades {
		position := float64(i) / (shades - 1) * float64(len(stops)-1)
		k := min(int(position), len(stops)-2)
		mix := func(c int) uint8 { return uint8(stops[k][c] + (position-float64(k))*(stops[k+1][c]-stops[k][c])) }
		ramp = append(ramp, colour{R: mix(0), G: mix(1), B: mix(2), A: 255})
	}
	return ramp
}
