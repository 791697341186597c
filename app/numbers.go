//go:build js

package app

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

// plain writes a setting without the noise of binary fractions.
func plain(value float64) string { return strconv.FormatFloat(value, 'g', 12, 64) }

// rounded writes a value to the place that shows three digits of scale.
func rounded(value, scale float64) string {
	if scale < 1e-7 || scale > 1e9 {
		return strconv.FormatFloat(value, 'g', 4, 64)
	}
	places := max(0, 2-int(math.Floor(math.Log10(scale))))
	if math.Abs(value) < 0.5*math.Pow10(-places) {
		value = 0 // no minus before a zero
	}
	return strconv.FormatFloat(value, 'f', places, 64)
}

// grouped writes a count with commas between the thousands.
func grouped(count int) string {
	if count < 1000 {
		return strconv.Itoa(count)
	}
	return fmt.Sprintf("%s,%03d", grouped(count/1000), count%1000)
}

func counted(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return grouped(count) + " " + thing + "s"
}

func duration(d time.Duration) string {
	switch {
	case d < 10*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}
