package figure

// A legendEntry names one kind of mark.
type legendEntry struct {
	text string
	// key draws a sample of the mark in a small box.
	key func(surface, box)
}

const keyWidth = 20

func (f *Figure) explain(text string, key func(surface, box)) {
	if text != "" {
		f.legend = append(f.legend, legendEntry{text, key})
	}
}

func centre(b box) point { return point{b.left + b.width/2, b.top + b.height/2} }

func lineKey(with pen) func(surface, box) {
	return func(s surface, b box) { s.stroke([][]point{{{b.left, centre(b).y}, {b.right(), centre(b).y}}}, with) }
}

func areaKey(c colour) func(surface, box) {
	return func(s surface, b box) { s.fill(b.corners(), c) }
}

func dotKey(c colour) func(surface, box) {
	return func(s surface, b box) { s.dots([]point{centre(b)}, 3.5, c) }
}

func crossKey(s surface, b box) { s.stroke(crossAt(centre(b)), truthPen) }

func ruleKey(s surface, b box) {
	s.stroke([][]point{{{centre(b).x, b.top - 1}, {centre(b).x, b.bottom() + 1}}}, truthPen)
}

type placedEntry struct {
	legendEntry
	at point
}

// placeLegend flows the entries above the panels, and returns where those may start.
func placeLegend(entries []legendEntry, width float64) (placed []placedEntry, height float64) {
	const indent = 4
	at := point{indent, 4}
	if len(entries) == 0 {
		return nil, 10
	}
	for _, entry := range entries {
		entry.text = shortened(entry.text, legendSize, width-keyWidth-4*indent)
		room := keyWidth + 5 + textWidth(entry.text, legendSize)
		if at.x > indent && at.x+room > width-indent {
			at = point{indent, at.y + lineHeight}
		}
		placed = append(placed, placedEntry{entry, at})
		at.x += room + 14
	}
	return placed, at.y + lineHeight + 8
}

func (e placedEntry) draw(s surface) {
	e.key(s, box{e.at.x, e.at.y + 2, keyWidth, 10})
	s.text(label{text: e.text, at: point{e.at.x + keyWidth + 5, e.at.y + 11}, size: legendSize, anchor: start, fitted: true})
}
