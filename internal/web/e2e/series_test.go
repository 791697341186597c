//go:build browser

package e2e

import (
	"fmt"
	"maps"
	"strings"
	"testing"
)

func TestVarvesWithTransformsAndAConstant(t *testing.T) {
	file := realSeries(t, "varve.csv")
	b := open(t, serve(t).url)
	b.fill("select#model", "ma2")
	b.upload(file)
	b.fill("#read-add-transform", "log")
	b.fill("#read-add-transform", "diff")
	b.read("#figure-series", "633 rows")
	b.fill("#method", "lfire")
	b.fill("#constant-sigma", "0.48")
	b.expect(b.infer(), map[string]estimate{"theta1": {-0.668, 0.038}, "theta2": {-0.156, 0.039}})
	t.Log(b.provenance())
	b.screenshot("varve")
}

func TestSheetColumnAndRowsCanBeChosen(t *testing.T) {
	workbook, prices := realSeries(t, "GDPC1.xlsx"), realSeries(t, "goog_yahoo_newest_first.csv")
	b := openOn(t, serve(t).url, "arch")
	b.upload(workbook)
	b.read("#figure-series", "182 rows")
	if sheet := value[string](b.user, query("#read-sheet")+".value"); sheet != "Quarterly" {
		t.Errorf("the sheet %q was taken", sheet)
	}

	b.upload(prices)
	b.read("#obstacle", "Settle how the series is read")
	b.screenshot("choice")
	b.fill("#read-column-1", "7")
	b.read("#figure-series", "417 rows")
	b.contains("the first rows", b.text(".sample .taken"), "Adj Close")
	b.fill("#read-to", "101")
	b.read("#figure-series", "101 rows")
	b.press("Apply returns")
	b.read("#figure-series", "100 rows")
	b.screenshot("prices")
}

func TestBadInputChangesNothing(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.upload(archSeries(t))
	before := b.infer()
	b.upload(writeFile(t, "letter.txt", []byte("Dear colleague,\nthe data will follow.\n")))
	b.read("#series-step > .message.error", "letter.txt")
	b.upload(writeFile(t, "large.csv", make([]byte, 50_000_001)))
	b.read("#series-step > .message.error", "the limit is 50,000,000")
	if !maps.Equal(b.posterior(), before) || b.has("#result.stale") || b.text("#series-name") != "arch.csv" {
		t.Error("a refused file changed the analysis")
	}
}

func TestTooFewRowsAreRefusedBeforeInfer(t *testing.T) {
	b := openOn(t, serve(t).url, "lotka-volterra")
	b.upload(writeFile(t, "short.csv", []byte("prey,predator\n50,100\n60,110\n55,130\n")))
	// Rounds take a series of any length, but a grid needs the network that ships.
	b.fill("#grid", "5")
	b.read("#reading-state .error", "rows")
	b.see("#infer:disabled")
	b.fill("#grid", "")
	b.see("#infer:enabled")
}

func TestPastedAndDroppedTextStaysText(t *testing.T) {
	const name = "<img src=x onerror=alert(1)>"
	b := openOn(t, serve(t).url, "arch")
	b.press("Paste")
	b.fill("#pasted", name+"\n"+strings.Repeat("0.5\n-0.25\nNA\n0.125\n", 5))
	b.press("Use this text")
	b.read("#figure-series", "20 rows, 5 gaps")
	b.contains("the figure", b.figureText("series"), name[:20])
	b.read(".sample", name[:20])
	if b.has("main img") {
		t.Error("a column's name became an element")
	}

	b.do(fmt.Sprintf(`const dataTransfer = new DataTransfer()
		dataTransfer.items.add(new File([%q], "dropped.csv"))
		%s.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}))`, readFile(t, archSeries(t)), query("#drop")))
	b.read("#series-name", "dropped.csv")
	b.read("#figure-series", "100 rows")
	b.press("Undo")
	b.read("#figure-series", "20 rows, 5 gaps")
}
