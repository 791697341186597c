package formats_test

import (
	"fmt"

	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
)

func ExampleReadAll() {
	file := "week,site,cases\n202252,North,3\n202252,South,40\n202301,North,5\n202301,South,52\n"
	readings, err := formats.ReadAll([]byte(file), series.Options{By: "site"})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, reading := range readings {
		s := reading.Series
		fmt.Println(s.Name, s.Values[0], "until", s.TimeLabel(1))
	}
	// Output:
	// North [3 5] until 2023-W01
	// South [40 52] until 2023-W01
}
