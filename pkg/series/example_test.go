package series_test

import (
	"fmt"

	"github.com/dire-go/dire/pkg/series"
)

func ExampleRead() {
	file := "Moth census\nyear;caught\n1993;6,5\n1991;7\n1990;5\n"
	reading, err := series.Read([]byte(file), series.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(reading.Series.Columns, reading.Series.Values)
	fmt.Println(reading.Notes[0])
	// Output:
	// [caught] [[5 7 NaN 6.5]]
	// The newest row came first; the rows were put oldest first.
}
