package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

const maxDepth = 100

// checkArchive refuses what excelize would choke on or, worse, read in part:
// it takes an error in a sheet's XML for the end of the sheet. It returns the
// names of the cells that, on some sheet, have a formula without a result.
func checkArchive(data []byte) (uncomputed map[string]bool, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	// The index is enough here: unpacking fails if a part is larger than it says.
	room := uint64(MaxUnpackedBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, tooLarge()
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return isXML(part, "workbook") }) {
		return nil, refuse("the file is a zip archive but no .xlsx workbook; save it as .xlsx or CSV")
	}
	sizes := survey{uncomputed: map[string]bool{}}
	for _, part := range archive.File {
		if isXML(part, "sheet") || isXML(part, "sharedstrings") {
			if err := sizes.scan(part); err != nil {
				return nil, err
			}
		}
	}
	// excelize reads a row at once, with a copy of a shared text for each cell.
	if sizes.rowCells*sizes.textBytes > MaxUnpackedBytes {
		return nil, tooLarge()
	}
	return sizes.uncomputed, nil
}

func tooLarge() error {
	return refuse("the file unpacks to more than %d MB; save the series alone in a smaller one", MaxUnpackedBytes/1_000_000)
}

func isXML(part *zip.File, word string) bool {
	name := strings.ToLower(part.Name)
	return strings.Contains(name, word) && strings.HasSuffix(name, ".xml")
}

// A survey holds the most cells in a row, the longest shared text, and the formulas without a result.
type survey struct {
	rowCells, textBytes int
	uncomputed          map[string]bool
}

// A cellScan is what has been seen of a cell.
type cellScan struct {
	name                                  string
	isText, hasFormula, inValue, hasValue bool
}

func scanCell(element xml.StartElement) (cell cellScan) {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == "r" {
			cell.name = attribute.Value
		}
		cell.isText = cell.isText || attribute.Name.Local == "t" && attribute.Value == "str"
	}
	return cell
}

// scan checks that a part is well-formed and shallow, and measures it.
func (e *survey) scan(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // it is only read
	decoder := xml.NewDecoder(content)
	depth, cells, textStart := 0, 0, int64(0)
	var cell cellScan
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return refuse("the workbook's XML is nested more than %d deep; open it in a spreadsheet and save it again", maxDepth)
			}
			switch element.Name.Local {
			case "row":
				cells = 0
			case "c":
				cells++
				e.rowCells = max(e.rowCells, cells)
				cell = scanCell(element)
			case "f":
				cell.hasFormula = true
			case "v":
				cell.inValue, cell.hasValue = true, cell.isText // a text may be empty
			case "si":
				textStart = decoder.InputOffset()
			}
		case xml.CharData:
			cell.hasValue = cell.hasValue || cell.inValue
		case xml.EndElement:
			if cell.inValue = false; element.Name.Local == "c" && cell.hasFormula && !cell.hasValue {
				e.uncomputed[cell.name] = true
			}
			if depth--; element.Name.Local == "si" {
				e.textBytes = max(e.textBytes, int(decoder.InputOffset()-textStart))
			}
		}
	}
}
