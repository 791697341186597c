package series

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	fromRData  = `convert it in R with: write.csv(get(load("FILE")[1]), "series.csv")`
	fromRDS    = `convert it in R with: write.csv(readRDS("FILE"), "series.csv")`
	fromMATLAB = `convert it in MATLAB with: c = struct2cell(load("FILE")); writematrix(c{1}, "series.csv")`
)

// foreignFormats are known by their first bytes, so that the message can name them.
var foreignFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "a workbook or a zip archive; read it with package formats"},
	{"\x1f\x8b", "compressed with gzip; read it with package formats"},
	{"\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook; save it as plain .xlsx or CSV"},
	{"\xfd7zXZ", "compressed with xz; unpack it. If it is R's own (.rda, .rds), " + fromRData + ", or " + fromRDS},
	{"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it"},
	{"7z\xbc\xaf", "a 7z archive; unpack it"},
	{"RDX2\n", "an R workspace; " + fromRData},
	{"RDX3\n", "an R workspace; " + fromRData},
	{"RDA2\n", "an R workspace; " + fromRData},
	{"RDA3\n", "an R workspace; " + fromRData},
	{"X\n\x00\x00\x00", "an R object; " + fromRDS},
	{"%PDF-", "a PDF document; copy the table out of it"},
	{"PAR1\x15", "in Parquet format, which only the command line reads; convert it there with: dire read FILE --times > series.csv"},
	{"ARROW1\x00", `in Feather format; convert it in Python with: pandas.read_feather("FILE").to_csv("series.csv")`},
	{"<stata_dta>", `in Stata's format; convert it in Stata with: export delimited series.csv`},
	{"\x89HDF", "in HDF5 format; save the series as CSV"},
	{"MATLAB 5.0", "a MATLAB workspace; " + fromMATLAB},
	{"MATLAB 7.3", "a MATLAB workspace; " + fromMATLAB},
	{"\xff\xfe\x00\x00", "UTF-32 text; save it as UTF-8"},
}

var (
	terminalColour = regexp.MustCompile("\x1b\\[[0-9;]*m")
	markupStart    = regexp.MustCompile(`(?i)^\s*<(?:!doctype|\?xml|html)`)
	// hardPadding aligns text that was copied from a web page. One hard space between digits parts thousands.
	hardPadding = regexp.MustCompile(`[ \x{a0}]{2,}|\pL\x{a0}\pL`)
	lineEnds    = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
)

// decodeText returns a text file's content as UTF-8 with \n line ends.
func decodeText(data []byte, n *notes) (string, error) {
	for _, foreign := range foreignFormats {
		if bytes.HasPrefix(data, []byte(foreign.magic)) {
			return "", errorf("the file is %s", foreign.advice)
		}
	}
	if len(data) > 262 && string(data[257:262]) == "ustar" {
		return "", errorf("the file is a tar archive; unpack it")
	}
	if order, ok := utf16Order(data); ok {
		var err error
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return "", errorf("the file is damaged UTF-16 text; save it as UTF-8")
		}
	}
	if looksBinary(data) {
		return "", errorf("the file is not text, a workbook, JSON or .npy; save the series as CSV")
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	if !utf8.ValidString(text) {
		n.addf("The file is not UTF-8 and was read as Windows-1252. Under another code page names may look wrong; numbers are the same.")
		text = repairUTF8(text)
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if strings.Contains(text, "\x1b") {
		text = terminalColour.ReplaceAllString(text, "")
	}
	if strings.Contains(text, "\u00a0") {
		text = hardPadding.ReplaceAllStringFunc(text, func(run string) string { return strings.ReplaceAll(run, "\u00a0", " ") })
	}
	if markupStart.MatchString(text[:min(len(text), 200)]) {
		return "", errorf("the file is a web page or XML, which a failed download often leaves; save the series as CSV")
	}
	return strings.TrimRight(text, "\x1a\x00"), nil
}

// utf16Order knows UTF-16 by its mark, or by the zero bytes beside digits.
func utf16Order(data []byte) (order unicode.Endianness, ok bool) {
	head := data[:min(len(data), 1000)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/3 && zeros[1] == 0:
		return unicode.BigEndian, true
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/3 && zeros[0] == 0:
		return unicode.LittleEndian, true
	}
	return order, false
}

func looksBinary(data []byte) bool {
	head, controls := data[:min(len(data), 4000)], 0
	for _, b := range head {
		if b < ' ' && !strings.ContainsRune("\t\n\r\f\x1b", rune(b)) {
			controls++
		}
	}
	return controls > 4 && controls > len(head)/16
}

// repairUTF8 reads each byte that is not UTF-8 as Windows-1252.
func repairUTF8(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}
