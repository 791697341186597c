package figure

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"

	"github.com/dire-go/dire/internal/text/wording"
)

// A pdfSurface writes one page with a point for each pixel. gonum's vgpdf
// knows no Greek letters and needs a temporary folder, which a browser lacks.
type pdfSurface struct {
	doc    *fpdf.Fpdf
	images int
}

func newPDF(size point, title string) *pdfSurface {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.x, Ht: size.y}})
	doc.SetTitle(basicPlane(wording.Printable(title)), true)
	// fpdf writes into the font that it is given.
	doc.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF))
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetFont("sans", "", labelSize)
	doc.SetLineJoinStyle("round")
	return &pdfSurface{doc: doc}
}

// basicPlane replaces the characters beyond 16 bits, which fpdf cannot encode.
func basicPlane(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff {
			return '?'
		}
		return r
	}, text)
}

func (s *pdfSurface) use(c colour) {
	s.doc.SetDrawColor(int(c.R), int(c.G), int(c.B))
	s.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	s.doc.SetAlpha(float64(c.A)/255, "Normal")
}

func (s *pdfSurface) trace(line []point) {
	s.doc.MoveTo(line[0].x, line[0].y)
	for _, p := range line[1:] {
		s.doc.LineTo(p.x, p.y)
	}
}

func (s *pdfSurface) stroke(lines [][]point, p pen) {
	s.use(p.colour)
	s.doc.SetLineWidth(p.width)
	s.doc.SetDashPattern(p.dashes, 0)
	for _, line := range lines {
		s.trace(line)
	}
	s.doc.DrawPath("D")
}

func (s *pdfSurface) fill(polygon []point, c colour) {
	s.use(c)
	s.trace(polygon)
	s.doc.DrawPath("F")
}

func (s *pdfSurface) dots(centres []point, radius float64, c colour) {
	s.use(c)
	for _, p := range centres {
		s.doc.Circle(p.x, p.y, radius, "F")
	}
}

func (s *pdfSurface) text(l label) {
	s.use(ink)
	s.doc.SetFontSize(l.size)
	s.doc.TransformBegin()
	defer s.doc.TransformEnd()
	if l.upwards {
		s.doc.TransformRotate(90, l.at.x, l.at.y)
	}
	s.doc.Text(l.at.x-float64(l.anchor)*textWidth(l.text, l.size), l.at.y, basicPlane(l.text))
}

func (s *pdfSurface) image(b box, img *image.Paletted) {
	// fpdf reads no opacity from a palette.
	direct := image.NewNRGBA(img.Rect)
	draw.Draw(direct, img.Rect, img, image.Point{}, draw.Src)
	var file bytes.Buffer
	s.doc.SetError(png.Encode(&file, direct))
	s.images++
	name, options := strconv.Itoa(s.images), fpdf.ImageOptions{ImageType: "png"}
	s.use(ink)
	s.doc.RegisterImageOptionsReader(name, options, &file)
	s.doc.ImageOptions(name, b.left, b.top, b.width, b.height, false, options, 0, "")
}

func (s *pdfSurface) density() float64 { return 2 }

func (s *pdfSurface) describe(*panel, box) {}

func (s *pdfSurface) finish() ([]byte, error) {
	var file bytes.Buffer
	err := s.doc.Output(&file)
	return file.Bytes(), err
}
