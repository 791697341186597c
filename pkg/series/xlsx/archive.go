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
// it takes an error in a sheet's XML for the end of the sheet.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	// The index is enough here: unpacking fails if a part is larger than it says.
	room := uint64(MaxUnpackedBytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return tooLarge()
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return isXML(part, "workbook") }) {
		return refuse("the file is a zip archive but no .xlsx workbook; unpack it (.zip, .npz), or save it as .xlsx or CSV (.ods, .xlsb, .numbers)")
	}
	var sizes extremes
	for _, part := range archive.File {
		if isXML(part, "sheet") || isXML(part, "sharedstrings") {
			if err := sizes.scan(part); err != nil {
				return err
			}
		}
	}
	// excelize reads a row at once, with a copy of a shared text for each cell.
	if sizes.rowCells*sizes.textBytes > MaxUnpackedBytes {
		return tooLarge()
	}
	return nil
}

func tooLarge() error {
	return refuse("the file unpacks to more than %d MB; save the series alone in a smaller one", MaxUnpackedBytes/1_000_000)
}

func isXML(part *zip.File, word string) bool {
	name := strings.ToLower(part.Name)
	return strings.Contains(name, word) && strings.HasSuffix(name, ".xml")
}

// extremes holds the most cells in a row and the longest shared text.
type extremes struct{ rowCells, textBytes int }

// scan checks that a part is well-formed and shallow, and measures it.
func (e *extremes) scan(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // it is only read
	decoder := xml.NewDecoder(content)
	depth, cells, textStart := 0, 0, int64(0)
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
			case "si":
				textStart = decoder.InputOffset()
			}
		case xml.EndElement:
			if depth--; element.Name.Local == "si" {
				e.textBytes = max(e.textBytes, int(decoder.InputOffset()-textStart))
			}
		}
	}
}
